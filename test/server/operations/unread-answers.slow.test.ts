import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { queryObjects } from "node:v8";
import { describe, expect, onTestFinished, test } from "vitest";
import { watch as resumingWatch } from "../../../packages/client/src/watch.js";
import { BACKLOG, watch, writeBacklog } from "../../core/events/watching.js";
import { outcomeOf, times } from "../../support/failures.js";
import { metricsOf, untilMetric } from "../../support/probes.js";
import { closed, httpCall, httpWatch, openSocket } from "../../support/raw.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

const FEATURES = "/tenantry.v1.AccountService/GetFeatures";
const OPEN_WATCHES = 'tenantry_calls_in_flight{kind="streams"}';
const HELD = "tenantry_buffered_bytes";
const PADDED = `{}${" ".repeat(100_000)}`;

const answersOn = (socket) => socket.text.split("HTTP/1.1 200").length - 1;

describe.each(["grpc", "connect"])("through %s", (via) => {
  const t = useTenantry({ via, env: { TENANTRY_SEND_TIMEOUT: "2s" } });

  test("a watcher that stops reading is cut off and can resume, and a quiet one stays", async () => {
    const service = await t.service("events");
    const quiet = await watch(service, { types: ["tenant.created"] });
    const stalled = await watch(service, BACKLOG.request);
    await writeBacklog(t.database);
    await untilMetric(t, OPEN_WATCHES, 1);
    expect(await outcomeOf(stalled.events(BACKLOG.count))).toBe(via === "grpc" ? "ResourceExhausted" : "Aborted");

    const resumed = await watch(service, { ...BACKLOG.request, cursor: stalled.cursor });
    await resumed.events(1);
    expect(Number(resumed.cursor)).toBe(Number(stalled.cursor) + 1);
    resumed.close();
    await t.root.tenants.createTenant({ name: "Later" });
    expect(await quiet.events(1)).toMatchObject([{ after: { name: "Later" } }]);
    quiet.close();
    await untilMetric(t, HELD, 0);
  });

  test("the client's watcher gets every event once, across a cut", async () => {
    const retries = [];
    const options = { ...BACKLOG.request, onRetry: (error) => retries.push(error) };
    const messages = resumingWatch((await t.service("events")).events, options);
    const start = Number((await messages.next()).value.cursor);
    await writeBacklog(t.database);
    await untilMetric(t, OPEN_WATCHES, 0);
    const positions = [];
    for await (const { event, cursor } of messages) {
      if (event && positions.push(Number(cursor) - start) === BACKLOG.count) break;
    }
    expect(positions).toEqual(times(BACKLOG.count, (index) => index + 1));
    expect(retries).not.toEqual([]);
  });
});

describe("on one HTTP connection", () => {
  const t = useTenantry();

  test("16 requests may wait for their answers, and one more closes it", async () => {
    const [within, past] = [openSocket(t.httpUrl), openSocket(t.httpUrl)];
    for (const round of [1, 2]) {
      within.write(Buffer.concat(times(16, () => httpCall(FEATURES, "{}"))));
      await until("the answers", () => answersOn(within) === 16 * round);
      await untilMetric(t, HELD, 0);
    }
    const { secret } = await t.service("events");
    past.write(Buffer.concat(times(16, () => httpWatch(secret))));
    await untilMetric(t, OPEN_WATCHES, 16);
    past.write(httpWatch(secret));
    await closed(past);
    await untilMetric(t, OPEN_WATCHES, 0);
    expect(within.destroyed).toBe(false);
  });

  test("a request counts until its answer is out, be it a watch or a call that waits behind one", async () => {
    const socket = openSocket(t.httpUrl);
    socket.write(httpWatch((await t.service("events")).secret, PADDED));
    for (let sent = 0; sent < 3; sent++) socket.write(httpCall(FEATURES, PADDED));
    const handled = () => t.logs.filter((line) => line.includes("GetFeatures")).length;
    const before = handled();
    await until("the calls to be handled", () => handled() === before + 3);
    expect((await metricsOf(t))[HELD]).toBeGreaterThan(4 * PADDED.length);
    socket.destroy();
    await untilMetric(t, HELD, 0);
  });

  test("an answered request is not kept while the connection idles", async () => {
    const requests = [];
    const seen = ({ request }) => request.url === FEATURES && requests.push(new WeakRef(request));
    subscribe("http.server.request.start", seen);
    onTestFinished(() => void unsubscribe("http.server.request.start", seen));
    const socket = openSocket(t.httpUrl);
    for (const count of [1, 2]) {
      socket.write(httpCall(FEATURES, PADDED));
      await until("the answer", () => answersOn(socket) === count);
    }
    await untilMetric(t, HELD, 0);
    // It collects all garbage first.
    queryObjects(WeakRef);
    expect(requests.map((request) => request.deref() === undefined)).toEqual([true, true]);
    expect(socket.destroyed).toBe(false);
  });
});
