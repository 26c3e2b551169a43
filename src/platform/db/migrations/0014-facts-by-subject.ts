import { Migration } from "@mikro-orm/migrations";

// Most folders on the way up have no grant, and a check need not look for one there. The flag is never taken back, so
// it errs only towards a look-up. A transaction may write either row first, since foreign keys wait for its commit.
const MAY_HAVE_GRANTS = `
alter table resources add may_have_grants boolean not null default true;

create function note_grants() returns trigger language plpgsql
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off set enable_sort = off
as $$
begin
  if tg_table_name = 'resources' then
    -- The order pins the plan to the primary key. The index by member would read all of a workspace's grants.
    new.may_have_grants := (
      select grantee_id from resource_grants
      where tenant_id = new.tenant_id and resource_type = new.type and resource_id = new.id order by grantee_id limit 1
    ) is not null;
  else
    update resources set may_have_grants = true
    where tenant_id = new.tenant_id and type = new.resource_type and id = new.resource_id and not may_have_grants;
  end if;
  return new;
end $$;
create trigger resources_note_grants before insert on resources for each row execute function note_grants();
create trigger resource_grants_note after insert on resource_grants for each row execute function note_grants();
`;

const resourceColumns = (row: string): string =>
  ["type", "id", "visibility", "creator_id", "creator_key_id", "team_level", "may_have_grants"]
    .map((column) => `${row}.${column}`)
    .join(", ");

// What connects the subject s to the resource r, or to an ancestor that r inherits from. See `TieRow`.
const TIES = `
  select json_build_array(tie.kind, tie.level, tie.until, tie.group_id, tie.group_name,
    case when n.inherited then n.type end, case when n.inherited then n.id end)
  from (
    select false as inherited, ${resourceColumns("r")}
    union all
    select true, p.* from resource_ancestors up, lateral (
      select ${resourceColumns("p")} from resources p
      where p.tenant_id = s.tenant_id and p.type = up.ancestor_type and p.id = up.ancestor_id
        and (p.may_have_grants or p.visibility = 'all_team_members' or p.creator_id = s.account_id or s.key_id is not null)
      offset 0
    ) p
    where r.parent_id is not null and up.tenant_id = s.tenant_id and up.type = r.type and up.id = r.id
  ) n, lateral (
    select 'creator' as kind, null as level, null::timestamptz as until, null::uuid as group_id, null as group_name
    where n.creator_id = s.account_id or n.creator_key_id = s.key_id
    union all
    select 'team', n.team_level, null, null, null where n.visibility = 'all_team_members'
    union all
    select 'grant', x.level, x.expires_at, x.group_id, (select name from groups where id = x.group_id)
    from resource_grants x
    where n.may_have_grants and s.role is not null and n.visibility <> 'only_me'
      and x.tenant_id = s.tenant_id and x.resource_type = n.type and x.resource_id = n.id
      and x.grantee_id = any(s.group_ids || s.account_id) and (x.expires_at is null or x.expires_at > at_time)
    union all
    select 'listed', null, null, null, null from api_key_resources l
    where s.key_confined and l.api_key_id = s.key_id and l.resource_type = n.type and l.resource_id = n.id
    offset 0
  ) tie`;

// See `GroupRoleRow`.
const GROUP_ROLES = `
  select json_agg(json_build_array(
    held.key, (select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = held.key), x.id, x.name))
  from groups x, unnest(x.roles) held(key) where x.id = any(g.ids) and x.roles <> '{}'`;

// One row for each subject, which stands for the queries from `first` to `last`.
const subjects = (rare: boolean): string => `
  select q.first, q.last, q.account_id, case when q.by_external_id then q.account_id end as found_account_id,
    case when q.session_id is null or (s.account_id = q.account_id and s.expires_at > at_time) then a.status end as status,
    a.system_role = 'super_admin' as super_admin,
    case when k.id is not null then coalesce(k.last_used_at < used_since, true)
      when s.account_id is not null then coalesce(
        (select seen.last_active_at < active_since from accounts seen where seen.id = s.account_id), true) end as idle,
    k.id as key_id, k.tenant_id as key_tenant_id, k.confined as key_confined,
    case when m.custom_role is null then k.permissions else (
      select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = m.custom_role
    ) end as permissions,
    t.id as tenant_id, t.status = 'archive' as archived, t.owner_only_member_changes as owner_only,
    m.role collate "default" as role, g.ids as group_ids, case when g.ids <> '{}' then (${GROUP_ROLES}) end as group_roles,
    case when s.account_id is not null then t.require_second_factor end as require_second_factor, s.second_factor,
    date_part('epoch', at_time - s.created_at) * 1000 as session_age_ms,
    date_part('epoch', at_time - s.last_used_at) * 1000 as session_idle_ms,
    case when s.account_id is not null then t.sso_required end as sso_required, s.sso_tenant_id, t.requests_per_minute
  from (
    select coalesce(firsts[i], i) as first, coalesce(firsts[i + 1] - 1, i) as last, session_ids[i] as session_id,
      api_key_hashes[i] as api_key_hash, tenant_ids[i] as tenant_id, external_ids[i] is not null as by_external_id,
      case when not ${rare} or external_ids[i] is null then account_ids[i]
        else (select x.id from accounts x where x.external_id = external_ids[i]) end as account_id
    from generate_series(1, cardinality(account_ids)) i offset 0
  ) q
  left join lateral (select a.status, a.system_role from accounts a where a.id = q.account_id offset 0) a on true
  left join lateral (
    select s.account_id, s.expires_at, s.second_factor, s.created_at, s.last_used_at, s.sso_tenant_id from sessions s
    where q.session_id is not null and s.id = q.session_id offset 0
  ) s on true
  left join lateral (
    select k.id, k.tenant_id, k.confined, k.permissions, k.last_used_at from api_keys k
    where ${rare} and q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) ${rare ? "offset 0" : ""}
  ) k on true
  left join lateral (
    select t.id, t.status, t.owner_only_member_changes, t.require_second_factor, t.sso_required, t.requests_per_minute
    from tenants t
    where t.id = coalesce(q.tenant_id, k.tenant_id, s.sso_tenant_id, current_tenant_id(q.account_id)) offset 0
  ) t on true
  left join lateral (
    select m.role, m.custom_role from memberships m where m.tenant_id = t.id and m.account_id = q.account_id
      -- Asked of a small index of its own, so that the primary key still answers without a visit to the table.
      and not (exists (select from memberships where deactivated) and exists (
        select from memberships d where d.deactivated and d.account_id = q.account_id and d.tenant_id = t.id offset 0
      )) offset 0
  ) m on true
  left join lateral (
    -- The first test is made once a query, so an install with no groups looks for none.
    select case when exists (select from groups) then array(
      select up.ancestor_id from group_members own,
        lateral (select ancestor_id from group_ancestors where group_id = own.group_id offset 0) up
      where own.account_id = q.account_id and own.tenant_id = t.id
    ) end as ids offset 0
  ) g on true`;

const answers = (ordinal: string, resource: string, from: string): string => `
  select ${ordinal}, s.found_account_id, s.status, s.super_admin, s.idle, s.key_id, s.key_tenant_id, s.key_confined,
    s.permissions, s.tenant_id, s.archived, s.owner_only, s.role, s.group_roles, ${resource},
    case when ${ordinal} = 1 then current_model(known_digest) end,
    s.require_second_factor, s.second_factor, s.session_age_ms, s.session_idle_ms, s.sso_required, s.sso_tenant_id,
    s.requests_per_minute
  from ${from}
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -i, null, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null, null,
    null, null, null, null, null, null, null
  from generate_series(1, cardinality(service_key_hashes)) i
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = service_key_hashes[i] offset 0) k on true`;

// Setting a plan up costs more than a few look-ups do, so the usual one has no part for external ids, API keys and resources.
const USUAL = answers("s.first", "null::text, null::json", `(${subjects(false)}) s`);
const WHOLE = answers(
  "asked.n",
  `r.visibility, case when r.visibility is not null then array_to_json(array(${TIES})) end`,
  `(${subjects(true)} offset 0) s cross join generate_series(s.first, s.last) asked(n)
  left join lateral (
    select ${resourceColumns("r")}, r.parent_id from resources r
    where r.tenant_id = s.tenant_id and r.type = resource_types[asked.n] and r.id = resource_ids[asked.n] offset 0
  ) r on true`,
);

// The first five arrays describe subjects, and the next two each query's resource. `firsts` has the ordinal of each
// subject's first query, and then one past the last query. If it is empty, each subject has one query.
// The form without `firsts` stays for replicas that started before this migration.
// The settings and each "offset 0" pin the plan to index look-ups, as in `read_facts`.
const CHECK_FACTS = `
create function check_facts(
  account_ids uuid[], external_ids text[], session_ids uuid[], api_key_hashes text[], tenant_ids uuid[],
  resource_types text[], resource_ids text[], firsts integer[], service_key_hashes text[],
  at_time timestamptz, active_since timestamptz, used_since timestamptz, known_digest text
) returns table (
  ordinal integer, found_account_id uuid, account_status text, super_admin boolean, idle boolean,
  key_id uuid, key_tenant_id uuid, key_confined boolean, permissions text[],
  tenant_id uuid, archived boolean, owner_only boolean, role text, group_roles json,
  visibility text, ties json, model json,
  require_second_factor boolean, second_factor boolean, session_age_ms float8, session_idle_ms float8,
  sso_required boolean, sso_tenant_id uuid, requests_per_minute integer
) language plpgsql stable
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off
set enable_memoize = off set jit = off
as $$
#variable_conflict use_column
begin
  -- A standby may lag, and a check must never be stale.
  if pg_is_in_recovery() then raise read_only_sql_transaction; end if;
  if cardinality(external_ids) + cardinality(api_key_hashes) + cardinality(resource_ids) + cardinality(firsts) = 0 then
    return query ${USUAL};
  else
    return query ${WHOLE};
  end if;
end $$;
`;

export class FactsBySubject extends Migration {
  override up(): void {
    this.addSql(MAY_HAVE_GRANTS + CHECK_FACTS);
  }
}
