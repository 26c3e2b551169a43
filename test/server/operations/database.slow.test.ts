import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openEmbeddedPostgres } from "../../../src/platform/db/embedded/open.js";
import { createDatabase, withConnection } from "../../support/database.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { startPgBouncer } from "../../support/pgbouncer.js";
import {
  grpcHealthOf,
  holdLock,
  holdTenant,
  metricsOf,
  readinessOf,
  untilBlocked,
  untilMetric,
} from "../../support/probes.js";
import { findProgram } from "../../support/programs.js";
import { startRelay } from "../../support/relay.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { check, nameOf, rename } from "./calls.js";

const pgbouncer = findProgram("pgbouncer");
const t = useTenantry();
const untilReadiness = (server, text) => until(text, async () => (await readinessOf(server)) === text);
const untilServed = (call) => until("recovery", async () => (await outcomeOf(call())) === "OK");

for (const [way, front] of [
  ["directly", startRelay],
  ["through PgBouncer", pgbouncer && ((url) => startPgBouncer(pgbouncer, url, 5))],
]) {
  describe.skipIf(!front)(`deadlines, ${way}`, () => {
    const parts = {};
    const server = useTenantry(async () => {
      parts.front = await front(t.database.url);
      return { beside: t, env: { DATABASE_URL: parts.front.url, TENANTRY_CHECK_TIMEOUT: "5s" } };
    });
    afterAll(() => parts.front.stop());

    test("a command behind a lock fails by its deadline, its query stops, and nothing changes", async () => {
      await untilServed(() => rename(server.root, "Warm"));
      const release = await holdTenant(t.database, t.root.tenantId);
      const outcome = outcomeOf(rename(server.root, "Too late", { timeoutMs: 5000 }));
      await untilBlocked(t.database, 1);
      expect(await outcome).toMatch(/^deadline_?exceeded$/i);
      await untilBlocked(t.database, 0);
      await release();
      expect(await nameOf(server.root)).not.toBe("Too late");
      expect(await outcomeOf(rename(server.root, way))).toBe("OK");
    });

    test("a check behind a lock is refused, and its query stops", async () => {
      const release = await holdLock(t.database, "lock table api_keys");
      const outcome = outcomeOf(check(server.root));
      await untilBlocked(t.database, 1);
      expect(await outcome).toBe("DATABASE_UNAVAILABLE");
      await untilBlocked(t.database, 0);
      await release();
      await untilServed(() => check(server.root));
    });

    test("a sign-in behind a lock is refused by its deadline, and its query stops", async () => {
      const release = await holdLock(t.database, "lock table accounts");
      const login = (options?) => server.anonymous.accounts.login({ email: t.root.email, password: PASSWORD }, options);
      const outcome = outcomeOf(login({ timeoutMs: 5000 }));
      await untilBlocked(t.database, 1);
      expect(await outcome).toMatch(/^(DATABASE_UNAVAILABLE|DeadlineExceeded)$/);
      await untilBlocked(t.database, 0);
      await release();
      await untilServed(login);
    });
  });
}

describe("a database that fails", () => {
  const parts = {};
  const server = useTenantry(async () => {
    parts.relay = await startRelay(t.database.url);
    const timeouts = { TENANTRY_CHECK_TIMEOUT: "5s", TENANTRY_COMMAND_TIMEOUT: "5s" };
    return { beside: t, env: { DATABASE_URL: parts.relay.url, ...timeouts } };
  });
  afterAll(() => parts.relay.stop());

  test("with no deadline of its own, a command behind a lock ends at the command timeout", async () => {
    const release = await holdTenant(t.database, t.root.tenantId);
    expect(await outcomeOf(rename(server.root, "Too late"))).toBe("DATABASE_UNAVAILABLE");
    await release();
  });

  test("readiness and gRPC health follow a freeze and a thaw, while liveness and metrics go on", async () => {
    expect(await readinessOf(server)).toBe("200 ready");
    parts.relay.freeze();
    const calls = [check(server.root), server.anonymous.accounts.refreshSession({ refreshToken: "x".repeat(43) })];
    expect(await tally(calls)).toEqual({ DATABASE_UNAVAILABLE: 2 });
    await untilReadiness(server, "503 the database is out of reach");
    expect(await grpcHealthOf(server.transports.grpc, "tenantry.v1.PermissionService")).toBe("NOT_SERVING");
    expect((await fetch(`${server.httpUrl}/healthz`)).status).toBe(200);
    expect((await metricsOf(server)).tenantry_ready).toBe(0);
    parts.relay.thaw();
    await untilReadiness(server, "200 ready");
    expect(await grpcHealthOf(server.transports.grpc)).toBe("SERVING");
    await untilServed(() => rename(server.root, "Thawed"));
  });

  test("a connection that is lost during BEGIN fails its call as unavailable", async () => {
    const refresh = () => server.anonymous.accounts.refreshSession({ refreshToken: "x".repeat(43) });
    await tally(times(6, refresh));
    parts.relay.freeze();
    const calls = tally(times(3, refresh));
    await untilMetric(server, 'tenantry_calls_in_flight{kind="commands"}', 3);
    parts.relay.cut();
    expect(await calls).toEqual({ DATABASE_UNAVAILABLE: 3 });
    parts.relay.thaw();
    await untilServed(() => nameOf(server.root));
  });

  // An unheard connection error would fail the whole run as an uncaught exception.
  test.each([
    ["reset", () => parts.relay.cut()],
    [
      "terminated",
      () =>
        t.database.query(`select pg_terminate_backend(pid) from pg_stat_activity
          where datname = current_database() and application_name = 'tenantry'`),
    ],
  ])("connections that are %s, idle or in use, fail only their own calls", async (_how, lose) => {
    await untilServed(() => Promise.all(times(4, () => nameOf(server.root))));
    const release = await holdTenant(t.database, t.root.tenantId);
    const calls = tally(times(2, () => rename(server.root, "Lost")));
    await untilBlocked(t.database, 2);
    await lose();
    expect(await calls).toEqual({ DATABASE_UNAVAILABLE: 2 });
    await release();
    await untilServed(() => nameOf(server.root));
    expect(await t.database.query("select from tenants where name = 'Lost'")).toEqual([]);
  });
});

test("a standby is not ready and answers nothing, until it is promoted", async () => {
  const dataDir = await mkdtemp(join(tmpdir(), "tenantry-standby-"));
  const options = { settings: { fsync: "off" } };
  let postgres = await openEmbeddedPostgres(dataDir, options);
  const relay = await startRelay(postgres.url);
  const env = { DATABASE_URL: relay.url };
  const server = await startTenantry({ env });
  const guess = () => server.login("nobody@example.com", "wrong password 1");
  try {
    expect(await tally(times(6, guess))).toEqual({ WRONG_PASSWORD: 5, LOCKED_OUT: 1 });
    await postgres.close();
    await writeFile(join(dataDir, "postgres/data/standby.signal"), "");
    postgres = await openEmbeddedPostgres(dataDir, options);
    relay.redirect(postgres.url);
    await untilReadiness(server, "503 the database is read-only");
    const calls = [check(server.root), server.anonymous.tenants.getInvitation({ token: "x".repeat(43) }), guess()];
    expect(await tally(calls)).toEqual({ DATABASE_UNAVAILABLE: 3 });
    await expect(startTenantry({ beside: server, env })).rejects.toThrow(/DATABASE_URL .*standby/);

    await withConnection(postgres.url, (client) => client.query("select pg_promote()"));
    await untilReadiness(server, "200 ready");
    expect((await check(server.root)).allowed).toBe(true);
  } finally {
    await server.stop();
    relay.stop();
    await postgres.close();
    await rm(dataDir, { recursive: true });
  }
});

describe.skipIf(!pgbouncer)("PgBouncer in transaction mode", () => {
  const parts = {};
  beforeAll(async () => {
    parts.database = await createDatabase();
    parts.pooler = await startPgBouncer(pgbouncer, parts.database.url, 3);
  });
  afterAll(async () => {
    await parts.pooler.stop();
    await parts.database.drop();
  });

  test("more replicas than it has connections migrate an empty database together, and serve", async () => {
    const options = {
      beside: { database: parts.database, mail: t.mail },
      env: { DATABASE_URL: parts.pooler.url },
    };
    const replicas = await Promise.all(times(4, () => startTenantry({ ...options, setUp: false })));
    const root = await replicas[0].setUp();
    const member = await replicas[0].member(root);
    await replicas[1].login(member.email);
    const rootOn = (index) => ({ ...root, ...replicas[index % 4].as(root.accessToken) });
    const calls = times(40, (index) => (index < 12 ? rename(rootOn(index), `Name ${index}`) : check(rootOn(index))));
    expect(await tally(calls)).toEqual({ OK: 40 });
    const service = replicas[2].as((await replicas[0].service("check")).secret);
    expect((await check(service, member)).allowed).toBe(true);
    await root.tenants.removeMember({ tenantId: root.tenantId, accountId: member.id });
    expect((await check(service, member)).allowed).toBe(false);
    await Promise.all(replicas.map((replica) => replica.stop()));
  });
});
