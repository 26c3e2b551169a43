// Checks at full speed on one connection that stays open, beside another build. Short turns on new connections
// hide what the garbage collector costs a real client.
import type { Bench } from "../bench.js";
import { byAccount } from "../contenders/checks.js";
import type { Tenantry } from "../contenders/tenantry.js";
import { grpcSender } from "../load/grpc-sender.js";
import { type Entry, inRounds } from "../measure.js";
import { atLeast, type Findings, figuresTable } from "../report.js";

const CHECK = "/tenantry.v1.PermissionService/CheckPermission";
const SECONDS = 60;

/** The builds take turns so that a drifting machine hits both, and each keeps its one connection throughout. */
async function onOneConnection(bench: Bench, name: string, server: Tenantry): Promise<Entry> {
  const { send, close } = await grpcSender(server.address, CHECK, server.serviceKey, 1);
  bench.keep({ stop: async () => close() });
  return { name, server, workload: { ...byAccount(server), connect: async () => ({ send, close() {} }) } };
}

export default async function minute(bench: Bench): Promise<Findings> {
  const servers = { current: await bench.tenantry(), released: await bench.released() };
  const entries = {
    current: await onOneConnection(bench, "This build", servers.current),
    released: await onOneConnection(bench, "The last release", servers.released),
  };
  const { seconds, quick } = bench.options;
  const rounds = quick ? bench.options.rounds : Math.ceil(SECONDS / seconds);
  const results = await inRounds(entries, { rounds, seconds }, bench.postgres.pid);
  // A median would leave out the turns that hold a full collection.
  const total = (build: keyof typeof results, figure: "perSecond" | "serverMicros"): number =>
    results[build].rounds.reduce((sum, round) => sum + round[figure], 0);
  const share = (figure: "perSecond" | "serverMicros"): number => total("current", figure) / total("released", figure);
  return {
    title: "A minute on one connection",
    targets: [atLeast(`Checks in ${rounds * seconds} s, this build ÷ the last release`, share("perSecond"), 0.9)],
    details: [
      figuresTable(results),
      `The server's CPU time for a check, this build ÷ the last release: ${share("serverMicros").toFixed(2)}.`,
    ],
  };
}
