import { once } from "node:events";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";

const require = createRequire(import.meta.url);
const LIBRARY = require.resolve("@node-rs/argon2");
// OWASP's parameters for Argon2id, which is the library's default algorithm.
const ARGON2ID = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

/** Callers keep to this many hashes at once. One core is left to the event loop. */
export const THREADS: number = Math.max(1, Math.min(4, availableParallelism() - 1));

// Node's own pool would hash at the event loop's priority, and where the two share a core, checks would wait.
// Three steps lower leaves hashing a third of a busy core, which is what twenty sign-ins a second need.
// On Linux a priority belongs to a thread. Elsewhere it would lower the whole process.
const THREAD = `
  const { parentPort, workerData } = require("node:worker_threads");
  const os = require("node:os");
  const argon2 = require(workerData);
  if (process.platform === "linux") os.setPriority(Math.min(19, os.getPriority() + 3));
  parentPort.on("message", ([name, ...args]) => parentPort.postMessage(argon2[name](...args)));
`;

const idle: Worker[] = [];

/** Runs a function of the library on a worker thread. An error ends the thread, so it is then not reused. */
async function run<Result>(name: string, ...args: unknown[]): Promise<Result> {
  const thread = idle.pop() ?? new Worker(THREAD, { eval: true, workerData: LIBRARY, execArgv: [] });
  thread.ref();
  thread.postMessage([name, ...args]);
  const [result] = await once(thread, "message");
  thread.unref();
  idle.push(thread);
  return result as Result;
}

export function hash(password: string): Promise<string> {
  return run("hashSync", password, ARGON2ID);
}

export function verify(stored: string, password: string): Promise<boolean> {
  return run("verifySync", stored, password);
}
