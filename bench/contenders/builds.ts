import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const RELEASED_COMMIT = "33ab8b1";
/** Every build has its command line here. */
const CLI = "dist/src/cli/main.js";

export const CURRENT_CLI = join(ROOT, CLI);

/** The command line of the last release: in `folder`, or else built from git history and kept for later runs. */
export function releasedCli(folder: string | undefined): string {
  const cli = resolve(folder ?? buildRelease(), CLI);
  if (!existsSync(cli)) throw new Error(`${cli} does not exist. Run "npm ci" in that checkout, which builds it.`);
  return cli;
}

function buildRelease(): string {
  const folder = join(ROOT, "bench/node_modules/.cache", RELEASED_COMMIT);
  if (existsSync(join(folder, "dist/.built"))) return folder;
  console.error(`Building ${RELEASED_COMMIT}, the last release. A clone without that commit needs --released.`);
  mkdirSync(folder, { recursive: true });
  const run = (program: string, args: string[], cwd = folder): void => {
    execFileSync(program, args, { cwd, stdio: ["ignore", 2, 2] });
  };
  run("git", ["archive", "--output", join(folder, "source.tar"), RELEASED_COMMIT], ROOT);
  run("tar", ["--extract", "--file", "source.tar"]);
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
  run(process.execPath, ["scripts/build.mjs"]);
  return folder;
}
