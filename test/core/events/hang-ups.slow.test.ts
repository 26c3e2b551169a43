import { createGrpcWebTransport } from "@connectrpc/connect-node";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { clientsOf } from "../../support/clients.js";
import { outcomeOf } from "../../support/failures.js";
import { blockedIn, holdLock, metricsOf, untilBlocked, untilMetric } from "../../support/probes.js";
import { httpWatch, openSocket } from "../../support/raw.js";
import { startTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { BACKLOG, watch, writeBacklog } from "./watching.js";

const OPEN_WATCHES = 'tenantry_calls_in_flight{kind="streams"}';

let t: Awaited<ReturnType<typeof startTenantry>>;
let secret;
beforeEach(async () => {
  t = await startTenantry({ env: { TENANTRY_CHECK_TIMEOUT: "1h" } });
  ({ secret } = await t.service("events"));
});
afterEach(() => t.stop());

/** Waits until no watch is open, and returns the reason that each was logged with, if any. */
async function endings() {
  await untilMetric(t, OPEN_WATCHES, 0);
  const lines = t.logs.map((line) => JSON.parse(line));
  return lines.filter(({ rpc }) => rpc === "EventService/WatchEvents").map(({ reason }) => reason ?? "OK");
}

describe.each(["grpc", "connect", "grpc-web"])("a %s watcher frees its place and is no error if it hangs up", (via) => {
  const service = () =>
    clientsOf(t.transports[via] ?? createGrpcWebTransport({ baseUrl: t.httpUrl, httpVersion: "1.1" }), secret);

  test("before its first message", async () => {
    const release = await holdLock(t.database, "lock table service_keys");
    const gone = new AbortController();
    const messages = service().events.watchEvents({}, { signal: gone.signal });
    const first = outcomeOf(messages[Symbol.asyncIterator]().next());
    await untilBlocked(t.database, 1);
    gone.abort();
    await first;
    expect((await metricsOf(t))[OPEN_WATCHES]).toBe(1);
    await release();
    expect(await endings()).toEqual(["OK"]);
  });

  test("while its next event is being read", async () => {
    const watcher = await watch(service());
    // A watcher waits for this row once it has found a new event.
    const release = await holdLock(t.database, "select from event_feed for update");
    await t.root.tenants.createTenant({ name: "Unseen" });
    await until("the read to wait", () => blockedIn(t.database));
    watcher.close();
    expect((await metricsOf(t))[OPEN_WATCHES]).toBe(1);
    await release();
    expect(await endings()).toEqual(["OK"]);
  });

  test("while the server waits for it to catch up", async () => {
    const stalled = await watch(service(), BACKLOG.request);
    await writeBacklog(t.database);
    // By the time a second reader has it all, the first one's buffers are full.
    const eager = await watch(service(), { ...BACKLOG.request, fromStart: true });
    await eager.events(BACKLOG.count);
    eager.close();
    stalled.close();
    expect(await endings()).toEqual(["OK", "OK"]);
  });
});

test("watches that are pipelined on one HTTP connection all end with it", async () => {
  const socket = openSocket(t.httpUrl);
  for (let sent = 0; sent < 3; sent++) socket.write(httpWatch(secret));
  await untilMetric(t, OPEN_WATCHES, 3);
  socket.destroy();
  expect(await endings()).toEqual(["OK", "OK", "OK"]);
});
