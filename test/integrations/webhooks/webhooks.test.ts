import { randomUUID } from "node:crypto";
import { fromJson } from "@bufbuild/protobuf";
import { timestampMs } from "@bufbuild/protobuf/wkt";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { EventSchema } from "../../../gen/tenantry/v1/event_pb.js";
import { WebhookDeliveryStatus as Delivery, WebhookStatus } from "../../../gen/tenantry/v1/webhook_pb.js";
import { rotateSecretKey } from "../../../src/admin/rotate-secret-key.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { createLogger } from "../../../src/platform/log.js";
import { cleanUp } from "../../../src/server/background/jobs.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { advanceClock, DAY, HOUR, MINUTE, SECOND } from "../../support/clock.js";
import { withConnection } from "../../support/database.js";
import { startDns } from "../../support/dns.js";
import { failureOf, outcomeOf, tally, times } from "../../support/failures.js";
import { SECRET_KEY, startTenantry, useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { pagesOf } from "../../support/workspaces.js";
import { LOOPBACK, startReceiver } from "./receiver.js";

const dns = await startDns();
afterAll(() => dns.stop());
const t = useTenantry({
  env: {
    ...LOOPBACK,
    TENANTRY_DNS_SERVERS: dns.address,
    TENANTRY_WEBHOOK_TIMEOUT: "10m",
    TENANTRY_EVENT_RETENTION: "1h",
    TENANTRY_ACCESS_TOKEN_LIFETIME: "30d",
  },
});
let service;
let events;
beforeAll(async () => {
  service = await t.service("events");
  ({ events } = service);
});
afterEach(() => t.database.query("delete from webhooks"));

async function hook(answer?, more = {}) {
  const receiver = await startReceiver(answer);
  const { webhook, secret } = await events.createWebhook({ url: receiver.url, types: ["tenant.updated"], ...more });
  return Object.assign(receiver, { webhookId: webhook.id, secret });
}

const rename = (name = randomUUID()) => t.root.tenants.updateTenant({ tenantId: t.root.tenantId, name });
const namesOf = (requests) => requests.map(({ data }) => data.after.name);
const stateOf = async ({ webhookId }) => (await events.listWebhooks({})).webhooks.find(({ id }) => id === webhookId);
const deliveriesOf = async ({ webhookId }) => (await events.listWebhookDeliveries({ webhookId })).deliveries;
const attempted = (receiver, count = 1) =>
  until("an attempt", async () => (await deliveriesOf(receiver)).find(({ attempts }) => attempts.length === count));

/** Moves the clock, and commits an event so that the sender looks at once. */
async function later(milliseconds) {
  await advanceClock(milliseconds);
  await t.service("check");
}

async function withApp(environment, work) {
  const { app, close } = await openApp(readSettings(environment), createLogger("silent", process.stderr));
  await work(app).finally(close);
}

test("a delivery verifies with the standardwebhooks package, and holds the event as the audit log has it", async () => {
  await rename("before the webhook");
  const receiver = await hook();
  await rename('Zoë & 张三 "quoted"');
  const [request] = await receiver.got(1);
  const { type, timestamp, data } = request.verify(receiver.secret);
  const [logged] = (await t.root.events.listEvents({ filter: { types: [type] } })).events;
  expect(fromJson(EventSchema, data)).toEqual(logged);
  expect([type, Date.parse(timestamp)]).toEqual(["tenant.updated", timestampMs(logged.createdAt)]);
  expect(request.headers).toMatchObject({ "webhook-id": logged.id, "content-type": "application/json" });
  expect(() => request.verify(`whsec_${btoa("another secret")}`)).toThrow("No matching signature");
  await attempted(receiver);
  expect(await deliveriesOf(receiver)).toMatchObject([
    { eventId: logged.id, eventType: type, status: Delivery.DELIVERED, attempts: [{ httpStatus: 204, error: "" }] },
  ]);
});

test("types and the workspace narrow what is sent, and a test delivery goes to one webhook alone", async () => {
  const owner = await t.owner();
  const [all, narrow] = [await hook(undefined, { types: [] }), await hook(undefined, { tenantId: owner.tenantId })];
  const { delivery } = await events.testWebhook({ webhookId: narrow.webhookId });
  await rename();
  await owner.tenants.updateTenant({ name: "Theirs" });
  await Promise.all([all.got(3), narrow.got(2)]);
  const typesOf = async (receiver) => (await deliveriesOf(receiver)).map(({ eventType }) => eventType);
  expect(await typesOf(all)).toEqual(["tenant.updated", "tenant.updated", "webhook.created", "webhook.created"]);
  expect(await typesOf(narrow)).toEqual(["tenant.updated", "webhook.tested"]);
  expect(narrow.requests.find(({ type }) => type === "webhook.tested").data.id).toBe(delivery.eventId);
  const pages = await pagesOf(events.listWebhookDeliveries, { webhookId: all.webhookId, pageSize: 3 }, "deliveries");
  expect(pages.map((page) => page.length)).toEqual([3, 1]);

  const { webhookId } = narrow;
  expect((await events.updateWebhook({ webhookId, description: "x" })).webhook.types).toEqual(["tenant.updated"]);
  expect((await events.updateWebhook({ webhookId, allTypes: true })).webhook).toMatchObject({
    types: [],
    description: "x",
  });
});

test("an event that commits late is sent, and one that rolls back is not", async () => {
  const receiver = await hook();
  const write = `begin; insert into events (id, type, actor_type, target_type, target_id, after, ip)
    values (gen_random_uuid(), 'tenant.updated', 'operator', 'tenant', '', jsonb_build_object('name', 'NAME'), '')`;
  await withConnection(t.database.url, async (client) => {
    await client.query(write.replace("NAME", "rolled back"));
    await rename("first");
    await receiver.got(1);
    await client.query(`rollback; ${write.replace("NAME", "late")}`);
    await rename("second");
    await receiver.got(2);
    await client.query("commit");
  });
  expect(namesOf(await receiver.got(3))).toEqual(["first", "second", "late"]);
  expect(await deliveriesOf(receiver)).toHaveLength(3);
});

test("retries spread from seconds to a day under one id, and what has failed can be replayed", async () => {
  const receiver = await hook(() => 500);
  const { webhookId } = receiver;
  await rename();
  const pauses = [5 * SECOND, 30 * SECOND, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, DAY, DAY];
  const first = await attempted(receiver);
  for (const [index, pause] of pauses.entries()) {
    const { attempts, nextAttemptAt } = index ? await attempted(receiver, index + 1) : first;
    const { startedAt, duration } = attempts.at(-1);
    const waits = timestampMs(nextAttemptAt) - timestampMs(startedAt) - timestampMs(duration);
    expect(waits / pause).toBeGreaterThan(0.89);
    expect(waits).toBeLessThanOrEqual(pause);
    await later(pause);
  }
  const { status, eventId } = await attempted(receiver, 10);
  expect(status).toBe(Delivery.FAILED);
  expect(receiver.requests.map(({ headers }) => headers["webhook-id"])).toEqual(times(10, () => eventId));
  expect((await stateOf(receiver)).failingSince).toBeDefined();
  expect((await events.listWebhookDeliveries({ webhookId, status: Delivery.PENDING })).deliveries).toEqual([]);

  receiver.answer = () => 200;
  expect((await events.replayFailedWebhookDeliveries({ webhookId })).count).toBe(1);
  expect((await attempted(receiver, 11)).status).toBe(Delivery.DELIVERED);
  expect((await events.replayFailedWebhookDeliveries({ webhookId })).count).toBe(0);
  expect((await stateOf(receiver)).failingSince).toBeUndefined();
  await events.replayWebhookDelivery({ webhookId, eventId });
  expect((await receiver.got(12))[11].verify(receiver.secret).data.id).toBe(eventId);
});

test("a redirect is a failure and is not followed, and Retry-After is heeded", async () => {
  const receiver = await hook(() => [307, { location: "/elsewhere", "retry-after": "600" }]);
  await rename();
  const { status, attempts, nextAttemptAt } = await attempted(receiver);
  expect([status, attempts[0].httpStatus, attempts[0].error]).toEqual([
    Delivery.PENDING,
    307,
    expect.stringContaining("redirect"),
  ]);
  expect(timestampMs(nextAttemptAt) - timestampMs(attempts[0].startedAt)).toBeGreaterThanOrEqual(10 * MINUTE);
  expect(receiver.requests.map(({ url }) => url)).toEqual(["/hook"]);
});

test("410 disables, and a webhook that is enabled again gets what it missed", async () => {
  const [receiver, witness] = [await hook(() => 410), await hook()];
  const { webhookId } = receiver;
  await rename("refused");
  await until("the webhook to be gone", async () => (await stateOf(receiver)).status === WebhookStatus.GONE);
  await advanceClock(MINUTE);
  await rename("missed");
  await witness.got(2);
  expect(await outcomeOf(events.testWebhook({ webhookId }))).toBe("WEBHOOK_DISABLED");
  expect(receiver.requests).toHaveLength(1);
  receiver.answer = () => 200;
  await events.updateWebhook({ webhookId, enabled: true });
  expect(namesOf(await receiver.got(3)).sort()).toEqual(["missed", "refused", "refused"]);
});

test("an event outlasts the retention period while it is owed, until five days of failures disable the webhook", async () => {
  const receiver = await hook(() => 503);
  await rename();
  const { eventId } = await attempted(receiver);
  async function isKept() {
    await withApp(t.environment, async (app) => {
      while (await cleanUp(app));
    });
    return (await t.database.query("select from events where id = $1", [eventId])).length === 1;
  }
  await later(2 * HOUR);
  expect(await isKept()).toBe(true);
  expect((await stateOf(receiver)).status).toBe(WebhookStatus.ENABLED);
  await later(5 * DAY);
  await until("the webhook to be given up", async () => (await stateOf(receiver)).status === WebhookStatus.UNREACHABLE);
  expect(await isKept()).toBe(false);
});

test("an endpoint that hangs gets 32 requests, and delays no other", async () => {
  const [dead, alive] = [await hook(() => undefined), await hook()];
  for (let count = 0; count < 40; count++) await rename();
  await Promise.all([alive.got(40), dead.got(32)]);
  expect(dead.requests).toHaveLength(32);
  await advanceClock(MINUTE);
  const metrics = await (await fetch(`${t.httpUrl}/metrics`)).text();
  expect(Number(/^tenantry_webhook_lag_seconds (.+)/m.exec(metrics)[1])).toBeGreaterThanOrEqual(60);
});

test("a backlog goes out at no more than 320 a second", async () => {
  const receiver = await hook();
  const started = performance.now();
  await t.database.query(`insert into events (id, type, actor_type, target_type, target_id, ip)
    select gen_random_uuid(), 'tenant.updated', 'operator', 'tenant', n, '' from generate_series(1, 960) n`);
  await rename();
  await receiver.got(961);
  expect(performance.now() - started).toBeGreaterThan(2900);
});

test("an address that is not allowed is refused when it is given, and at each attempt", async () => {
  const inner = await startReceiver(undefined, "127.0.0.2");
  const url = `http://moving.test:${inner.port}/hook`;
  const { webhook } = await events.createWebhook({ url, types: ["tenant.updated"] });
  dns.set("moving.test", { A: ["127.0.0.2"] });
  await rename();
  const { attempts } = await attempted({ webhookId: webhook.id });
  expect(attempts[0]).toMatchObject({
    httpStatus: 0,
    error: expect.stringContaining("TENANTRY_WEBHOOK_ALLOWED_NETWORKS"),
  });
  const refused = { code: "InvalidArgument", reason: "WEBHOOK_URL_REFUSED", field: "url" };
  expect(await failureOf(events.createWebhook({ url }))).toEqual(refused);
  expect(await failureOf(events.updateWebhook({ webhookId: webhook.id, url: inner.url }))).toEqual(refused);
  expect(inner.requests).toEqual([]);
});

test("after a rotation both secrets sign for a day, unless the old one is revoked", async () => {
  const receiver = await hook();
  const { webhookId } = receiver;
  async function accepted(...secrets) {
    const count = receiver.requests.length;
    await rename();
    const request = (await receiver.got(count + 1))[count];
    const verified = await Promise.allSettled(secrets.map(async (secret) => request.verify(secret)));
    return verified.map(({ status }) => status === "fulfilled");
  }
  const { secret } = await events.rotateWebhookSecret({ webhookId });
  expect(await accepted(receiver.secret, secret)).toEqual([true, true]);
  await advanceClock(DAY);
  expect(await accepted(receiver.secret, secret)).toEqual([false, true]);
  const third = await events.rotateWebhookSecret({ webhookId, revokePrevious: true });
  expect(await accepted(secret, third.secret)).toEqual([false, true]);
});

test("secrets rotate with the secret key, and a stop gives back what is under way", async () => {
  const old = await startTenantry({ env: LOOPBACK });
  const receiver = await startReceiver(() => undefined);
  const { webhook, secret } = await old.root.events.createWebhook({ url: receiver.url, types: ["tenant.updated"] });
  const second = await old.root.events.rotateWebhookSecret({ webhookId: webhook.id });
  await old.root.events.testWebhook({ webhookId: webhook.id });
  await receiver.got(1);
  await old.halt();
  expect(
    await old.database.query("select failures from webhook_deliveries where next_attempt_at <= $1", [new Date()]),
  ).toEqual([{ failures: 0 }]);

  const env = { ...LOOPBACK, TENANTRY_SECRET_KEY: "the next secret key, also just for the tests" };
  await withApp({ ...old.environment, ...env, TENANTRY_SECRET_KEY_FALLBACK: SECRET_KEY }, rotateSecretKey);
  receiver.answer = () => 200;
  const rotated = await startTenantry({ beside: old, env });
  const [, again] = await receiver.got(2);
  for (const known of [secret, second.secret]) expect(again.verify(known).type).toBe("webhook.tested");
  await rotated.stop();
  await old.stop();
});

test("bad requests name their field, the audit log has no path, and there are at most 100 webhooks", async () => {
  const url = "http://nowhere.test/hook?token=private";
  const types = ["installation.set_up"];
  for (const bad of ["nowhere.test/hook", "ftp://nowhere.test/", "http://user:word@nowhere.test/", ""]) {
    expect(await failureOf(events.createWebhook({ url: bad }))).toMatchObject({
      reason: "INVALID_FIELD",
      field: "url",
    });
  }
  expect((await failureOf(events.createWebhook({ url, types: ["member.remove"] }))).field).toBe("types[0]");
  expect(await outcomeOf(events.createWebhook({ url, tenantId: randomUUID() }))).toBe("TENANT_NOT_FOUND");
  expect(await tally(times(105, () => events.createWebhook({ url, types })))).toEqual({ OK: 100, LIMIT_REACHED: 5 });
  expect((await t.database.dump()).events.join()).not.toContain("private");

  const pages = await pagesOf(events.listWebhooks, { pageSize: 60 }, "webhooks");
  expect(pages.map((page) => page.length)).toEqual([60, 40]);
  const request = { webhookId: pages[0][0].id, eventId: randomUUID() };
  expect((await failureOf(events.updateWebhook({ ...request, types, allTypes: true }))).field).toBe("types");
  expect(await outcomeOf(events.replayWebhookDelivery(request))).toBe("WEBHOOK_DELIVERY_NOT_FOUND");
  expect(await tally(times(3, () => events.deleteWebhook(request)))).toEqual({ OK: 1, WEBHOOK_NOT_FOUND: 2 });
  expect(await outcomeOf(events.listWebhookDeliveries(request))).toBe("WEBHOOK_NOT_FOUND");
});
