import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { hasCode } from "../../system-error.js";
import { type Cluster, DATABASE, databaseUrl, LOOPBACK } from "./cluster.js";
import { logPath, type Program, pathFromInside, runProgram } from "./program.js";

const POLL_MS = 20;
const RETRY_MS = 250;
const MAX_ATTEMPTS = 40;
const CONNECT_TIMEOUT_MS = 10_000;
const STOP_POLL_MS = 100;
const STOP_TIMEOUT_MS = 60_000;
const MAX_LOG_BYTES = 1024 * 1024;
/** The port was taken after we chose it, or processes of a killed PostgreSQL have not ended yet. */
const TRANSIENT_FAILURE = /could not create any TCP\/IP sockets|pre-existing shared memory block|lock file .* exists/;
/** SQLSTATEs of a live PostgreSQL that is starting, stopping or full. */
const BUSY = ["57P01", "57P03", "53300"];

/** Statements and error details can hold users' data, so they stay out of the log. */
const QUIET_LOG = { log_min_error_statement: "panic", log_error_verbosity: "terse", log_checkpoints: "off" };

/** Starts PostgreSQL on `fixedPort` or a free one and waits until it is ready. It stops when `signal` aborts. */
export async function startPostgres(
  cluster: Cluster,
  settings: Record<string, string>,
  signal: AbortSignal,
  fixedPort?: number,
): Promise<Program & { port: number }> {
  await rotateLog(logPath(cluster.home));
  for (let attempt = 1; ; attempt++) {
    await clearLeftovers(cluster, signal);
    const port = fixedPort ?? (await findFreePort());
    const all = { ...QUIET_LOG, ...settings, port, listen_addresses: LOOPBACK, unix_socket_directories: "" };
    const flags = Object.entries(all).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
    const command = [join(cluster.bin, "postgres"), "-D", pathFromInside(cluster, cluster.data), ...flags];
    const postgres = runProgram(cluster, cluster.data, command, signal);
    if (await becomesReady(cluster, postgres)) return { ...postgres, port };

    const { reason } = await postgres.exited;
    if (attempt === MAX_ATTEMPTS || !TRANSIENT_FAILURE.test(reason)) throw new Error(`postgres: ${reason}`);
    await sleep(RETRY_MS, undefined, { signal });
  }
}

async function becomesReady(cluster: Cluster, postgres: Program): Promise<boolean> {
  while (!(await Promise.race([postgres.exited, sleep(POLL_MS)]))) {
    const file = await readPidFile(cluster.data);
    if (file?.ready && file.pid === postgres.pid) return true;
  }
  return false;
}

async function findFreePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function rotateLog(path: string): Promise<void> {
  const log = await stat(path).catch(() => undefined);
  if (log && log.size > MAX_LOG_BYTES) await rename(path, `${path}.old`);
}

/** Runs `use` on a connection to the maintenance database. */
async function withConnection<T>(cluster: Cluster, port: number, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const connectionString = databaseUrl(cluster, port, "postgres");
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // A lost connection also fails the query under way, which is where it is reported.
  client.on("error", () => {});
  try {
    await client.connect();
    return await use(client);
  } finally {
    await client.end();
  }
}

export function ensureDatabase(cluster: Cluster, port: number): Promise<void> {
  return withConnection(cluster, port, async (client) => {
    const found = await client.query("select from pg_database where datname = $1", [DATABASE]);
    if (found.rowCount === 0) await client.query(`create database ${DATABASE}`);
  });
}

interface PidFile {
  pid: number;
  port: number;
  ready: boolean;
}

function pidFilePath(data: string): string {
  return join(data, "postmaster.pid");
}

/** The lines are laid out in PostgreSQL's `pidfile.h`. A number that is not written yet reads as 0. */
async function readPidFile(data: string): Promise<PidFile | undefined> {
  const text = await readFile(pidFilePath(data), "utf8").catch(() => undefined);
  if (text === undefined) return undefined;
  const lines = text.split("\n");
  return { pid: Number(lines[0]) || 0, port: Number(lines[3]) || 0, ready: lines[7]?.trim() === "ready" };
}

/**
 * Deals with the pid file of an earlier run: stops that PostgreSQL if it still serves this folder, and removes the
 * file otherwise, since PostgreSQL would refuse to start if the pid has gone to another process. Removing it is safe:
 * PostgreSQL also refuses to start while any process is attached to this folder's shared memory.
 */
async function clearLeftovers(cluster: Cluster, signal: AbortSignal): Promise<void> {
  const deadline = Date.now() + STOP_TIMEOUT_MS;
  for (let old = await readPidFile(cluster.data); old; old = await readPidFile(cluster.data)) {
    const state = await probe(cluster, old);
    if (state === "gone") return rm(pidFilePath(cluster.data), { force: true });
    if (Date.now() > deadline) throw new Error(`an earlier PostgreSQL, pid ${old.pid}, does not stop`);
    if (state === "ours") interrupt(old.pid);
    await sleep(STOP_POLL_MS, undefined, { signal });
  }
}

/**
 * Whether the server in the pid file serves this very folder. A copy of a running folder has the same pid file and
 * password, so the server must also see a file that was made here just now.
 */
async function probe(cluster: Cluster, { pid, port }: PidFile): Promise<"ours" | "busy" | "gone"> {
  if (pid <= 0 || port <= 0 || !exists(pid)) return "gone";
  const marker = `probe-${randomUUID()}`;
  await writeFile(join(cluster.data, marker), "");
  try {
    const { rows } = await withConnection(cluster, port, (client) =>
      client.query<{ ours: boolean }>("select (pg_stat_file($1, true)).size is not null as ours", [marker]),
    );
    return rows[0]?.ours ? "ours" : "gone";
  } catch (error) {
    return hasCode(error, ...BUSY) ? "busy" : "gone";
  } finally {
    await rm(join(cluster.data, marker), { force: true });
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return !hasCode(error, "ESRCH");
  }
}

function interrupt(pid: number): void {
  try {
    process.kill(pid, "SIGINT");
  } catch (error) {
    if (!hasCode(error, "ESRCH")) throw error;
  }
}
