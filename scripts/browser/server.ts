import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";

/** A running JupyterLab. */
export interface LabServer {
  /** Such as http://127.0.0.1:8888. */
  origin: string;
  token: string;
  /** All that it has printed. */
  log(): string;
  stop(): Promise<void>;
}

/** Options for a JupyterLab that nobody watches. Port 0 lets the system choose a free one. */
export const UNATTENDED = ["--no-browser", "--port", "0"];

async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const closed = once(child, "close");
  // The whole group, because npm and npx pass no signal on through their shell.
  if (process.platform === "win32") spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  else process.kill(-child.pid!, "SIGTERM");
  await closed;
}

/** Runs a command that starts JupyterLab, and resolves when it prints its address. */
export function startServer(
  command: string,
  args: string[],
  options: { cwd: string; env: NodeJS.ProcessEnv },
): Promise<LabServer> {
  const child = spawn(command, args, {
    ...options,
    stdio: ["ignore", "pipe", "pipe"],
    detached: process.platform !== "win32",
  });
  let log = "";
  return new Promise((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      log += chunk.toString();
      const address = /(http:\/\/127\.0\.0\.1:[1-9]\d*)\/\S*token=(\w+)\s/.exec(log);
      if (address) resolve({ origin: address[1], token: address[2], log: () => log, stop: () => stop(child) });
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("error", reject).on("close", () => reject(new Error(`JupyterLab did not start:\n${log}`)));
  });
}
