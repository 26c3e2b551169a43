// Runs PostgreSQL's programs as a user that they accept, and never leaves one running behind us.
import { execFile, spawn } from "node:child_process";
import { closeSync, fstatSync, openSync, readFileSync } from "node:fs";
import { lchown, readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { StartupError } from "../../config/startup-error.js";

/**
 * A shell script that replaces itself with the program. It leaves a subshell behind, which interrupts the program when
 * our end of its stdin closes, as it does when we are killed. The subshell signals only its own process group,
 * so it cannot hit a reused pid.
 */
const TETHER = 'exec 3<&0; (read -r _ <&3; kill -INT 0) & exec "$@" </dev/null 3<&-';
const MAX_REASON_CHARS = 400;

export interface Program {
  pid: number | undefined;
  /** Resolves when the program ends. `reason` is what the program logged about its failure. */
  exited: Promise<{ ok: boolean; reason: string }>;
  /** Interrupts the program and waits for it to end. For PostgreSQL, an interrupt is a fast, clean shutdown. */
  stop(): Promise<void>;
}

/**
 * The path by which a program that is run with `folder` should name it. Under root the folder may lie below one that is
 * closed to the program's user, and Linux lets the program reach it through an inherited descriptor.
 */
export function pathFromInside(cluster: { user: SystemUser | undefined }, folder: string): string {
  return cluster.user && process.platform === "linux" ? "/proc/self/fd/4" : folder;
}

export function logPath(home: string): string {
  return join(home, "postgres.log");
}

/** Runs `command` as the cluster's user until it ends, `signal` aborts or this process dies. */
export function runProgram(
  cluster: { home: string; user: SystemUser | undefined },
  folder: string,
  command: string[],
  signal: AbortSignal,
): Program {
  signal.throwIfAborted();
  const log = openSync(logPath(cluster.home), "a", 0o600);
  const logStart = fstatSync(log).size;
  const inherited = openSync(folder, "r");
  const child = spawn("/bin/sh", ["-c", TETHER, "sh", ...command], {
    ...cluster.user,
    cwd: "/",
    detached: true,
    env: { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" },
    stdio: ["pipe", log, log, "ignore", inherited],
  });
  closeSync(log);
  closeSync(inherited);

  const interrupt = (): void => void child.stdin?.destroy();
  signal.addEventListener("abort", interrupt);
  const exited: Program["exited"] = new Promise((done) => {
    child.once("error", (error) => done({ ok: false, reason: error.message }));
    child.once("exit", (code, killedBy) => {
      signal.removeEventListener("abort", interrupt);
      const reason = code === 0 ? "" : loggedReason(logPath(cluster.home), logStart);
      done({ ok: code === 0, reason: reason || `it ended with ${killedBy ?? `status ${code}`}` });
    });
  });
  const stop = async (): Promise<void> => {
    interrupt();
    await exited;
  };
  return { pid: child.pid, exited, stop };
}

function loggedReason(path: string, start: number): string {
  try {
    const text = readFileSync(path).subarray(start).toString();
    const errors = Array.from(text.matchAll(/(?:FATAL|PANIC|error): +(.*)/g), (match) => match[1]);
    return (errors.length > 0 ? errors.join("; ") : text.trim()).slice(-MAX_REASON_CHARS);
  } catch {
    return "";
  }
}

export interface SystemUser {
  uid: number;
  gid: number;
}

/** PostgreSQL refuses to run as root. Resolves to the existing user to run it as, or to nothing if we are not root. */
export async function chooseSystemUser(data: string): Promise<SystemUser | undefined> {
  if (process.geteuid?.() !== 0) return undefined;
  const existing = await stat(data).catch(() => undefined);
  if (existing && existing.uid !== 0) return { uid: existing.uid, gid: existing.gid };

  const user = (await lookUp("postgres")) ?? (await lookUp("nobody"));
  if (!user) {
    throw new StartupError(
      "As root, the embedded database needs a user named postgres or nobody. Run as an ordinary user, or set DATABASE_URL.",
    );
  }
  // A copy or a restore made by root belongs to root.
  if (existing) await handOver(data, user);
  return user;
}

/** Gives a folder and everything in it to `user`. The folder goes last, so that an interrupted run is repeated. */
export async function handOver(folder: string, user: SystemUser): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    await (entry.isDirectory() ? handOver(path, user) : lchown(path, user.uid, user.gid));
  }
  await lchown(folder, user.uid, user.gid);
}

async function lookUp(name: string): Promise<SystemUser | undefined> {
  const id = async (flag: string): Promise<number> => Number((await promisify(execFile)("id", [flag, name])).stdout);
  try {
    return { uid: await id("-u"), gid: await id("-g") };
  } catch {
    return undefined;
  }
}
