#!/usr/bin/env node
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { runCommand } from "./command";
import { copyCourse } from "./course";
import { doctor } from "./doctor";
import type { ExportFlags } from "./export/command";
import { installKernel } from "./kernel/install";
import { KERNELSPEC } from "./kernel/spec";
import { runLab } from "./lab";
import { courseFolder, courseNotebooks, packageRoot } from "./package";
import type { Course } from "./site/contents";

const DEFAULT_FOLDER = "shockwear-course";
/** Where `npm start` or `shockwear lab` may have set Jupyter up. */
const PROJECT_FOLDERS = [packageRoot, resolve(DEFAULT_FOLDER), resolve(".")];

function parsePort(text: string): string {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return text;
  throw new InvalidArgumentError("A port is a whole number from 0 to 65535.");
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

async function lab(dir: string, extra: string[], options: { port?: string; browser: boolean }): Promise<void> {
  // In `shockwear lab -- --debug`, the first word is JupyterLab's and no folder.
  if (dir.startsWith("-")) return lab(DEFAULT_FOLDER, [dir, ...extra], options);
  const folder = resolve(dir);
  const { copied, kept } = copyCourse(folder);
  if (copied.length > 0) console.log(`Copied ${copied.length} notebooks to ${folder}.`);
  if (kept.length > 0) console.log(`Kept your version of ${kept.join(", ")}. Rename one to get a fresh copy.`);
  const port = options.port ? ["--port", options.port] : [];
  process.exitCode = await runLab(folder, folder, [...port, ...(options.browser ? [] : ["--no-browser"]), ...extra]);
}

const program = new Command("shockwear")
  .description("A JupyterLab course on the reliability of systems that wear out and take random shocks.")
  .version(require("../../package.json").version, "-v, --version", "print the version")
  .showHelpAfterError("(add --help for usage)");

program
  .command("lab")
  .description("copy the course to a folder and open it in JupyterLab; files already there are never replaced")
  .usage("[options] [dir] [-- jupyter-options...]")
  .argument("[dir]", "the folder for your notebooks", DEFAULT_FOLDER)
  .argument("[jupyter-options...]", "passed on to JupyterLab")
  .option("--port <number>", "the port to listen on (default: 8888, or the next free one)", parsePort)
  .option("--no-browser", "print the address, and open no browser")
  .action(lab);

program
  .command("handout")
  .description("write student copies of the notebooks, without solutions")
  .argument("<dir>", "the folder for the copies")
  .option("--from <dir>", "your own version of the course (default: the shipped one)")
  .option("--only <name>", "only the notebook whose name starts so, such as 02; may be repeated", collect)
  .option("--set <name=value>", "a value for each parameters cell that has the name; may be repeated", collect)
  .action((dir: string, { from, only, set }: { from?: string; only?: string[]; set?: string[] }) => {
    if (from !== undefined && !existsSync(from)) throw new Error(`--from ${from}: there is no such folder.`);
    const { writeHandout } = require("./handout") as typeof import("./handout");
    const options = { notebooks: from === undefined ? courseNotebooks() : undefined, only, set, report: console.log };
    const copies = writeHandout(resolve(from ?? courseFolder), resolve(dir), options);
    console.log(
      `Wrote ${copies.length} ${copies.length === 1 ? "notebook" : "notebooks"} without solutions to ${resolve(dir)}.`,
    );
  });

program
  .command("export")
  .description("write a saved notebook as a PDF, a web page or slides, in one file that needs no network")
  .argument("<notebook>", "the .ipynb file")
  .addOption(new Option("--to <form>", "the form").choices(["pdf", "html", "slides"]).makeOptionMandatory())
  .option("--output <file>", "the file to write or replace (default: beside the notebook, under its name)")
  .option("--solutions", "keep the cells tagged solution")
  .option("--sanitize", "write a page that runs no script and fetches nothing, from a notebook that you don't trust")
  .action(async (notebook: string, flags: ExportFlags) => {
    const { runExport } = require("./export/command") as typeof import("./export/command");
    await runExport(notebook, flags, PROJECT_FOLDERS);
  });

program
  .command("site")
  .description("build the course as static files that any web host serves, and that run in the student's browser")
  .argument("[dir]", "a new or empty folder, or that of an earlier build", "site")
  .option("--from <dir>", "your own version of the course (default: the shipped one)")
  .option("--handout", "publish the student copies, without solutions")
  .action(async (dir: string, course: Course) => {
    const { runSite } = require("./site/build") as typeof import("./site/build");
    await runSite(dir, course, PROJECT_FOLDERS);
  });

program
  .command("kernel")
  .description("use the kernel in an existing Jupyter, JupyterHub or VS Code")
  .command("install")
  .description(`register the kernel "${KERNELSPEC.display_name}"`)
  .addOption(new Option("--user", "for this user (the default)").conflicts("prefix"))
  .option("--prefix <dir>", "in DIR/share/jupyter: a Python environment, or /usr/local for everyone")
  .action(({ prefix }: { prefix?: string }) => {
    if (prefix === "") throw new Error("--prefix is empty: name a folder.");
    const { folder, warnings } = installKernel(prefix);
    console.log(`Registered the kernel "${KERNELSPEC.display_name}" in ${folder}`);
    for (const warning of warnings) console.warn(`Warning: ${warning}`);
  });

program
  .command("doctor")
  .description("say what is missing, and how to get it")
  .action(() => {
    if (!doctor(PROJECT_FOLDERS)) process.exitCode = 1;
  });

runCommand(async () => {
  await program.parseAsync();
});
