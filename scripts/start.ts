// npm start [-- JUPYTERLAB_ARGUMENTS]
import { runCommand } from "../lib/cli/command";
import { runLab } from "../lib/cli/lab";
import { courseFolder, packageRoot } from "../lib/cli/package";

runCommand(() => runLab(packageRoot, courseFolder, process.argv.slice(2)));
