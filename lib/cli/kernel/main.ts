// The program that Jupyter starts for each notebook: node main.js CONNECTION_FILE
import { setFlagsFromString } from "node:v8";
import { exitWithParent } from "./parent";
import { nodePlatform } from "./platform";
import { CellRunner } from "./portable/cells";
import { serve } from "./server";

// V8 lets the heap grow fourfold before it collects. A class of students shares one server, so here it collects sooner.
setFlagsFromString("--heap-growing-percent=20");

if (process.env.JPY_PARENT_PID) exitWithParent();
const runner = new CellRunner(nodePlatform());
process.on("SIGINT", () => runner.interrupt());
void serve(runner, process.argv[2]);
