import sql, { type Sql } from "sql-template-tag";
import { StartupError } from "../../../platform/config/startup-error.js";
import type { Connection } from "../connection.js";
import { PLACEHOLDER_OWNER } from "../memberships.js";
import type { Rule } from "../rules.js";
import type { Staging } from "../staging.js";
import { FACT } from "./baseline.js";
import { KINDS, NIL, namesOf } from "./kinds.js";

/** The changes that a sync applies. `here` is null for a row to add, and `dify` for one to remove. */
export function changesOf(...kinds: string[]): Sql {
  return sql`(select * from dify_changes where held is null and kind = any(${kinds}))`;
}

/**
 * Lists in `dify_changes`, and in the report, every fact on which Dify and Tenantry differ. A sync applies Dify's value
 * only if it changed in Dify since the last run. Otherwise `held` says why Tenantry's value stays.
 */
export async function findDifferences(staging: Staging): Promise<void> {
  const { db } = staging;
  await db.query(sql`create temporary table dify_changes on commit drop as
    select ${FACT}, b.value as base, d.value as dify, h.value as here, null::text as held
    from dify_base b full join dify_now d using (${FACT}) left join dify_here h using (${FACT})
    where d.value is distinct from h.value
      and (kind = any(${namesOf(({ table }) => table)}) or (d.value is not null and h.value is not null))
      and not (kind = any(${namesOf(({ drifts }) => drifts)}) and d.value is not distinct from b.value)`);
  await db.query(sql`analyze dify_changes`);
  // The placeholder owner of an imported workspace may since have been replaced in Tenantry, which is no difference.
  await db.query(sql`delete from dify_changes
    where base = dify and (account_id = ${PLACEHOLDER_OWNER} or dify = ${PLACEHOLDER_OWNER}::text)`);
  await holdBack(db);
  if (staging.sync) await refuseMissingTables(db);
  await noteDifferences(staging);
}

/** Marks the changes that a sync must not apply, each with its reason. A later rule sees what earlier ones marked. */
async function holdBack(db: Connection): Promise<void> {
  async function hold(reason: string, where: Sql): Promise<void> {
    await db.query(sql`update dify_changes c set held = ${reason} where held is null and ${where}`);
  }
  await hold("removed in Tenantry", sql`here is null and base is not null`);
  await hold("changed in Tenantry", sql`dify = base`);
  await hold("banned in Tenantry", sql`kind = 'status' and here = 'banned' and base <> 'banned' and dify <> 'closed'`);
  await hold(
    "a sync gives no system role",
    sql`kind = 'system_role' and dify <> 'normal' and (base, dify) <> ('super_admin', 'workspace_admin')`,
  );
  await hold(
    "the new email is invalid or taken",
    sql`kind = 'email' and account_id not in (
      select id from (select id, email, count(*) over (partition by email) as holders from dify_accounts) s
      where email is not null and holders = 1 and not exists (select from accounts a where a.email = s.email))`,
  );
  await hold(
    "deactivated by the workspace's directory",
    sql`kind = 'membership' and (here is null or dify = 'owner') and (tenant_id, account_id) in (
      select u.tenant_id, coalesce(u.account_id, a.id) from directory_users u left join (
        select id, email from accounts union all select id, email from dify_accounts
      ) a on a.email = u.email where not u.active)`,
  );
  await hold(
    "the member limit would be passed",
    sql`kind = 'membership' and here is null and tenant_id in (
      select t.id from tenants t join (
        select tenant_id, 1 as seats from memberships seated where not deactivated
          and not exists (select from ${changesOf("membership")} m
            where dify is null and m.tenant_id = seated.tenant_id and m.account_id = seated.account_id)
        union all select tenant_id, 1 from invitations where status = 'open' and expires_at > now()
        union all select tenant_id, 1 from ${changesOf("membership")} m where here is null
      ) taken on taken.tenant_id = t.id where t.member_limit is not null
      group by t.id having sum(seats) > t.member_limit)`,
  );
  // Dify's owner closed their account here, and stays the owner as any closed account does.
  await hold(
    "the owner is closed in Tenantry",
    sql`kind = 'membership' and account_id = ${PLACEHOLDER_OWNER} and here is null and tenant_id in (
      select tenant_id from memberships m join accounts a on a.id = m.account_id
      where role = 'owner' and status = 'closed')`,
  );
  await hold(
    "the workspace would have no owner",
    sql`kind = 'membership' and here = 'owner'
      and tenant_id not in (select tenant_id from ${changesOf("membership")} m where dify = 'owner')`,
  );
  await hold(
    "other resources lie in it",
    sql`dify is null and (tenant_id, kind, item) in (
      select tenant_id, parent_type, parent_id from resources where parent_id is not null)`,
  );
  const absent = sql`select from dify_changes o
    where o.held is not null and o.here is null and o.tenant_id = c.tenant_id`;
  for (const missing of [
    sql`o.kind = 'membership' and o.account_id = c.account_id`,
    sql`o.kind = 'dataset' and o.item = c.item`,
  ]) {
    await hold(
      "its member or dataset is not in Tenantry",
      sql`kind = 'grant' and here is null and exists (${absent} and ${missing})`,
    );
  }
}

/** A dump that left a table out must not read as the removal of all its rows. */
async function refuseMissingTables(db: Connection): Promise<void> {
  const missing = await db.query<{ detail: string }>(sql`select detail from dify_notes where rule = 'table_missing'`);
  for (const { detail } of missing) {
    const kinds = namesOf(({ table }) => table === detail);
    if ((await db.count(sql`select from ${changesOf(...kinds)} c limit 1`)) === 0) continue;
    throw new StartupError(`Dify's database has lost the table ${detail} since the last import. Nothing was imported.`);
  }
}

async function noteDifferences({ db, sync }: Staging): Promise<void> {
  const subject = sql`nullif(tenant_id, ${NIL}), nullif(account_id, ${NIL}), nullif(item, '')`;
  const [added, changed, removed, kept]: Rule[] = ["added_in_dify", "changed_in_dify", "removed_in_dify", "left_alone"];
  await db.query(sql`insert into dify_notes
    select case when held is not null then ${kept} when here is null then ${added} when dify is null then ${removed}
        else ${changed} end,
      ${subject},
      concat(kind, case when kind = any(${namesOf(({ name, field }) => field && name !== "grant")}) then
        format(': %s in Tenantry, %s in Dify', coalesce(here, 'none'), coalesce(dify, 'none')) end, '; ' || held)
    from dify_changes`);
  if (sync) return;
  for (const { name, table } of KINDS.filter((kind) => kind.table)) {
    await db.query(sql`insert into dify_notes
      select 'added_since_import', ${subject}, ${table}::text from ${changesOf(name)} c
      where here is null and tenant_id <> ${NIL}`);
  }
}

/** How many differences a sync applies. */
export function countChanges(db: Connection): Promise<number> {
  return db.count(sql`select from dify_notes where rule in ('added_in_dify', 'changed_in_dify', 'removed_in_dify')`);
}
