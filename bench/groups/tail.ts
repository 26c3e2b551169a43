// Checks on a fixed schedule, at half of Cerbos's top rate, alone and beside sign-ins.
import type { Bench } from "../bench.js";
import { startCerbos } from "../contenders/cerbos.js";
import { byAccount, signIns } from "../contenders/checks.js";
import { drive, type Workload } from "../load/driver.js";
import { type Result, ratio, ratios } from "../measure.js";
import { atLeast, atMost, type Findings, figuresTable, whole } from "../report.js";

const SIGN_INS_A_SECOND = 20;
const LONG_RUN_SECONDS = 60;

function byRound({ name, rounds }: Result): string {
  return `${name}, p99 of each round in ms: ${rounds.map(({ p99Ms }) => p99Ms.toFixed(1)).join(", ")}.`;
}

/**
 * A round either holds a full collection of V8's heap or does not, and has new connections. A long run holds its true
 * share of collections, and its connections live through them, as those of real clients do.
 */
async function longRuns(ours: Workload, cerbos: Workload, rate: number): Promise<string[]> {
  const lines: string[] = [];
  for (const [how, pace] of [["Paced", rate] as const, ["At full speed", undefined] as const]) {
    for (const [name, workload] of Object.entries({ Cerbos: cerbos, Tenantry: ours })) {
      const { calls, seconds, p99Ms, slowestMs } = await drive(workload, LONG_RUN_SECONDS, pace);
      lines.push(
        `${how} for ${LONG_RUN_SECONDS} s, ${name}: ${whole(calls / seconds)} a second, p99 ${p99Ms.toFixed(1)} ms, ` +
          `slowest call ${whole(slowestMs)} ms.`,
      );
    }
  }
  return lines;
}

export default async function tail(bench: Bench): Promise<Findings> {
  const { seconds, rounds, quick } = bench.options;
  const server = await bench.tenantry();
  const cerbos = bench.keep(await startCerbos(bench.folder, bench.data));
  const workload = byAccount(server);
  await drive(workload, 2);
  await drive(cerbos.checks, 1);
  const top = await drive(cerbos.checks, seconds);
  const rate = top.calls / top.seconds / 2;
  // On one replica, the quiet turns would collect the sign-ins' garbage, and so not be quiet.
  const signing = await bench.tenantry();
  const busyChecks = byAccount(signing);
  const beside = { workload: signIns(signing), rate: SIGN_INS_A_SECOND };
  await drive(busyChecks, 2);
  // Until it is compiled, the code of a sign-in holds the event loop several times as long.
  await drive(beside.workload, 2 * seconds, 2 * SIGN_INS_A_SECOND);
  const results = await bench.compare({
    cerbos: { name: "Cerbos, paced", server: cerbos, workload: cerbos.checks, rate },
    quiet: { name: "Tenantry, paced", server, workload, rate },
    busy: {
      name: `Tenantry, paced, beside ${SIGN_INS_A_SECOND} sign-ins a second`,
      server: signing,
      workload: busyChecks,
      rate,
      beside,
    },
    signIns: { name: "The sign-ins alone", server: signing, ...beside },
  });
  const { quiet, busy } = results;
  const roundsWon = ratios(quiet, results.cerbos, "p99Ms").filter((share) => share <= 1).length;
  return {
    title: "The tail",
    targets: [
      atLeast(`Rounds of ${rounds} with a paced p99 at or under Cerbos's`, roundsWon, Math.ceil((rounds * 8) / 9)),
      atMost("Paced p99 beside sign-ins ÷ quiet", ratio(busy, quiet, "p99Ms"), 3),
      atMost("A sign-in beside checks ÷ alone", busy.besideP50Ms / results.signIns.p50Ms, 5),
    ],
    details: [
      figuresTable(results),
      ...[results.cerbos, quiet].map(byRound),
      `The median sign-in beside the paced checks takes ${whole(busy.besideP50Ms)} ms.`,
      ...(quick ? [] : await longRuns(workload, cerbos.checks, rate)),
    ],
  };
}
