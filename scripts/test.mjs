// `npm test [-- vitest arguments]`: installs and builds if needed, then runs the tests once.
import { installIfNeeded } from "./install.mjs";
import { packageBin, runOrExit } from "./project.mjs";

installIfNeeded();
await import("./build.mjs");
runOrExit(process.execPath, [packageBin("vitest", "vitest"), "run", ...process.argv.slice(2)]);
