import { randomUUID } from "node:crypto";
import sql, { raw, type Sql } from "sql-template-tag";
import type { Connection } from "../connection.js";
import type { Staging } from "../staging.js";
import { KINDS, NIL } from "./kinds.js";

/** The columns that identify a fact: one value that Dify and Tenantry both hold, such as a member's role. */
export const FACT: Sql = raw("tenant_id, account_id, kind, item");
const COLUMNS = raw(`kind text collate "C", tenant_id uuid, account_id uuid, item text collate "C",
  value text collate "C"`);
/** The id of the workspace that a fact is about, or of its account if it is about no workspace. */
const OWNER = sql`coalesce(nullif(tenant_id, ${NIL}), account_id)`;
const IS_OLD = sql`${OWNER} in (select id from dify_earlier)`;

/**
 * The id under which the facts of this Dify install are stored. An install is recognised by its accounts, so that a
 * sync with one install does not treat the records of another as deleted.
 */
export async function findSource(db: Connection): Promise<string> {
  const [known] = await db.query<{ source: string }>(sql`select source from imported_facts
    where kind = 'status' and account_id in (select id from dify_accounts) group by 1 order by count(*) desc limit 1`);
  return known?.source ?? randomUUID();
}

/**
 * Lists in `dify_earlier` the workspaces and accounts that earlier runs brought, with those that Dify has deleted
 * since. `since` is the time of the import if release 0.1.0 made it, which stored no facts. A sync locks all these rows.
 */
export async function listEarlier({ db, source, sync }: Staging): Promise<void> {
  if (sync) await db.query(sql`select from installation for no key update`);
  await db.query(sql`create temporary table dify_earlier (id uuid, since timestamptz) on commit drop`);
  await db.query(sql`insert into dify_earlier
    select id, case when known.id is null then found.since end from (
      select i.id, i.created_at as since from imported_tenants i join dify_tenants using (id)
      union all
      select id, coalesce((select min(created_at) from imported_tenants), '-infinity')
      from accounts join dify_accounts using (id)
    ) found full join (
      select ${OWNER} as id from imported_facts where source = ${source} and kind in ('status', 'workspace_status')
    ) known using (id)`);
  for (const table of sync ? [sql`tenants`, sql`accounts`] : []) {
    await db.query(sql`select count(*) from (
      select from ${table} where id in (select id from dify_earlier) order by id for no key update) locked`);
  }
  // A workspace that was dissolved in Tenantry, or an account that was closed there, is never brought back.
  await db.query(sql`delete from dify_earlier e where not exists (select from tenants t where t.id = e.id)
    and not exists (select from accounts a where a.id = e.id and a.status <> 'closed')`);
  await db.query(sql`analyze dify_earlier`);
}

/**
 * Fills three tables with the facts of what was imported earlier: `dify_now` as Dify has them, `dify_here` as Tenantry
 * has them, and `dify_base` as Dify had them last time. The facts of what is new are saved at once.
 */
export async function gatherFacts({ db, source }: Staging): Promise<void> {
  await db.query(sql`create temporary table dify_now (${COLUMNS}, created_at timestamptz) on commit drop`);
  await db.query(sql`create temporary table dify_here (${COLUMNS}, created_at timestamptz, updated_at timestamptz)
    on commit drop`);
  await db.query(sql`create temporary table dify_base (${COLUMNS}) on commit drop`);
  const isNew = sql`${OWNER} in (
    select id from dify_tenants where is_new union all select id from dify_accounts where is_new)`;
  const anyEarlier = (await db.count(sql`select from dify_earlier limit 1`)) > 0;
  for (const { name, dify, here } of KINDS) {
    const row = sql`f(tenant_id, account_id, item, value)`;
    await db.query(sql`insert into imported_facts (${FACT}, value, source)
      select tenant_id, account_id, ${name}, item, value, ${source} from (${dify}) ${row} where ${isNew}`);
    if (!anyEarlier) continue;
    await db.query(sql`insert into dify_now select ${name}, * from (${dify}) ${row} where ${IS_OLD}`);
    await db.query(sql`insert into dify_here select ${name}, * from (${here}) ${row} where ${IS_OLD}`);
  }
  await db.query(sql`insert into dify_base
    select kind, tenant_id, account_id, item, value from imported_facts where ${IS_OLD}`);
  await db.query(sql`analyze dify_now, dify_here, dify_base`);
  await inferBase(db);
  await suspendDeleted(db);
}

/**
 * Works out `dify_base` for an import that stored no facts. A row that is older than that import came from Dify. It is
 * taken to hold Dify's value of that time, unless the audit log shows a later change in Tenantry or has been pruned.
 */
async function inferBase(db: Connection): Promise<void> {
  if ((await db.count(sql`select from dify_earlier where since is not null limit 1`)) === 0) return;
  const pruned = sql`(select pruned_position > 0 from event_feed)`;
  await db.query(sql`create temporary table dify_touched on commit drop as select distinct target_id, type from events
    where type ~ '^(account.(status|system_role|email|password|updated)|member.role|tenant|resource)'`);
  for (const { name, target, events } of KINDS) {
    // Events are matched by prefix, because several can change one fact: `account.password` covers a change and a reset.
    const family = typeof events.changed === "string" ? /^account\.[a-z]+|^\w+/.exec(events.changed)?.[0] : "tenant";
    const logged = sql`${target[1]} in (select target_id from dify_touched where starts_with(type, ${family}))`;
    await db.query(sql`insert into dify_base select kind, tenant_id, account_id, item,
        case when here is null or (updated_at > since and (${pruned} or ${logged}))
          then coalesce(dify, here) else here end
      from (
        select ${FACT}, d.value as dify, h.value as here, h.updated_at,
          coalesce(h.created_at, d.created_at) as created_at
        from (select * from dify_now where kind = ${name}) d
        full join (select * from dify_here where kind = ${name}) h using (${FACT})
      ) c join dify_earlier e on e.id = ${OWNER} where created_at <= since`);
  }
}

/** An account that Dify deleted is banned, and a workspace that it deleted is archived. Both can be undone. */
async function suspendDeleted(db: Connection): Promise<void> {
  await db.query(sql`insert into dify_now
    select kind, tenant_id, account_id, item,
      case kind when 'status' then 'banned' when 'workspace_status' then 'archive' else value end
    from dify_base where ${OWNER} in (
      select id from dify_earlier except select id from dify_tenants except select id from dify_accounts)`);
}

/** Remembers what Dify has now. A change that was held back keeps its old fact, so that the next run finds it again. */
export async function saveBase({ db, source }: Staging): Promise<void> {
  const held = sql`select ${FACT} from dify_changes where held is not null`;
  await db.query(sql`with wanted as (
      select ${FACT}, value from dify_now d where not exists (select from (${held}) h where ${sameFact("h", "d")})
      union all select ${FACT}, value from dify_base join (${held}) h using (${FACT})
    ), dropped as (
      delete from imported_facts i where ${IS_OLD} and not exists (select from wanted w where ${sameFact("w", "i")})
    )
    insert into imported_facts (${FACT}, value, source)
    select *, ${source}::uuid from (select * from wanted except select ${FACT}, value from imported_facts) fresh
    on conflict (${FACT}) do update set value = excluded.value`);
}

function sameFact(one: string, other: string): Sql {
  return raw(["tenant_id", "account_id", "kind", "item"].map((key) => `${one}.${key} = ${other}.${key}`).join(" and "));
}
