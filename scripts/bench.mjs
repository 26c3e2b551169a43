// `npm run bench`: installs the project and the peers if needed, builds, then runs the benchmark with any extra arguments.
import { join } from "node:path";
import { installIfNeeded } from "./install.mjs";
import { lastChange, packageBin, root, runOrExit } from "./project.mjs";

installIfNeeded();
await import("./build.mjs");
const bench = join(root, "bench");
if (lastChange(join(bench, "node_modules/.package-lock.json")) < lastChange(join(bench, "package-lock.json"))) {
  runOrExit("npm", ["ci", "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: bench });
}
runOrExit(process.execPath, [packageBin("tsx", "tsx"), "bench/main.ts", ...process.argv.slice(2)]);
