// One replica drains a queue of deliveries to a receiver in this process, while another answers checks.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createTenantry } from "../../packages/client/src/index.js";
import type { Bench } from "../bench.js";
import { byAccount } from "../contenders/checks.js";
import { addServiceKey, serve } from "../contenders/tenantry.js";
import { drive } from "../load/driver.js";
import { median } from "../measure.js";
import { BOTH_CORES, residentMegabytes } from "../processes.js";
import { atLeast, atMost, type Findings, whole } from "../report.js";
import { runSql } from "../seed.js";

const SAMPLES = 100;
const STALL_MS = 60_000;

export default async function webhooks(bench: Bench): Promise<Findings> {
  const { quick, rounds, seconds } = bench.options;
  const total = quick ? 2000 : 100_000;
  const install = await bench.install();
  const env = { TENANTRY_WEBHOOK_ALLOWED_NETWORKS: "127.0.0.1/32" };
  const checker = await bench.serve(install, { ...env, TENANTRY_WEBHOOK_DELIVERY: "false" });
  const sender = bench.keep(await serve(install, env, BOTH_CORES));

  const received = new Set<unknown>();
  const megabytes: number[] = [];
  let requests = 0;
  const receiver = createServer((request, response) => {
    received.add(request.headers["webhook-id"]);
    if (++requests % (total / SAMPLES) === 0) megabytes.push(residentMegabytes(sender.pid));
    request.resume().on("end", () => response.writeHead(204).end());
  });
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  bench.keep({ stop: async () => receiver.close().closeAllConnections() });
  async function untilReceived(count: number): Promise<void> {
    for (let seen = received.size, since = Date.now(); received.size < count; await sleep(10)) {
      if (received.size > seen) [seen, since] = [received.size, Date.now()];
      else if (Date.now() - since > STALL_MS) throw new Error(`The deliveries stalled at ${seen}.`);
    }
  }

  const client = createTenantry({
    url: `http://${checker.address}`,
    credential: await addServiceKey(install, ["events"]),
  });
  bench.keep({ stop: async () => client.close() });
  const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
  const { webhook } = await client.events.createWebhook({ url, types: ["member.removed"] });
  const enable = (enabled: boolean): Promise<unknown> =>
    client.events.updateWebhook({ webhookId: webhook?.id, enabled });
  await enable(false);
  await runSql(
    install.env.DATABASE_URL,
    `insert into events (id, type, tenant_id, actor_type, target_type, target_id, before, after, ip)
      select gen_random_uuid(), 'member.removed', gen_random_uuid(), 'operator', 'account', gen_random_uuid(),
        '{"role": "editor"}', '{"cause": "removed"}', '' from generate_series(1, $1)`,
    [total],
  );

  const workload = byAccount(checker);
  const checksPerSecond = (length: number): Promise<number> =>
    drive(workload, length).then((run) => run.calls / run.seconds);
  await checksPerSecond(2);
  const shares: number[] = [];
  // The sender starts and stops with each turn, which adds noise, so there are three times the rounds.
  // The webhook is paused for each round's first turn. A round counts only if the queue outlasts it.
  while (shares.length < 3 * rounds && received.size < total) {
    await enable(false);
    await sleep(200);
    const quiet = await checksPerSecond(seconds);
    await enable(true);
    await untilReceived(Math.min(received.size + 1, total));
    const busy = await checksPerSecond(seconds);
    if (received.size < total) shares.push(busy / quiet);
  }
  const [before, started] = [received.size, performance.now()];
  await untilReceived(total);
  const perSecond = ((total - before) * 1000) / (performance.now() - started);

  // The first fifth is the heap's growth to its working size, and a quick run is little else.
  const fifth = SAMPLES / 5;
  const growth = median(megabytes.slice(-fifth)) / median(megabytes.slice(fifth, 2 * fifth));
  return {
    title: "Webhooks",
    targets: [
      atLeast(`Checks on another replica while ${whole(total)} deliveries drain ÷ quiet`, median(shares), 0.8),
      ...(quick ? [] : [atMost("The sender's memory in the last fifth of them ÷ the second", growth, 1.05)]),
    ],
    details: [
      `One replica sent ${whole(total)} events to one endpoint in ${whole(requests)} requests, at ${whole(perSecond)} a second ` +
        `once the checks had ended. It held at most ${whole(residentMegabytes(sender.pid, "VmHWM"))} MB. The checks' ratio is the ` +
        `median of ${shares.length} rounds, on a replica with \`TENANTRY_WEBHOOK_DELIVERY=false\`.`,
    ],
  };
}
