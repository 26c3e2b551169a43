import { drive, quantile, type Workload } from "./load/driver.js";
import { cpuSeconds, residentMegabytes, type Server } from "./processes.js";

const WARM_UP_TURNS = 2;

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
  /** Calls, or for a batch the checks in it. */
  perSecond: number;
  p50Ms: number;
  p99Ms: number;
  /** CPU time for each call or check, which other work on the machine disturbs less than it does a rate. */
  serverMicros: number;
  postgresMicros: number;
  loadMicros: number;
  megabytes: number;
  /** Of the calls that ran beside it. */
  besideP50Ms: number;
}

/** The median of each figure, and the rounds that they come from. */
export interface Result extends Figures {
  name: string;
  rounds: Figures[];
}

async function measure(entry: Entry, seconds: number, postgresPid: number): Promise<Figures> {
  const { server, workload, rate, beside } = entry;
  const times = (): number[] => [cpuSeconds(server.pid), cpuSeconds(postgresPid), cpuSeconds(process.pid, false)];
  const before = times();
  const [run, besideRun] = await Promise.all([
    drive(workload, seconds, rate),
    beside && drive(beside.workload, seconds, beside.rate),
  ]);
  const count = run.calls * workload.checksPerCall;
  const [serverMicros = 0, postgresMicros = 0, loadMicros = 0] = times().map(
    (time, place) => ((time - (before[place] ?? 0)) * 1e6) / count,
  );
  return {
    perSecond: count / run.seconds,
    p50Ms: run.p50Ms,
    p99Ms: run.p99Ms,
    serverMicros,
    postgresMicros,
    loadMicros,
    megabytes: residentMegabytes(server.pid),
    besideP50Ms: besideRun?.p50Ms ?? 0,
  };
}

/** Each round runs every entry once, so that a slow minute of the machine hits them all. The first round only warms up. */
export async function inRounds<Key extends string>(
  entries: Record<Key, Entry>,
  { rounds, seconds }: { rounds: number; seconds: number },
  postgresPid: number,
): Promise<Record<Key, Result>> {
  const runs = Object.entries<Entry>(entries).map(([key, entry]) => ({ key, entry, all: [] as Figures[] }));
  for (let round = 0; round <= rounds; round++) {
    console.error(round === 0 ? "Warming up" : `Round ${round} of ${rounds}`);
    const length = round === 0 ? WARM_UP_TURNS * seconds : seconds;
    for (const { entry, all } of runs) {
      const figures = await measure(entry, length, postgresPid).catch((cause: unknown) => {
        throw new Error(`${entry.name} failed.`, { cause });
      });
      if (round > 0) all.push(figures);
    }
  }
  const results = runs.map(({ key, entry, all }) => [key, { ...medians(all), name: entry.name, rounds: all }]);
  return Object.fromEntries(results);
}

function medians(all: Figures[]): Figures {
  const keys = Object.keys(all[0] ?? {}) as (keyof Figures)[];
  const entries = keys.map((key) => [key, median(all.map((figures) => figures[key]))]);
  return Object.fromEntries(entries);
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}

/** `one` ÷ `other` in each round. */
export function ratios(one: Result, other: Result, figure: keyof Figures = "perSecond"): number[] {
  return one.rounds.map((round, place) => round[figure] / (other.rounds[place]?.[figure] ?? Number.NaN));
}

/** The median of `ratios`. Turns of one round are close in time, so a drifting machine cancels out. */
export function ratio(one: Result, other: Result, figure: keyof Figures = "perSecond"): number {
  return median(ratios(one, other, figure));
}

/** The CPU time of one run of `work` in this process. */
export function cpuMicros(work: () => void): number {
  const count = 1000;
  const before = process.cpuUsage();
  for (let turn = 0; turn < count; turn++) work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / count;
}
