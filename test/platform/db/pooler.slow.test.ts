import sql from "sql-template-tag";
import { describe, expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { OPERATOR } from "../../../src/platform/db/transaction.js";
import { createLogger } from "../../../src/platform/log.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { withConnection } from "../../support/database.js";
import { times } from "../../support/failures.js";
import { startPgBouncer } from "../../support/pgbouncer.js";
import { findProgram } from "../../support/programs.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { expectToWork, hosted, ODD, refusalOf, start } from "./hosted.js";

const pgbouncer = findProgram("pgbouncer");
const STATE = sql`select current_setting('enable_seqscan') as seqscan,
  (select count(*)::int from pg_prepared_statements) as prepared`;

describe.skipIf(!pgbouncer)("behind a pooler", () => {
  const t = useTenantry({ env: { TENANTRY_READ_CONNECTIONS: "1" } });

  test("reads give the same answers and leave nothing on its connections", async () => {
    const pooler = await startPgBouncer(pgbouncer, t.database.url, 3);
    const pooled = await startTenantry({ beside: t, env: { DATABASE_URL: pooler.url } });
    onTestFinished(() => pooled.stop().finally(pooler.stop));
    const direct = await t.root.tenants.listTenants({});
    const { tenants } = pooled.as(t.root.accessToken);
    expect(await Promise.all(times(12, () => tenants.listTenants({})))).toEqual(times(12, () => direct));
    const { app, close } = await openApp(readSettings(pooled.environment), createLogger("error", process.stderr));
    expect(await app.db.read(OPERATOR, STATE).finally(close)).toEqual([{ seqscan: "off", prepared: 0 }]);
    await withConnection(pooler.url, async (client) => {
      for (let turn = 0; turn < 6; turn++) {
        expect((await client.query(STATE.text)).rows).toEqual([{ seqscan: "on", prepared: 0 }]);
      }
    });
  });

  test("odd defaults are answered with statements that work", async () => {
    const db = await hosted(ODD, "owner ROLE");
    const first = await startPgBouncer(pgbouncer, db.url, 5);
    const message = await refusalOf(start(first.url)).finally(first.stop);
    await db.admin(/alter role.*/.exec(message)[0]);
    const second = await startPgBouncer(pgbouncer, db.url, 5);
    await expectToWork(second.url).finally(second.stop);
  });
});
