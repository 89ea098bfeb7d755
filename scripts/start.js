// npm start [-- JUPYTERLAB_OPTIONS]. Plain JavaScript: it runs before anything is installed.
require("./setup");
const { runCommand } = require("../dist/cli/command");
const { runLab } = require("../dist/cli/lab");
const { courseFolder, packageRoot } = require("../dist/cli/package");

runCommand(() => runLab(packageRoot, courseFolder, process.argv.slice(2)));
