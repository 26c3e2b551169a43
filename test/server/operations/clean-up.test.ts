import { expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { createLogger } from "../../../src/platform/log.js";
import { cleanUp } from "../../../src/server/background/jobs.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { advanceClock, DAY, HOUR } from "../../support/clock.js";
import { createDatabase } from "../../support/database.js";
import { times } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { holdLock } from "../../support/probes.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

const t = useTenantry({ env: { TENANTRY_EVENT_RETENTION: "40d" } });

async function appOn(database) {
  const settings = readSettings({ ...t.environment, DATABASE_URL: database.url });
  const { app, close } = await openApp(settings, createLogger("silent", process.stderr));
  onTestFinished(close);
  return app;
}

const count = async (table, database = t.database) => (await database.query(`select from ${table}`)).length;
const addStaleCounters = (rows, database = t.database) =>
  database.query("insert into rate_limits select 'stale-' || n, 1, 1 from generate_series(1, $1) n", [rows]);

test("a round is bounded, replicas share the work, and a locked row holds nobody up", async () => {
  // No server runs on this one, since its first round would take rows too.
  const database = await createDatabase();
  onTestFinished(database.drop);
  const app = await appOn(database);
  await addStaleCounters(3500, database);
  expect(await cleanUp(app)).toBe(true);
  expect(await count("rate_limits", database)).toBe(2500);
  const release = await holdLock(database, "select from rate_limits limit 1 for update");
  await Promise.all(times(4, () => cleanUp(app)));
  expect(await count("rate_limits", database)).toBe(1);
  await release();
  expect(await cleanUp(app)).toBe(false);
  expect(await count("rate_limits", database)).toBe(0);
});

test("a running server does it again and again", async () => {
  const server = await startTenantry({ beside: t, env: { TENANTRY_CLEANUP_INTERVAL: "100ms" } });
  for (const rows of [1, 1500]) {
    await addStaleCounters(rows);
    await until("the clean-up", async () => (await count("rate_limits where key like 'stale-%'")) === 0);
  }
  await server.stop();
  expect(await count("sessions")).toBe(1);
});

test("an expired grant goes with one event, however many replicas clean up", async () => {
  const app = await appOn(t.database);
  const { id, tenantId } = t.root;
  await t.database.query(`
    insert into resources (tenant_id, type, id, creator_id, visibility)
      select '${tenantId}', 'app', n, '${id}', 'partial_members' from generate_series(-1, 1, 2) n;
    insert into resource_grants (tenant_id, resource_type, resource_id, account_id, expires_at)
      select tenant_id, type, id, creator_id, now() + id::integer * interval '1 year' from resources`);
  await Promise.all(times(4, () => cleanUp(app)));
  expect(await t.database.query("select resource_id from resource_grants")).toEqual([{ resource_id: "1" }]);
  expect(await t.database.query("select target_id, after from events where type = 'resource.access_revoked'")).toEqual([
    { target_id: "-1", after: { cause: "expired" } },
  ]);
  await t.database.query("delete from resources");
});

test("each kind of row goes when its time has come, and not before", async () => {
  const app = await appOn(t.database);
  await t.invite(t.root, newEmail());
  await t.anonymous.accounts.requestPasswordReset({ email: t.root.email });
  await t.mailSent();
  const { tokens } = await t.anonymous.accounts.refreshSession({ refreshToken: t.root.refreshToken });
  await t.database.query(`insert into signing_keys (id, public_jwk, sealed_private_key, retired_at)
    values (gen_random_uuid(), '{}', '', now())`);
  async function after(milliseconds) {
    await advanceClock(milliseconds);
    while (await cleanUp(app));
    return Object.fromEntries(Object.entries(await t.database.dump()).map(([table, rows]) => [table, rows.length]));
  }
  const fresh = await after(0);
  expect(fresh).toMatchObject({ sessions: 1, refresh_tokens: 2, challenges: 1, invitations: 1, signing_keys: 2 });
  expect(Math.min(fresh.rate_limits, fresh.events)).toBeGreaterThan(0);
  expect(await after(23 * HOUR)).toEqual({ ...fresh, rate_limits: 0 });
  expect(await after(DAY)).toEqual({ ...fresh, rate_limits: 0, challenges: 0, signing_keys: 1 });
  await t.anonymous.accounts.refreshSession({ refreshToken: tokens.refreshToken });
  expect(await after(28 * DAY + 2 * HOUR)).toMatchObject({ sessions: 1, refresh_tokens: 2, invitations: 1 });
  expect(await after(2 * DAY)).toMatchObject({ sessions: 0, refresh_tokens: 0, invitations: 0, events: fresh.events });
  expect(await after(10 * DAY)).toMatchObject({ events: 0, accounts: 1, tenants: 1, signing_keys: 1 });
});
