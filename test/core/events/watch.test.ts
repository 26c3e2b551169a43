import pg from "pg";
import { beforeAll, describe, expect, test } from "vitest";
import { ActorType } from "../../../gen/tenantry/v1/event_pb.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { createLogger } from "../../../src/platform/log.js";
import { cleanUp } from "../../../src/server/background/jobs.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { advanceClock, HOUR } from "../../support/clock.js";
import { failureOf, outcomeOf, times } from "../../support/failures.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { BACKLOG, watch, writeBacklog } from "./watching.js";

const names = (events) => events.map(({ after }) => after.name);
const CREATED = { types: ["tenant.created"] };

describe.each(["grpc", "connect"])("on the %s port", (via) => {
  const t = useTenantry({ via, env: { TENANTRY_WATCH_KEEP_ALIVE: "1s", TENANTRY_EVENT_RETENTION: "1h" } });
  let service;
  beforeAll(async () => {
    service = await t.service("events");
  });
  const create = (name, owner = t.root) => owner.tenants.createTenant({ name });

  test("a watcher starts now, or from the start, and sees who did what", async () => {
    const fromNow = await watch(service, CREATED);
    const { tenant } = await create("Second");
    const fromStart = await watch(service, { ...CREATED, fromStart: true });
    expect(names(await fromStart.events(2))).toEqual(["Root's Workspace", "Second"]);
    expect(await fromNow.events(1)).toMatchObject([
      { tenantId: tenant.id, actor: { type: ActorType.ACCOUNT, id: t.root.id }, targetId: tenant.id, ip: "127.0.0.1" },
    ]);
    fromNow.close();
    fromStart.close();
  });

  test("an event that was written first and commits last is not missed across a reconnect", async () => {
    const other = await t.owner();
    // The slow command writes its event, then waits at commit for a lock that the test holds.
    const holder = new pg.Client(t.database.url);
    await holder.connect();
    await holder.query(`
      create function hold() returns trigger language plpgsql as $$ begin perform pg_advisory_xact_lock(1); return null; end $$;
      create constraint trigger hold after insert on tenants deferrable initially deferred
        for each row when (new.name = 'slow') execute function hold();
      select pg_advisory_lock(1)`);
    const first = await watch(service, CREATED);
    const slow = create("slow", other);
    await until(
      "the slow commit",
      async () => (await holder.query("select from pg_locks where objid = 1 and not granted")).rowCount,
    );
    await create("quick");
    expect(names(await first.events(1))).toEqual(["quick"]);
    first.close();
    await holder.end();
    await slow;

    const resumed = await watch(service, { ...CREATED, cursor: first.cursor });
    expect(names(await resumed.events(1))).toEqual(["slow"]);
    resumed.close();
    const written = await t.database.query(
      "select after->>'name' as name from events where type = 'tenant.created' order by sequence",
    );
    expect(written.slice(-2)).toEqual([{ name: "slow" }, { name: "quick" }]);
  });

  test("a watcher that is cut off again and again under parallel commands gets each event once", async () => {
    const owners = await Promise.all(times(4, () => t.owner()));
    let watcher = await watch(service, CREATED);
    const commands = Promise.all(times(60, (n) => create(`parallel ${n}`, owners[n % 4])));
    const seen = [];
    while (seen.length < 60) {
      seen.push(...names(await watcher.events(6)));
      watcher.close();
      watcher = await watch(service, { ...CREATED, cursor: watcher.cursor });
    }
    watcher.close();
    await commands;
    expect(seen.sort()).toEqual(times(60, (n) => `parallel ${n}`).sort());
  });

  test("a quiet stream gets keep-alives whose cursor passes what was filtered out", async () => {
    const watcher = await watch(service, { tenantId: t.root.tenantId });
    await create("elsewhere");
    const moved = await until("a cursor that moved", async () => {
      const message = await watcher.next();
      expect(message.event).toBeUndefined();
      return message.cursor !== watcher.cursor;
    });
    expect(moved).toBe(true);
    watcher.close();
  });

  test("revoking the key ends its stream before any later event", async () => {
    const doomed = await t.service("events");
    const watcher = await watch(doomed, CREATED);
    await t.root.admin.revokeServiceKey({ serviceKeyId: doomed.id });
    await create("too late");
    expect(await outcomeOf(watcher.events(1))).toBe("CREDENTIAL_INVALID");
  });

  test("a reader that has stopped is not sent the whole backlog, and gets it all when it goes on", async () => {
    const { count, request } = BACKLOG;
    const watcher = await watch(service, request);
    await writeBacklog(t.database);
    const [first] = await watcher.events(1);
    // Time for a server without back-pressure to run ahead, measured by a second reader that takes it all.
    const eager = await watch(service, { ...request, fromStart: true });
    await eager.events(count);
    eager.close();
    await t.database.query("update events set target_type = 'read late' where type = 'tenant.updated'");
    const rest = await watcher.events(count - 1);
    watcher.close();
    expect([first, ...rest].map(({ targetId }) => Number(targetId))).toEqual(times(count, (n) => n + 1));
    expect(rest.at(-1).targetType).toBe("read late");
  });

  test("a bad cursor or type is refused, and a cursor past the retention period says so", async () => {
    expect(await failureOf(watch(service, { cursor: "abc" }))).toMatchObject({
      reason: "INVALID_FIELD",
      field: "cursor",
    });
    expect(await failureOf(watch(service, { types: ["member.removd"] }))).toMatchObject({
      reason: "INVALID_FIELD",
      field: "types[0]",
    });
    expect(await outcomeOf(watch(service, { cursor: "99999999" }))).toBe("CURSOR_EXPIRED");

    const old = await watch(service);
    old.close();
    await create("soon old");
    await advanceClock(2 * HOUR);
    await create("kept");
    const { app, close } = await openApp(readSettings(t.environment), createLogger("silent", process.stderr));
    while (await cleanUp(app));
    await close();

    expect(await failureOf(watch(service, { cursor: old.cursor }))).toEqual({
      code: "FailedPrecondition",
      reason: "CURSOR_EXPIRED",
    });
    const fromStart = await watch(service, { ...CREATED, fromStart: true });
    expect(names(await fromStart.events(1))).toEqual(["kept"]);
    fromStart.close();
  });
});
