import { randomUUID } from "node:crypto";
import { afterEach, expect, test } from "vitest";
import { AccountStatus, SystemRole } from "../../../gen/tenantry/v1/account_pb.js";
import { WebhookStatus } from "../../../gen/tenantry/v1/webhook_pb.js";
import { outcomeOf } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { LOOPBACK, startReceiver } from "./receiver.js";

const t = useTenantry({ env: LOOPBACK });
afterEach(() => t.database.query("delete from webhooks"));

async function hook(maker, types = ["tenant.updated"], answer?) {
  const receiver = await startReceiver(answer);
  const { webhook } = await maker.events.createWebhook({ url: receiver.url, types });
  return Object.assign(receiver, { webhookId: webhook.id });
}

const rename = () => t.root.tenants.updateTenant({ tenantId: t.root.tenantId, name: randomUUID() });
const revoke = ({ id }) => t.root.admin.revokeServiceKey({ serviceKeyId: id });
const listed = async (caller) => (await caller.events.listWebhooks({})).webhooks;
const stateOf = async ({ webhookId }) => (await listed(t.root)).find(({ id }) => id === webhookId);
const mailAbout = ({ webhookId }) =>
  until("a mail about the webhook", () => t.mail.to(t.root.email).find(({ text }) => text.includes(webhookId)));

test("a key finds only the webhooks that it made, and a super admin all", async () => {
  const [key, otherKey] = [await t.service("events"), await t.service("events")];
  const [own, ...others] = [await hook(key), await hook(otherKey), await hook(t.root)];
  expect(await listed(key)).toMatchObject([{ id: own.webhookId, creatorId: key.id }]);
  expect(await listed(t.root)).toHaveLength(3);
  const calls = [
    "updateWebhook",
    "deleteWebhook",
    "rotateWebhookSecret",
    "testWebhook",
    "listWebhookDeliveries",
    "replayWebhookDelivery",
    "replayFailedWebhookDeliveries",
  ];
  for (const { webhookId } of others) {
    for (const name of calls) {
      const request = { webhookId, url: own.url, eventId: randomUUID() };
      expect(await outcomeOf(key.events[name](request)), name).toBe("WEBHOOK_NOT_FOUND");
    }
  }
});

test("revoking a key pauses its webhooks with a mail, until a super admin takes them over", async () => {
  const key = await t.service("events");
  const [paused, witness] = [await hook(key), await hook(t.root)];
  await revoke(key);
  expect((await stateOf(paused)).status).toBe(WebhookStatus.DISABLED);
  expect((await mailAbout(paused)).text).not.toContain("/hook");
  await rename();
  await witness.got(1);
  expect(paused.requests).toEqual([]);

  await t.root.events.updateWebhook({ webhookId: paused.webhookId, enabled: true });
  await paused.got(1);
  expect(await stateOf(paused)).toMatchObject({ status: WebhookStatus.ENABLED, creatorId: t.root.id });
});

test("a demoted super admin's webhook gets nothing more", async () => {
  const admin = await t.loner();
  const setRole = (systemRole) => t.root.admin.setSystemRole({ accountId: admin.id, systemRole });
  await setRole(SystemRole.SUPER_ADMIN);
  const [paused, witness] = [await hook(admin), await hook(t.root)];
  await setRole(SystemRole.NORMAL);
  await rename();
  await witness.got(1);
  expect([(await stateOf(paused)).status, paused.requests]).toEqual([WebhookStatus.DISABLED, []]);
});

test("a stored webhook with no maker is every key's and outlives them, until one redirects it", async () => {
  const [maker, key] = [await t.service("events"), await t.service("events")];
  const stored = await hook(maker);
  const { webhookId } = stored;
  await t.database.query("update webhooks set maker_type = null, maker_id = null");
  await revoke(maker);
  await key.events.updateWebhook({ webhookId, description: "Still shared", url: stored.url });
  expect(await listed(await t.service("events"))).toMatchObject([{ id: webhookId, creatorId: "" }]);
  await rename();
  await stored.got(1);

  await key.events.updateWebhook({ webhookId, url: `${stored.url}/elsewhere` });
  await revoke(key);
  expect((await stateOf(stored)).status).toBe(WebhookStatus.DISABLED);
});

test("a super admin who redirects a key's webhook becomes its maker", async () => {
  const { webhookId, url } = await hook(await t.service("events"));
  const { webhook } = await t.root.events.updateWebhook({ webhookId, url: `${url}/elsewhere` });
  expect(webhook.creatorId).toBe(t.root.id);
  await t.root.events.deleteWebhook({ webhookId });
});

test("the super admins get a mail when a receiver is gone", async () => {
  const gone = await hook(t.root, undefined, () => 410);
  await rename();
  expect((await mailAbout(gone)).text).toContain("410");
});

test("account.closed carries the external id until every webhook has it, and the audit log never does", async () => {
  const externalId = `user-${randomUUID()}`;
  const { provisioning } = await t.service("provision");
  const { account } = await provisioning.upsertAccount({ externalId, email: newEmail(), name: "Ana" });
  const [prompt, failing] = [await hook(t.root, ["account.closed"]), await hook(t.root, ["account.closed"], () => 500)];
  await t.root.admin.setAccountStatus({ accountId: account.id, status: AccountStatus.CLOSED });
  const [{ data }] = await prompt.got(1);
  expect(data.before.external_id).toBe(externalId);
  const { events } = await t.root.admin.searchEvents({ filter: { types: ["account.closed"] } });
  expect(Object.keys(events[0].before)).toEqual(["status"]);

  const { webhookId } = failing;
  await until("a failed attempt", async () => {
    return (await t.root.events.listWebhookDeliveries({ webhookId })).deliveries[0]?.attempts.length;
  });
  failing.answer = () => 204;
  await t.root.events.replayWebhookDelivery({ webhookId, eventId: data.id });
  expect((await failing.got(2))[1].data.before.external_id).toBe(externalId);
  await until("its erasure", async () => (await t.database.query("select from closed_external_ids")).length === 0);
});
