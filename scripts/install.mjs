import { existsSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { lastChange, root, runOrExit } from "./project.mjs";

/** Runs `npm ci` unless node_modules is complete and at least as new as the lock file. */
export function installIfNeeded() {
  const modules = join(root, "node_modules");
  // `npm ci` empties the folder, and a linked one belongs to another checkout.
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) return;

  // npm writes its hidden lock file at the end of an install, so an interrupted one has none.
  const current = lastChange(join(modules, ".package-lock.json")) >= lastChange(join(root, "package-lock.json"));
  if (current && existsSync(join(modules, "typescript"))) return;

  console.error("Installing dependencies...");
  // The build needs the dev dependencies, also under NODE_ENV=production. No dependency needs its install script.
  const args = ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  runOrExit("npm", args, { stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
}
