import { Migration } from "@mikro-orm/migrations";

// A function keeps its plan per server connection, so checks skip planning even behind a pooler that
// has no prepared statements. The settings pin that plan to index look-ups, also while tables are small.
const READ_FACTS = `
create function current_tenant_id(account uuid) returns uuid language sql stable as $$
  select m.tenant_id from memberships m join tenants t on t.id = m.tenant_id
  where m.account_id = account and t.status = 'normal'
  order by m.current desc, m.created_at, m.tenant_id limit 1
$$;

create function read_facts(
  account_ids uuid[], session_ids uuid[], api_key_hashes text[], tenant_ids uuid[],
  resource_types text[], resource_ids text[], service_key_hashes text[],
  at_time timestamptz, active_since timestamptz, used_since timestamptz
) returns table (
  ordinal integer, account_status text, super_admin boolean, idle boolean,
  key_id uuid, key_tenant_id uuid, key_confined boolean, permissions text[],
  tenant_id uuid, archived boolean, owner_only boolean, role text,
  visibility text, is_creator boolean, granted boolean
) language plpgsql stable
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_hashjoin = off
set enable_mergejoin = off set enable_memoize = off set enable_bitmapscan = off set jit = off
as $$
#variable_conflict use_column
begin
  -- A standby may lag, and a check must never be stale.
  if pg_is_in_recovery() then raise read_only_sql_transaction; end if;
  return query
  select q.n::integer,
    case when q.session_id is null or exists (
      select from sessions s where s.id = q.session_id and s.account_id = a.id and s.expires_at > at_time
    ) then a.status end,
    a.system_role = 'super_admin',
    case when k.id is not null then coalesce(k.last_used_at < used_since, true)
      when q.session_id is not null then coalesce(a.last_active_at < active_since, true) end,
    k.id, k.tenant_id, k.confined,
    case when m.custom_role is null then k.permissions else (
      select c.permissions from custom_roles c where c.tenant_id = m.tenant_id and c.key = m.custom_role
    ) end,
    t.id, t.status = 'archive', t.owner_only_member_changes, m.role collate "default",
    r.visibility, r.creator_id = a.id,
    case when r.id is null then null
      when k.confined then exists (
        select from api_key_resources l
        where l.api_key_id = k.id and l.resource_type = r.type and l.resource_id = r.id)
      when r.visibility = 'partial_members' then exists (
        select from resource_grants g
        where g.tenant_id = r.tenant_id and g.resource_type = r.type and g.resource_id = r.id and g.account_id = a.id)
      end
  from unnest(account_ids, session_ids, api_key_hashes, tenant_ids, resource_types, resource_ids)
    with ordinality q(account_id, session_id, api_key_hash, tenant_id, resource_type, resource_id, n)
  left join accounts a on a.id = q.account_id
  left join api_keys k on k.secret_hash = q.api_key_hash and (k.expires_at is null or k.expires_at > at_time)
  left join tenants t on t.id = coalesce(q.tenant_id, k.tenant_id, current_tenant_id(a.id))
  left join memberships m on m.tenant_id = t.id and m.account_id = a.id
  left join resources r on r.tenant_id = t.id and r.type = q.resource_type and r.id = q.resource_id
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -q.n::integer, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null
  from unnest(service_key_hashes) with ordinality q(secret_hash, n)
  left join service_keys k on k.secret_hash = q.secret_hash;
end $$;
`;

export class ReadFacts extends Migration {
  override up(): void {
    this.addSql(READ_FACTS);
  }
}
