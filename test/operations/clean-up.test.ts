import { afterAll, beforeAll, expect, test } from "vitest";
import { cleanUp } from "../../src/background/clean-up.js";
import { readSettings } from "../../src/config/settings.js";
import { createLogger } from "../../src/log.js";
import { openApp } from "../../src/wiring/open-app.js";
import { advanceClock, DAY, HOUR } from "../support/clock.js";
import { times } from "../support/failures.js";
import { newEmail } from "../support/people.js";
import { holdLock } from "../support/probes.js";
import { startTenantry, useTenantry } from "../support/tenantry.js";
import { until } from "../support/wait.js";

const t = useTenantry({ env: { TENANTRY_EVENT_RETENTION: "40d" } });
const parts = {};
beforeAll(async () => {
  Object.assign(parts, await openApp(readSettings(t.environment), createLogger("silent", process.stderr)));
});
afterAll(() => parts.close());

const count = async (table) => (await t.database.query(`select from ${table}`)).length;
const addStaleCounters = (rows) =>
  t.database.query("insert into rate_limits select 'stale-' || n, 1, 1 from generate_series(1, $1) n", [rows]);

test("a round is bounded, replicas share the work, and a locked row holds nobody up", async () => {
  await addStaleCounters(3500);
  expect(await cleanUp(parts.app)).toBe(true);
  expect(await count("rate_limits")).toBe(2500);
  const release = await holdLock(t.database, "select from rate_limits limit 1 for update");
  await Promise.all(times(4, () => cleanUp(parts.app)));
  expect(await count("rate_limits")).toBe(1);
  await release();
  expect(await cleanUp(parts.app)).toBe(false);
  expect(await count("rate_limits")).toBe(0);
});

test("a running server does it again and again", async () => {
  const server = await startTenantry({ beside: t, env: { TENANTRY_CLEANUP_INTERVAL: "100ms" } });
  for (const rows of [1, 1500]) {
    await addStaleCounters(rows);
    await until("the clean-up", async () => (await count("rate_limits")) === 0);
  }
  await server.stop();
  expect(await count("sessions")).toBe(1);
});

test("each kind of row goes when its time has come, and not before", async () => {
  await t.invite(t.root, newEmail());
  await t.anonymous.accounts.requestPasswordReset({ email: t.root.email });
  await t.mail.next(t.root.email);
  const { tokens } = await t.anonymous.accounts.refreshSession({ refreshToken: t.root.refreshToken });
  await t.database.query(`insert into signing_keys (id, public_jwk, sealed_private_key, retired_at)
    values (gen_random_uuid(), '{}', '', now())`);
  async function after(milliseconds) {
    await advanceClock(milliseconds);
    while (await cleanUp(parts.app));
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
