import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

/** For `describe.skipIf(!available(…))`. In CI nothing may be skipped, so there it throws. */
export function available(present, what, debianPackage) {
  if (present) return true;
  const advice = `${what} is missing. Install it with: apt-get install ${debianPackage}`;
  if (process.env.CI) throw new Error(advice);
  process.stderr.write(`Some tests are skipped: ${advice}\n`);
  return false;
}

/** The program's path, or undefined after saying what to install. */
export function findProgram(name, debianPackage = name) {
  const path = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find((candidate) => {
      try {
        accessSync(candidate, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
  return available(path, name, debianPackage) ? path : undefined;
}
