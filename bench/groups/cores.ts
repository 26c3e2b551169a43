// Checks with both cores open to the server. The load and PostgreSQL still need most of one.
import { setTimeout as sleep } from "node:timers/promises";
import type { Bench } from "../bench.js";
import { startCerbos } from "../contenders/cerbos.js";
import { byAccount } from "../contenders/checks.js";
import type { Tenantry } from "../contenders/tenantry.js";
import { drive, type Workload } from "../load/driver.js";
import { ratio } from "../measure.js";
import { BOTH_CORES, childrenOf, residentMegabytes } from "../processes.js";
import { atLeast, atMost, type Findings, figuresTable, whole } from "../report.js";

const CONNECTIONS = 4;

/** A connection stays with one worker. */
function spread(workload: Workload): Workload {
  return {
    ...workload,
    async connect() {
      const senders = await Promise.all(Array.from({ length: CONNECTIONS }, () => workload.connect()));
      let turn = 0;
      return {
        send: (body, done) => senders[turn++ % CONNECTIONS]?.send(body, done),
        close() {
          for (const sender of senders) sender.close();
        },
      };
    },
  };
}

async function untilSecondWorker({ httpAddress }: Tenantry): Promise<void> {
  for (let attempt = 0; attempt < 600; attempt++) {
    if ((await (await fetch(`http://${httpAddress}/metrics`)).text()).includes('worker="2"')) return;
    await sleep(100);
  }
  throw new Error("The second worker did not start.");
}

export default async function cores(bench: Bench): Promise<Findings> {
  const one = await bench.tenantry({}, BOTH_CORES);
  const two = await bench.tenantry({ TENANTRY_WORKERS: "2" }, BOTH_CORES);
  const cerbos = bench.keep(await startCerbos(bench.folder, bench.data, BOTH_CORES));
  await untilSecondWorker(two);
  // Compiling takes as much time as answering at first, and each worker does its own.
  for (const server of [one, two]) await drive(spread(byAccount(server)), 2);
  const results = await bench.compare({
    one: { name: "Tenantry, one process", server: one, workload: spread(byAccount(one)) },
    two: { name: "Tenantry, two workers", server: two, workload: spread(byAccount(two)) },
    cerbos: { name: "Cerbos", server: cerbos, workload: spread(cerbos.checks) },
  });
  const peak = Math.max(...childrenOf(two.pid).map((pid) => residentMegabytes(pid, "VmHWM")));
  return {
    title: "Two cores",
    targets: [
      atLeast("Two workers ÷ Cerbos on both cores", ratio(results.two, results.cerbos), 1),
      atMost("Highest memory of a worker, MB", peak, 250),
    ],
    details: [
      figuresTable(results),
      `Two workers ÷ one process: ${ratio(results.two, results.one).toFixed(2)}. The process that starts them holds ` +
        `${whole(results.two.megabytes)} MB, which is what the table shows.`,
    ],
  };
}
