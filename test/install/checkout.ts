import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../lib/cli/package";

/** The environment of a user's own terminal: nothing from npm's scripts, and no Python environment to borrow. */
export const userEnv: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local)|SHOCKWEAR_PYTHON_ENV|NODE_ENV)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
};

/** Runs a program to its end and returns what it printed. Throws if it fails. */
export function run(cwd: string, command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, { cwd, env: userEnv, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Makes `folder` a fresh git clone of the working tree, uncommitted changes included. */
export function freshCheckout(folder: string): string {
  for (const file of run(packageRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (file && existsSync(join(packageRoot, file))) cpSync(join(packageRoot, file), join(folder, file));
  }
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Test");
  return folder;
}
