import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { courseNotebooks } from "../../lib/cli/package";
import { UNATTENDED, startServer } from "../../scripts/browser/server";
import { scratchFolders } from "../cli/scratch";
import { freshCheckout, run, userEnv } from "./checkout";

const scratch = scratchFolders();
const cwd = freshCheckout(scratch());
const start = (env = {}) => startServer("npm", ["start", "--", ...UNATTENDED], { cwd, env: { ...userEnv, ...env } });

// Each test carries on from the one before.
test("in a fresh clone, an install that breaks off gets a clear message", () => {
  const { status, stdout, stderr } = spawnSync("npm", ["start"], {
    cwd,
    env: { ...userEnv, PIP_NO_INDEX: "1" },
    encoding: "utf8",
  });
  expect(stdout).toContain("Installing the npm packages");
  expect(stderr).toMatch(/Installing JupyterLab.* did not finish.*run this command again/);
  expect(status).toBe(1);
});

test("the retry serves the course on loopback, behind a token", async () => {
  const server = await start();
  try {
    const get = (path: string) => fetch(`${server.origin}${path}?token=${server.token}`).then((reply) => reply.json());
    expect(server.log()).toContain("making it again");
    expect((await fetch(`${server.origin}/api/contents`)).status).toBe(403);
    expect((await get("/api/contents")).content.map(({ name }) => name).sort()).toEqual(courseNotebooks());
    expect(Object.keys((await get("/api/kernelspecs")).kernelspecs)).toEqual(["shockwear"]);
    const { content } = await get(`/api/contents/${courseNotebooks()[0]}`);
    expect(content.cells.find((cell) => cell.cell_type === "code").metadata.trusted).toBe(true);
    const home = await fetch(`${server.origin}/?token=${server.token}`, { redirect: "manual" });
    expect(home.headers.get("location")).toContain("/lab/tree/00-start-here.ipynb");
  } finally {
    await server.stop();
  }
  expect(run(cwd, "git", "status", "--porcelain")).toBe("");
});

test("the next start installs and builds nothing, and keeps Jupyter's files out of the user's home", async () => {
  const home = scratch();
  rmSync(join(cwd, ".shockwear", "data"), { recursive: true });
  const server = await start({ HOME: home, npm_config_cache: scratch(), npm_config_update_notifier: "false" });
  await server.stop();
  expect(server.log()).not.toMatch(/Installing|Building|Making/);
  expect(readdirSync(home)).toEqual([]);
});
