/** One request, and the test of its answer. */
export interface Question {
  /** One character a byte, since strings are cheaper to build than buffers. */
  body: string;
  isRight(answer: Buffer): boolean;
}

/** Sends requests to one method of one server. `answer` is undefined for a failed call. */
export interface Sender {
  send(body: string, done: (answer: Buffer | undefined) => void): void;
  close(): void;
}

export interface Workload {
  connect(): Promise<Sender>;
  /** Draws a new question at random. */
  next(): Question;
  checksPerCall: number;
}

export interface Run {
  calls: number;
  seconds: number;
  p50Ms: number;
  p99Ms: number;
  slowestMs: number;
}

const IN_FLIGHT = 64;
const LONGEST_SECONDS = 60;
const DRAIN_MS = 30_000;

export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? Number.NaN;
}

/**
 * Runs for `seconds`. With no `rate`, it keeps 64 calls in flight. With one, it sends on a fixed schedule whatever
 * the server does, and times each call from when it was due. A failed call or a wrong answer ends the benchmark.
 */
export function drive(workload: Workload, seconds: number, rate?: number): Promise<Run> {
  return send(workload, seconds, rate ? Math.floor(rate * seconds) : Number.POSITIVE_INFINITY, rate);
}

/** Sends exactly `total` calls, 64 at a time. */
export function driveCalls(workload: Workload, total: number): Promise<Run> {
  return send(workload, LONGEST_SECONDS, total, undefined);
}

async function send(workload: Workload, seconds: number, total: number, rate: number | undefined): Promise<Run> {
  const sender = await workload.connect();
  const latencies: number[] = [];
  const start = performance.now();
  const end = start + seconds * 1000;
  const timers: NodeJS.Timeout[] = [];
  try {
    await new Promise<void>((resolve, reject) => {
      let open = 0;
      let sent = 0;
      function ask(due: number): void {
        const question = workload.next();
        open++;
        sent++;
        sender.send(question.body, (answer) => {
          if (!answer) return reject(new Error("A call failed."));
          if (!question.isRight(answer)) return reject(new Error(`A wrong answer: ${answer.toString("latin1")}`));
          const now = performance.now();
          latencies.push(now - due);
          open--;
          if (!rate && now < end && sent < total) ask(now);
          else if (open === 0 && (!rate || sent === total)) resolve();
        });
      }
      timers.push(setTimeout(() => reject(new Error("The server stopped answering.")), seconds * 1000 + DRAIN_MS));
      if (!rate) {
        for (let call = 0; call < Math.min(IN_FLIGHT, total); call++) ask(start);
        return;
      }
      const dueAt = (call: number): number => start + (call * 1000) / rate;
      timers.push(
        setInterval(() => {
          while (sent < total && dueAt(sent) <= performance.now()) ask(dueAt(sent));
        }, 1),
      );
    });
  } finally {
    for (const timer of timers) clearTimeout(timer);
    sender.close();
  }
  const elapsed = (performance.now() - start) / 1000;
  return {
    calls: latencies.length,
    seconds: elapsed,
    p50Ms: quantile(latencies, 0.5),
    p99Ms: quantile(latencies, 0.99),
    slowestMs: quantile(latencies, 1),
  };
}
