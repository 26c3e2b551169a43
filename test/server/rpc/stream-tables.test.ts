import http2 from "node:http2";
import { afterAll, expect, test, vi } from "vitest";
import { streamTablesOf } from "../../../src/server/rpc/stream-tables.js";
import { times } from "../../support/failures.js";
import { untilMetric } from "../../support/probes.js";
import { useTenantry } from "../../support/tenantry.js";

// Nothing else leads to the server's side of a connection.
const sessions = [];
const { createServer } = http2;
const spy = vi
  .spyOn(http2, "createServer")
  .mockImplementation((options) => createServer(options).on("session", (session) => sessions.push(session)));
afterAll(() => spy.mockRestore());
const t = useTenantry();

test("a busy connection gets new tables of streams, and an open watch moves with them", async () => {
  const { events } = await t.service("events");
  const watch = events.watchEvents({})[Symbol.asyncIterator]();
  await watch.next();
  expect(sessions).toHaveLength(1);
  const [session] = sessions;
  const before = { ...streamTablesOf(session) };

  const answers = await Promise.all(times(300, () => t.root.permissions.checkPermission({ permission: "app.view" })));
  expect(answers.filter(({ allowed }) => allowed)).toHaveLength(300);
  const after = streamTablesOf(session);
  expect([after.streams === before.streams, after.pendingStreams === before.pendingStreams]).toEqual([false, false]);
  await expect.poll(() => after.streams.size).toBe(1);

  await t.loner();
  expect((await watch.next()).value.event).toBeDefined();
  session.destroy();
  await untilMetric(t, 'tenantry_calls_in_flight{kind="streams"}', 0);
  expect(after.streams.size).toBe(0);
});
