// The program that Jupyter starts for each notebook: node main.js CONNECTION_FILE
import { CellRunner } from "./cells";
import { serve } from "./server";

/** A kernel whose Jupyter was killed would otherwise hold its memory for ever. */
function exitWithParent(): void {
  const parent = process.ppid;
  if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid === parent || process.exit(0), 2000).unref();
}

exitWithParent();
const runner = new CellRunner();
process.on("SIGINT", () => runner.interrupt());
void serve(runner, process.argv[2]);
