// `npm run demo`: installs and builds if needed, then plays the demo.
import { installIfNeeded } from "./install.mjs";
import { packageBin, runOrExit } from "./project.mjs";

installIfNeeded();
await import("./build.mjs");
runOrExit(process.execPath, [packageBin("tsx", "tsx"), "examples/demo.ts"]);
