import { expect, test } from "vitest";
import { useCompanies } from "../../identity/sso/support.js";
import { startTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { scimClient, withDirectory } from "./client.js";

const LISTED = 10_000;
const SYNCED = 10;
const TABLES = ["accounts", "memberships", "directory_users", "group_members"];

const { t, company } = useCompanies();

/** How many rows of each table PostgreSQL has read, by any scan, and how many users it has written. */
async function counters() {
  const rows = await t.database.query(
    `select relname, n_tup_ins::integer as written, (seq_tup_read +
      (select sum(idx_tup_read) from pg_stat_user_indexes i where i.relid = t.relid))::integer as read
    from pg_stat_user_tables t where relname = any($1)`,
    [TABLES],
  );
  return Object.fromEntries(rows.map(({ relname, ...counts }) => [relname, counts]));
}

const countersAt = (users) =>
  until("PostgreSQL's counters", async () => {
    const now = await counters();
    return now.directory_users.written >= users && now.group_members.written >= users && now;
  });

test("syncing a user walks neither the workspace nor the group, also before the tables have statistics", async () => {
  const acme = await withDirectory(await company());
  const group = await acme.scim.addGroup();
  for (const table of TABLES) await t.database.query(`alter table ${table} set (autovacuum_enabled = off)`);
  await t.database.query(
    `with people as (
      insert into accounts (id, email, name, status)
      select gen_random_uuid(), n || '@listed.example', n, 'active' from generate_series(1, ${LISTED}) n returning id, email, name
    ), members as (insert into memberships (tenant_id, account_id, role) select $1, id, 'normal' from people),
    grouped as (insert into group_members (tenant_id, group_id, account_id) select $1, $2, id from people)
    insert into directory_users (id, tenant_id, position, account_id, user_name_key, email, active, profile)
    select id, $1, name::integer, id, email, email, true, '{}' from people`,
    [acme.tenantId, group.id],
  );
  const before = await countersAt(LISTED);

  // A replica of its own, since a connection reports its counters when it closes.
  const replica = await startTenantry({ beside: t, env: t.environment });
  const scim = scimClient(`${replica.httpUrl}/scim/v2`, acme.secret);
  for (let count = 0; count < SYNCED; count++) {
    const userName = acme.email();
    for (const name of ["userName", "externalId", "emails.value"]) {
      expect((await scim.find("/Users", `${name} eq "${userName}"`)).totalResults).toBe(0);
    }
    const user = await scim.addUser(userName);
    for (const op of ["add", "remove"]) {
      const changed = await scim.patch(`/Groups/${group.id}`, { op, path: "members", value: [{ value: user.id }] });
      expect(changed.status).toBe(204);
    }
    expect((await scim.setActive(user, false)).status).toBe(200);
  }
  await replica.halt();

  const after = await countersAt(LISTED + SYNCED);
  for (const table of TABLES) expect.soft(after[table].read - before[table].read, table).toBeLessThan(SYNCED * 100);
});
