// Opens the embedded database by taking a lease on it from its keeper process, which is started if there is none.
// A lease is an open socket to the keeper. The kernel closes it when its holder dies, even by kill -9.
import { spawn } from "node:child_process";
import { mkdir } from "node:fs/promises";
import type { Socket } from "node:net";
import { extname, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { StartupError } from "../../config/startup-error.js";
import { hasCode } from "../../system-error.js";
import { type BinaryChoice, usualFolders } from "./binaries.js";
import { connectToLockHolder } from "./lock.js";

/** The descriptor on which a new keeper finds the lease of the process that started it. */
export const LEASE_FD = 3;
/** Long enough for crash recovery on a slow disk. */
const ANSWER_TIMEOUT_MS = 300_000;
/** An attempt is lost only to a keeper that is just starting or stopping, so a few are enough. */
const MAX_ATTEMPTS = 20;
const RETRY_MS = 50;

/** The one line of JSON that the keeper sends on each lease. Keepers of 0.1.0 and 0.2.0 send no description. */
export type KeeperAnswer = { url: string; description?: string } | { error: string };

/** These options apply only to the call that starts the database. */
export interface EmbeddedOptions extends BinaryChoice {
  /** Extra settings of the PostgreSQL server. */
  settings?: Record<string, string>;
}

export interface EmbeddedPostgres {
  url: string;
  /** Which PostgreSQL runs, and where it came from. */
  description: string;
  /** True when this call started the database, false when it joined one that was running. */
  owned: boolean;
  /** Gives the database up. It stops, before this resolves, unless someone else still has it open. */
  close(): Promise<void>;
}

type Lease = Omit<EmbeddedPostgres, "owned">;

/** Starts the PostgreSQL in `<dataDir>/postgres`, or joins it if it is running. */
export async function openEmbeddedPostgres(dataDir: string, options: EmbeddedOptions = {}): Promise<EmbeddedPostgres> {
  if (process.platform === "win32") {
    throw new StartupError("The embedded database does not run on Windows. Use WSL, or set DATABASE_URL.");
  }
  const home = resolve(dataDir, "postgres");
  try {
    await mkdir(home, { recursive: true, mode: 0o700 });
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const running = await connectToLockHolder(home);
      const lease = running ? await acceptLease(running) : await startKeeper(home, options);
      if (lease) return { ...lease, owned: !running };
      await sleep(RETRY_MS);
    }
    throw new Error("its keeper process keeps ending");
  } catch (error) {
    throw explainFailure(home, error);
  }
}

/** Resolves to nothing when another keeper won the lock. */
async function startKeeper(home: string, options: EmbeddedOptions): Promise<Lease | undefined> {
  // The keeper has another working folder and hardly any variables, so paths are settled here.
  const { settings, bin = process.env.TENANTRY_POSTGRES_BIN, searched = await usualFolders() } = options;
  const settled: EmbeddedOptions = { settings, bin: bin && resolve(bin), searched };
  const extension = extname(import.meta.url);
  const script = fileURLToPath(new URL(`keeper${extension}`, import.meta.url));
  // Node 20 cannot run the TypeScript sources without a loader.
  const loader = extension === ".ts" ? ["--import", "tsx"] : [];
  const keeper = spawn(process.execPath, [...loader, script, home, JSON.stringify(settled)], {
    // The keeper gets its own session, so that the terminal's Ctrl-C does not reach it and the server can finish its
    // calls first.
    detached: true,
    cwd: resolve(script, ".."),
    env: { PATH: process.env.PATH, TMPDIR: process.env.TMPDIR },
    stdio: ["ignore", "ignore", "ignore", "pipe"],
  });
  await new Promise((started, failed) => keeper.once("spawn", started).once("error", failed));
  keeper.unref();
  return acceptLease(keeper.stdio[LEASE_FD] as Socket);
}

/** Waits until the database is ready. Resolves to nothing when the keeper ended without an answer. */
async function acceptLease(socket: Socket): Promise<Lease | undefined> {
  if (socket.destroyed) return undefined;
  const closed = new Promise<undefined>((done) => socket.once("close", () => done(undefined)));
  const timeout = new Error(`it was not ready after ${ANSWER_TIMEOUT_MS / 1000} seconds`);
  const timer = setTimeout(() => socket.destroy(timeout), ANSWER_TIMEOUT_MS);
  // An error is followed by "close", which is all that matters here.
  const lines = createInterface({ input: socket }).on("error", () => {});
  const line = await Promise.race([closed, new Promise<string>((done) => lines.once("line", done))]);
  clearTimeout(timer);
  if (socket.errored === timeout) throw timeout;
  if (line === undefined) return undefined;

  const close = async (): Promise<void> => {
    socket.ref().end();
    await closed;
  };
  const answer = JSON.parse(line) as KeeperAnswer;
  if ("error" in answer) {
    await close();
    throw new StartupError(answer.error);
  }
  socket.unref();
  return {
    url: answer.url,
    description: answer.description ?? "PostgreSQL 17, which an earlier release started",
    close,
  };
}

/** Turns whatever stopped the start into one line for the operator. */
export function explainFailure(home: string, error: unknown): StartupError {
  if (error instanceof StartupError) return error;
  const cause = (error instanceof Error ? error.message : String(error)).trim().replace(/\s+/g, " ");
  const advice = hasCode(error, "EACCES", "EPERM", "EROFS")
    ? "Run as the folder's owner, choose another data folder, or set DATABASE_URL."
    : "Fix that, or set DATABASE_URL.";
  return new StartupError(`The embedded database in ${home} could not start (${cause}). ${advice}`, { cause: error });
}
