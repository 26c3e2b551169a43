// A scrape reaches one worker, which asks the first process for the metrics of all.
import cluster, { type Worker } from "node:cluster";
import { withTimeout } from "../../platform/timers.js";

const ANSWER_MS = 2000;

interface Message {
  metrics?: "ask" | "answer";
  id: number;
  text: string;
}

/** One end of the channel between the primary process and a worker. */
class Channel {
  private readonly waiting = new Map<number, (text: string) => void>();
  private lastId = 0;

  constructor(
    private readonly worker: Worker,
    answer: () => Promise<string>,
  ) {
    worker.on("message", async ({ metrics, id, text }: Message) => {
      if (metrics === "answer") this.waiting.get(id)?.(text);
      if (metrics === "ask") this.send({ metrics: "answer", id, text: await answer() });
    });
  }

  /** Asks the other end for its metrics. Returns undefined if no answer comes in time. */
  ask(timeoutMs: number): Promise<string | undefined> {
    const id = ++this.lastId;
    const answer = new Promise<string>((resolve) => this.waiting.set(id, resolve));
    this.send({ metrics: "ask", id, text: "" });
    return withTimeout(timeoutMs, answer).finally(() => this.waiting.delete(id));
  }

  private send(message: Message): void {
    this.worker.send(message, () => {});
  }
}

/**
 * Runs in the primary process, and answers a worker's request for the metrics of all workers. A worker that does not
 * answer in time is left out.
 */
export function relayMetrics(serving: Map<number, Worker>): void {
  const channels = new WeakMap<Worker, Channel>();
  async function gather(): Promise<string> {
    const asked = [...serving].map(async ([number, worker]) => ({
      number,
      text: (await channels.get(worker)?.ask(ANSWER_MS)) ?? "",
    }));
    return merge(await Promise.all(asked));
  }
  cluster.on("fork", (worker) => channels.set(worker, new Channel(worker, gather)));
}

/** Takes the function that reads this process's metrics, and returns one that reads those of every worker. */
export function ofAllWorkers(own: () => Promise<string>): () => Promise<string> {
  if (!cluster.worker) return own;
  const channel = new Channel(cluster.worker, own);
  return async () => (await channel.ask(2 * ANSWER_MS)) ?? "";
}

/**
 * Labels each sample with its worker. The samples are not summed, because a sum would fall when a worker is replaced,
 * and Prometheus would take that for a reset of the whole counter.
 */
function merge(workers: { number: number; text: string }[]): string {
  const families = new Map<string, string[]>();
  for (const { number, text } of workers) {
    for (const family of text.split(/^(?=# HELP )/m)) {
      const [help = "", type, ...samples] = family.split("\n").filter(Boolean);
      if (!type) continue;
      const label = (_: string, name: string, brace?: string): string =>
        `${name}{worker="${number}"${brace ? "," : "}"}`;
      const labelled = samples.map((sample) => sample.replace(/^([\w:]+)(\{)?/, label));
      families.set(help, [...(families.get(help) ?? [help, type]), ...labelled]);
    }
  }
  return [...families.values()].map((lines) => `${lines.join("\n")}\n`).join("");
}
