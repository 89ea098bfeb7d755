// Makes the checkout's Python environment and kernel, so that tests running side by side find them ready.
import { runCommand } from "../lib/cli/command";
import { ensureJupyter } from "../lib/cli/jupyter";
import { packageRoot } from "../lib/cli/package";

runCommand(() => void ensureJupyter(packageRoot));
