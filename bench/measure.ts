import { drive, quantile, type Workload } from "./load/driver.js";
import { cpuSeconds, residentMegabytes, type Server } from "./processes.js";

export interface Entry {
  name: string;
  server: Server;
  workload: Workload;
  /** Calls a second; unset for as many as the server can take. */
  rate?: number;
  /** Runs at the same time. */
  beside?: { workload: Workload; rate: number };
}

interface Figures {
  checksPerSecond: number;
  p50Ms: number;
  p99Ms: number;
  /** Of the server and PostgreSQL together. */
  checksPerCpuSecond: number;
  /** Shares of one core. */
  serverCpu: number;
  postgresCpu: number;
  loadCpu: number;
  megabytes: number;
  /** Of the calls that ran beside it. */
  besideP50Ms: number;
}

async function measure(
  { server, workload, rate, beside }: Entry,
  seconds: number,
  postgresPid: number,
): Promise<Figures> {
  const times = (): number[] => [cpuSeconds(server.pid), cpuSeconds(postgresPid), cpuSeconds(process.pid, false)];
  const before = times();
  const [run, besideRun] = await Promise.all([
    drive(workload, seconds, rate),
    beside && drive(beside.workload, seconds, beside.rate),
  ]);
  const [serverCpu = 0, postgresCpu = 0, loadCpu = 0] = times().map(
    (time, place) => (time - (before[place] ?? 0)) / run.seconds,
  );
  const checksPerSecond = (run.calls * workload.checksPerCall) / run.seconds;
  return {
    checksPerSecond,
    p50Ms: run.p50Ms,
    p99Ms: run.p99Ms,
    checksPerCpuSecond: checksPerSecond / (serverCpu + postgresCpu),
    serverCpu,
    postgresCpu,
    loadCpu,
    megabytes: residentMegabytes(server.pid),
    besideP50Ms: besideRun?.p50Ms ?? 0,
  };
}

export interface Result extends Figures {
  /** The lowest and highest rate of any round. */
  range: [number, number];
  /** The highest p99 of any round, which shows the pauses that a median of rounds leaves out. */
  worstP99Ms: number;
}

/** Each round runs every entry once, so that a slow minute of the machine hits them all. The first round only warms up. */
export async function inRounds(
  entries: Entry[],
  rounds: number,
  seconds: number,
  postgresPid: number,
): Promise<Map<string, Result>> {
  const runs = new Map(entries.map(({ name }): [string, Figures[]] => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    process.stderr.write(round === 0 ? "Warming up\n" : `Round ${round} of ${rounds}\n`);
    for (const entry of entries) {
      const figures = await measure(entry, seconds, postgresPid).catch((cause: unknown) => {
        throw new Error(`${entry.name} failed.`, { cause });
      });
      if (round > 0) runs.get(entry.name)?.push(figures);
    }
  }
  return new Map([...runs].map(([name, all]) => [name, summarize(all)]));
}

function summarize(all: Figures[]): Result {
  const keys = Object.keys(all[0] ?? {}) as (keyof Figures)[];
  const medians = Object.fromEntries(
    keys.map((key) => [
      key,
      quantile(
        all.map((figures) => figures[key]),
        0.5,
      ),
    ]),
  );
  const rates = all.map(({ checksPerSecond }) => checksPerSecond);
  return {
    ...(medians as Record<keyof Figures, number>),
    range: [Math.min(...rates), Math.max(...rates)],
    worstP99Ms: Math.max(...all.map(({ p99Ms }) => p99Ms)),
  };
}
