import { expect, test } from "vitest";
import { useReplicas } from "../../server/faults/replicas.js";
import { times } from "../../support/failures.js";
import { until } from "../../support/wait.js";
import { LOOPBACK, startReceiver } from "./receiver.js";

const t = useReplicas(async () => ({ env: { ...LOOPBACK, TENANTRY_WEBHOOK_TIMEOUT: "10m" } }));

/** Makes `count` events through both replicas, and returns the ids of what they are about. */
async function makeEvents(count) {
  const create = (index) =>
    t.on(index % 2, t.root.accessToken).admin.createServiceKey({ name: "key", scopes: ["check"] });
  return (await Promise.all(times(count, create))).map(({ serviceKey }) => serviceKey.id).sort();
}

const drained = () =>
  until(
    "no pending delivery",
    async () => (await t.database.query("select from webhook_deliveries where status = 'pending'")).length === 0,
  );

test("two replicas send each event once, and a kill -9 loses none", async () => {
  const receiver = await startReceiver();
  const targets = () =>
    receiver.requests
      .splice(0)
      .map(({ data }) => data.targetId)
      .sort();
  await t.root.events.createWebhook({ url: receiver.url, types: ["service_key.created"] });
  const calm = await makeEvents(100);
  await receiver.got(100);
  await drained();
  expect(targets()).toEqual(calm);

  receiver.answer = () => undefined;
  const cutOff = await makeEvents(100);
  await receiver.got(64);
  await Promise.all(t.replicas.map((replica) => replica.stop("SIGKILL")));
  expect(targets()).toHaveLength(64);
  receiver.answer = () => 204;
  // Stands for the 20 minutes after which the claims of the dead replicas run out.
  await t.database.query("update webhook_deliveries set next_attempt_at = next_attempt_at - interval '20 minutes'");
  await t.start(1, { TENANTRY_WEBHOOK_DELIVERY: "false" });
  await t.on(1, t.root.accessToken).admin.createSignupCodes({ batch: "wakes a sender", count: 1 });
  await t.replicas[1].stop();
  expect(targets()).toEqual([]);
  await t.start(0);
  await receiver.got(100);
  await drained();
  expect(targets()).toEqual(cutOff);
});
