import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { userInfo } from "node:os";
import { join } from "node:path";
import { StartupError } from "../../config/startup-error.js";
import { handOver, pathFromInside, runProgram, type SystemUser } from "./program.js";

const ROLE = "tenantry";
export const LOOPBACK = "127.0.0.1";
export const DATABASE = "tenantry";
const SCRATCH_PREFIX = "initdb-";
/**
 * initdb insists on a user name, which a bare numeric uid lacks. This command runs it in a user namespace, where the
 * uid appears as `nobody`.
 */
const AS_NAMED_USER = ["unshare", "--user", "--map-user=nobody"];

/** One embedded PostgreSQL installation on disk. */
export interface Cluster {
  /** `<dataDir>/postgres`: the password, the lock, the log and `data`. */
  home: string;
  /** PostgreSQL's own data directory. */
  data: string;
  /** The folder of `postgres` and `initdb`. */
  bin: string;
  /** The major version of the programs in `bin`. */
  major: number;
  user: SystemUser | undefined;
  password: string;
}

export function databaseUrl(cluster: Cluster, port: number, database: string = DATABASE): string {
  return `postgresql://${ROLE}:${encodeURIComponent(cluster.password)}@${LOOPBACK}:${port}/${database}`;
}

/** Creates the data directory if there is none, and resolves to the database's password. */
export async function initializeCluster(cluster: Omit<Cluster, "password">, signal: AbortSignal): Promise<string> {
  const passwordFile = join(cluster.home, "password");
  await removeScratchFolders(cluster.home);
  if (existsSync(cluster.data)) return (await readFile(passwordFile, "utf8")).trim();

  const password = randomBytes(24).toString("hex");
  await writeFile(passwordFile, password, { mode: 0o600, flush: true });
  // initdb works beside the real place, so that `data` is either complete or missing.
  const scratch = await mkdtemp(join(cluster.home, SCRATCH_PREFIX));
  const data = join(scratch, "data");
  try {
    await mkdir(data, { mode: 0o700 });
    await writeFile(join(scratch, "password"), password, { mode: 0o600 });
    if (cluster.user) await handOver(scratch, cluster.user);
    const nameless = !cluster.user && !hasUserName();
    const command = [...(nameless ? AS_NAMED_USER : []), ...initdbCommand(cluster, pathFromInside(cluster, scratch))];
    const { ok, reason } = await runProgram(cluster, scratch, command, signal).exited;
    if (!ok && nameless && reason.includes("unshare")) {
      throw new StartupError(
        `The embedded database cannot be created by uid ${process.geteuid?.()}, which has no user name. ` +
          "Run as a named user, or set DATABASE_URL.",
      );
    }
    if (!ok) throw new Error(`initdb: ${reason}`);
    await rename(data, cluster.data);
  } finally {
    await removeScratchFolders(cluster.home);
  }
  return password;
}

function hasUserName(): boolean {
  try {
    return userInfo().username !== "";
  } catch {
    return false;
  }
}

function initdbCommand({ bin, major }: Omit<Cluster, "password">, scratch: string): string[] {
  // Text sorts by code point, and `lower` knows Unicode. From version 17 on, that needs no locale of the machine.
  const unicodeCase =
    major >= 17
      ? ["--locale-provider=builtin", "--builtin-locale=C.UTF-8"]
      : [`--lc-ctype=${process.platform === "darwin" ? "en_US" : "C"}.UTF-8`];
  return [
    join(bin, "initdb"),
    `--pgdata=${scratch}/data`,
    `--username=${ROLE}`,
    `--pwfile=${scratch}/password`,
    "--auth=scram-sha-256",
    "--encoding=UTF8",
    "--locale=C",
    ...unicodeCase,
    "--no-instructions",
  ];
}

async function removeScratchFolders(home: string): Promise<void> {
  for (const name of await readdir(home)) {
    // A killed keeper's initdb may still be writing there. The next start then finishes the job.
    if (name.startsWith(SCRATCH_PREFIX)) await rm(join(home, name), { recursive: true, force: true }).catch(() => {});
  }
}
