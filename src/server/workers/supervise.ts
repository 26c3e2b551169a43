import cluster, { type Worker } from "node:cluster";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { relayMetrics } from "./metrics.js";

const STARTED = "started";
const REPLACE_AFTER_MS = 1000;

/** In a worker, tells the first process that both ports are served. */
export function reportStarted(): void {
  cluster.worker?.send(STARTED);
}

/**
 * Runs this same command in `count` processes, which share the ports, until `stopSignal`. Each is a whole replica.
 * Returns the exit code.
 */
export async function supervise(count: number, stopSignal: Promise<unknown>, log: Logger): Promise<number> {
  /** The workers that are serving, by their numbers. Numbers start at 1, and a replacement keeps the old worker's. */
  const serving = new Map<number, Worker>();
  const stopping = new AbortController();
  const { signal } = stopping;
  let exitCode = 0;
  void stopSignal.then(() => stopping.abort());
  signal.addEventListener("abort", () => {
    for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill("SIGTERM");
  });
  relayMetrics(serving);

  async function keep(number: number, started: () => void): Promise<void> {
    for (let everServed = false; !signal.aborted; ) {
      const worker = cluster.fork();
      // A message to a worker that has just died fails, and its exit follows.
      worker.on("error", () => {});
      worker.on("message", (message) => {
        if (message !== STARTED) return;
        everServed = true;
        serving.set(number, worker);
        started();
      });
      const [code, killedBy] = await once(worker.process, "exit").catch(() => [1, null]);
      serving.delete(number);
      // A worker that never started has logged the cause, and a replacement would fail in the same way.
      if (signal.aborted || !everServed) {
        if (code !== 0 && killedBy !== "SIGTERM") exitCode = 1;
        return stopping.abort();
      }
      log.error({ worker: number, code, signal: killedBy }, "a worker ended, and is replaced");
      await sleep(REPLACE_AFTER_MS, undefined, { signal }).catch(() => {});
    }
  }

  // The first worker starts alone: it migrates, makes the secret key, and reports a bad setting once.
  const others: Promise<void>[] = [];
  await keep(1, () => {
    while (others.length < count - 1) others.push(keep(others.length + 2, () => {}));
  });
  await Promise.all(others);
  return exitCode;
}
