// Installs the npm packages and builds, each only when needed. Plain JavaScript: it runs before anything is installed.
const { spawnSync } = require("node:child_process");
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { build } = require("./build");

const root = join(__dirname, "..");
const packagesOf = (file) => JSON.parse(readFileSync(join(root, file), "utf8")).packages;

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** npm writes node_modules/.package-lock.json last, so an interrupted install has none. */
function packagesAreCurrent() {
  const receipt = "node_modules/.package-lock.json";
  if (!existsSync(join(root, receipt))) return false;
  const installed = packagesOf(receipt);
  return Object.entries(packagesOf("package-lock.json")).every(
    ([path, { version, optional }]) =>
      path === "" ||
      (optional && !installed[path]) ||
      (installed[path]?.version === version && existsSync(join(root, path, "package.json"))),
  );
}

if (parseInt(process.versions.node) < 20) {
  fail(`shockwear needs Node 20 or later, and this is ${process.version}. Get it from https://nodejs.org/.`);
}
if (!packagesAreCurrent()) {
  console.log("Installing the npm packages (once; about a minute) ...");
  // A shell, because npm is a batch file on Windows.
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund", {
    cwd: root,
    stdio: "inherit",
    shell: true,
  });
  if (status !== 0) {
    fail(
      "Installing the npm packages did not finish. Check any message above and the network, then run this command again.",
    );
  }
}
build();
