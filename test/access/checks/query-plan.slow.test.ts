import { expect, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { factsStatement } from "../../../src/policy/facts-query.js";
import { withConnection } from "../../support/database.js";
import { times } from "../../support/failures.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();

test("a check reads a few pages, also in the one large workspace among many small ones", async () => {
  const { id: accountId, tenantId } = t.root;
  // An automatic analysis would reveal the large workspace to the planner, or make the measured call plan again.
  for (const table of ["tenants", "memberships", "resources"]) {
    await t.database.query(`alter table ${table} set (autovacuum_enabled = false)`);
  }
  await t.database.query(`
    insert into tenants (id, name) select md5(n::text)::uuid, 'Small' from generate_series(1, 3000) n;
    insert into memberships (tenant_id, account_id, role) select id, '${accountId}', 'owner' from tenants where name = 'Small';
    insert into resources (tenant_id, type, id, creator_id, visibility)
      select id, 'dataset', 'one', '${accountId}', 'only_me' from tenants where name = 'Small';`);
  await t.database.query("analyze");
  await t.database.query(`insert into resources (tenant_id, type, id, creator_id, visibility)
    select '${tenantId}', 'dataset', n, '${accountId}', 'partial_members' from generate_series(1, 20000) n`);

  for (const resource of [undefined, { type: "dataset", id: "19999" }]) {
    const { text, values } = factsStatement(readSettings({}), [{ accountId, tenantId, resource }], []);
    const { rows } = await withConnection(t.database.url, async (client) => {
      // The first call also reads the catalogue, to plan.
      await client.query(text, values);
      return await client.query(`explain (analyze, buffers, format json) ${text}`, values);
    });
    const [{ Plan: plan }] = rows[0]["QUERY PLAN"];
    expect(plan["Actual Rows"]).toBe(1);
    expect(plan["Shared Hit Blocks"] + plan["Shared Read Blocks"]).toBeLessThan(30);
  }
});

test("a batch about one subject and many resources looks the subject up once", async () => {
  const [{ id: accountId, tenantId }, other] = [t.root, await t.owner()];
  const ids = times(50, (index) => `batch-${index}`);
  const { permissions } = await t.service("resources");
  for (const id of ids.slice(0, 2))
    await permissions.registerResource({ tenantId, type: "app", id, creatorId: accountId });
  const about = (id) => ({ accountId, tenantId, resource: { type: "app", id } });
  const queries = [...ids.map(about), { ...about(ids[1]), accountId: other.id }, { accountId, tenantId }];
  const { text, values } = factsStatement(readSettings({}), queries, []);
  const [rows, lookUps] = await withConnection(t.database.url, async (client) => {
    await client.query(text, values);
    await client.query("select pg_stat_force_next_flush()");
    await client.query("begin");
    const { rows } = await client.query(text, values);
    return [
      rows,
      (await client.query("select idx_scan from pg_stat_xact_user_tables where relname = 'accounts'")).rows,
    ];
  });
  expect(lookUps).toEqual([{ idx_scan: "3" }]);
  expect(rows.map(({ ordinal, role, visibility }) => [ordinal, role, visibility !== null])).toEqual([
    ...ids.map((_, index) => [index + 1, "owner", index < 2]),
    [51, null, true],
    [52, "owner", false],
  ]);
});
