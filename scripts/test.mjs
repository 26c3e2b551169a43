// `npm test [-- vitest arguments]`: installs and builds if needed, then runs the fast tier once.
// Arguments that name files, folders or a `--project` choose from both tiers instead.
import { installIfNeeded } from "./install.mjs";
import { packageBin, runOrExit } from "./project.mjs";

installIfNeeded();
await import("./build.mjs");

const args = ["run", ...process.argv.slice(2)];
const { parseCLI } = await import("vitest/node");
const { filter, options } = parseCLI(["vitest", ...args]);
if (filter.length === 0 && !options.project) args.push("--project=fast");
runOrExit(process.execPath, [packageBin("vitest", "vitest"), ...args]);
