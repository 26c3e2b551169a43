import { createConnectTransport } from "@connectrpc/connect-node";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { clientsOf } from "../../support/clients.js";
import { describeFailure, failureOf, outcomeOf, times } from "../../support/failures.js";
import { byId } from "../../support/people.js";
import { readinessOf, untilMetric } from "../../support/probes.js";
import { findProgram } from "../../support/programs.js";
import { startRelay } from "../../support/relay.js";
import { until } from "../../support/wait.js";
import { check } from "../operations/calls.js";
import { startLoad } from "./load.js";
import { newOwner, newPerson } from "./people.js";
import { startOwnPostgres } from "./postgres.js";
import { useReplicas } from "./replicas.js";

const PATIENCE_MS = 90_000;
const UNAVAILABLE = { code: "Unavailable", reason: "DATABASE_UNAVAILABLE" };

describe.skipIf(!findProgram("pgrep", "procps"))("PostgreSQL fails", { timeout: 300_000 }, () => {
  let postgres: Awaited<ReturnType<typeof startOwnPostgres>>;
  // The one address that an operator's proxy or virtual IP gives the primary.
  let address: Awaited<ReturnType<typeof startRelay>>;
  let current: typeof postgres.primary;
  afterAll(async () => {
    address?.stop();
    await postgres?.remove();
  });
  const t = useReplicas(async () => {
    postgres = await startOwnPostgres();
    current = postgres.primary;
    address = await startRelay(current.url);
    return {
      env: { TENANTRY_CHECK_TIMEOUT: "5s", TENANTRY_COMMAND_TIMEOUT: "10s" },
      database: { url: address.url, query: (text, values) => current.query(text, values), drop() {} },
    };
  });

  const untilBothAre = (status) =>
    until(
      `readiness to be ${status}`,
      async () => (await Promise.all(t.replicas.map(readinessOf))).every((line) => line.startsWith(status)),
      PATIENCE_MS,
    );

  /** Each was allowed a moment ago. Their deadline is far off, so DEADLINE_EXCEEDED would mean that they hung. */
  async function expectOutage(load) {
    const calls = [...times(40, (index) => load.check(index % 2)), ...times(2, (replica) => load.command(replica))];
    for (const failure of await Promise.all(calls.map(failureOf))) expect(failure).toMatchObject(UNAVAILABLE);
    await untilBothAre("503");
  }

  async function expectRecovery(load) {
    await untilBothAre("200");
    for (const replica of [0, 1]) {
      for (const call of [load.check, load.command]) {
        await until("a call to succeed", async () => (await outcomeOf(call(replica))) === "OK", PATIENCE_MS);
      }
    }
    // Mail, too, goes on by itself.
    await t.member(t.root);
    await load.finish("Unavailable");
    t.expectUnharmed();
  }

  test.each(["stop", "crash"])("after a %s, calls are unavailable until it is started again", async (fault) => {
    const load = await startLoad(t);
    await current[fault]();
    await expectOutage(load);
    await current.start();
    await expectRecovery(load);
  });

  test("while it is frozen, calls are unavailable and do not hang", async () => {
    const load = await startLoad(t);
    onTestFinished(current.thaw);
    current.freeze();
    await expectOutage(load);
    current.thaw();
    await expectRecovery(load);
  });

  test("while it is frozen or stopped, a deadline that is sooner than the check timeout ends the wait", async () => {
    const [load, { secret }] = await Promise.all([startLoad(t), t.service("check")]);
    await t.start(2, { TENANTRY_CHECK_TIMEOUT: "1h" });
    const patient = t.replicas.pop();
    const grpc = clientsOf(patient.transport, secret);
    const http = clientsOf(createConnectTransport({ baseUrl: patient.httpUrl, httpVersion: "1.1" }), secret);
    expect((await check(http, t.root)).allowed).toBe(true);

    // The refusal is sent 50 ms before the deadline, and a busy machine can take longer than that to deliver it.
    // So one caller states its deadline and runs no timer, and of the other we ask what the server answered.
    async function expectRefusals(soFar) {
      const [stated, timed] = await Promise.all([
        failureOf(check(http, t.root, { headers: { "connect-timeout-ms": "4000" } })),
        failureOf(check(grpc, t.root, { timeoutMs: 4000 })),
      ]);
      expect(stated).toMatchObject(UNAVAILABLE);
      expect(["Unavailable", "DeadlineExceeded"]).toContain(timed.code);
      const refused = 'tenantry_calls_total{rpc="PermissionService/CheckPermission",code="unavailable"}';
      await untilMetric(patient, refused, soFar + 2);
    }
    onTestFinished(current.thaw);
    current.freeze();
    await expectRefusals(0);
    await current.stop();
    await expectRefusals(2);

    await patient.stop("SIGKILL");
    await current.start();
    await expectRecovery(load);
  });

  test("a promoted synchronous standby takes over, with every acknowledged change", async () => {
    const [owner, member, service] = await Promise.all([newOwner(t), newPerson(t), t.service("check")]);
    const membership = { tenantId: owner.tenantId, accountId: member.id };
    const standby = await postgres.addSynchronousStandby();
    const inStep = "select from pg_stat_replication where sync_state = 'sync'";
    await until("the standby to be in step", async () => (await current.query(inStep)).length > 0, PATIENCE_MS);
    await untilBothAre("200");
    const load = await startLoad(t);
    const mayView = async (replica) => {
      const request = { subject: byId(member), tenantId: owner.tenantId, permission: "tenant.view" };
      return (await t.on(replica, service.secret).permissions.checkPermission(request)).allowed;
    };
    await t.root.admin.addTenantMember({ ...membership, role: "normal" });
    expect(await mayView(1)).toBe(true);

    // The standby has the removal and has not applied it, so an answer from there would be a stale "yes".
    const added = "select from memberships where account_id = $1";
    await until("the standby to apply", async () => (await standby.query(added, [member.id])).length > 0, PATIENCE_MS);
    await standby.query("select pg_wal_replay_pause()");
    const paused = "select where pg_get_wal_replay_pause_state() = 'paused'";
    await until("the standby to pause", async () => (await standby.query(paused)).length > 0, PATIENCE_MS);
    await owner.tenants.removeMember(membership);
    await current.crash();
    address.redirect(standby.url);
    current = standby;
    expect(await mayView(1).catch(describeFailure)).toMatchObject(UNAVAILABLE);
    await expectOutage(load);

    await standby.query("select pg_promote()");
    await expectRecovery(load);
    expect([await mayView(0), await mayView(1)]).toEqual([false, false]);
  });
});
