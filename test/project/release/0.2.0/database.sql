--
-- PostgreSQL database dump
--


-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: pg_trgm; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;


--
-- Name: check_facts(uuid[], text[], uuid[], text[], uuid[], text[], text[], text[], timestamp with time zone, timestamp with time zone, timestamp with time zone, text); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.check_facts(account_ids uuid[], external_ids text[], session_ids uuid[], api_key_hashes text[], tenant_ids uuid[], resource_types text[], resource_ids text[], service_key_hashes text[], at_time timestamp with time zone, active_since timestamp with time zone, used_since timestamp with time zone, known_digest text) RETURNS TABLE(ordinal integer, found_account_id uuid, account_status text, super_admin boolean, idle boolean, key_id uuid, key_tenant_id uuid, key_confined boolean, permissions text[], tenant_id uuid, archived boolean, owner_only boolean, role text, group_roles json, visibility text, ties json, model json, require_second_factor boolean, second_factor boolean, session_age_ms double precision, session_idle_ms double precision, sso_required boolean, sso_tenant_id uuid, requests_per_minute integer)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET jit TO 'off'
    AS $$
#variable_conflict use_column
begin
  -- A standby may lag, and a check must never be stale.
  if pg_is_in_recovery() then raise read_only_sql_transaction; end if;
  if cardinality(external_ids) + cardinality(api_key_hashes) + cardinality(resource_ids) = 0 then
    return query 
  select q.n::integer, case when q.by_external_id then q.account_id end,
    case when q.session_id is null or (s.account_id = q.account_id and s.expires_at > at_time) then a.status end,
    a.system_role = 'super_admin',
    case when k.id is not null then coalesce(k.last_used_at < used_since, true)
      when s.account_id is not null then coalesce(
        (select seen.last_active_at < active_since from accounts seen where seen.id = s.account_id), true) end,
    k.id, k.tenant_id, k.confined,
    case when m.custom_role is null then k.permissions else (
      select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = m.custom_role
    ) end,
    t.id, t.status = 'archive', t.owner_only_member_changes, m.role collate "default",
    case when g.ids <> '{}' then (
  select json_agg(json_build_array(
    held.key, (select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = held.key), x.id, x.name))
  from groups x, unnest(x.roles) held(key) where x.id = any(g.ids) and x.roles <> '{}') end,
    r.visibility,
    case when false and r.visibility is not null then array_to_json(array(
  select json_build_array(tie.kind, tie.level, tie.until, tie.group_id, tie.group_name, n.type, n.id)
  from (
    select null::text as type, null::text as id, r.visibility, r.creator_id, r.creator_key_id, r.team_level
    union all
    select up.ancestor_type, up.ancestor_id, p.visibility, p.creator_id, p.creator_key_id, p.team_level
    from resource_ancestors up, lateral (
      select p.visibility, p.creator_id, p.creator_key_id, p.team_level from resources p
      where p.tenant_id = t.id and p.type = up.ancestor_type and p.id = up.ancestor_id offset 0
    ) p
    where r.parent_id is not null and up.tenant_id = t.id and up.type = q.resource_type and up.id = q.resource_id
  ) n, lateral (
    select 'creator' as kind, null as level, null::timestamptz as until, null::uuid as group_id, null as group_name
    where n.creator_id = q.account_id or n.creator_key_id = k.id
    union all
    select 'team', n.team_level, null, null, null where n.visibility = 'all_team_members'
    union all
    select 'grant', x.level, x.expires_at, x.group_id, (select name from groups where id = x.group_id)
    from resource_grants x
    where m.role is not null and n.visibility <> 'only_me' and x.tenant_id = t.id
      and x.resource_type = coalesce(n.type, q.resource_type) and x.resource_id = coalesce(n.id, q.resource_id)
      and x.grantee_id = any(g.ids || q.account_id) and (x.expires_at is null or x.expires_at > at_time)
    union all
    select 'listed', null, null, null, null from api_key_resources l
    where k.confined and l.api_key_id = k.id
      and l.resource_type = coalesce(n.type, q.resource_type) and l.resource_id = coalesce(n.id, q.resource_id)
    offset 0
  ) tie)) end,
    case when q.n = 1 then current_model(known_digest) end,
    case when s.account_id is not null then t.require_second_factor end, s.second_factor,
    date_part('epoch', at_time - s.created_at) * 1000, date_part('epoch', at_time - s.last_used_at) * 1000,
    case when s.account_id is not null then t.sso_required end, s.sso_tenant_id,
    t.requests_per_minute
  from (
    select u.session_id, u.api_key_hash, u.tenant_id, u.resource_type, u.resource_id, u.n,
      u.external_id is not null as by_external_id,
      case when not false or u.external_id is null then u.account_id
        else (select x.id from accounts x where x.external_id = u.external_id) end as account_id
    from unnest(account_ids, external_ids, session_ids, api_key_hashes, tenant_ids, resource_types, resource_ids)
      with ordinality u(account_id, external_id, session_id, api_key_hash, tenant_id, resource_type, resource_id, n)
    offset 0
  ) q
  left join lateral (select a.status, a.system_role from accounts a where a.id = q.account_id offset 0) a on true
  left join lateral (
    select s.account_id, s.expires_at, s.second_factor, s.created_at, s.last_used_at, s.sso_tenant_id from sessions s
    where q.session_id is not null and s.id = q.session_id offset 0
  ) s on true
  left join lateral (
    select k.id, k.tenant_id, k.confined, k.permissions, k.last_used_at from api_keys k
    where false and q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) offset 0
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
  ) g on true
  left join lateral (
    select r.visibility, r.creator_id, r.creator_key_id, r.team_level, r.parent_id from resources r
    where false and q.resource_id is not null and r.tenant_id = t.id and r.type = q.resource_type and r.id = q.resource_id offset 0
  ) r on true
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -q.n::integer, null, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null, null,
    null, null, null, null, null, null, null
  from unnest(service_key_hashes) with ordinality q(secret_hash, n)
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = q.secret_hash offset 0) k on true;
  else
    return query 
  select q.n::integer, case when q.by_external_id then q.account_id end,
    case when q.session_id is null or (s.account_id = q.account_id and s.expires_at > at_time) then a.status end,
    a.system_role = 'super_admin',
    case when k.id is not null then coalesce(k.last_used_at < used_since, true)
      when s.account_id is not null then coalesce(
        (select seen.last_active_at < active_since from accounts seen where seen.id = s.account_id), true) end,
    k.id, k.tenant_id, k.confined,
    case when m.custom_role is null then k.permissions else (
      select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = m.custom_role
    ) end,
    t.id, t.status = 'archive', t.owner_only_member_changes, m.role collate "default",
    case when g.ids <> '{}' then (
  select json_agg(json_build_array(
    held.key, (select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = held.key), x.id, x.name))
  from groups x, unnest(x.roles) held(key) where x.id = any(g.ids) and x.roles <> '{}') end,
    r.visibility,
    case when true and r.visibility is not null then array_to_json(array(
  select json_build_array(tie.kind, tie.level, tie.until, tie.group_id, tie.group_name, n.type, n.id)
  from (
    select null::text as type, null::text as id, r.visibility, r.creator_id, r.creator_key_id, r.team_level
    union all
    select up.ancestor_type, up.ancestor_id, p.visibility, p.creator_id, p.creator_key_id, p.team_level
    from resource_ancestors up, lateral (
      select p.visibility, p.creator_id, p.creator_key_id, p.team_level from resources p
      where p.tenant_id = t.id and p.type = up.ancestor_type and p.id = up.ancestor_id offset 0
    ) p
    where r.parent_id is not null and up.tenant_id = t.id and up.type = q.resource_type and up.id = q.resource_id
  ) n, lateral (
    select 'creator' as kind, null as level, null::timestamptz as until, null::uuid as group_id, null as group_name
    where n.creator_id = q.account_id or n.creator_key_id = k.id
    union all
    select 'team', n.team_level, null, null, null where n.visibility = 'all_team_members'
    union all
    select 'grant', x.level, x.expires_at, x.group_id, (select name from groups where id = x.group_id)
    from resource_grants x
    where m.role is not null and n.visibility <> 'only_me' and x.tenant_id = t.id
      and x.resource_type = coalesce(n.type, q.resource_type) and x.resource_id = coalesce(n.id, q.resource_id)
      and x.grantee_id = any(g.ids || q.account_id) and (x.expires_at is null or x.expires_at > at_time)
    union all
    select 'listed', null, null, null, null from api_key_resources l
    where k.confined and l.api_key_id = k.id
      and l.resource_type = coalesce(n.type, q.resource_type) and l.resource_id = coalesce(n.id, q.resource_id)
    offset 0
  ) tie)) end,
    case when q.n = 1 then current_model(known_digest) end,
    case when s.account_id is not null then t.require_second_factor end, s.second_factor,
    date_part('epoch', at_time - s.created_at) * 1000, date_part('epoch', at_time - s.last_used_at) * 1000,
    case when s.account_id is not null then t.sso_required end, s.sso_tenant_id,
    t.requests_per_minute
  from (
    select u.session_id, u.api_key_hash, u.tenant_id, u.resource_type, u.resource_id, u.n,
      u.external_id is not null as by_external_id,
      case when not true or u.external_id is null then u.account_id
        else (select x.id from accounts x where x.external_id = u.external_id) end as account_id
    from unnest(account_ids, external_ids, session_ids, api_key_hashes, tenant_ids, resource_types, resource_ids)
      with ordinality u(account_id, external_id, session_id, api_key_hash, tenant_id, resource_type, resource_id, n)
    offset 0
  ) q
  left join lateral (select a.status, a.system_role from accounts a where a.id = q.account_id offset 0) a on true
  left join lateral (
    select s.account_id, s.expires_at, s.second_factor, s.created_at, s.last_used_at, s.sso_tenant_id from sessions s
    where q.session_id is not null and s.id = q.session_id offset 0
  ) s on true
  left join lateral (
    select k.id, k.tenant_id, k.confined, k.permissions, k.last_used_at from api_keys k
    where true and q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) offset 0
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
  ) g on true
  left join lateral (
    select r.visibility, r.creator_id, r.creator_key_id, r.team_level, r.parent_id from resources r
    where true and q.resource_id is not null and r.tenant_id = t.id and r.type = q.resource_type and r.id = q.resource_id offset 0
  ) r on true
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -q.n::integer, null, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null, null,
    null, null, null, null, null, null, null
  from unnest(service_key_hashes) with ordinality q(secret_hash, n)
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = q.secret_hash offset 0) k on true;
  end if;
end $$;


--
-- Name: check_facts(uuid[], text[], uuid[], text[], uuid[], text[], text[], integer[], text[], timestamp with time zone, timestamp with time zone, timestamp with time zone, text); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.check_facts(account_ids uuid[], external_ids text[], session_ids uuid[], api_key_hashes text[], tenant_ids uuid[], resource_types text[], resource_ids text[], firsts integer[], service_key_hashes text[], at_time timestamp with time zone, active_since timestamp with time zone, used_since timestamp with time zone, known_digest text) RETURNS TABLE(ordinal integer, found_account_id uuid, account_status text, super_admin boolean, idle boolean, key_id uuid, key_tenant_id uuid, key_confined boolean, permissions text[], tenant_id uuid, archived boolean, owner_only boolean, role text, group_roles json, visibility text, ties json, model json, require_second_factor boolean, second_factor boolean, session_age_ms double precision, session_idle_ms double precision, sso_required boolean, sso_tenant_id uuid, requests_per_minute integer)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET jit TO 'off'
    AS $$
#variable_conflict use_column
begin
  -- A standby may lag, and a check must never be stale.
  if pg_is_in_recovery() then raise read_only_sql_transaction; end if;
  if cardinality(external_ids) + cardinality(api_key_hashes) + cardinality(resource_ids) + cardinality(firsts) = 0 then
    return query 
  select s.first, s.found_account_id, s.status, s.super_admin, s.idle, s.key_id, s.key_tenant_id, s.key_confined,
    s.permissions, s.tenant_id, s.archived, s.owner_only, s.role, s.group_roles, null::text, null::json,
    case when s.first = 1 then current_model(known_digest) end,
    s.require_second_factor, s.second_factor, s.session_age_ms, s.session_idle_ms, s.sso_required, s.sso_tenant_id,
    s.requests_per_minute
  from (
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
    m.role collate "default" as role, g.ids as group_ids, case when g.ids <> '{}' then (
  select json_agg(json_build_array(
    held.key, (select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = held.key), x.id, x.name))
  from groups x, unnest(x.roles) held(key) where x.id = any(g.ids) and x.roles <> '{}') end as group_roles,
    case when s.account_id is not null then t.require_second_factor end as require_second_factor, s.second_factor,
    date_part('epoch', at_time - s.created_at) * 1000 as session_age_ms,
    date_part('epoch', at_time - s.last_used_at) * 1000 as session_idle_ms,
    case when s.account_id is not null then t.sso_required end as sso_required, s.sso_tenant_id, t.requests_per_minute
  from (
    select coalesce(firsts[i], i) as first, coalesce(firsts[i + 1] - 1, i) as last, session_ids[i] as session_id,
      api_key_hashes[i] as api_key_hash, tenant_ids[i] as tenant_id, external_ids[i] is not null as by_external_id,
      case when not false or external_ids[i] is null then account_ids[i]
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
    where false and q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) 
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
  ) g on true) s
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -i, null, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null, null,
    null, null, null, null, null, null, null
  from generate_series(1, cardinality(service_key_hashes)) i
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = service_key_hashes[i] offset 0) k on true;
  else
    return query 
  select asked.n, s.found_account_id, s.status, s.super_admin, s.idle, s.key_id, s.key_tenant_id, s.key_confined,
    s.permissions, s.tenant_id, s.archived, s.owner_only, s.role, s.group_roles, r.visibility, case when r.visibility is not null then array_to_json(array(
  select json_build_array(tie.kind, tie.level, tie.until, tie.group_id, tie.group_name,
    case when n.inherited then n.type end, case when n.inherited then n.id end)
  from (
    select false as inherited, r.type, r.id, r.visibility, r.creator_id, r.creator_key_id, r.team_level, r.may_have_grants
    union all
    select true, p.* from resource_ancestors up, lateral (
      select p.type, p.id, p.visibility, p.creator_id, p.creator_key_id, p.team_level, p.may_have_grants from resources p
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
  ) tie)) end,
    case when asked.n = 1 then current_model(known_digest) end,
    s.require_second_factor, s.second_factor, s.session_age_ms, s.session_idle_ms, s.sso_required, s.sso_tenant_id,
    s.requests_per_minute
  from (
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
    m.role collate "default" as role, g.ids as group_ids, case when g.ids <> '{}' then (
  select json_agg(json_build_array(
    held.key, (select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = held.key), x.id, x.name))
  from groups x, unnest(x.roles) held(key) where x.id = any(g.ids) and x.roles <> '{}') end as group_roles,
    case when s.account_id is not null then t.require_second_factor end as require_second_factor, s.second_factor,
    date_part('epoch', at_time - s.created_at) * 1000 as session_age_ms,
    date_part('epoch', at_time - s.last_used_at) * 1000 as session_idle_ms,
    case when s.account_id is not null then t.sso_required end as sso_required, s.sso_tenant_id, t.requests_per_minute
  from (
    select coalesce(firsts[i], i) as first, coalesce(firsts[i + 1] - 1, i) as last, session_ids[i] as session_id,
      api_key_hashes[i] as api_key_hash, tenant_ids[i] as tenant_id, external_ids[i] is not null as by_external_id,
      case when not true or external_ids[i] is null then account_ids[i]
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
    where true and q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) offset 0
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
  ) g on true offset 0) s cross join generate_series(s.first, s.last) asked(n)
  left join lateral (
    select r.type, r.id, r.visibility, r.creator_id, r.creator_key_id, r.team_level, r.may_have_grants, r.parent_id from resources r
    where r.tenant_id = s.tenant_id and r.type = resource_types[asked.n] and r.id = resource_ids[asked.n] offset 0
  ) r on true
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -i, null, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null, null,
    null, null, null, null, null, null, null
  from generate_series(1, cardinality(service_key_hashes)) i
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = service_key_hashes[i] offset 0) k on true;
  end if;
end $$;


--
-- Name: current_model(text); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.current_model(known_digest text) RETURNS json
    LANGUAGE plpgsql STABLE
    AS $$
begin
  return (
    select json_build_object('digest', digest, 'definition', case when digest <> known_digest then definition end)
    from models order by version desc limit 1);
end $$;


--
-- Name: current_tenant_id(uuid); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.current_tenant_id(account uuid) RETURNS uuid
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'on'
    AS $$
begin
  return (
    select m.tenant_id from memberships m
    where m.account_id = account and not m.deactivated and (select status from tenants where id = m.tenant_id) = 'normal'
    order by m.current desc, m.created_at, m.tenant_id limit 1);
end $$;


--
-- Name: erase_external_id(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.erase_external_id() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  new.external_id := null;
  return new;
end $$;


--
-- Name: keep_resource_ancestors(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.keep_resource_ancestors() RETURNS trigger
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET jit TO 'off'
    AS $$
begin
  if tg_op = 'DELETE' then
    delete from resource_ancestors where tenant_id = old.tenant_id and type = old.type and id = old.id;
    return null;
  end if;
  if tg_op = 'UPDATE' and (old.parent_id is not null and old.inherit and old.visibility <> 'only_me') then
    -- The resource and its heirs lose all that lies beyond it.
    delete from resource_ancestors where ctid = any(array(
      select beyond.ctid from (
        select old.type, old.id, 0 as distance
        union all
        select type, id, distance from resource_ancestors
        where tenant_id = old.tenant_id and ancestor_type = old.type and ancestor_id = old.id
      ) heir, lateral (
        select ctid from resource_ancestors
        where tenant_id = old.tenant_id and type = heir.type and id = heir.id and distance > heir.distance offset 0
      ) beyond));
  end if;
  if (new.parent_id is not null and new.inherit and new.visibility <> 'only_me') then
    insert into resource_ancestors (tenant_id, type, id, distance, ancestor_type, ancestor_id)
    select new.tenant_id, heir.type, heir.id, heir.distance + 1 + above.distance, above.type, above.id
    from (
      select new.type, new.id, 0 as distance
      union all
      select type, id, distance from resource_ancestors
      where tenant_id = new.tenant_id and ancestor_type = new.type and ancestor_id = new.id
    ) heir, (
      select new.parent_type as type, new.parent_id as id, 0 as distance
      union all
      select ancestor_type, ancestor_id, distance from resource_ancestors
      where tenant_id = new.tenant_id and type = new.parent_type and id = new.parent_id
    ) above;
  end if;
  return null;
end $$;


--
-- Name: note_custom_role(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.note_custom_role() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  new.custom_role := (select key from custom_roles where tenant_id = new.tenant_id and key = new.role);
  return new;
end $$;


--
-- Name: note_grants(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.note_grants() RETURNS trigger
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_sort TO 'off'
    AS $$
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


--
-- Name: read_facts(uuid[], uuid[], text[], uuid[], text[], text[], text[], timestamp with time zone, timestamp with time zone, timestamp with time zone); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.read_facts(uuid[], uuid[], text[], uuid[], text[], text[], text[], timestamp with time zone, timestamp with time zone, timestamp with time zone) RETURNS TABLE(ordinal integer, account_status text, super_admin boolean, idle boolean, key_id uuid, key_tenant_id uuid, key_confined boolean, permissions text[], tenant_id uuid, archived boolean, owner_only boolean, role text, visibility text, is_creator boolean, granted boolean)
    LANGUAGE plpgsql STABLE
    AS $_$
begin
  if exists (select from retired_releases where version = '0.1.0') then
    raise cannot_connect_now using message = 'this database holds rules that release 0.1.0 cannot apply; upgrade the replica';
  end if;
  return query select * from read_facts_0_1_0($1, $2, $3, $4, $5, $6, $7, $8, $9, $10);
end $_$;


--
-- Name: read_facts_0_1_0(uuid[], uuid[], text[], uuid[], text[], text[], text[], timestamp with time zone, timestamp with time zone, timestamp with time zone); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.read_facts_0_1_0(account_ids uuid[], session_ids uuid[], api_key_hashes text[], tenant_ids uuid[], resource_types text[], resource_ids text[], service_key_hashes text[], at_time timestamp with time zone, active_since timestamp with time zone, used_since timestamp with time zone) RETURNS TABLE(ordinal integer, account_status text, super_admin boolean, idle boolean, key_id uuid, key_tenant_id uuid, key_confined boolean, permissions text[], tenant_id uuid, archived boolean, owner_only boolean, role text, visibility text, is_creator boolean, granted boolean)
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    SET enable_memoize TO 'off'
    SET jit TO 'off'
    AS $$
#variable_conflict use_column
begin
  -- A standby may lag, and a check must never be stale.
  if pg_is_in_recovery() then raise read_only_sql_transaction; end if;
  return query
  select q.n::integer,
    case when q.session_id is null or (s.account_id = q.account_id and s.expires_at > at_time) then a.status end,
    a.system_role = 'super_admin',
    case when k.id is not null then coalesce(k.last_used_at < used_since, true)
      when s.account_id is not null then coalesce(
        (select seen.last_active_at < active_since from accounts seen where seen.id = s.account_id), true) end,
    k.id, k.tenant_id, k.confined,
    case when m.custom_role is null then k.permissions else (
      select c.permissions from custom_roles c where c.tenant_id = t.id and c.key = m.custom_role
    ) end,
    t.id, t.status = 'archive', t.owner_only_member_changes, m.role collate "default",
    r.visibility, r.creator_id = q.account_id,
    case when r.visibility is null then null
      when k.confined then exists (
        select from api_key_resources l where l.api_key_id = k.id and l.tenant_id = t.id
          and l.resource_type = q.resource_type and l.resource_id = q.resource_id offset 0)
      when r.visibility = 'partial_members' then exists (
        select from resource_grants g where g.tenant_id = t.id and g.resource_type = q.resource_type
          and g.resource_id = q.resource_id and g.account_id = q.account_id offset 0)
      end
  from unnest(account_ids, session_ids, api_key_hashes, tenant_ids, resource_types, resource_ids)
    with ordinality q(account_id, session_id, api_key_hash, tenant_id, resource_type, resource_id, n)
  left join lateral (select a.status, a.system_role from accounts a where a.id = q.account_id offset 0) a on true
  left join lateral (
    select s.account_id, s.expires_at from sessions s where q.session_id is not null and s.id = q.session_id offset 0
  ) s on true
  left join lateral (
    select k.id, k.tenant_id, k.confined, k.permissions, k.last_used_at from api_keys k
    where q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) offset 0
  ) k on true
  left join lateral (
    select t.id, t.status, t.owner_only_member_changes from tenants t
    where t.id = coalesce(q.tenant_id, k.tenant_id, current_tenant_id(q.account_id)) offset 0
  ) t on true
  left join lateral (
    select m.role, m.custom_role from memberships m where m.tenant_id = t.id and m.account_id = q.account_id offset 0
  ) m on true
  left join lateral (
    select r.visibility, r.creator_id from resources r
    where q.resource_id is not null and r.tenant_id = t.id and r.type = q.resource_type and r.id = q.resource_id offset 0
  ) r on true
  union all
  -- The callers' service keys ride along, under negative ordinals.
  select -q.n::integer, null, null, null, k.id, null, null, k.scopes, null, null, null, null, null, null, null
  from unnest(service_key_hashes) with ordinality q(secret_hash, n)
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = q.secret_hash offset 0) k on true;
end $$;


--
-- Name: require_owner(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.require_owner() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
declare
  tenant uuid;
begin
  if tg_table_name = 'tenants' then tenant := new.id; else tenant := old.tenant_id; end if;
  if not exists (select from memberships where tenant_id = tenant and role = 'owner')
    and exists (select from tenants where id = tenant) then
    raise check_violation using message = format('workspace %s has no owner', tenant);
  end if;
  return null;
end $$;


--
-- Name: require_second_factor(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.require_second_factor() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  if exists (select from sessions s join accounts a on a.id = s.account_id
    where s.id = new.session_id and a.has_second_factor and not s.second_factor) then
    raise operator_intervention using message = 'the account has a second factor, and the session has not shown it';
  end if;
  return null;
end $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: accounts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.accounts (
    id uuid NOT NULL,
    email text COLLATE pg_catalog."C",
    name text NOT NULL,
    password_hash text,
    avatar text DEFAULT ''::text NOT NULL,
    language text DEFAULT ''::text NOT NULL,
    theme text DEFAULT 'system'::text NOT NULL,
    time_zone text DEFAULT ''::text NOT NULL,
    status text NOT NULL,
    system_role text DEFAULT 'normal'::text NOT NULL,
    last_login_at timestamp(3) with time zone,
    last_login_ip text DEFAULT ''::text NOT NULL,
    last_active_at timestamp(3) with time zone,
    initialized_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    external_id text COLLATE pg_catalog."C",
    has_second_factor boolean DEFAULT false NOT NULL,
    CONSTRAINT accounts_check CHECK (((email IS NULL) = (status = 'closed'::text))),
    CONSTRAINT accounts_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'uninitialized'::text, 'active'::text, 'banned'::text, 'closed'::text]))),
    CONSTRAINT accounts_system_role_check CHECK ((system_role = ANY (ARRAY['normal'::text, 'workspace_admin'::text, 'super_admin'::text]))),
    CONSTRAINT accounts_theme_check CHECK ((theme = ANY (ARRAY['light'::text, 'dark'::text, 'system'::text])))
);


--
-- Name: api_key_resources; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.api_key_resources (
    api_key_id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    resource_type text NOT NULL COLLATE pg_catalog."C",
    resource_id text NOT NULL COLLATE pg_catalog."C",
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: api_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.api_keys (
    id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    name text NOT NULL,
    permissions text[] NOT NULL,
    confined boolean NOT NULL,
    secret_hash text NOT NULL COLLATE pg_catalog."C",
    secret_hint text NOT NULL,
    creator_id uuid,
    expires_at timestamp(3) with time zone,
    last_used_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: awaited_group_members; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.awaited_group_members (
    group_id uuid NOT NULL,
    user_id uuid NOT NULL
);


--
-- Name: challenges; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.challenges (
    token_hash text NOT NULL COLLATE pg_catalog."C",
    purpose text NOT NULL,
    step integer NOT NULL,
    email text NOT NULL COLLATE pg_catalog."C",
    account_id uuid,
    tenant_id uuid,
    new_email text COLLATE pg_catalog."C",
    code_hash text,
    expires_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: custom_roles; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.custom_roles (
    tenant_id uuid NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    permissions text[] NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: devices; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.devices (
    token_hash text NOT NULL COLLATE pg_catalog."C",
    account_id uuid NOT NULL,
    expires_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: directory_users; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.directory_users (
    id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    "position" integer NOT NULL,
    account_id uuid,
    user_name_key text NOT NULL COLLATE pg_catalog."C",
    external_id text COLLATE pg_catalog."C",
    email text NOT NULL COLLATE pg_catalog."C",
    active boolean NOT NULL,
    profile jsonb NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: domains; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.domains (
    tenant_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    challenge text NOT NULL,
    verified_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: event_feed; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.event_feed (
    id integer NOT NULL,
    last_position bigint NOT NULL,
    pruned_position bigint NOT NULL,
    CONSTRAINT event_feed_id_check CHECK ((id = 1))
);


--
-- Name: events; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.events (
    id uuid NOT NULL,
    sequence bigint NOT NULL,
    "position" bigint,
    type text NOT NULL,
    tenant_id uuid,
    actor_type text NOT NULL,
    actor_id uuid,
    target_type text NOT NULL,
    target_id text NOT NULL,
    before jsonb,
    after jsonb,
    ip text NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: events_sequence_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.events ALTER COLUMN sequence ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.events_sequence_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: factor_flows; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.factor_flows (
    id uuid NOT NULL,
    key_hash text NOT NULL COLLATE pg_catalog."C",
    account_id uuid,
    sealed_details text NOT NULL,
    expires_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: group_ancestors; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.group_ancestors (
    group_id uuid NOT NULL,
    ancestor_id uuid NOT NULL
);


--
-- Name: group_children; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.group_children (
    tenant_id uuid NOT NULL,
    group_id uuid NOT NULL,
    child_id uuid NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT group_children_check CHECK ((child_id <> group_id))
);


--
-- Name: group_members; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.group_members (
    tenant_id uuid NOT NULL,
    group_id uuid NOT NULL,
    account_id uuid NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: groups; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.groups (
    id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    name text NOT NULL,
    roles text[] NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    directory_id text COLLATE pg_catalog."C",
    CONSTRAINT groups_roles_check CHECK (('owner'::text <> ALL (roles)))
);


--
-- Name: identities; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.identities (
    id uuid NOT NULL,
    account_id uuid NOT NULL,
    provider text NOT NULL,
    open_id text NOT NULL,
    sealed_token text,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: imported_facts; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.imported_facts (
    account_id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    item text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C",
    source uuid NOT NULL
);


--
-- Name: imported_tenants; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.imported_tenants (
    id uuid NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: installation; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.installation (
    id integer NOT NULL,
    setup_at timestamp(3) with time zone,
    sealed_hash_key text NOT NULL,
    secret_key_ids text[] NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    strict_defaults boolean DEFAULT true NOT NULL,
    CONSTRAINT installation_id_check CHECK ((id = 1))
);


--
-- Name: invitations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.invitations (
    id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    email text NOT NULL COLLATE pg_catalog."C",
    role text NOT NULL COLLATE pg_catalog."C",
    inviter_id uuid NOT NULL,
    status text DEFAULT 'open'::text NOT NULL,
    token_hash text NOT NULL COLLATE pg_catalog."C",
    expires_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT invitations_role_check CHECK ((role <> 'owner'::text)),
    CONSTRAINT invitations_status_check CHECK ((status = ANY (ARRAY['open'::text, 'accepted'::text, 'revoked'::text])))
);


--
-- Name: memberships; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.memberships (
    tenant_id uuid NOT NULL,
    account_id uuid NOT NULL,
    role text NOT NULL COLLATE pg_catalog."C",
    custom_role text COLLATE pg_catalog."C",
    current boolean DEFAULT false NOT NULL,
    invited_by uuid,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    deactivated boolean DEFAULT false NOT NULL
);


--
-- Name: migrations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.migrations (
    id integer NOT NULL,
    name character varying(255),
    executed_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP
);


--
-- Name: migrations_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

CREATE SEQUENCE public.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: migrations_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: -
--

ALTER SEQUENCE public.migrations_id_seq OWNED BY public.migrations.id;


--
-- Name: models; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.models (
    version integer NOT NULL,
    digest text NOT NULL,
    source text NOT NULL,
    definition json NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT models_version_check CHECK ((version > 0))
);


--
-- Name: oauth_flows; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.oauth_flows (
    id uuid NOT NULL,
    provider text NOT NULL,
    state_hash text NOT NULL COLLATE pg_catalog."C",
    token_hash text NOT NULL COLLATE pg_catalog."C",
    code_hash text,
    session_id uuid,
    return_url text NOT NULL,
    sealed_details text NOT NULL,
    expires_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: outbox; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.outbox (
    id uuid NOT NULL,
    sealed_mail text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    next_attempt_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: rate_limits; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rate_limits (
    key character varying(255) NOT NULL,
    points integer DEFAULT 0 NOT NULL,
    expire bigint
);


--
-- Name: recovery_codes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.recovery_codes (
    account_id uuid NOT NULL,
    code_hash text NOT NULL COLLATE pg_catalog."C",
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: refresh_tokens; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.refresh_tokens (
    token_hash text NOT NULL COLLATE pg_catalog."C",
    session_id uuid NOT NULL,
    successor_salt text NOT NULL,
    used_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: resource_ancestors; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.resource_ancestors (
    tenant_id uuid NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    distance smallint NOT NULL,
    ancestor_type text NOT NULL COLLATE pg_catalog."C",
    ancestor_id text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: resource_grants; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.resource_grants (
    tenant_id uuid NOT NULL,
    resource_type text NOT NULL COLLATE pg_catalog."C",
    resource_id text NOT NULL COLLATE pg_catalog."C",
    account_id uuid,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    group_id uuid,
    level text,
    expires_at timestamp(3) with time zone,
    grantee_id uuid GENERATED ALWAYS AS (COALESCE(account_id, group_id)) STORED NOT NULL,
    CONSTRAINT resource_grants_one_grantee CHECK ((num_nonnulls(account_id, group_id) = 1))
);


--
-- Name: resources; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.resources (
    tenant_id uuid NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    creator_id uuid,
    visibility text NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    creator_key_id uuid,
    parent_type text COLLATE pg_catalog."C",
    parent_id text COLLATE pg_catalog."C",
    inherit boolean DEFAULT true NOT NULL,
    team_level text,
    may_have_grants boolean DEFAULT true NOT NULL,
    CONSTRAINT resources_one_creator CHECK ((num_nonnulls(creator_id, creator_key_id) = 1)),
    CONSTRAINT resources_visibility_check CHECK ((visibility = ANY (ARRAY['only_me'::text, 'partial_members'::text, 'all_team_members'::text]))),
    CONSTRAINT resources_whole_parent CHECK (((parent_type IS NULL) = (parent_id IS NULL)))
);


--
-- Name: retired_releases; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.retired_releases (
    version text NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: scim_tokens; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.scim_tokens (
    id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    name text NOT NULL,
    default_role text NOT NULL COLLATE pg_catalog."C",
    secret_hash text NOT NULL COLLATE pg_catalog."C",
    secret_hint text NOT NULL,
    last_used_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT scim_tokens_default_role_check CHECK ((default_role <> 'owner'::text))
);


--
-- Name: second_factors; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.second_factors (
    id uuid NOT NULL,
    account_id uuid NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    sealed_secret text,
    credential_id text COLLATE pg_catalog."C",
    public_key text,
    counter bigint NOT NULL,
    last_used_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT second_factors_check CHECK (((kind = 'totp'::text) = (sealed_secret IS NOT NULL))),
    CONSTRAINT second_factors_check1 CHECK (((kind = 'passkey'::text) = ((credential_id IS NOT NULL) AND (public_key IS NOT NULL)))),
    CONSTRAINT second_factors_kind_check CHECK ((kind = ANY (ARRAY['totp'::text, 'passkey'::text])))
);


--
-- Name: service_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.service_keys (
    id uuid NOT NULL,
    name text NOT NULL,
    scopes text[] NOT NULL,
    secret_hash text NOT NULL COLLATE pg_catalog."C",
    secret_hint text NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: sessions; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sessions (
    id uuid NOT NULL,
    account_id uuid NOT NULL,
    ip text NOT NULL,
    user_agent text NOT NULL,
    remember_me boolean NOT NULL,
    expires_at timestamp(3) with time zone NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    second_factor boolean DEFAULT false NOT NULL,
    proved_at timestamp(3) with time zone,
    last_used_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    sso_tenant_id uuid
);


--
-- Name: signing_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.signing_keys (
    id uuid NOT NULL,
    public_jwk jsonb NOT NULL,
    sealed_private_key text NOT NULL,
    retired_at timestamp(3) with time zone,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: signup_codes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.signup_codes (
    id uuid NOT NULL,
    batch text NOT NULL,
    code_hash text NOT NULL COLLATE pg_catalog."C",
    code_hint text NOT NULL,
    status text DEFAULT 'unused'::text NOT NULL,
    used_at timestamp(3) with time zone,
    used_by_account_id uuid,
    used_by_tenant_id uuid,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT signup_codes_check CHECK (((status = 'used'::text) OR ((used_at IS NULL) AND (used_by_account_id IS NULL)))),
    CONSTRAINT signup_codes_status_check CHECK ((status = ANY (ARRAY['unused'::text, 'used'::text, 'deprecated'::text])))
);


--
-- Name: sso_connections; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sso_connections (
    id uuid NOT NULL,
    tenant_id uuid NOT NULL,
    name text NOT NULL,
    protocol text NOT NULL,
    enabled boolean NOT NULL,
    issuer text NOT NULL,
    client_id text NOT NULL,
    sealed_client_secret text,
    metadata_url text NOT NULL,
    sign_in_url text NOT NULL,
    certificates text[] NOT NULL,
    email_attribute text NOT NULL,
    auto_join boolean NOT NULL,
    default_role text NOT NULL COLLATE pg_catalog."C",
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT sso_connections_check CHECK (((issuer <> ''::text) OR (NOT enabled))),
    CONSTRAINT sso_connections_default_role_check CHECK ((default_role <> 'owner'::text)),
    CONSTRAINT sso_connections_protocol_check CHECK ((protocol = ANY (ARRAY['oidc'::text, 'saml'::text])))
);


--
-- Name: sso_identities; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.sso_identities (
    connection_id uuid NOT NULL,
    subject text NOT NULL COLLATE pg_catalog."C",
    tenant_id uuid NOT NULL,
    account_id uuid NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL
);


--
-- Name: tenant_keys; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tenant_keys (
    tenant_id uuid NOT NULL,
    version integer NOT NULL,
    public_key text NOT NULL,
    sealed_private_key text NOT NULL,
    from_dify boolean DEFAULT false NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT tenant_keys_version_check CHECK ((version > 0))
);


--
-- Name: tenants; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.tenants (
    id uuid NOT NULL,
    name text NOT NULL,
    status text DEFAULT 'normal'::text NOT NULL,
    plan text DEFAULT 'basic'::text NOT NULL,
    member_limit integer,
    custom_config jsonb DEFAULT '{}'::jsonb NOT NULL,
    invitations_allowed boolean DEFAULT true NOT NULL,
    ownership_transfer_allowed boolean DEFAULT true NOT NULL,
    owner_only_member_changes boolean DEFAULT false NOT NULL,
    public_key text,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    external_id text COLLATE pg_catalog."C",
    require_second_factor boolean DEFAULT false NOT NULL,
    requests_per_minute integer,
    sso_allowed boolean DEFAULT true NOT NULL,
    scim_allowed boolean DEFAULT true NOT NULL,
    sso_required boolean DEFAULT false NOT NULL,
    CONSTRAINT tenants_custom_config_check CHECK ((jsonb_typeof(custom_config) = 'object'::text)),
    CONSTRAINT tenants_member_limit_check CHECK ((member_limit > 0)),
    CONSTRAINT tenants_name_check CHECK (((char_length(name) >= 1) AND (char_length(name) <= 255))),
    CONSTRAINT tenants_requests_per_minute_check CHECK ((requests_per_minute > 0)),
    CONSTRAINT tenants_status_check CHECK ((status = ANY (ARRAY['normal'::text, 'archive'::text])))
);


--
-- Name: webhook_deliveries; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.webhook_deliveries (
    webhook_id uuid NOT NULL,
    event_id uuid NOT NULL,
    status text DEFAULT 'pending'::text NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    next_attempt_at timestamp(3) with time zone NOT NULL,
    attempts jsonb DEFAULT '[]'::jsonb NOT NULL,
    CONSTRAINT webhook_deliveries_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'delivered'::text, 'failed'::text])))
);


--
-- Name: webhooks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.webhooks (
    id uuid NOT NULL,
    url text NOT NULL,
    types text[] NOT NULL,
    tenant_id uuid,
    description text NOT NULL,
    status text NOT NULL,
    failing_since timestamp(3) with time zone,
    sealed_secret text NOT NULL,
    sealed_previous_secret text,
    previous_secret_expires_at timestamp(3) with time zone,
    queued_position bigint NOT NULL,
    created_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    updated_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    CONSTRAINT webhooks_status_check CHECK ((status = ANY (ARRAY['enabled'::text, 'disabled'::text, 'gone'::text, 'unreachable'::text])))
);


--
-- Name: migrations id; Type: DEFAULT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.migrations ALTER COLUMN id SET DEFAULT nextval('public.migrations_id_seq'::regclass);


--
-- Data for Name: accounts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.accounts VALUES
	('01a2aaf5-a9ba-731b-8790-a8771b29553c', 'owner@example.com', 'Zoë 张', '$argon2id$v=19$m=19456,t=2,p=1$MloTmkgxLmqYSQ0gUVqCdw$cfcPESzr+aVqfclQbKqA7xjJhujsEMl++R2cKQj8F0Y', '', '', 'system', '', 'active', 'super_admin', '2026-12-25 02:09:16.215+00', '127.0.0.1', '2026-12-25 02:09:16.215+00', '2026-12-25 02:09:16.215+00', '2026-12-25 02:09:16.218+00', '2026-12-25 02:09:16.243+00', NULL, false),
	('01a2aaf5-aba3-71ca-8584-46b51553d224', 'admin@example.com', 'admin', '$argon2id$v=19$m=19456,t=2,p=1$6wtnKqpfBXvc0quNJLoRjg$TXtU6hOdwk0ce6mGEjkhjGAKyaC7KL4mKlJJY4jlBWY', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:16.695+00', '127.0.0.1', '2026-12-25 02:09:16.695+00', '2026-12-25 02:09:16.695+00', '2026-12-25 02:09:16.707+00', '2026-12-25 02:09:16.726+00', NULL, false),
	('01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'editor@example.com', 'editor', '$argon2id$v=19$m=19456,t=2,p=1$JE35BtHLBap3U7i4PqVZ4Q$DoWLiGSB9tSIDgLt3JoUMTcOCEtFc7Zfww128aiyJco', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:16.928+00', '127.0.0.1', '2026-12-25 02:09:16.928+00', '2026-12-25 02:09:16.928+00', '2026-12-25 02:09:16.939+00', '2026-12-25 02:09:16.955+00', NULL, false),
	('01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', 'normal@example.com', 'normal', '$argon2id$v=19$m=19456,t=2,p=1$YJqMUrAd9jpH8d6QOZCf0w$vEf6EZLBo0yaNxARyWwMLcHo9MObi5u3xZntA8q4xZM', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:17.171+00', '127.0.0.1', '2026-12-25 02:09:17.171+00', '2026-12-25 02:09:17.171+00', '2026-12-25 02:09:17.183+00', '2026-12-25 02:09:17.197+00', NULL, false),
	('01a2aaf5-ae97-767c-9467-1f53c539ca6f', 'dataset_operator@example.com', 'dataset_operator', '$argon2id$v=19$m=19456,t=2,p=1$vQRCyLjL3ocM3y0Yt2hwWQ$FeV2W/P/ZPSsRHV1sM72DXxAXzlgBmoJAFtOtTKSvgQ', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:17.455+00', '127.0.0.1', '2026-12-25 02:09:17.455+00', '2026-12-25 02:09:17.455+00', '2026-12-25 02:09:17.464+00', '2026-12-25 02:09:17.478+00', NULL, false),
	('01a2aaf5-af87-752b-9562-d77cb7fa2210', 'auditor@example.com', 'auditor', '$argon2id$v=19$m=19456,t=2,p=1$K4GP4pW1Vs3p1jknp2C6+w$mTN42ftNrzkchd95tYWY3xGHJhZQg4g24pI4lBa1dy0', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:17.691+00', '127.0.0.1', '2026-12-25 02:09:17.691+00', '2026-12-25 02:09:17.691+00', '2026-12-25 02:09:17.703+00', '2026-12-25 02:09:17.716+00', NULL, false),
	('01a2aaf5-c393-77d8-81f8-9267bd49fb83', 'linked@acme.example', 'The linked one', NULL, '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:23.217+00', '127.0.0.1', '2026-12-25 02:09:23.217+00', '2026-12-25 02:09:22.825+00', '2026-12-25 02:09:22.835+00', '2026-12-25 02:09:23.242+00', NULL, false),
	('01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', 'deactivated@acme.example', 'The deactivated one', NULL, '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:23.304+00', '127.0.0.1', '2026-12-25 02:09:23.304+00', '2026-12-25 02:09:23.035+00', '2026-12-25 02:09:23.044+00', '2026-12-25 02:09:23.326+00', NULL, false),
	('01a2aaf5-b214-7130-b168-d78c8d8892f3', 'stranger@example.com', 'stranger', '$argon2id$v=19$m=19456,t=2,p=1$ctBs2W6J/IsWokFt2YHTGA$Cp4TPWIqtjdx4sgegDvEHGUlRpsKFk6oCH4/rRYympk', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:18.349+00', '127.0.0.1', '2026-12-25 02:09:18.349+00', '2026-12-25 02:09:18.349+00', '2026-12-25 02:09:18.356+00', '2026-12-25 02:09:18.365+00', NULL, false),
	('01a2aaf5-b077-71ac-85e8-e6104c9aec0f', 'banned@example.com', 'banned', '$argon2id$v=19$m=19456,t=2,p=1$GKDROofVot8V+JGyvJJMMw$RNQOIGMTQLzUE+JkfhPZGsaqwZ4Gqa0lKBA85uVbuT4', '', '', 'system', '', 'banned', 'normal', '2026-12-25 02:09:17.933+00', '127.0.0.1', '2026-12-25 02:09:17.933+00', '2026-12-25 02:09:17.933+00', '2026-12-25 02:09:17.943+00', '2026-12-25 02:09:18.405+00', NULL, false),
	('01a2aaf5-b14e-74ef-ac14-3f693f689703', NULL, '', NULL, '', '', 'system', '', 'closed', 'normal', NULL, '', NULL, '2026-12-25 02:09:18.151+00', '2026-12-25 02:09:18.158+00', '2026-12-25 02:09:18.441+00', NULL, false),
	('01a2aaf5-bf08-7294-8b40-6b7923350c07', 'founder@example.com', 'founder', '$argon2id$v=19$m=19456,t=2,p=1$bIwNWrz10xtRVXc7eTWP0g$7TUKy5lv79YkY6ghW1X+jIGcFOVvdPmGGRg8Yf6KfoA', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:21.664+00', '127.0.0.1', '2026-12-25 02:09:21.664+00', '2026-12-25 02:09:21.664+00', '2026-12-25 02:09:21.672+00', '2026-12-25 02:09:21.685+00', NULL, false),
	('01a2aaf5-bfec-7752-9e56-20cc2df76710', 'saml_owner@example.com', 'saml_owner', '$argon2id$v=19$m=19456,t=2,p=1$6g6IcDvdmqinUOLZV7FLyQ$Pd6fR5ArOXI+oSOBYTKzdqj68waLFMkhAFXt3X7bs4I', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:21.891+00', '127.0.0.1', '2026-12-25 02:09:21.891+00', '2026-12-25 02:09:21.891+00', '2026-12-25 02:09:21.9+00', '2026-12-25 02:09:21.912+00', NULL, false),
	('01a2aaf5-c287-752c-a7f3-681e34d52eac', 'veteran@acme.example', 'veteran', '$argon2id$v=19$m=19456,t=2,p=1$KaLZe/qkygBnb4HUJ7hbXA$R4RJsWhzR5vV52kfqHkyNMr49JunJojkjQnuc9xie6o', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:22.56+00', '127.0.0.1', '2026-12-25 02:09:22.56+00', '2026-12-25 02:09:22.56+00', '2026-12-25 02:09:22.567+00', '2026-12-25 02:09:22.577+00', NULL, false),
	('01a2aaf5-c359-74ea-a5b0-ed8710e61a80', 'guest@example.com', 'guest', '$argon2id$v=19$m=19456,t=2,p=1$yjQxuJqrPrxXLH0kR+eC1Q$nos6MSUXpq3CLOUZhpPCt4nPppc842YI0blDA2S9c8g', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:22.769+00', '127.0.0.1', '2026-12-25 02:09:22.769+00', '2026-12-25 02:09:22.769+00', '2026-12-25 02:09:22.777+00', '2026-12-25 02:09:22.788+00', NULL, false),
	('01a2aaf5-c3dd-7328-8f72-419a2a801282', 'unseen@acme.example', 'The unseen one', NULL, '', '', 'system', '', 'active', 'normal', NULL, '', NULL, '2026-12-25 02:09:22.886+00', '2026-12-25 02:09:22.909+00', '2026-12-25 02:09:22.909+00', NULL, false),
	('01a2aaf5-c5c3-702f-9261-04cbf68b1351', 'unlisted@acme.example', 'unlisted', NULL, '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:23.383+00', '127.0.0.1', '2026-12-25 02:09:23.383+00', '2026-12-25 02:09:23.383+00', '2026-12-25 02:09:23.395+00', '2026-12-25 02:09:23.412+00', NULL, false),
	('01a2aaf5-c6c5-70cc-bd89-0243acb0211c', 'saml@globex.example', 'saml', NULL, '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:23.639+00', '127.0.0.1', '2026-12-25 02:09:23.639+00', '2026-12-25 02:09:23.639+00', '2026-12-25 02:09:23.653+00', '2026-12-25 02:09:23.672+00', NULL, false),
	('01a2aaf5-c7b6-724d-b394-bf2aad9e7485', 'contractor@example.com', 'contractor', '$argon2id$v=19$m=19456,t=2,p=1$7j+1CPHOSs27+/hhnl1KZg$QyyYD5UA/b89x0GBzDYDqJhODpQadoPbcIg17t2uSFM', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:23.884+00', '127.0.0.1', '2026-12-25 02:09:23.884+00', '2026-12-25 02:09:23.884+00', '2026-12-25 02:09:23.894+00', '2026-12-25 02:09:23.907+00', NULL, false),
	('01a2aaf5-c8eb-774e-b2d4-71641b9a1091', 'provisioned@example.com', 'Provisioned', NULL, '', '', 'system', '', 'active', 'normal', NULL, '', NULL, '2026-12-25 02:09:24.2+00', '2026-12-25 02:09:24.203+00', '2026-12-25 02:09:24.203+00', 'customer-1', false),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'enrolled@example.com', 'enrolled', '$argon2id$v=19$m=19456,t=2,p=1$17MYpbJyuDUzjQrz2mkNWw$tUQ4lwZrFrxCJ8Bdj5D0cNBxu7BpFXc9/wjPy+WaNpw', '', '', 'system', '', 'active', 'normal', '2026-12-25 02:09:24.897+00', '127.0.0.1', '2026-12-25 02:09:24.897+00', '2026-12-25 02:09:24.406+00', '2026-12-25 02:09:24.416+00', '2026-12-25 02:09:24.902+00', NULL, true),
	('d1f10000-0000-4000-8000-000000000002', 'dify-owner@example.com', 'Dify owner', '$dify-pbkdf2$sha256,i=10000$dab975dd4bc8fec112d9c9e7fee3481b$3a06be70f56170c4a4da8302613de657de82d01644aab3cd79dc627c9f69650b', '', '', 'system', '', 'active', 'normal', NULL, '', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', NULL, false),
	('d1f10000-0000-4000-8000-000000000003', 'dify-admin@example.com', 'Dify admin', '$dify-pbkdf2$sha256,i=10000$dab975dd4bc8fec112d9c9e7fee3481b$3a06be70f56170c4a4da8302613de657de82d01644aab3cd79dc627c9f69650b', '', '', 'system', '', 'active', 'normal', NULL, '', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', NULL, false);


--
-- Data for Name: api_key_resources; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.api_key_resources VALUES
	('01a2aaf5-b505-71bb-a7f4-fea60df50d25', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'only_me', '2026-12-25 02:09:19.09+00', '2026-12-25 02:09:19.09+00'),
	('d1f10000-0000-4000-8000-000000000004', 'd1f10000-0000-4000-8000-000000000001', 'app', 'd1f10000-0000-4000-8000-000000000004', '2026-12-25 02:09:26.511+00', '2026-12-25 02:09:26.511+00');


--
-- Data for Name: api_keys; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.api_keys VALUES
	('01a2aaf5-b4e8-7695-bd37-395bbed4ec86', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'key', '{app.use,dataset.view,dataset.create}', false, 'feVbdqrD4jxF_8l7Z6km_3oOuWbvu8YgoDGYtB0Ub60', 'pOEk', '01a2aaf5-a9ba-731b-8790-a8771b29553c', NULL, '2026-12-25 02:09:28.936+00', '2026-12-25 02:09:19.08+00', '2026-12-25 02:09:19.08+00'),
	('01a2aaf5-b505-71bb-a7f4-fea60df50d25', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'key', '{dataset.view}', true, 'KuQhwDjghz07-b7KaKoZj7t_Ks6MmvyNQ-J1-AcZvac', 'g12E', '01a2aaf5-a9ba-731b-8790-a8771b29553c', NULL, '2026-12-25 02:09:28.936+00', '2026-12-25 02:09:19.109+00', '2026-12-25 02:09:19.109+00'),
	('d1f10000-0000-4000-8000-000000000004', 'd1f10000-0000-4000-8000-000000000001', 'Dify app key', '{app.view,app.use}', true, 'UggRafl5NPmJnWmTDzAOtnkmJZUSNb5-YsaEazjxg2M', 'klmn', NULL, NULL, '2026-12-25 02:09:28.936+00', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00');


--
-- Data for Name: awaited_group_members; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.awaited_group_members VALUES
	('01a2aaf5-c481-710c-9139-aa12f07e94aa', '01a2aaf5-c43d-73a3-89a4-cf5b0ea67896');


--
-- Data for Name: challenges; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.challenges VALUES
	('rRm9WgF_hh5urZffmMnVxgj_7HJCmqmIXczczDA6dsA', 'password_reset', 1, 'normal@example.com', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', NULL, NULL, 'tIVr8AoPnVla7LTdsjm_rtK_gJYTWJijrIdZTNlmvJ8', '2026-12-25 03:09:26.758+00', '2026-12-25 02:09:26.759+00', '2026-12-25 02:09:26.759+00'),
	('0n7mknxyuA69rO5DJdAx-zkGRiIDgkpj50Rdy7d38_o', 'registration', 1, 'registering@example.com', NULL, NULL, NULL, 'A0ESjsyNwnk6MxV555r_IStrnTPwJtfhocJLTBaayUU', '2026-12-25 03:09:27.013+00', '2026-12-25 02:09:27.013+00', '2026-12-25 02:09:27.013+00');


--
-- Data for Name: custom_roles; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.custom_roles VALUES
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'auditor', 'Auditor', '{tenant.view,member.list,app.view,dataset.view,dataset.edit,tool.manage}', '2026-12-25 02:09:16.383+00', '2026-12-25 02:09:16.383+00');


--
-- Data for Name: devices; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.devices VALUES
	('-ULIIblBy8u6sfAQSljjfxdk4Uuz336ZPPW4ZSHVJiI', '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2027-12-25 02:09:16.215+00', '2026-12-25 02:09:16.215+00', '2026-12-25 02:09:16.215+00'),
	('wJkrbWqK5GEUc3RgHTdUOj1cbe91Tkus4kFuJ-787BU', '01a2aaf5-aba3-71ca-8584-46b51553d224', '2027-12-25 02:09:16.695+00', '2026-12-25 02:09:16.695+00', '2026-12-25 02:09:16.695+00'),
	('ZPbozuFGvfu23gcUI0hSE21N8XUAmzZZJ1AUGCByja4', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', '2027-12-25 02:09:16.928+00', '2026-12-25 02:09:16.928+00', '2026-12-25 02:09:16.928+00'),
	('aTsr3uByGQ90EIz3duDLb9i3aRQRjbpNf2GovlZqkEE', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2027-12-25 02:09:17.171+00', '2026-12-25 02:09:17.171+00', '2026-12-25 02:09:17.171+00'),
	('NdIZenPCsU5D_IuHGIKwQlhaLLorV2gpB6I3uGHxpps', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', '2027-12-25 02:09:17.455+00', '2026-12-25 02:09:17.455+00', '2026-12-25 02:09:17.455+00'),
	('mrPfPVNZ4fu51-Ss9-c1d5w-1PN-VwYkAwKBpIyEnz4', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2027-12-25 02:09:17.691+00', '2026-12-25 02:09:17.691+00', '2026-12-25 02:09:17.691+00'),
	('fgXwDCGtezbogrruI06lGGRk5OTE_BeX_CdIv5E-CJM', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', '2027-12-25 02:09:17.933+00', '2026-12-25 02:09:17.933+00', '2026-12-25 02:09:17.933+00'),
	('OnCriHwxhO8w4x6GIeypBhrFPdzX3gWkBzzIjRc23PE', '01a2aaf5-b214-7130-b168-d78c8d8892f3', '2027-12-25 02:09:18.349+00', '2026-12-25 02:09:18.35+00', '2026-12-25 02:09:18.35+00'),
	('AXTWLZy_9F1ZVdnhm9cr07wAEOh_sJz6ifv2leFo4QM', '01a2aaf5-bf08-7294-8b40-6b7923350c07', '2027-12-25 02:09:21.664+00', '2026-12-25 02:09:21.664+00', '2026-12-25 02:09:21.664+00'),
	('r1CYkaOz5OPBiGDwBmu9V-8so2L0GjGCaQPdkj3bVC0', '01a2aaf5-bfec-7752-9e56-20cc2df76710', '2027-12-25 02:09:21.891+00', '2026-12-25 02:09:21.891+00', '2026-12-25 02:09:21.891+00'),
	('O4_8FWdEt8s-X2IqwYUqunaZn9Rxp77Wk5jyg-6Oxrw', '01a2aaf5-c287-752c-a7f3-681e34d52eac', '2027-12-25 02:09:22.56+00', '2026-12-25 02:09:22.56+00', '2026-12-25 02:09:22.56+00'),
	('pRaYfBDgLc7b2NMuG1HYGttfMR50j2fl7btGaPNpzN4', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', '2027-12-25 02:09:22.769+00', '2026-12-25 02:09:22.769+00', '2026-12-25 02:09:22.769+00'),
	('jRSB698vv9rm6ZVC4LwpzC8xoVEDbEnnjtdieyf-BOU', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', '2027-12-25 02:09:23.884+00', '2026-12-25 02:09:23.884+00', '2026-12-25 02:09:23.884+00'),
	('UF7MgNSk1rAxJWH8kjNNiN4ZrWQQTb2XRv5pt1gaJv8', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', '2027-12-25 02:09:24.406+00', '2026-12-25 02:09:24.406+00', '2026-12-25 02:09:24.406+00'),
	('eMWa_KMWdfj3TbQR-pjCRslyXwJHZRm5NwqzLoxbXRg', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', '2027-12-25 02:09:24.897+00', '2026-12-25 02:09:24.897+00', '2026-12-25 02:09:24.897+00');


--
-- Data for Name: directory_users; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.directory_users VALUES
	('01a2aaf5-c38e-71de-a13c-2bfe2c6e7d4d', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 1, '01a2aaf5-c393-77d8-81f8-9267bd49fb83', 'linked@acme.example', 'directory-linked', 'linked@acme.example', true, '{"userName": "linked@acme.example", "displayName": "The linked one"}', '2026-12-25 02:09:22.83+00', '2026-12-25 02:09:22.85+00'),
	('01a2aaf5-c3d0-740d-9ac1-0404c7703d36', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 2, '01a2aaf5-c3dd-7328-8f72-419a2a801282', 'unseen@acme.example', 'directory-unseen', 'unseen@acme.example', true, '{"userName": "unseen@acme.example", "displayName": "The unseen one"}', '2026-12-25 02:09:22.896+00', '2026-12-25 02:09:22.935+00'),
	('01a2aaf5-c414-7656-ba95-e76c1932b2ca', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 3, '01a2aaf5-c287-752c-a7f3-681e34d52eac', 'veteran@acme.example', 'directory-veteran', 'veteran@acme.example', true, '{"userName": "veteran@acme.example", "displayName": "The veteran one"}', '2026-12-25 02:09:22.964+00', '2026-12-25 02:09:22.972+00'),
	('01a2aaf5-c43d-73a3-89a4-cf5b0ea67896', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 4, NULL, 'awaited@example.com', 'directory-awaited', 'awaited@example.com', true, '{"userName": "awaited@example.com", "displayName": "The awaited one"}', '2026-12-25 02:09:23.005+00', '2026-12-25 02:09:23.005+00'),
	('01a2aaf5-c460-776f-80a4-1c806b37b32c', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 5, '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', 'deactivated@acme.example', 'directory-deactivated', 'deactivated@acme.example', false, '{"userName": "deactivated@acme.example", "displayName": "The deactivated one"}', '2026-12-25 02:09:23.04+00', '2026-12-25 02:09:23.695+00');


--
-- Data for Name: domains; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.domains VALUES
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'acme.example', 'vcKpDdLe0_jaDlhBZIDF8T_WC2lneQUAuF_cADsRx8g', '2026-12-25 02:09:21.991+00', '2026-12-25 02:09:21.969+00', '2026-12-25 02:09:21.997+00'),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'unproved-acme.example', 'w-a8FlXaGaZFmv6P7PBOwhw1T_jxnR1PsaN1HT5OVqU', NULL, '2026-12-25 02:09:22.015+00', '2026-12-25 02:09:22.015+00'),
	('01a2aaf5-c143-70f9-bf6b-3472029f1762', 'globex.example', 'TUGcuKbDVNZdN0QqfBVqKNJky1UjTrPNZETQsMr1wzs', '2026-12-25 02:09:22.288+00', '2026-12-25 02:09:22.273+00', '2026-12-25 02:09:22.293+00'),
	('01a2aaf5-c143-70f9-bf6b-3472029f1762', 'unproved-globex.example', 'M5wDR_tQbGixEwlWidGOlMnaT7YeiT8jAuZwSskKf1g', NULL, '2026-12-25 02:09:22.311+00', '2026-12-25 02:09:22.311+00');


--
-- Data for Name: event_feed; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.event_feed VALUES
	(1, 192, 0);


--
-- Data for Name: events; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.events OVERRIDING SYSTEM VALUE VALUES
	('01a2aaf5-a7a0-71fb-88de-3f872a741163', 1, 1, 'installation.model_applied', NULL, 'operator', NULL, 'installation', '', '{"version": 0}', '{"changes": ["+ type folder", "+ parents of folder: folder", "+ default_visibility of folder: only_me", "+ without_resource of folder: create", "+ level viewer of folder: view", "+ level editor of folder: view, add, edit", "+ type doc", "+ parents of doc: folder", "+ default_visibility of doc: only_me", "+ without_resource of doc: create", "+ level viewer of doc: view", "+ level commenter of doc: view, comment", "+ level editor of doc: view, comment, edit", "+ permission report.export", "+ permission folder.view: shared", "+ permission folder.add: shared", "+ permission folder.edit: shared", "+ permission folder.share: shared", "+ permission folder.delete: shared", "+ permission folder.create: shared", "+ permission doc.view: shared", "+ permission doc.comment: shared", "+ permission doc.edit: shared", "+ permission doc.share: created", "+ permission doc.delete: created", "+ permission doc.create: shared", "+ role analyst", "+ role guest: guest", "+ labels of guest: en guest, zh 访客", "+ admin has report.export, folder.view (all), folder.add (all), folder.edit (all), folder.share (all), folder.delete (all), folder.create (all), doc.view (all), doc.comment (all), doc.edit (shared), doc.share (all), doc.delete (all), doc.create (all)", "+ normal has folder.view (shared), folder.add (shared), folder.edit (shared), folder.share (shared), folder.delete (shared), folder.create (shared), doc.view (shared), doc.comment (shared), doc.edit (shared), doc.share (created), doc.delete (created), doc.create (shared)", "+ analyst has tenant.view, report.export", "+ guest has tenant.view, doc.view (shared), doc.comment (shared)"], "version": 1}', '', '2026-12-25 02:09:15.68+00'),
	('01a2aaf5-a9ba-731b-8790-af4fb12211db', 2, 2, 'account.created', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', NULL, '{"status": "active", "system_role": "super_admin"}', '127.0.0.1', '2026-12-25 02:09:16.218+00'),
	('01a2aaf5-a9c0-73bd-8ea8-dc4ed506847f', 3, 3, 'tenant.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'tenant', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', NULL, '{"name": "Zoë 张''s Workspace", "owner_id": "01a2aaf5-a9ba-731b-8790-a8771b29553c"}', '127.0.0.1', '2026-12-25 02:09:16.224+00'),
	('01a2aaf5-a9c0-73bd-8ea8-e286c4819e6f', 4, 4, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', NULL, '{"role": "owner"}', '127.0.0.1', '2026-12-25 02:09:16.224+00'),
	('01a2aaf5-a9cb-725c-9a58-333e9beb74e2', 5, 5, 'installation.set_up', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'installation', '', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:16.235+00'),
	('01a2aaf5-a9d3-77ab-b4bd-30ee40f157c6', 6, 6, 'auth.signed_in', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', NULL, '{"method": "setup", "session_id": "01a2aaf5-a9d2-714d-859e-66d13a5d2646"}', '127.0.0.1', '2026-12-25 02:09:16.243+00'),
	('01a2aaf5-aa3e-73e8-ac5d-92e3ddae74e7', 7, 7, 'service_key.created', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', NULL, '{"name": "everything", "scopes": ["check", "resources", "directory", "credentials", "events", "billing", "provision"]}', '127.0.0.1', '2026-12-25 02:09:16.35+00'),
	('01a2aaf5-aa60-76de-9d1c-674fe2f57202', 8, 8, 'role.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'role', 'auditor', NULL, '{"name": "Auditor", "permissions": ["tenant.view", "member.list", "app.view", "dataset.view", "dataset.edit", "tool.manage"]}', '127.0.0.1', '2026-12-25 02:09:16.384+00'),
	('01a2aaf5-aa8c-754f-839b-e0b3b122e0c1', 9, 9, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-aa8b-72e5-8a32-4e692c82b97b', NULL, '{"role": "admin", "email": "admin@example.com"}', '127.0.0.1', '2026-12-25 02:09:16.428+00'),
	('01a2aaf5-ad7f-76fa-bb11-d2c2a84fa694', 20, 20, 'account.created', NULL, 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:17.183+00'),
	('01a2aaf5-ad83-77af-8a3a-d29314cda32f', 21, 21, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', 'invitation', '01a2aaf5-acba-731e-817a-2c39d41042f9', NULL, '{"role": "normal", "account_id": "01a2aaf5-ad7f-76fa-bb11-cdbd95f25232"}', '127.0.0.1', '2026-12-25 02:09:17.187+00'),
	('01a2aaf5-ad83-77af-8a3a-d52f3d4a58ea', 22, 22, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:17.187+00'),
	('01a2aaf5-ad8c-768c-900b-ce2572da4453', 23, 23, 'auth.signed_in', NULL, 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', NULL, '{"method": "invitation", "session_id": "01a2aaf5-ad8c-768c-900b-caf68d9fc179"}', '127.0.0.1', '2026-12-25 02:09:17.196+00'),
	('01a2aaf5-adb0-732b-8112-01f870b7f55d', 24, 24, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-adaf-7604-b413-6c71037eaa77', NULL, '{"role": "dataset_operator", "email": "dataset_operator@example.com"}', '127.0.0.1', '2026-12-25 02:09:17.232+00'),
	('01a2aaf5-b3d3-716a-b30d-094782e7648f', 71, 71, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'dataset', 'only_me', '{"visibility": "only_me", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.803+00'),
	('01a2aaf5-b3e5-75dd-b9cd-1218d405b970', 72, 72, 'resource.updated', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'dataset', 'only_me', '{"visibility": "partial_members"}', '{"visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.821+00'),
	('01a2aaf5-b3f1-7609-bf2d-b37925284f11', 73, 73, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'dataset', 'partial_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:18.833+00'),
	('01a2aaf5-b3ff-7204-af45-ced9f0e72cf9', 74, 74, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'dataset', 'partial_members', '{"visibility": "partial_members", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.847+00'),
	('01a2aaf5-b41b-725f-bbca-cfd5e4bfee86', 75, 75, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'dataset', 'all_team_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "all_team_members"}', '127.0.0.1', '2026-12-25 02:09:18.875+00'),
	('01a2aaf5-d4fd-75ea-ad4b-da4252849292', 184, 184, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-d4fd-75ea-ad4b-d5f0b4c26cc5', NULL, '{"role": "auditor", "email": "invited@example.com"}', '127.0.0.1', '2026-12-25 02:09:27.293+00'),
	('01a2aaf5-d586-7303-9583-e21f659f280b', 185, 185, 'signup_code.created', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'signup_code', '', NULL, '{"batch": "launch", "count": 2}', '127.0.0.1', '2026-12-25 02:09:27.43+00'),
	('01a2aaf5-d5b7-706e-a976-a57f2a1d3ed5', 186, 186, 'auth.failed', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "password"}', '127.0.0.1', '2026-12-25 02:09:27.479+00'),
	('01a2aaf5-d5d5-7538-ba71-b0baa49928dd', 187, 187, 'auth.failed', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "password"}', '127.0.0.1', '2026-12-25 02:09:27.509+00'),
	('01a2aaf5-d5f2-74bf-be3f-00c8bd507d22', 188, 188, 'auth.failed', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "password"}', '127.0.0.1', '2026-12-25 02:09:27.538+00'),
	('01a2aaf5-aba3-71ca-8584-491f234d64d2', 10, 10, 'account.created', NULL, 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:16.707+00'),
	('01a2aaf5-aba6-7722-a62e-a043251579d9', 11, 11, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', 'invitation', '01a2aaf5-aa8b-72e5-8a32-4e692c82b97b', NULL, '{"role": "admin", "account_id": "01a2aaf5-aba3-71ca-8584-46b51553d224"}', '127.0.0.1', '2026-12-25 02:09:16.71+00'),
	('01a2aaf5-aba6-7722-a62e-a66b5e4e426b', 12, 12, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', NULL, '{"role": "admin"}', '127.0.0.1', '2026-12-25 02:09:16.71+00'),
	('01a2aaf5-abb6-77a3-bc3f-d1850144eac2', 13, 13, 'auth.signed_in', NULL, 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', 'account', '01a2aaf5-aba3-71ca-8584-46b51553d224', NULL, '{"method": "invitation", "session_id": "01a2aaf5-abb5-778f-a6e7-ae03380a48e8"}', '127.0.0.1', '2026-12-25 02:09:16.726+00'),
	('01a2aaf5-abcf-749f-9e52-af0e48e14637', 14, 14, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-abcf-749f-9e52-ab613e81d3e5', NULL, '{"role": "editor", "email": "editor@example.com"}', '127.0.0.1', '2026-12-25 02:09:16.751+00'),
	('01a2aaf5-ac8c-7710-887a-8950ad4dab6b', 15, 15, 'account.created', NULL, 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:16.94+00'),
	('01a2aaf5-ac90-72da-a4e2-ee59a1c4397e', 16, 16, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'invitation', '01a2aaf5-abcf-749f-9e52-ab613e81d3e5', NULL, '{"role": "editor", "account_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52"}', '127.0.0.1', '2026-12-25 02:09:16.944+00'),
	('01a2aaf5-ac90-72da-a4e2-f2f26d0effda', 17, 17, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', NULL, '{"role": "editor"}', '127.0.0.1', '2026-12-25 02:09:16.944+00'),
	('01a2aaf5-ac9a-747a-bef3-423706999175', 18, 18, 'auth.signed_in', NULL, 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', NULL, '{"method": "invitation", "session_id": "01a2aaf5-ac9a-747a-bef3-3c571c158460"}', '127.0.0.1', '2026-12-25 02:09:16.954+00'),
	('01a2aaf5-acba-731e-817a-30b895fde6f6', 19, 19, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-acba-731e-817a-2c39d41042f9', NULL, '{"role": "normal", "email": "normal@example.com"}', '127.0.0.1', '2026-12-25 02:09:16.986+00'),
	('01a2aaf5-ae98-7465-8b28-d824f2fe6174', 25, 25, 'account.created', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:17.464+00'),
	('01a2aaf5-ae9c-71e6-9cd3-fc406d55d8c8', 26, 26, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', 'invitation', '01a2aaf5-adaf-7604-b413-6c71037eaa77', NULL, '{"role": "dataset_operator", "account_id": "01a2aaf5-ae97-767c-9467-1f53c539ca6f"}', '127.0.0.1', '2026-12-25 02:09:17.468+00'),
	('01a2aaf5-ae9c-71e6-9cd4-00403174375b', 27, 27, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"role": "dataset_operator"}', '127.0.0.1', '2026-12-25 02:09:17.468+00'),
	('01a2aaf5-aea6-7480-ab9a-1f20f5f7d990', 28, 28, 'auth.signed_in', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "invitation", "session_id": "01a2aaf5-aea6-7480-ab9a-184eceb30ed8"}', '127.0.0.1', '2026-12-25 02:09:17.478+00'),
	('01a2aaf5-aec8-7054-90ce-7eb849bbd563', 29, 29, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-aec7-75d7-b237-055ca90457ff', NULL, '{"role": "auditor", "email": "auditor@example.com"}', '127.0.0.1', '2026-12-25 02:09:17.512+00'),
	('01a2aaf5-af87-752b-9562-d816e9caf590', 30, 30, 'account.created', NULL, 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:17.703+00'),
	('01a2aaf5-af8b-747e-9a3a-cd28544ad4b1', 31, 31, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', 'invitation', '01a2aaf5-aec7-75d7-b237-055ca90457ff', NULL, '{"role": "auditor", "account_id": "01a2aaf5-af87-752b-9562-d77cb7fa2210"}', '127.0.0.1', '2026-12-25 02:09:17.707+00'),
	('01a2aaf5-af8b-747e-9a3a-d3e2ac34c780', 32, 32, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', NULL, '{"role": "auditor"}', '127.0.0.1', '2026-12-25 02:09:17.707+00'),
	('01a2aaf5-af93-7373-bd7d-fffeb938c234', 33, 33, 'auth.signed_in', NULL, 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', 'account', '01a2aaf5-af87-752b-9562-d77cb7fa2210', NULL, '{"method": "invitation", "session_id": "01a2aaf5-af93-7373-bd7d-fa0a67497bee"}', '127.0.0.1', '2026-12-25 02:09:17.715+00'),
	('01a2aaf5-afb3-761c-8f48-a2c66f909c5b', 34, 34, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-afb3-761c-8f48-9c611bdc049d', NULL, '{"role": "admin", "email": "banned@example.com"}', '127.0.0.1', '2026-12-25 02:09:17.747+00'),
	('01a2aaf5-b078-761d-8ea3-d85266ed365d', 35, 35, 'account.created', NULL, 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:17.944+00'),
	('01a2aaf5-b07c-71ee-b3c1-4c6e1b6033f6', 36, 36, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', 'invitation', '01a2aaf5-afb3-761c-8f48-9c611bdc049d', NULL, '{"role": "admin", "account_id": "01a2aaf5-b077-71ac-85e8-e6104c9aec0f"}', '127.0.0.1', '2026-12-25 02:09:17.948+00'),
	('01a2aaf5-b07c-71ee-b3c1-5385a631bb8b', 37, 37, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', NULL, '{"role": "admin"}', '127.0.0.1', '2026-12-25 02:09:17.948+00'),
	('01a2aaf5-b085-721f-88d3-6eed693f6de1', 38, 38, 'auth.signed_in', NULL, 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', NULL, '{"method": "invitation", "session_id": "01a2aaf5-b084-7268-8ed7-50f403f05207"}', '127.0.0.1', '2026-12-25 02:09:17.957+00'),
	('01a2aaf5-b0a5-7469-92f0-4cdc20cb852a', 39, 39, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-b0a5-7469-92f0-49d63c0c105f', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:17.989+00'),
	('01a2aaf5-b14e-74ef-ac14-43f3e3b97473', 40, 40, 'account.created', NULL, 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', NULL, '{"status": "active", "system_role": "normal"}', '', '2026-12-25 02:09:18.158+00'),
	('01a2aaf5-b151-7318-b8d0-3567ffc11de5', 41, 41, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', 'invitation', '01a2aaf5-b0a5-7469-92f0-49d63c0c105f', NULL, '{"role": "normal", "account_id": "01a2aaf5-b14e-74ef-ac14-3f693f689703"}', '', '2026-12-25 02:09:18.161+00'),
	('01a2aaf5-b151-7318-b8d0-3bd4d8df1045', 42, 42, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', NULL, '{"role": "normal"}', '', '2026-12-25 02:09:18.161+00'),
	('01a2aaf5-b157-74c9-ab10-d1605976b5cf', 43, 43, 'auth.signed_in', NULL, 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', NULL, '{"method": "invitation", "session_id": "01a2aaf5-b157-74c9-ab10-cc64f5f8ff43"}', '', '2026-12-25 02:09:18.167+00'),
	('01a2aaf5-b16c-769e-a43c-2bf1296525a0', 44, 44, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-b16c-769e-a43c-2795ab2c5395', NULL, '{"role": "normal", "email": "stranger@example.com"}', '127.0.0.1', '2026-12-25 02:09:18.188+00'),
	('01a2aaf5-b214-7130-b168-db72cad92c6b', 45, 45, 'account.created', NULL, 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:18.356+00'),
	('01a2aaf5-b217-705a-bb95-7068a0254b7a', 46, 46, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', 'invitation', '01a2aaf5-b16c-769e-a43c-2795ab2c5395', NULL, '{"role": "normal", "account_id": "01a2aaf5-b214-7130-b168-d78c8d8892f3"}', '127.0.0.1', '2026-12-25 02:09:18.359+00'),
	('01a2aaf5-b217-705a-bb95-7510b3918a59', 47, 47, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:18.359+00'),
	('01a2aaf5-b21d-7158-aacd-2494507e4e76', 48, 48, 'auth.signed_in', NULL, 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', NULL, '{"method": "invitation", "session_id": "01a2aaf5-b21d-7158-aacd-2369bb531d93"}', '127.0.0.1', '2026-12-25 02:09:18.365+00'),
	('01a2aaf5-b23a-723b-adcc-ec954cb7329e', 49, 49, 'member.removed', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-b214-7130-b168-d78c8d8892f3', '{"role": "normal"}', '{"cause": "removed", "resources_passed_to": "01a2aaf5-a9ba-731b-8790-a8771b29553c"}', '127.0.0.1', '2026-12-25 02:09:18.394+00'),
	('01a2aaf5-b244-722a-a567-da34f329d01e', 50, 50, 'account.status_changed', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', '{"status": "active"}', '{"status": "banned"}', '127.0.0.1', '2026-12-25 02:09:18.404+00'),
	('01a2aaf5-b25e-77c9-96c2-7c0902ef61e8', 51, 51, 'member.removed', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', '{"role": "normal"}', '{"cause": "account_closed", "resources_passed_to": "01a2aaf5-a9ba-731b-8790-a8771b29553c"}', '127.0.0.1', '2026-12-25 02:09:18.43+00'),
	('01a2aaf5-b269-711d-8539-850403b5d2ec', 52, 52, 'account.closed', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-b14e-74ef-ac14-3f693f689703', '{"status": "active"}', '{"status": "closed"}', '127.0.0.1', '2026-12-25 02:09:18.441+00'),
	('01a2aaf5-b27d-7647-b08e-e8bf3e7abdda', 53, 53, 'tenant.updated', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'tenant', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '{"custom_config_bytes": 2}', '{"custom_config_bytes": 28}', '127.0.0.1', '2026-12-25 02:09:18.461+00'),
	('01a2aaf5-b28b-72f2-9877-c777e98ffdd9', 54, 54, 'tenant.plan_changed', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tenant', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '{"plan": "basic", "member_limit": 0}', '{"plan": "team", "member_limit": 20}', '127.0.0.1', '2026-12-25 02:09:18.475+00'),
	('01a2aaf5-b29a-720e-8274-0a855fa37b0c', 55, 55, 'tenant.created', '01a2aaf5-b29a-720e-8274-05d1e4244870', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'tenant', '01a2aaf5-b29a-720e-8274-05d1e4244870', NULL, '{"name": "Archived", "owner_id": "01a2aaf5-a9ba-731b-8790-a8771b29553c"}', '127.0.0.1', '2026-12-25 02:09:18.49+00'),
	('01a2aaf5-b29a-720e-8274-0ce53c0c1f5a', 56, 56, 'member.added', '01a2aaf5-b29a-720e-8274-05d1e4244870', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', NULL, '{"role": "owner"}', '127.0.0.1', '2026-12-25 02:09:18.49+00'),
	('01a2aaf5-b2af-711c-ad4c-8dfc830f16bb', 57, 57, 'tenant.archived', '01a2aaf5-b29a-720e-8274-05d1e4244870', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'tenant', '01a2aaf5-b29a-720e-8274-05d1e4244870', '{"status": "normal"}', '{"status": "archive"}', '127.0.0.1', '2026-12-25 02:09:18.511+00'),
	('01a2aaf5-b2c7-7546-bbc2-8e97b32dc223', 58, 58, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'app', 'only_me', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.535+00'),
	('01a2aaf5-b2e3-7288-94e0-307180892912', 59, 59, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'app', 'only_me', '{"visibility": "only_me", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.563+00'),
	('01a2aaf5-b2f6-7551-a70f-d6a898cc5b6c', 60, 60, 'resource.updated', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'app', 'only_me', '{"visibility": "partial_members"}', '{"visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.582+00'),
	('01a2aaf5-b305-771e-a4c1-c138bf95695e', 61, 61, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'app', 'partial_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:18.597+00'),
	('01a2aaf5-b315-75bb-89a4-0455b72295cb', 62, 62, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'app', 'partial_members', '{"visibility": "partial_members", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.614+00'),
	('01a2aaf5-b333-75e9-8069-31c2daf87e1e', 63, 63, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'app', 'all_team_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "all_team_members"}', '127.0.0.1', '2026-12-25 02:09:18.643+00'),
	('01a2aaf5-b33d-756b-a56d-b63c6f0c5c9a', 64, 64, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'workflow', 'only_me', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.653+00'),
	('01a2aaf5-b350-7318-a804-1e27c32b8992', 65, 65, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'workflow', 'only_me', '{"visibility": "only_me", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.672+00'),
	('01a2aaf5-b35e-77da-9113-afa9b5f3a3c9', 66, 66, 'resource.updated', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'workflow', 'only_me', '{"visibility": "partial_members"}', '{"visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.686+00'),
	('01a2aaf5-b36c-70df-838b-0ee9fa69d527', 67, 67, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'workflow', 'partial_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:18.7+00'),
	('01a2aaf5-b388-77ae-9c9b-881a386e7ffa', 68, 68, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'workflow', 'partial_members', '{"visibility": "partial_members", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.728+00'),
	('01a2aaf5-bff8-75e6-8d8f-bbbaaadb2fc1', 104, 104, 'auth.signed_in', NULL, 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', NULL, '{"method": "invitation", "session_id": "01a2aaf5-bff7-73fe-a900-19eb7a0ac391"}', '127.0.0.1', '2026-12-25 02:09:21.912+00'),
	('01a2aaf5-b3b4-74dd-a115-60e5a0815e51', 69, 69, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'workflow', 'all_team_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "all_team_members"}', '127.0.0.1', '2026-12-25 02:09:18.772+00'),
	('01a2aaf5-b3c3-76cb-80b5-e6b808cfa4af', 70, 70, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'dataset', 'only_me', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.787+00'),
	('01a2aaf5-b427-73b8-b5ab-affb360f6fb5', 76, 76, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tool', 'only_me', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.887+00'),
	('01a2aaf5-b436-764f-9cf7-e70a1afa7595', 77, 77, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tool', 'only_me', '{"visibility": "only_me", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.902+00'),
	('01a2aaf5-b443-706b-a305-9b917bcbf34a', 78, 78, 'resource.updated', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tool', 'only_me', '{"visibility": "partial_members"}', '{"visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.915+00'),
	('01a2aaf5-b44d-76f1-b3e2-b3a9d318e1aa', 79, 79, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tool', 'partial_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:18.925+00'),
	('01a2aaf5-b45e-7540-aaf6-49eae0586f86', 80, 80, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tool', 'partial_members', '{"visibility": "partial_members", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.942+00'),
	('01a2aaf5-b473-753a-80cd-071ebb496128', 81, 81, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tool', 'all_team_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "all_team_members"}', '127.0.0.1', '2026-12-25 02:09:18.963+00'),
	('01a2aaf5-b47c-70cf-b2b5-d798c67f6830', 82, 82, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'provider', 'only_me', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.972+00'),
	('01a2aaf5-b48a-73a8-a59d-c7cbb2327b87', 83, 83, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'provider', 'only_me', '{"visibility": "only_me", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:18.986+00'),
	('01a2aaf5-b497-7148-9ed1-f424a30ddef0', 84, 84, 'resource.updated', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'provider', 'only_me', '{"visibility": "partial_members"}', '{"visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:18.999+00'),
	('01a2aaf5-b4a1-7258-b2df-88a573ce3387', 85, 85, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'provider', 'partial_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:19.009+00'),
	('01a2aaf5-b4ba-75a2-935a-dbc16dbc6ed0', 86, 86, 'resource.shared', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'provider', 'partial_members', '{"visibility": "partial_members", "account_ids": []}', '{"visibility": "partial_members", "account_ids": ["01a2aaf5-ad7f-76fa-bb11-cdbd95f25232", "01a2aaf5-af87-752b-9562-d77cb7fa2210"]}', '127.0.0.1', '2026-12-25 02:09:19.034+00'),
	('01a2aaf5-b4d5-7676-b36e-f05311a7c8eb', 87, 87, 'resource.registered', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'provider', 'all_team_members', NULL, '{"creator_id": "01a2aaf5-ac8b-7298-a63d-b945919d5f52", "visibility": "all_team_members"}', '127.0.0.1', '2026-12-25 02:09:19.061+00'),
	('01a2aaf5-b4ea-752a-9dea-04f19bd09a97', 88, 88, 'api_key.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'api_key', '01a2aaf5-b4e8-7695-bd37-395bbed4ec86', NULL, '{"name": "key", "resources": [], "expires_at": null, "permissions": ["app.use", "dataset.view", "dataset.create"]}', '127.0.0.1', '2026-12-25 02:09:19.082+00'),
	('01a2aaf5-b507-747b-bfcf-fc1e9dc59462', 89, 89, 'api_key.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'api_key', '01a2aaf5-b505-71bb-a7f4-fea60df50d25', NULL, '{"name": "key", "resources": [{"id": "only_me", "type": "dataset"}], "expires_at": null, "permissions": ["dataset.view"]}', '127.0.0.1', '2026-12-25 02:09:19.111+00'),
	('01a2aaf5-b6a3-7550-803b-f3d28c6a24f7', 90, 90, 'tenant.key_created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tenant', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', NULL, '{"key_version": 1}', '127.0.0.1', '2026-12-25 02:09:19.523+00'),
	('01a2aaf5-b742-70fb-9ce4-08c38f70c597', 91, 91, 'tenant.key_created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'tenant', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', NULL, '{"key_version": 2}', '127.0.0.1', '2026-12-25 02:09:19.682+00'),
	('01a2aaf5-b81b-759c-a32e-bbe9cc32ff86', 92, 92, 'tenant.key_created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'tenant', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', NULL, '{"key_version": 3}', '127.0.0.1', '2026-12-25 02:09:19.899+00'),
	('01a2aaf5-bd94-7040-a572-ba46ed6bb55f', 93, 93, 'installation.signing_key_rotated', NULL, 'operator', NULL, 'installation', '', '{"kid": "01a2aaf5-a770-712b-ba08-3ba292f905e7"}', '{"kid": "01a2aaf5-bd8f-7239-bf6a-6220c65a6008"}', '', '2026-12-25 02:09:21.3+00'),
	('01a2aaf5-be2c-72fe-afa6-871838154dc4', 94, 94, 'account.identity_linked', NULL, 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'account', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', NULL, '{"provider": "github"}', '127.0.0.1', '2026-12-25 02:09:21.452+00'),
	('01a2aaf5-be54-7696-8a15-a04a0611be22', 95, 95, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-be54-7696-8a15-9f7ad3f7a7c2', NULL, '{"role": "normal", "email": "founder@example.com"}', '127.0.0.1', '2026-12-25 02:09:21.492+00'),
	('01a2aaf5-bf09-74ae-b881-e0ddbe521448', 96, 96, 'account.created', NULL, 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:21.673+00'),
	('01a2aaf5-bf0c-765b-8bca-3d8dc108391a', 97, 97, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'invitation', '01a2aaf5-be54-7696-8a15-9f7ad3f7a7c2', NULL, '{"role": "normal", "account_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07"}', '127.0.0.1', '2026-12-25 02:09:21.676+00'),
	('01a2aaf5-bf0c-765b-8bca-40c74f8750fb', 98, 98, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:21.676+00'),
	('01a2aaf5-bf15-701c-9a62-810c8dc42215', 99, 99, 'auth.signed_in', NULL, 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', NULL, '{"method": "invitation", "session_id": "01a2aaf5-bf14-70fc-ad4b-bce030256ed1"}', '127.0.0.1', '2026-12-25 02:09:21.685+00'),
	('01a2aaf5-bf32-7549-be95-fdef41a8461e', 100, 100, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-bf32-7549-be95-faa40f04411f', NULL, '{"role": "normal", "email": "saml_owner@example.com"}', '127.0.0.1', '2026-12-25 02:09:21.714+00'),
	('01a2aaf5-bfec-7752-9e56-266e0d9ae814', 101, 101, 'account.created', NULL, 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:21.9+00'),
	('01a2aaf5-bfef-7547-b604-a1cab30acfbf', 102, 102, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'invitation', '01a2aaf5-bf32-7549-be95-faa40f04411f', NULL, '{"role": "normal", "account_id": "01a2aaf5-bfec-7752-9e56-20cc2df76710"}', '127.0.0.1', '2026-12-25 02:09:21.904+00'),
	('01a2aaf5-bff0-7249-922f-fedbe492d48c', 103, 103, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:21.904+00'),
	('01a2aaf5-c00e-714d-9a3b-ecd420890d08', 105, 105, 'tenant.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'tenant', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', NULL, '{"name": "acme.example", "owner_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07"}', '127.0.0.1', '2026-12-25 02:09:21.934+00'),
	('01a2aaf5-c00e-714d-9a3b-f1bbaa7e6c36', 106, 106, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', NULL, '{"role": "owner"}', '127.0.0.1', '2026-12-25 02:09:21.934+00'),
	('01a2aaf5-c01a-76d7-aaff-a66a8abcc811', 107, 107, 'tenant.plan_changed', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tenant', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '{"requests_per_minute": 0}', '{"requests_per_minute": 6000}', '127.0.0.1', '2026-12-25 02:09:21.946+00'),
	('01a2aaf5-c031-7519-9163-3a2fc4722a0d', 108, 108, 'domain.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'domain', 'acme.example', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:21.969+00'),
	('01a2aaf5-c04c-741b-8577-7371bb5826cb', 109, 109, 'domain.verified', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'domain', 'acme.example', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:21.996+00'),
	('01a2aaf5-c05f-73eb-8fd0-95a8cfbccc4d', 110, 110, 'domain.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'domain', 'unproved-acme.example', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:22.015+00'),
	('01a2aaf5-c070-77de-93c2-0fd67e57ecbc', 111, 111, 'sso_connection.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'sso_connection', '01a2aaf5-c070-77de-93c2-08344fc8da42', NULL, '{"name": "Provider", "protocol": "oidc"}', '127.0.0.1', '2026-12-25 02:09:22.032+00'),
	('01a2aaf5-c0a1-748d-baf1-dbc675015556', 112, 112, 'sso_connection.updated', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'sso_connection', '01a2aaf5-c070-77de-93c2-08344fc8da42', '{"issuer": "", "enabled": false, "auto_join": false, "client_id": "", "default_role": ""}', '{"issuer": "http://127.0.0.1:45459", "enabled": true, "auto_join": true, "client_id": "tenantry", "default_role": "normal", "client_secret_set": true}', '127.0.0.1', '2026-12-25 02:09:22.081+00'),
	('01a2aaf5-c143-70f9-bf6b-3a36ca006881', 113, 113, 'tenant.created', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'tenant', '01a2aaf5-c143-70f9-bf6b-3472029f1762', NULL, '{"name": "globex.example", "owner_id": "01a2aaf5-bfec-7752-9e56-20cc2df76710"}', '127.0.0.1', '2026-12-25 02:09:22.243+00'),
	('01a2aaf5-c143-70f9-bf6b-3c7ade386373', 114, 114, 'member.added', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', NULL, '{"role": "owner"}', '127.0.0.1', '2026-12-25 02:09:22.243+00'),
	('01a2aaf5-c150-71bf-982b-1fe7ed519f7f', 115, 115, 'tenant.plan_changed', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tenant', '01a2aaf5-c143-70f9-bf6b-3472029f1762', '{"requests_per_minute": 0}', '{"requests_per_minute": 6000}', '127.0.0.1', '2026-12-25 02:09:22.256+00'),
	('01a2aaf5-c161-77af-93ee-be07355bed25', 116, 116, 'domain.added', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'domain', 'globex.example', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:22.273+00'),
	('01a2aaf5-c175-7525-a15b-bf594fe6f15b', 117, 117, 'domain.verified', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'domain', 'globex.example', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:22.293+00'),
	('01a2aaf5-c187-713d-9e95-e227b33ec1c6', 118, 118, 'domain.added', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'domain', 'unproved-globex.example', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:22.311+00'),
	('01a2aaf5-c195-775e-b8ec-8809f998c860', 119, 119, 'sso_connection.created', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'sso_connection', '01a2aaf5-c195-775e-b8ec-85c5131745a8', NULL, '{"name": "Provider", "protocol": "saml"}', '127.0.0.1', '2026-12-25 02:09:22.325+00'),
	('01a2aaf5-c1d1-75c8-affd-49cfe9a6c685', 120, 120, 'sso_connection.updated', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'sso_connection', '01a2aaf5-c195-775e-b8ec-85c5131745a8', '{"issuer": "", "enabled": false, "auto_join": false, "certificates": [], "default_role": ""}', '{"issuer": "urn:example:provider", "enabled": true, "auto_join": true, "certificates": ["A3:35:21:2E:51:41:7B:EA:8D:88:34:A2:AC:39:05:C0:06:00:1A:F1:EC:15:4E:31:65:83:DE:18:AF:00:06:C5"], "default_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.385+00'),
	('01a2aaf5-c1e7-76eb-9652-37fdb5bc1efd', 121, 121, 'invitation.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'invitation', '01a2aaf5-c1e7-76eb-9652-316a605f0f82', NULL, '{"role": "normal", "email": "veteran@acme.example"}', '127.0.0.1', '2026-12-25 02:09:22.407+00'),
	('01a2aaf5-c287-752c-a7f3-6d05ed89aba0', 122, 122, 'account.created', NULL, 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.567+00'),
	('01a2aaf5-c28a-70d9-a472-a24d9ec4d132', 123, 123, 'invitation.accepted', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', 'invitation', '01a2aaf5-c1e7-76eb-9652-316a605f0f82', NULL, '{"role": "normal", "account_id": "01a2aaf5-c287-752c-a7f3-681e34d52eac"}', '127.0.0.1', '2026-12-25 02:09:22.571+00'),
	('01a2aaf5-c28b-7549-ac9e-631ed0034094', 124, 124, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.571+00'),
	('01a2aaf5-c291-7121-b3a7-eb910d870e00', 125, 125, 'auth.signed_in', NULL, 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', 'account', '01a2aaf5-c287-752c-a7f3-681e34d52eac', NULL, '{"method": "invitation", "session_id": "01a2aaf5-c291-7121-b3a7-e65a8067ffff"}', '127.0.0.1', '2026-12-25 02:09:22.577+00'),
	('01a2aaf5-c2af-75f9-8348-18185954778e', 126, 126, 'invitation.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'invitation', '01a2aaf5-c2ae-768b-be80-8c894f284894', NULL, '{"role": "guest", "email": "guest@example.com"}', '127.0.0.1', '2026-12-25 02:09:22.607+00'),
	('01a2aaf5-c359-74ea-a5b0-f0c11b11a405', 127, 127, 'account.created', NULL, 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.777+00'),
	('01a2aaf5-c35c-70cc-a189-33ebf2324e88', 128, 128, 'invitation.accepted', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', 'invitation', '01a2aaf5-c2ae-768b-be80-8c894f284894', NULL, '{"role": "guest", "account_id": "01a2aaf5-c359-74ea-a5b0-ed8710e61a80"}', '127.0.0.1', '2026-12-25 02:09:22.781+00'),
	('01a2aaf5-c35d-7171-aa39-b9366d832e7b', 129, 129, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', NULL, '{"role": "guest"}', '127.0.0.1', '2026-12-25 02:09:22.781+00'),
	('01a2aaf5-c364-76fc-bb33-77551a2320a8', 130, 130, 'auth.signed_in', NULL, 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', 'account', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', NULL, '{"method": "invitation", "session_id": "01a2aaf5-c364-76fc-bb33-737b4217c20b"}', '127.0.0.1', '2026-12-25 02:09:22.788+00'),
	('01a2aaf5-c37a-76fc-9005-48bf4afcfbe6', 131, 131, 'scim_token.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', NULL, '{"name": "Directory", "default_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.81+00'),
	('01a2aaf5-c394-74c8-b359-0cd3d76f4a40', 132, 132, 'account.created', NULL, 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.836+00'),
	('01a2aaf5-c39c-7417-92ef-e7811cc3ebc8', 133, 133, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.844+00'),
	('01a2aaf5-c3dd-7328-8f72-4530d73f3f93', 134, 134, 'account.created', NULL, 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c3dd-7328-8f72-419a2a801282', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.909+00'),
	('01a2aaf5-c3f3-77e8-81e8-e3d00215562b', 135, 135, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c3dd-7328-8f72-419a2a801282', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:22.931+00'),
	('01a2aaf5-c449-752d-b697-96c00aa63c2d', 136, 136, 'invitation.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'invitation', '01a2aaf5-c449-752d-b697-91be81d941b8', NULL, '{"role": "normal", "email": "awaited@example.com"}', '127.0.0.1', '2026-12-25 02:09:23.017+00'),
	('01a2aaf5-c464-70c9-ad29-d1dbd0c873b4', 137, 137, 'account.created', NULL, 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.044+00'),
	('01a2aaf5-c46f-7164-8913-d94983a28f8b', 138, 138, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.055+00'),
	('01a2aaf5-c486-751e-ba90-6d3e7b5cd458', 139, 139, 'group.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'group', '01a2aaf5-c481-710c-9139-aa12f07e94aa', NULL, '{"name": "Engineers", "roles": []}', '127.0.0.1', '2026-12-25 02:09:23.078+00'),
	('01a2aaf5-c48e-72a3-ba6b-6d966933b9f3', 140, 140, 'group.members_added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'group', '01a2aaf5-c481-710c-9139-aa12f07e94aa', NULL, '{"group_ids": [], "account_ids": ["01a2aaf5-c393-77d8-81f8-9267bd49fb83", "01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2"]}', '127.0.0.1', '2026-12-25 02:09:23.086+00'),
	('01a2aaf5-c52a-720a-9c0a-199c31171a93', 141, 141, 'auth.signed_in', NULL, 'account', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', 'account', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', NULL, '{"method": "sso", "session_id": "01a2aaf5-c529-76cf-9f29-0d4b41e7ca0b"}', '127.0.0.1', '2026-12-25 02:09:23.242+00'),
	('01a2aaf5-c57d-746a-8170-60faf8ccc5c2', 142, 142, 'auth.signed_in', NULL, 'account', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', 'account', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', NULL, '{"method": "sso", "session_id": "01a2aaf5-c57d-746a-8170-5f5f248df16e"}', '127.0.0.1', '2026-12-25 02:09:23.325+00'),
	('01a2aaf5-c5c3-702f-9261-08c72cfb94a5', 143, 143, 'account.created', NULL, 'account', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', 'account', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.395+00'),
	('01a2aaf5-c5cb-70f5-8f44-7b62b6a99e8c', 144, 144, 'member.added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', 'account', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.403+00'),
	('01a2aaf5-c5d4-733a-a65c-12723da7c383', 145, 145, 'auth.signed_in', NULL, 'account', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', 'account', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', NULL, '{"method": "sso", "session_id": "01a2aaf5-c5d3-715f-9e5c-911786374aa3"}', '127.0.0.1', '2026-12-25 02:09:23.412+00'),
	('01a2aaf5-c6c5-70cc-bd89-05035182de67', 146, 146, 'account.created', NULL, 'account', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', 'account', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.653+00'),
	('01a2aaf5-c6ce-74e2-9490-c96f52a86938', 147, 147, 'member.added', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', 'account', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.662+00'),
	('01a2aaf5-c6d8-778d-811e-df2d91655e22', 148, 148, 'auth.signed_in', NULL, 'account', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', 'account', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', NULL, '{"method": "sso", "session_id": "01a2aaf5-c6d7-7519-ae2c-cec817e2b46b"}', '127.0.0.1', '2026-12-25 02:09:23.672+00'),
	('01a2aaf5-c6f8-77b8-b9c7-66ddada47dc7', 149, 149, 'member.deactivated', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'scim_token', '01a2aaf5-c37a-76fc-9005-45025d355a1e', 'account', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', NULL, NULL, '127.0.0.1', '2026-12-25 02:09:23.704+00'),
	('01a2aaf5-c70d-74c8-bc91-00f19f956ae7', 150, 150, 'invitation.created', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'invitation', '01a2aaf5-c70d-74c8-bc90-fc4257989e43', NULL, '{"role": "normal", "email": "contractor@example.com"}', '127.0.0.1', '2026-12-25 02:09:23.725+00'),
	('01a2aaf5-c7b6-724d-b394-c34cef202b34', 151, 151, 'account.created', NULL, 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.894+00'),
	('01a2aaf5-c7ba-77ce-b1ad-aee40db3edf5', 152, 152, 'invitation.accepted', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', 'invitation', '01a2aaf5-c70d-74c8-bc90-fc4257989e43', NULL, '{"role": "normal", "account_id": "01a2aaf5-c7b6-724d-b394-bf2aad9e7485"}', '127.0.0.1', '2026-12-25 02:09:23.898+00'),
	('01a2aaf5-c7ba-77ce-b1ad-b1b2aa3cc6f4', 153, 153, 'member.added', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:23.898+00'),
	('01a2aaf5-c7c2-72cd-97f1-59807cf00c1e', 154, 154, 'auth.signed_in', NULL, 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', 'account', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', NULL, '{"method": "invitation", "session_id": "01a2aaf5-c7c2-72cd-97f1-5540e2f34251"}', '127.0.0.1', '2026-12-25 02:09:23.906+00'),
	('01a2aaf5-c82d-752c-8005-b144765c186d', 155, 155, 'sso_connection.tested', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'sso_connection', '01a2aaf5-c195-775e-b8ec-85c5131745a8', NULL, '{"passed": true}', '127.0.0.1', '2026-12-25 02:09:24.013+00'),
	('01a2aaf5-c838-7747-ac16-60c9763adf04', 156, 156, 'tenant.updated', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'account', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'tenant', '01a2aaf5-c143-70f9-bf6b-3472029f1762', '{"sso_required": false}', '{"sso_required": true}', '127.0.0.1', '2026-12-25 02:09:24.024+00'),
	('01a2aaf5-c84f-74b6-9e22-9ae52db9416a', 157, 157, 'group.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'group', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', NULL, '{"name": "Staff", "roles": ["analyst"]}', '127.0.0.1', '2026-12-25 02:09:24.047+00'),
	('01a2aaf5-c864-71fe-8b1c-c277422d8a61', 158, 158, 'group.members_added', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'group', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', NULL, '{"group_ids": ["01a2aaf5-c481-710c-9139-aa12f07e94aa"], "account_ids": ["01a2aaf5-c287-752c-a7f3-681e34d52eac"]}', '127.0.0.1', '2026-12-25 02:09:24.068+00'),
	('01a2aaf5-c873-724e-966e-e644fa2e830e', 159, 159, 'resource.registered', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'folder', 'all_team_members', NULL, '{"creator_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07", "team_level": "viewer", "visibility": "all_team_members"}', '127.0.0.1', '2026-12-25 02:09:24.083+00'),
	('01a2aaf5-c880-73ac-83e1-d245fbc16f84', 160, 160, 'resource.registered', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'folder', 'only_me', NULL, '{"creator_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:24.096+00'),
	('01a2aaf5-c88e-74ab-b20f-346a7307e477', 161, 161, 'resource.registered', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'folder', 'partial_members', NULL, '{"parent": {"id": "only_me", "type": "folder"}, "creator_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:24.11+00'),
	('01a2aaf5-c89c-7356-84fc-f5c937eb5842', 162, 162, 'resource.registered', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'doc', 'all_team_members', NULL, '{"parent": {"id": "all_team_members", "type": "folder"}, "creator_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:24.124+00'),
	('01a2aaf5-c8ab-76ef-ae89-8de4a3783d40', 163, 163, 'resource.registered', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'doc', 'only_me', NULL, '{"parent": {"id": "all_team_members", "type": "folder"}, "creator_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07", "visibility": "only_me"}', '127.0.0.1', '2026-12-25 02:09:24.139+00'),
	('01a2aaf5-c8b7-71a3-9370-d469d4edec52', 164, 164, 'resource.registered', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'doc', 'partial_members', NULL, '{"parent": {"id": "partial_members", "type": "folder"}, "creator_id": "01a2aaf5-bf08-7294-8b40-6b7923350c07", "visibility": "partial_members"}', '127.0.0.1', '2026-12-25 02:09:24.151+00'),
	('01a2aaf5-c8cb-764b-bf70-5471cd17d322', 165, 165, 'resource.access_granted', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'folder', 'partial_members', '{"grants": []}', '{"grants": [{"level": "editor", "group_id": "01a2aaf5-c84d-72ed-85c7-0b64ddfe9751"}]}', '127.0.0.1', '2026-12-25 02:09:24.171+00'),
	('01a2aaf5-c8dd-72dd-95b5-a593086346d9', 166, 166, 'resource.access_granted', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'doc', 'partial_members', '{"grants": []}', '{"grants": [{"level": "commenter", "account_id": "01a2aaf5-c359-74ea-a5b0-ed8710e61a80", "expires_at": "2026-12-25T03:09:24.155Z"}]}', '127.0.0.1', '2026-12-25 02:09:24.189+00'),
	('01a2aaf5-c8eb-774e-b2d4-75d6e914108d', 167, 167, 'account.created', NULL, 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'account', '01a2aaf5-c8eb-774e-b2d4-71641b9a1091', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:24.203+00'),
	('01a2aaf5-c8f9-7218-91e8-c9b06d4e1686', 168, 168, 'tenant.created', '01a2aaf5-c8f9-7218-91e8-c4881467d036', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'tenant', '01a2aaf5-c8f9-7218-91e8-c4881467d036', NULL, '{"name": "Org", "owner_id": "01a2aaf5-c8eb-774e-b2d4-71641b9a1091"}', '127.0.0.1', '2026-12-25 02:09:24.217+00'),
	('01a2aaf5-c8fa-71df-a99b-7755be11f27f', 169, 169, 'member.added', '01a2aaf5-c8f9-7218-91e8-c4881467d036', 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'account', '01a2aaf5-c8eb-774e-b2d4-71641b9a1091', NULL, '{"role": "owner"}', '127.0.0.1', '2026-12-25 02:09:24.218+00'),
	('01a2aaf5-c918-77da-a267-7b18cfb854a9', 170, 170, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-c918-77da-a267-7516c17270ed', NULL, '{"role": "normal", "email": "enrolled@example.com"}', '127.0.0.1', '2026-12-25 02:09:24.248+00'),
	('01a2aaf5-c9c0-701b-bb17-bd26f2904078', 171, 171, 'account.created', NULL, 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', NULL, '{"status": "active", "system_role": "normal"}', '127.0.0.1', '2026-12-25 02:09:24.416+00'),
	('01a2aaf5-c9c4-745b-bc58-e15335500e1e', 172, 172, 'invitation.accepted', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'invitation', '01a2aaf5-c918-77da-a267-7516c17270ed', NULL, '{"role": "normal", "account_id": "01a2aaf5-c9c0-701b-bb17-b9fa228f199a"}', '127.0.0.1', '2026-12-25 02:09:24.42+00'),
	('01a2aaf5-c9c4-745b-bc58-e4a5b1bf7c38', 173, 173, 'member.added', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', NULL, '{"role": "normal"}', '127.0.0.1', '2026-12-25 02:09:24.42+00'),
	('01a2aaf5-c9de-7517-b3ae-90622ee2e245', 174, 174, 'auth.signed_in', NULL, 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', NULL, '{"method": "invitation", "session_id": "01a2aaf5-c9dd-73b8-a5c8-665d63a833a0"}', '127.0.0.1', '2026-12-25 02:09:24.446+00'),
	('01a2aaf5-ca39-7612-b47d-232fc17e4325', 175, 175, 'account.second_factor_added', NULL, 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', NULL, '{"method": "totp", "factor_id": "01a2aaf5-ca2b-7311-81ca-14acef42e12e"}', '127.0.0.1', '2026-12-25 02:09:24.537+00'),
	('01a2aaf5-cb6c-7798-806b-81723ec5efdd', 176, 176, 'account.second_factor_added', NULL, 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', NULL, '{"method": "passkey", "factor_id": "01a2aaf5-cb6a-706b-8fc5-c3bdef06c8c6"}', '127.0.0.1', '2026-12-25 02:09:24.844+00'),
	('01a2aaf5-cba6-7573-ba00-66a36b257872', 177, 177, 'auth.signed_in', NULL, 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'account', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', NULL, '{"method": "password+recovery_code", "session_id": "01a2aaf5-cba6-7573-ba00-61d0dff24d1a"}', '127.0.0.1', '2026-12-25 02:09:24.902+00'),
	('01a2aaf5-cbe2-713a-be9c-c53f847291fc', 178, 178, 'webhook.created', NULL, 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'webhook', '01a2aaf5-cbda-7299-83be-480c98086b71', NULL, '{"types": ["group.created"], "origin": "http://127.0.0.1:34413", "status": "enabled", "tenant_id": "", "description": "/admin"}', '127.0.0.1', '2026-12-25 02:09:24.962+00'),
	('01a2aaf5-cbf5-70fe-b99b-d4d1d0098c9b', 179, 179, 'webhook.created', NULL, 'service_key', '01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'webhook', '01a2aaf5-cbef-719b-805d-f519b189fb1b', NULL, '{"types": ["group.created"], "origin": "http://127.0.0.1:34413", "status": "enabled", "tenant_id": "", "description": "/key"}', '127.0.0.1', '2026-12-25 02:09:24.981+00'),
	('01a2aaf5-cc05-76ae-85b5-4cd26d17c5d1', 180, 180, 'group.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'group', '01a2aaf5-cc02-71cd-ab78-d4688ecdc133', NULL, '{"name": "Delivered", "roles": []}', '127.0.0.1', '2026-12-25 02:09:24.997+00'),
	('01a2aaf5-cc33-738d-b469-34b29756e7b1', 181, 181, 'group.created', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'account', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'group', '01a2aaf5-cc31-748c-afb5-7c576bfa0394', NULL, '{"name": "Retried", "roles": []}', '127.0.0.1', '2026-12-25 02:09:25.043+00'),
	('01a2aaf5-d2ae-7462-b525-39c030e733bb', 182, 182, 'installation.imported', NULL, 'operator', NULL, 'installation', '', NULL, '{"apps": 1, "grants": 0, "accounts": 2, "api_keys": 1, "datasets": 0, "identities": 0, "workspaces": 1, "invitations": 0, "memberships": 2, "private_keys": 1, "signup_codes": 0}', '', '2026-12-25 02:09:26.696+00'),
	('01a2aaf5-d2eb-73f8-a623-ccc04b1e5c03', 183, 183, 'auth.secret_requested', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', NULL, '{"purpose": "password_reset"}', '127.0.0.1', '2026-12-25 02:09:26.763+00'),
	('01a2aaf5-d611-70b9-9c92-28a57525ee9f', 189, 189, 'auth.failed', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "password"}', '127.0.0.1', '2026-12-25 02:09:27.569+00'),
	('01a2aaf5-d62f-727e-8b98-cf25bad45483', 190, 190, 'auth.failed', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "password"}', '127.0.0.1', '2026-12-25 02:09:27.599+00'),
	('01a2aaf5-d62f-727e-8b98-d037dc7b38f8', 191, 191, 'auth.locked_out', NULL, 'anonymous', NULL, 'account', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', NULL, '{"method": "password"}', '127.0.0.1', '2026-12-25 02:09:27.599+00'),
	('01a2aaf5-d643-7753-96d1-8644cfaf97bc', 192, 192, 'invitation.created', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'account', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'invitation', '01a2aaf5-d643-7753-96d1-8146e96531d7', NULL, '{"role": "normal", "email": "queued@example.com"}', '127.0.0.1', '2026-12-25 02:09:27.619+00');


--
-- Data for Name: factor_flows; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.factor_flows VALUES
	('01a2aaf5-cbc7-716c-9794-2157c2befbbf', 'vlqednxZkRjAI4BdmkQ4Tjfj34QGQ--nl9oWcbzd46Q', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'v1.dc4d8f7c4a19.N_49L2ZrG1uzDZj-z4aGgp3EuAUeNd1fuCg3Ce28lwTHNhQ7LZpxK2vB0IZBrzpL6QgH66idQr03dmQENxQ2aifni3BmnQlVJWRMSHdp3zQpK--Y06hlIRZeJDh6dYpIx-Y5SXiKpGYOU6__eqtESW-sVufmxl25BZy1q8ntO2Jj3bihHx16N2ks30qSG1tSto6meiVM0dbYFcWu3FDqIHCDdWyAa7z1C4lde4OSM2U7IgzsPFuBjTyXtEf5Y1_SlBovp2zMCVD15oHimZ1fVrJCVqtEVohLsuAP6qYpqxlwmReKogDdNPMwLZbZed-nv5-BKxmGvPYsugzCSWriwqLjsH0wi8A84Wx7itChzw_WijSjehNbMYruCF94kRaaPw', '2026-12-25 02:19:24.931+00', '2026-12-25 02:09:24.936+00', '2026-12-25 02:09:24.936+00');


--
-- Data for Name: group_ancestors; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.group_ancestors VALUES
	('01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751'),
	('01a2aaf5-c481-710c-9139-aa12f07e94aa', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751'),
	('01a2aaf5-c481-710c-9139-aa12f07e94aa', '01a2aaf5-c481-710c-9139-aa12f07e94aa'),
	('01a2aaf5-cc02-71cd-ab78-d4688ecdc133', '01a2aaf5-cc02-71cd-ab78-d4688ecdc133'),
	('01a2aaf5-cc31-748c-afb5-7c576bfa0394', '01a2aaf5-cc31-748c-afb5-7c576bfa0394');


--
-- Data for Name: group_children; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.group_children VALUES
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', '01a2aaf5-c481-710c-9139-aa12f07e94aa', '2026-12-25 02:09:24.054+00');


--
-- Data for Name: group_members; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.group_members VALUES
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c481-710c-9139-aa12f07e94aa', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', '2026-12-25 02:09:23.066+00'),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c481-710c-9139-aa12f07e94aa', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', '2026-12-25 02:09:23.066+00'),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', '01a2aaf5-c287-752c-a7f3-681e34d52eac', '2026-12-25 02:09:24.054+00');


--
-- Data for Name: groups; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.groups VALUES
	('01a2aaf5-c481-710c-9139-aa12f07e94aa', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'Engineers', '{}', '2026-12-25 02:09:23.073+00', '2026-12-25 02:09:23.079+00', NULL),
	('01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'Staff', '{analyst}', '2026-12-25 02:09:24.045+00', '2026-12-25 02:09:24.045+00', NULL),
	('01a2aaf5-cc02-71cd-ab78-d4688ecdc133', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'Delivered', '{}', '2026-12-25 02:09:24.994+00', '2026-12-25 02:09:24.994+00', NULL),
	('01a2aaf5-cc31-748c-afb5-7c576bfa0394', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'Retried', '{}', '2026-12-25 02:09:25.041+00', '2026-12-25 02:09:25.041+00', NULL);


--
-- Data for Name: identities; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.identities VALUES
	('01a2aaf5-be2c-72fe-afa6-83099a030b87', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'github', '1001', 'v1.dc4d8f7c4a19.sy_qBW1JVDjcHsfFOovuP75mJxtAp-dTTCRmKrF3NP-PEs_ohu5aA8yx9VtZr1CGXSULeK1xIRI7pZF0d2EHs8x6zY0', '2026-12-25 02:09:21.452+00', '2026-12-25 02:09:21.452+00');


--
-- Data for Name: imported_facts; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.imported_facts VALUES
	('d1f10000-0000-4000-8000-000000000002', '00000000-0000-0000-0000-000000000000', 'status', '', 'active', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000003', '00000000-0000-0000-0000-000000000000', 'status', '', 'active', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000002', '00000000-0000-0000-0000-000000000000', 'email', '', 'A16suGjVhmXFw6cTwrdiiG17rEqSAga+sOClERyPc3w=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000003', '00000000-0000-0000-0000-000000000000', 'email', '', '/tBDFDEp29vZwzurlqB/JVHc1D/H0egB25LqL7b0jnY=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000002', '00000000-0000-0000-0000-000000000000', 'password', '', 'v8/cJ0oDXAOPd5ZZx9GWwJpqSS7i09W3brVnvFckpAE=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000003', '00000000-0000-0000-0000-000000000000', 'password', '', 'v8/cJ0oDXAOPd5ZZx9GWwJpqSS7i09W3brVnvFckpAE=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000002', '00000000-0000-0000-0000-000000000000', 'profile', '', 'mcpjGZQiApBzHYkRmFAULKUn8QeGLlZLJ3KNc6mMuFQ=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000003', '00000000-0000-0000-0000-000000000000', 'profile', '', 'PEI3PgycPIiUOhMdvF0nsp+jQ6CcPQxLGRRJUWBDsoo=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000002', '00000000-0000-0000-0000-000000000000', 'system_role', '', 'normal', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000003', '00000000-0000-0000-0000-000000000000', 'system_role', '', 'normal', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('00000000-0000-0000-0000-000000000000', 'd1f10000-0000-4000-8000-000000000001', 'workspace_status', '', 'normal', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('00000000-0000-0000-0000-000000000000', 'd1f10000-0000-4000-8000-000000000001', 'workspace_settings', '', 'TAEayngZJeO0PnEab8epQygfUsxPvJhr6h+5wGiIa0M=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000002', 'd1f10000-0000-4000-8000-000000000001', 'membership', '', 'owner', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('d1f10000-0000-4000-8000-000000000003', 'd1f10000-0000-4000-8000-000000000001', 'membership', '', 'admin', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('00000000-0000-0000-0000-000000000000', 'd1f10000-0000-4000-8000-000000000001', 'app', 'd1f10000-0000-4000-8000-000000000004', 'all_team_members', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('00000000-0000-0000-0000-000000000000', 'd1f10000-0000-4000-8000-000000000001', 'app_creator', 'd1f10000-0000-4000-8000-000000000004', 'd1f10000-0000-4000-8000-000000000002', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f'),
	('00000000-0000-0000-0000-000000000000', 'd1f10000-0000-4000-8000-000000000001', 'api_key', 'd1f10000-0000-4000-8000-000000000004', 'BwtaA9E7TwmcJi7VISx2UwqKgNDZknbXd3ide29hPOs=', '267dd63d-c6cf-48dc-ad7a-aaf179dad63f');


--
-- Data for Name: imported_tenants; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.imported_tenants VALUES
	('d1f10000-0000-4000-8000-000000000001', '2026-12-25 02:09:26.511+00', '2026-12-25 02:09:26.511+00');


--
-- Data for Name: installation; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.installation VALUES
	(1, '2026-12-25 02:09:16.215+00', 'v1.dc4d8f7c4a19.42bxM6qj02gZip9a88XT5tC9CUIcOmTTfN1MPxn_bO-zr9UZiDbvaiVM526mNnMIr8jezo1gthhATOIkmHqCPfWLetQe3ZY', '{dc4d8f7c4a19}', '2026-12-25 02:09:15.597+00', '2026-12-25 02:09:16.215+00', true);


--
-- Data for Name: invitations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.invitations VALUES
	('01a2aaf5-aa8b-72e5-8a32-4e692c82b97b', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'admin@example.com', 'admin', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'CyHf6a4X99qhRLmvc8qiqFyGcuy295NDYfm3M8yJ0Wk', '2026-12-26 02:09:16.407+00', '2026-12-25 02:09:16.428+00', '2026-12-25 02:09:16.711+00'),
	('01a2aaf5-abcf-749f-9e52-ab613e81d3e5', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'editor@example.com', 'editor', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'PC5iIyDDgJujyL0VKnRv1LxPIX3HYnklpZqn3V-VwoU', '2026-12-26 02:09:16.742+00', '2026-12-25 02:09:16.751+00', '2026-12-25 02:09:16.945+00'),
	('01a2aaf5-acba-731e-817a-2c39d41042f9', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'normal@example.com', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'YNrtI9k7uPkWQ3J4uo_uFSXTY56TE31qwWbzFgl4DYk', '2026-12-26 02:09:16.974+00', '2026-12-25 02:09:16.986+00', '2026-12-25 02:09:17.188+00'),
	('01a2aaf5-adaf-7604-b413-6c71037eaa77', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset_operator@example.com', 'dataset_operator', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'R3UFStikNVijmGFYmD8zHXt0PcMp-Mm90iJw0zLzFpI', '2026-12-26 02:09:17.22+00', '2026-12-25 02:09:17.231+00', '2026-12-25 02:09:17.468+00'),
	('01a2aaf5-aec7-75d7-b237-055ca90457ff', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'auditor@example.com', 'auditor', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'jiijPdnnf4fTfu61u_m_5Jku02Kt4kLUAHh6hfY-Mfw', '2026-12-26 02:09:17.497+00', '2026-12-25 02:09:17.512+00', '2026-12-25 02:09:17.707+00'),
	('01a2aaf5-afb3-761c-8f48-9c611bdc049d', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'banned@example.com', 'admin', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'yhfhNIEbDblIPGr0VwirpyIEXTAZZ9ehJ5NQ18_WV2w', '2026-12-26 02:09:17.736+00', '2026-12-25 02:09:17.747+00', '2026-12-25 02:09:17.948+00'),
	('01a2aaf5-b16c-769e-a43c-2795ab2c5395', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'stranger@example.com', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'I6tseT6vW-AbO35VCTZSVoLzySM0PsE2mRYv2y0-qj8', '2026-12-26 02:09:18.18+00', '2026-12-25 02:09:18.188+00', '2026-12-25 02:09:18.359+00'),
	('01a2aaf5-b0a5-7469-92f0-49d63c0c105f', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'WzZTFPjfk2DXmEcs42gOZMT0tVNvoSSwIh94NDDCONo', '2026-12-26 02:09:17.979+00', '2026-12-25 02:09:17.989+00', '2026-12-25 02:09:18.413+00'),
	('01a2aaf5-be54-7696-8a15-9f7ad3f7a7c2', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'founder@example.com', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', '3hrl-UTwjcEj07rj9wH1h_yIXqJHVaVU0tJImALLNVc', '2026-12-26 02:09:21.483+00', '2026-12-25 02:09:21.492+00', '2026-12-25 02:09:21.677+00'),
	('01a2aaf5-bf32-7549-be95-faa40f04411f', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'saml_owner@example.com', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'H21LlR5QxP7dM0yJVf-ixxfYOUTGUdu4dz6S4AJxTPg', '2026-12-26 02:09:21.7+00', '2026-12-25 02:09:21.714+00', '2026-12-25 02:09:21.904+00'),
	('01a2aaf5-c1e7-76eb-9652-316a605f0f82', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'veteran@acme.example', 'normal', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'accepted', 'GGMUJ9b7t-UpPWilghWeIhgxl5E5SBzQ9oXg7nrgPLI', '2026-12-26 02:09:22.397+00', '2026-12-25 02:09:22.407+00', '2026-12-25 02:09:22.571+00'),
	('01a2aaf5-c2ae-768b-be80-8c894f284894', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'guest@example.com', 'guest', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'accepted', 'SzVGaTSpy-H-eVtStGJvE_bNW2B-xwFv1h0Ul8Ic4TA', '2026-12-26 02:09:22.591+00', '2026-12-25 02:09:22.606+00', '2026-12-25 02:09:22.781+00'),
	('01a2aaf5-c449-752d-b697-91be81d941b8', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'awaited@example.com', 'normal', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'open', '33JkT8zx1kwQ5oQjhksQIlK9pZJCx_eOi4qxSvfLd2Q', '2026-12-26 02:09:23.001+00', '2026-12-25 02:09:23.017+00', '2026-12-25 02:09:23.017+00'),
	('01a2aaf5-c70d-74c8-bc90-fc4257989e43', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'contractor@example.com', 'normal', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'accepted', 'jziZnyd6GfqDwjFJCDHN30X8GP8zMBY6FhNHsH0mOF0', '2026-12-26 02:09:23.714+00', '2026-12-25 02:09:23.725+00', '2026-12-25 02:09:23.898+00'),
	('01a2aaf5-c918-77da-a267-7516c17270ed', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'enrolled@example.com', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'accepted', 'raoAFHIkisKwc_LpLyySkcW_IjE2Vx-MwDc3ECT5GC4', '2026-12-26 02:09:24.233+00', '2026-12-25 02:09:24.248+00', '2026-12-25 02:09:24.42+00'),
	('01a2aaf5-d4fd-75ea-ad4b-d5f0b4c26cc5', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'invited@example.com', 'auditor', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'open', 'vLVqFjPhKBduQbMJ-WOiUOL_B33PArphu-LkxMbvxd0', '2026-12-26 02:09:27.277+00', '2026-12-25 02:09:27.293+00', '2026-12-25 02:09:27.293+00'),
	('01a2aaf5-d643-7753-96d1-8146e96531d7', '01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'queued@example.com', 'normal', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'open', 'm-4pv5MQ9Wh1Qrn78G6v6C1KhkyutDS8X1_EAY7jSNM', '2026-12-26 02:09:27.606+00', '2026-12-25 02:09:27.619+00', '2026-12-25 02:09:27.619+00');


--
-- Data for Name: memberships; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.memberships VALUES
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'owner', NULL, false, NULL, '2026-12-25 02:09:16.225+00', '2026-12-25 02:09:16.225+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-aba3-71ca-8584-46b51553d224', 'admin', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:16.711+00', '2026-12-25 02:09:16.695+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'editor', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:16.944+00', '2026-12-25 02:09:16.928+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', 'normal', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:17.187+00', '2026-12-25 02:09:17.171+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', 'dataset_operator', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:17.468+00', '2026-12-25 02:09:17.455+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-af87-752b-9562-d77cb7fa2210', 'auditor', 'auditor', true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:17.707+00', '2026-12-25 02:09:17.691+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-b077-71ac-85e8-e6104c9aec0f', 'admin', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:17.948+00', '2026-12-25 02:09:17.933+00', false),
	('01a2aaf5-b29a-720e-8274-05d1e4244870', '01a2aaf5-a9ba-731b-8790-a8771b29553c', 'owner', NULL, false, NULL, '2026-12-25 02:09:18.49+00', '2026-12-25 02:09:18.49+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'normal', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:21.677+00', '2026-12-25 02:09:21.664+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'normal', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:21.904+00', '2026-12-25 02:09:21.891+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'owner', NULL, false, NULL, '2026-12-25 02:09:21.934+00', '2026-12-25 02:09:21.934+00', false),
	('01a2aaf5-c143-70f9-bf6b-3472029f1762', '01a2aaf5-bfec-7752-9e56-20cc2df76710', 'owner', NULL, false, NULL, '2026-12-25 02:09:22.243+00', '2026-12-25 02:09:22.243+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c287-752c-a7f3-681e34d52eac', 'normal', NULL, true, '01a2aaf5-bf08-7294-8b40-6b7923350c07', '2026-12-25 02:09:22.571+00', '2026-12-25 02:09:22.56+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', 'guest', NULL, true, '01a2aaf5-bf08-7294-8b40-6b7923350c07', '2026-12-25 02:09:22.781+00', '2026-12-25 02:09:22.769+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', 'normal', NULL, false, NULL, '2026-12-25 02:09:22.845+00', '2026-12-25 02:09:22.845+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c3dd-7328-8f72-419a2a801282', 'normal', NULL, false, NULL, '2026-12-25 02:09:22.931+00', '2026-12-25 02:09:22.931+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', 'normal', NULL, false, NULL, '2026-12-25 02:09:23.403+00', '2026-12-25 02:09:23.403+00', false),
	('01a2aaf5-c143-70f9-bf6b-3472029f1762', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', 'normal', NULL, false, NULL, '2026-12-25 02:09:23.662+00', '2026-12-25 02:09:23.662+00', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', 'normal', NULL, false, NULL, '2026-12-25 02:09:23.055+00', '2026-12-25 02:09:23.7+00', true),
	('01a2aaf5-c143-70f9-bf6b-3472029f1762', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', 'normal', NULL, true, '01a2aaf5-bfec-7752-9e56-20cc2df76710', '2026-12-25 02:09:23.898+00', '2026-12-25 02:09:23.884+00', false),
	('01a2aaf5-c8f9-7218-91e8-c4881467d036', '01a2aaf5-c8eb-774e-b2d4-71641b9a1091', 'owner', NULL, false, NULL, '2026-12-25 02:09:24.218+00', '2026-12-25 02:09:24.218+00', false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'normal', NULL, true, '01a2aaf5-a9ba-731b-8790-a8771b29553c', '2026-12-25 02:09:24.42+00', '2026-12-25 02:09:24.406+00', false),
	('d1f10000-0000-4000-8000-000000000001', 'd1f10000-0000-4000-8000-000000000002', 'owner', NULL, false, NULL, '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', false),
	('d1f10000-0000-4000-8000-000000000001', 'd1f10000-0000-4000-8000-000000000003', 'admin', NULL, false, NULL, '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', false);


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.migrations VALUES
	(1, '0001-initial-schema', '2026-12-25 02:09:15.083149+00'),
	(2, '0002-read-facts', '2026-12-25 02:09:15.083149+00'),
	(3, '0004-models', '2026-12-25 02:09:15.083149+00'),
	(4, '0005-check-facts', '2026-12-25 02:09:15.083149+00'),
	(5, '0006-external-ids', '2026-12-25 02:09:15.083149+00'),
	(6, '0007-webhooks', '2026-12-25 02:09:15.083149+00'),
	(7, '0008-second-factors', '2026-12-25 02:09:15.083149+00'),
	(8, '0009-request-allowance', '2026-12-25 02:09:15.083149+00'),
	(9, '0010-single-sign-on', '2026-12-25 02:09:15.083149+00'),
	(10, '0011-directories', '2026-12-25 02:09:15.083149+00'),
	(11, '0012-imported-facts', '2026-12-25 02:09:15.083149+00'),
	(12, '0013-kept-plans', '2026-12-25 02:09:15.083149+00'),
	(13, '0014-facts-by-subject', '2026-12-25 02:09:15.083149+00');


--
-- Data for Name: models; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.models VALUES
	(1, 'P774GvAti4Yl1Bx73UglUOgJ35pq9R0qzt73c3w-y5A', 'extends: dify
types:
  folder:
    actions: [view, add, edit, share, delete, create]
    parents: [folder]
    levels: { viewer: [view], editor: [view, add, edit] }
  doc:
    actions: [view, comment, edit, share, delete, create]
    parents: [folder]
    levels: { viewer: [view], commenter: [view, comment], editor: [view, comment, edit] }
    reach: { share: created, delete: created }
    default_visibility: only_me
permissions: [report.export]
roles:
  admin:
    permissions: [folder.*, doc.*, report.export]
    reach: { folder.*: all, doc.*: all, doc.edit: shared }
  normal:
    permissions: [folder.*, doc.*]
  analyst:
    permissions: [tenant.view, report.export]
  guest:
    permissions: [tenant.view, doc.view, doc.comment]
    guest: true
    labels: { en: guest, zh: 访客 }
', '{"types":[{"name":"app","actions":["view","use","create","edit","publish","share","delete"],"parents":[],"levels":[],"reach":[["share","created"],["delete","created"]],"defaultVisibility":"all_team_members","withoutResource":["*"]},{"name":"workflow","actions":["view","use","create","edit","publish","share","delete"],"parents":[],"levels":[],"reach":[["share","created"],["delete","created"]],"defaultVisibility":"all_team_members","withoutResource":["*"]},{"name":"dataset","actions":["view","use","create","edit","upload","annotate","share","delete"],"parents":[],"levels":[],"reach":[["share","created"],["delete","created"]],"defaultVisibility":"only_me","withoutResource":["*"]},{"name":"tool","actions":["view","use","manage"],"parents":[],"levels":[],"reach":[],"defaultVisibility":"all_team_members","withoutResource":["*"]},{"name":"provider","actions":["view","use","manage"],"parents":[],"levels":[],"reach":[],"defaultVisibility":"all_team_members","withoutResource":["*"]},{"name":"folder","actions":["view","add","edit","share","delete","create"],"parents":["folder"],"levels":[["viewer",["view"]],["editor",["view","add","edit"]]],"reach":[],"defaultVisibility":"only_me","withoutResource":["create"]},{"name":"doc","actions":["view","comment","edit","share","delete","create"],"parents":["folder"],"levels":[["viewer",["view"]],["commenter",["view","comment"]],["editor",["view","comment","edit"]]],"reach":[["share","created"],["delete","created"]],"defaultVisibility":"only_me","withoutResource":["create"]}],"permissions":["report.export"],"roles":[{"key":"admin","labels":[["en","admin"],["zh","管理员"]],"guest":false,"permissions":["app.*","audit.view","dataset.*","doc.*","folder.*","group.manage","member.*","provider.*","report.export","tenant.update","tenant.view","tool.*","workflow.*"],"reach":[["app.*","all"],["dataset.*","shared"],["doc.*","all"],["doc.edit","shared"],["folder.*","all"],["provider.*","all"],["tool.*","all"],["workflow.*","all"]]},{"key":"editor","labels":[["en","editor"],["zh","编辑者"]],"guest":false,"permissions":["app.*","dataset.*","member.list","provider.use","provider.view","tenant.view","tool.use","tool.view","workflow.*"],"reach":[]},{"key":"normal","labels":[["en","member"],["zh","普通成员"]],"guest":false,"permissions":["app.use","app.view","dataset.use","dataset.view","doc.*","folder.*","member.list","provider.use","provider.view","tenant.view","tool.use","tool.view","workflow.use","workflow.view"],"reach":[]},{"key":"dataset_operator","labels":[["en","dataset operator"],["zh","知识库管理员"]],"guest":false,"permissions":["dataset.annotate","dataset.edit","dataset.upload","dataset.use","dataset.view","tenant.view"],"reach":[]},{"key":"analyst","labels":[],"guest":false,"permissions":["report.export","tenant.view"],"reach":[]},{"key":"guest","labels":[["en","guest"],["zh","访客"]],"guest":true,"permissions":["doc.comment","doc.view","tenant.view"],"reach":[]}],"formerOwnerRole":"admin"}', '2026-12-25 02:09:15.666+00');


--
-- Data for Name: oauth_flows; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.oauth_flows VALUES
	('01a2aaf5-d58f-702c-9904-5c44af4c0ed7', 'github', 'grnrSxqNC4ha7cgOEGIvTFh_N5aCmF0TRD9uaS9ClrE', 'RsbbwgLdGSt_QtjAbq9XgSFI3v7REYE_lURli4xcT_E', NULL, NULL, 'https://id.example.com/console/oauth', 'v1.dc4d8f7c4a19.5JnUhAb5swrMv1mOGKykCnvA8RTWepLfYVkgS0u_LjASmxOeBExXCY4f-CTtWWaYpRk5gZGoKEWxxjAA97Rvf7DSfzgUS_H_mYhKINx5gVryn-I_MSP-YlhIL-Si1Cd4SaTwrVhEQjtLkuK1bXtj7E0Zo4Qch4fSWAYad5B8bILvGPWFmJcu34Vtio7A1JAGWADKfr4EA9dqe15oaaQYWdHaHM8DUXCToETT7EazXMkLSxM51WmXC-s6Ku_Uy35WQ31eWh9XxZo9qpeEMn_saFPP-PwPgUuIrDLSirFRxE0NsLCjzlhIrj2ijYyfN0hN-VFsauN_2GUyNBLFV1L9GbZEQYjjxC-PK9mv3Fc-s0oKHRaB34QDmvohLSQ4QH7l4gTcTLGgPkjLNhMx-Gke9nt0WEEAfGluOb4F7qsVmtfvmriw0ciapV_BRnT4Oe1vw9p49CWIiLn1bUkwDj6UOKA', '2026-12-25 02:19:27.44+00', '2026-12-25 02:09:27.442+00', '2026-12-25 02:09:27.442+00');


--
-- Data for Name: outbox; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.outbox VALUES
	('01a2aaf5-d643-7753-96d1-8a41fdf39ce9', 'v1.dc4d8f7c4a19.f0Us7Hg5QeK97U1veHQUf3X5zQVIEnpYk-m_s1ubstfVGG35Ougsdg-OhbCOjxtiKXyyxTIDRfly0iPwR-DLm9Dlxu4URfGvT8ZtuZHYiXjSEmJGWVFPp16C4iq-hr1186c0Bbwvtv0yGIzW_HQQae08hj7uc3tm2LNx0ehkIpYizRQZv4rkNwJVRduDDslxP1nLXkgAMm2perW0POIrwIMOKQDKU6rFZeAJJdmnJ19x6d39vvdPyI5zx8kAi8AAWjl67cZ7uTB2C3H7TOAWHqW_LDKjOM0a_7Luj5SM61gOult5trnkouUGq4uchoh03CgqeGxg8wVKWldbd3LzVV69UHqWScv9Kxo294JLRNavEkDBpYourh31zsnztUjMsWF4hQS5EyMU_aAerliGRv3gWUYS8AVbDxcAcmP2GQTH6ZZlv9EZgEoC96tV-dX1ufYlFkOim_Jqa_eiNA', 2, '2026-12-25 02:09:30.652+00', '2026-12-25 02:09:27.62+00', '2026-12-25 02:09:28.648+00');


--
-- Data for Name: rate_limits; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rate_limits VALUES
	('tenantry:oauth-ip:EsoXtJryKJQ28wPgFmAwoh5SXSZuIJJnQzgBqP1AcaA', 7, 1798164621368),
	('tenantry:passwords-ip:EsoXtJryKJQ28wPgFmAwoh5SXSZuIJJnQzgBqP1AcaA', 5, 1798165156052),
	('tenantry:passwords-lock:IGuu2myMckPtWPvr378dZUEOLP8M8hNN9ADLDrZZx2s', 6, 1798168167597),
	('tenantry:passwords:IGuu2myMckPtWPvr378dZUEOLP8M8hNN9ADLDrZZx2s', 6, 1798168167598),
	('tenantry:mail-ip:EsoXtJryKJQ28wPgFmAwoh5SXSZuIJJnQzgBqP1AcaA', 18, 1798164616403),
	('tenantry:invitations:mdnFVNQ73OdHkVY_1BxRBMdInRg34EWPhAL35Kz_lbU', 13, 1798168156405),
	('tenantry:scim:SBog0rMAsriJOTYIV7Co6HaEdn2tklAjZgLT_Vo-xbs', 9, 1798164622820),
	('tenantry:lookups:SBog0rMAsriJOTYIV7Co6HaEdn2tklAjZgLT_Vo-xbs', 2, 1798164621988),
	('tenantry:lookups:y6x5k82II6zNtT7Jo2o6Z0yGGWSLtYPnskqefEzJTdI', 2, 1798164622286),
	('tenantry:allowance:01a2aaf5-c00e-714d-9a3b-eab683efe6ff:6000', 2, 1798164629197),
	('tenantry:invitations:SBog0rMAsriJOTYIV7Co6HaEdn2tklAjZgLT_Vo-xbs', 3, 1798168162395),
	('tenantry:invitations:y6x5k82II6zNtT7Jo2o6Z0yGGWSLtYPnskqefEzJTdI', 1, 1798168163713),
	('tenantry:factors:AdxvnSlN_L258twi_AfnfDa2Li0LcC2DZltq1ZDz_Kw', 3, 1798165164498),
	('tenantry:mail:Fbxck1XCLt6Lbd-V240rW4oN9oL47yUNSe06MaJQ7qc', 1, 1798164626757),
	('tenantry:mail:Yilq5XdPxLvTRwPqn8OxjUlTLlnOGh3h85q1IPq2IrE', 1, 1798164627011);


--
-- Data for Name: recovery_codes; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.recovery_codes VALUES
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', '-0mYNXp4UI7k4Lp3FTorCDp9bPovCVzKPQk7NNc1nXY', '2026-12-25 02:09:24.539+00', '2026-12-25 02:09:24.539+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'SySKF5jX0aWEPy9mD54H239nPlg8J-DhRnkswmRmArw', '2026-12-25 02:09:24.54+00', '2026-12-25 02:09:24.54+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'F2qFM6RSFGGg5nEUhNT3nfK19M53HFHSA8HFuFhhlJk', '2026-12-25 02:09:24.54+00', '2026-12-25 02:09:24.54+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'ZBzbjEHlGnY8orWF3erU7y7RnTVfYY9oIgGXSVbtunc', '2026-12-25 02:09:24.54+00', '2026-12-25 02:09:24.54+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'V0OanERQTsohfcOiRr0_GWC-GT7AMEwHfEOpFoK7Fvg', '2026-12-25 02:09:24.54+00', '2026-12-25 02:09:24.54+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'YzDaIooKjJRaFideQhDT73bNt17PkK-d_q9yCOZvg-U', '2026-12-25 02:09:24.54+00', '2026-12-25 02:09:24.54+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'iyo8-2fzW2FFb2fsOzyVoEPUvnWEzVc-cZZB6hknR6Q', '2026-12-25 02:09:24.54+00', '2026-12-25 02:09:24.54+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'Ljb4KJslcrFqKcmi2uYBhMQLbw4vNjthtrRKC3pIWfA', '2026-12-25 02:09:24.541+00', '2026-12-25 02:09:24.541+00'),
	('01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'j0Kd3P4cm4ydg5rrdAHU4TXFsaTduw7DFpHPz-nqxmM', '2026-12-25 02:09:24.541+00', '2026-12-25 02:09:24.541+00');


--
-- Data for Name: refresh_tokens; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.refresh_tokens VALUES
	('YBgWoRL4JGVVDbIJ5ynsh-vZbbJTQoLPJNljd6Ki6PQ', '01a2aaf5-a9d2-714d-859e-66d13a5d2646', 'giqfPPI1ema6FPyuYGL0xFWweMPfews1d3KXmK0xUC0', NULL, '2026-12-25 02:09:16.242+00', '2026-12-25 02:09:16.242+00'),
	('iITE0XRvMddStemc3PCu0zXtU3nfeScbnVeLuJr6-mA', '01a2aaf5-ac9a-747a-bef3-3c571c158460', 'bIOJJHj3sPWpEjNsQy4-NwgPzeHkeYwR6kjA2maKVg4', NULL, '2026-12-25 02:09:16.954+00', '2026-12-25 02:09:16.954+00'),
	('iVUuLVyfuiftE44QKWfgE_gEOTRzsx-TEggepe2bTXY', '01a2aaf5-ad8c-768c-900b-caf68d9fc179', 'IzrJbYTL6CydgubTso_L7e5bhBNYn2awwSL2d7no1yE', NULL, '2026-12-25 02:09:17.196+00', '2026-12-25 02:09:17.196+00'),
	('FWPOYKjdVyMidwvsjYyITOiYHuXx555lt13JQjrYcT0', '01a2aaf5-aea6-7480-ab9a-184eceb30ed8', 'td4lRsrGH8i4gFCGZslBF3LKBvkux7tPO-tN2n9rVFw', NULL, '2026-12-25 02:09:17.478+00', '2026-12-25 02:09:17.478+00'),
	('C2MODf691pmYJTmfn_OcFiXl3E7yfQC16U_o9Tup_9E', '01a2aaf5-af93-7373-bd7d-fa0a67497bee', 'fRMchhnAr7wK7muwc_yQcgOqMq-__iwDI4qKT_oZ8ME', NULL, '2026-12-25 02:09:17.715+00', '2026-12-25 02:09:17.715+00'),
	('bEkFJVESP1U7YK98J2d3ITagI-AuNaEqE-eoO1LvXBw', '01a2aaf5-b21d-7158-aacd-2369bb531d93', 'lSUAE73MqyfQV80DCIvgGCA__JiuhVt925QJLZxOv-Q', NULL, '2026-12-25 02:09:18.365+00', '2026-12-25 02:09:18.365+00'),
	('5rtRAGUgFL6O4ayx9IJz9bX_XgIdu6EXL5k8ik0a7a4', '01a2aaf5-abb5-778f-a6e7-ae03380a48e8', 'UNB_jNAtOLkwHNy7_lcDdWFa0EpcUUwlWpZpy1IvI54', '2026-12-25 02:09:21.34+00', '2026-12-25 02:09:16.726+00', '2026-12-25 02:09:21.352+00'),
	('cH2KIGLrGrvMXUPPfSMh6gu96StjovD4sVA4AyRKpoM', '01a2aaf5-abb5-778f-a6e7-ae03380a48e8', 'FpcBbA-hSwwPcsdnwPqjZSBUO4gwDmhQJuXQpz5A4YA', NULL, '2026-12-25 02:09:21.355+00', '2026-12-25 02:09:21.355+00'),
	('5jcvCilD6yqkUUuPygIL0B5wiCJv6ju1GMFzS6DYZrM', '01a2aaf5-bf14-70fc-ad4b-bce030256ed1', 'uFPjWWkvAvQQTa_uOoEEMQDD4Y3HeOhQ_Xx8wckStH4', NULL, '2026-12-25 02:09:21.685+00', '2026-12-25 02:09:21.685+00'),
	('VCE4A7PThqq-w15rbw2K64Phtm3o21r9nDY9wAksZps', '01a2aaf5-bff7-73fe-a900-19eb7a0ac391', '_xAwwZUQnbhNa92ooD6ZVRzbeczKM-Ydx2EvL_QIW3c', NULL, '2026-12-25 02:09:21.912+00', '2026-12-25 02:09:21.912+00'),
	('3WbMWjbl0gaOKrGY6bGRGHZRFmLPyIFNKoJ4gURGvn0', '01a2aaf5-c291-7121-b3a7-e65a8067ffff', '6HNsRNF9H1TCEqBovXSTtw8ij-94Y6-71WIpxksfRMo', NULL, '2026-12-25 02:09:22.577+00', '2026-12-25 02:09:22.577+00'),
	('6myb96D3hSlwoTjleRR85RiNLphZE88gtZTc6JQJRy0', '01a2aaf5-c364-76fc-bb33-737b4217c20b', 'v35yz6h15EPHgWsk45xmK2iS28OS_Nhpw2mm8-oQB8I', NULL, '2026-12-25 02:09:22.788+00', '2026-12-25 02:09:22.788+00'),
	('9WEpAAF3IJuRbwMVvK9Os7U9X9ajF04gwdI7v5OK-5w', '01a2aaf5-c529-76cf-9f29-0d4b41e7ca0b', '-56_1QmJkACV03NH_T8m7VSKMYLR3_vGX0Dg79MnMT0', NULL, '2026-12-25 02:09:23.241+00', '2026-12-25 02:09:23.241+00'),
	('QLACWFUxnUPqkyyqQo1cuBPFFBe3lAVdO0t8ppO_PFE', '01a2aaf5-c5d3-715f-9e5c-911786374aa3', '0zQkId1jZXiKGOo7MOwgOpqp8hbDPRQ4lRJUSc1Ws2M', NULL, '2026-12-25 02:09:23.412+00', '2026-12-25 02:09:23.412+00'),
	('tivE8lYsy4Wn8tMpKSlDTY5CSgK8Ya7eKaYI4HJfKq0', '01a2aaf5-c6d7-7519-ae2c-cec817e2b46b', 'HE2cMvtqT8BoO6FztXQ_N8_WWhKhy5vA7C6voMHUJnQ', NULL, '2026-12-25 02:09:23.672+00', '2026-12-25 02:09:23.672+00'),
	('ihICWFskoeylXzZFuUqn7k6WyJ1PPagFHIoEjhsZ6TY', '01a2aaf5-c7c2-72cd-97f1-5540e2f34251', '_8D4Ci5rCZfh_9cECiESlrkdl6GWEpKixerAxeQDEhM', NULL, '2026-12-25 02:09:23.906+00', '2026-12-25 02:09:23.906+00'),
	('AkPm3BcER_z7At_qmWzAMgi5SnmgAYtIljIXM81lR7s', '01a2aaf5-c9dd-73b8-a5c8-665d63a833a0', 'p_aouNuYicre1WJqT5Il6IyyiGuLnn1RrmxsmgOy85M', NULL, '2026-12-25 02:09:24.446+00', '2026-12-25 02:09:24.446+00'),
	('g9QSrgKgPMr6_p-jkFUe-EfQcZdEpSnPj1xxaJDR0-4', '01a2aaf5-cba6-7573-ba00-61d0dff24d1a', 'UPBZn5sDHT-zJKqo6SkDeMiJ60f0KxLsrvvrLC_wXmA', NULL, '2026-12-25 02:09:24.902+00', '2026-12-25 02:09:24.902+00');


--
-- Data for Name: resource_ancestors; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.resource_ancestors VALUES
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'folder', 'partial_members', 1, 'folder', 'only_me'),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'all_team_members', 1, 'folder', 'all_team_members'),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'partial_members', 1, 'folder', 'partial_members'),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'partial_members', 2, 'folder', 'only_me');


--
-- Data for Name: resource_grants; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.resource_grants VALUES
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'only_me', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.547+00', '2026-12-25 02:09:18.547+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'only_me', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.547+00', '2026-12-25 02:09:18.547+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'partial_members', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.605+00', '2026-12-25 02:09:18.605+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'partial_members', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.605+00', '2026-12-25 02:09:18.605+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'only_me', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.66+00', '2026-12-25 02:09:18.66+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'only_me', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.66+00', '2026-12-25 02:09:18.66+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'partial_members', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.707+00', '2026-12-25 02:09:18.707+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'partial_members', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.707+00', '2026-12-25 02:09:18.707+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'only_me', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.794+00', '2026-12-25 02:09:18.794+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'only_me', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.794+00', '2026-12-25 02:09:18.794+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'partial_members', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.839+00', '2026-12-25 02:09:18.839+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'partial_members', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.839+00', '2026-12-25 02:09:18.839+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'only_me', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.894+00', '2026-12-25 02:09:18.894+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'only_me', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.894+00', '2026-12-25 02:09:18.894+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'partial_members', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.931+00', '2026-12-25 02:09:18.931+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'partial_members', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.931+00', '2026-12-25 02:09:18.931+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'only_me', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:18.978+00', '2026-12-25 02:09:18.978+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'only_me', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:18.978+00', '2026-12-25 02:09:18.978+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'partial_members', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '2026-12-25 02:09:19.018+00', '2026-12-25 02:09:19.018+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'partial_members', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '2026-12-25 02:09:19.018+00', '2026-12-25 02:09:19.018+00', NULL, NULL, NULL, DEFAULT),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'folder', 'partial_members', NULL, '2026-12-25 02:09:24.159+00', '2026-12-25 02:09:24.159+00', '01a2aaf5-c84d-72ed-85c7-0b64ddfe9751', 'editor', NULL, DEFAULT),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'partial_members', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', '2026-12-25 02:09:24.179+00', '2026-12-25 02:09:24.179+00', NULL, 'commenter', '2026-12-25 03:09:24.155+00', DEFAULT);


--
-- Data for Name: resources; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.resources VALUES
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'only_me', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'only_me', '2026-12-25 02:09:18.523+00', '2026-12-25 02:09:18.582+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'partial_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'partial_members', '2026-12-25 02:09:18.589+00', '2026-12-25 02:09:18.614+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'app', 'all_team_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'all_team_members', '2026-12-25 02:09:18.637+00', '2026-12-25 02:09:18.637+00', NULL, NULL, NULL, true, NULL, false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'only_me', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'only_me', '2026-12-25 02:09:18.648+00', '2026-12-25 02:09:18.687+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'partial_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'partial_members', '2026-12-25 02:09:18.694+00', '2026-12-25 02:09:18.729+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'workflow', 'all_team_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'all_team_members', '2026-12-25 02:09:18.766+00', '2026-12-25 02:09:18.766+00', NULL, NULL, NULL, true, NULL, false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'only_me', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'only_me', '2026-12-25 02:09:18.778+00', '2026-12-25 02:09:18.822+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'partial_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'partial_members', '2026-12-25 02:09:18.827+00', '2026-12-25 02:09:18.847+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'dataset', 'all_team_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'all_team_members', '2026-12-25 02:09:18.87+00', '2026-12-25 02:09:18.87+00', NULL, NULL, NULL, true, NULL, false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'only_me', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'only_me', '2026-12-25 02:09:18.882+00', '2026-12-25 02:09:18.915+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'partial_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'partial_members', '2026-12-25 02:09:18.921+00', '2026-12-25 02:09:18.942+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'tool', 'all_team_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'all_team_members', '2026-12-25 02:09:18.958+00', '2026-12-25 02:09:18.958+00', NULL, NULL, NULL, true, NULL, false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'only_me', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'only_me', '2026-12-25 02:09:18.968+00', '2026-12-25 02:09:18.999+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'partial_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'partial_members', '2026-12-25 02:09:19.005+00', '2026-12-25 02:09:19.034+00', NULL, NULL, NULL, true, NULL, true),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'provider', 'all_team_members', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', 'all_team_members', '2026-12-25 02:09:19.056+00', '2026-12-25 02:09:19.056+00', NULL, NULL, NULL, true, NULL, false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'folder', 'all_team_members', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'all_team_members', '2026-12-25 02:09:24.077+00', '2026-12-25 02:09:24.077+00', NULL, NULL, NULL, true, 'viewer', false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'folder', 'only_me', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'only_me', '2026-12-25 02:09:24.091+00', '2026-12-25 02:09:24.091+00', NULL, NULL, NULL, true, NULL, false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'all_team_members', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'partial_members', '2026-12-25 02:09:24.117+00', '2026-12-25 02:09:24.117+00', NULL, 'folder', 'all_team_members', true, NULL, false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'only_me', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'only_me', '2026-12-25 02:09:24.13+00', '2026-12-25 02:09:24.13+00', NULL, 'folder', 'all_team_members', true, NULL, false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'folder', 'partial_members', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'partial_members', '2026-12-25 02:09:24.102+00', '2026-12-25 02:09:24.171+00', NULL, 'folder', 'only_me', true, NULL, true),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'doc', 'partial_members', '01a2aaf5-bf08-7294-8b40-6b7923350c07', 'partial_members', '2026-12-25 02:09:24.145+00', '2026-12-25 02:09:24.189+00', NULL, 'folder', 'partial_members', true, NULL, true),
	('d1f10000-0000-4000-8000-000000000001', 'app', 'd1f10000-0000-4000-8000-000000000004', 'd1f10000-0000-4000-8000-000000000002', 'all_team_members', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', NULL, NULL, NULL, true, NULL, false);


--
-- Data for Name: retired_releases; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.retired_releases VALUES
	('0.1.0', '2026-12-25 02:09:15.666+00');


--
-- Data for Name: scim_tokens; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.scim_tokens VALUES
	('01a2aaf5-c37a-76fc-9005-45025d355a1e', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'Directory', 'normal', 'cxYrM4byBoBjuY8KiJPDdJTgz1M59n-vanxVunHW9aA', '0Bew', '2026-12-25 02:09:22.821+00', '2026-12-25 02:09:22.81+00', '2026-12-25 02:09:22.81+00');


--
-- Data for Name: second_factors; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.second_factors VALUES
	('01a2aaf5-ca2b-7311-81ca-14acef42e12e', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'totp', 'Phone', 'v1.dc4d8f7c4a19.zak8CKIamhtG8UXkE-uC5pgpCralmPdW7drV8UNCyJSLnKOWkfmUAX7kjXCgyOJjdgglm5BBw-zO1Vlc', NULL, NULL, 59938818, NULL, '2026-12-25 02:09:24.532+00', '2026-12-25 02:09:24.532+00'),
	('01a2aaf5-cb6a-706b-8fc5-c3bdef06c8c6', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', 'passkey', 'Laptop', NULL, 'R69YF9ipVx49FJ0Pezcl2g', 'pQECAyYgASFYIO47_6w3Rt9zhNQ8TRW4aD5vnBINrOteDMYffMVzmYzbIlggEjfaFAFhQZlNNFcqOHNupaDG9IlhsRiMy07XM2CDh-s', 0, NULL, '2026-12-25 02:09:24.842+00', '2026-12-25 02:09:24.842+00');


--
-- Data for Name: service_keys; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.service_keys VALUES
	('01a2aaf5-aa3e-73e8-ac5d-8c68e6427fd6', 'everything', '{check,resources,directory,credentials,events,billing,provision}', 'bZobuD0B3w4RjDPpyV-Ej3m18Wx8Sn30hrwP-Dh-fmI', 'DtRE', '2026-12-25 02:09:16.35+00', '2026-12-25 02:09:16.35+00');


--
-- Data for Name: sessions; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.sessions VALUES
	('01a2aaf5-a9d2-714d-859e-66d13a5d2646', '01a2aaf5-a9ba-731b-8790-a8771b29553c', '127.0.0.1', 'node', false, '2027-01-24 02:09:16.215+00', '2026-12-25 02:09:16.242+00', '2026-12-25 02:09:16.242+00', false, NULL, '2026-12-25 02:09:16.215+00', NULL),
	('01a2aaf5-ac9a-747a-bef3-3c571c158460', '01a2aaf5-ac8b-7298-a63d-b945919d5f52', '127.0.0.1', 'node', false, '2027-01-24 02:09:16.928+00', '2026-12-25 02:09:16.954+00', '2026-12-25 02:09:16.954+00', false, NULL, '2026-12-25 02:09:16.928+00', NULL),
	('01a2aaf5-ad8c-768c-900b-caf68d9fc179', '01a2aaf5-ad7f-76fa-bb11-cdbd95f25232', '127.0.0.1', 'node', false, '2027-01-24 02:09:17.171+00', '2026-12-25 02:09:17.196+00', '2026-12-25 02:09:17.196+00', false, NULL, '2026-12-25 02:09:17.171+00', NULL),
	('01a2aaf5-aea6-7480-ab9a-184eceb30ed8', '01a2aaf5-ae97-767c-9467-1f53c539ca6f', '127.0.0.1', 'node', false, '2027-01-24 02:09:17.455+00', '2026-12-25 02:09:17.478+00', '2026-12-25 02:09:17.478+00', false, NULL, '2026-12-25 02:09:17.455+00', NULL),
	('01a2aaf5-af93-7373-bd7d-fa0a67497bee', '01a2aaf5-af87-752b-9562-d77cb7fa2210', '127.0.0.1', 'node', false, '2027-01-24 02:09:17.691+00', '2026-12-25 02:09:17.715+00', '2026-12-25 02:09:17.715+00', false, NULL, '2026-12-25 02:09:17.691+00', NULL),
	('01a2aaf5-b21d-7158-aacd-2369bb531d93', '01a2aaf5-b214-7130-b168-d78c8d8892f3', '127.0.0.1', 'node', false, '2027-01-24 02:09:18.349+00', '2026-12-25 02:09:18.365+00', '2026-12-25 02:09:18.365+00', false, NULL, '2026-12-25 02:09:18.349+00', NULL),
	('01a2aaf5-abb5-778f-a6e7-ae03380a48e8', '01a2aaf5-aba3-71ca-8584-46b51553d224', '127.0.0.1', 'node', false, '2027-01-24 02:09:21.34+00', '2026-12-25 02:09:16.725+00', '2026-12-25 02:09:21.352+00', false, NULL, '2026-12-25 02:09:21.34+00', NULL),
	('01a2aaf5-bf14-70fc-ad4b-bce030256ed1', '01a2aaf5-bf08-7294-8b40-6b7923350c07', '127.0.0.1', 'node', false, '2027-01-24 02:09:21.664+00', '2026-12-25 02:09:21.684+00', '2026-12-25 02:09:21.684+00', false, NULL, '2026-12-25 02:09:21.664+00', NULL),
	('01a2aaf5-bff7-73fe-a900-19eb7a0ac391', '01a2aaf5-bfec-7752-9e56-20cc2df76710', '127.0.0.1', 'node', false, '2027-01-24 02:09:21.891+00', '2026-12-25 02:09:21.911+00', '2026-12-25 02:09:21.912+00', false, NULL, '2026-12-25 02:09:21.891+00', NULL),
	('01a2aaf5-c291-7121-b3a7-e65a8067ffff', '01a2aaf5-c287-752c-a7f3-681e34d52eac', '127.0.0.1', 'node', false, '2027-01-24 02:09:22.56+00', '2026-12-25 02:09:22.577+00', '2026-12-25 02:09:22.577+00', false, NULL, '2026-12-25 02:09:22.56+00', NULL),
	('01a2aaf5-c364-76fc-bb33-737b4217c20b', '01a2aaf5-c359-74ea-a5b0-ed8710e61a80', '127.0.0.1', 'node', false, '2027-01-24 02:09:22.769+00', '2026-12-25 02:09:22.788+00', '2026-12-25 02:09:22.788+00', false, NULL, '2026-12-25 02:09:22.769+00', NULL),
	('01a2aaf5-c529-76cf-9f29-0d4b41e7ca0b', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', '127.0.0.1', 'node', false, '2027-01-24 02:09:23.217+00', '2026-12-25 02:09:23.241+00', '2026-12-25 02:09:23.241+00', false, NULL, '2026-12-25 02:09:23.217+00', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff'),
	('01a2aaf5-c5d3-715f-9e5c-911786374aa3', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', '127.0.0.1', 'node', false, '2027-01-24 02:09:23.383+00', '2026-12-25 02:09:23.411+00', '2026-12-25 02:09:23.411+00', false, NULL, '2026-12-25 02:09:23.383+00', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff'),
	('01a2aaf5-c6d7-7519-ae2c-cec817e2b46b', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', '127.0.0.1', 'node', false, '2027-01-24 02:09:23.639+00', '2026-12-25 02:09:23.671+00', '2026-12-25 02:09:23.671+00', false, NULL, '2026-12-25 02:09:23.639+00', '01a2aaf5-c143-70f9-bf6b-3472029f1762'),
	('01a2aaf5-c7c2-72cd-97f1-5540e2f34251', '01a2aaf5-c7b6-724d-b394-bf2aad9e7485', '127.0.0.1', 'node', false, '2027-01-24 02:09:23.884+00', '2026-12-25 02:09:23.906+00', '2026-12-25 02:09:23.906+00', false, NULL, '2026-12-25 02:09:23.884+00', NULL),
	('01a2aaf5-c9dd-73b8-a5c8-665d63a833a0', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', '127.0.0.1', 'node', false, '2027-01-24 02:09:24.406+00', '2026-12-25 02:09:24.446+00', '2026-12-25 02:09:24.533+00', true, NULL, '2026-12-25 02:09:24.406+00', NULL),
	('01a2aaf5-cba6-7573-ba00-61d0dff24d1a', '01a2aaf5-c9c0-701b-bb17-b9fa228f199a', '127.0.0.1', 'node', false, '2027-01-24 02:09:24.897+00', '2026-12-25 02:09:24.902+00', '2026-12-25 02:09:24.902+00', true, NULL, '2026-12-25 02:09:24.897+00', NULL);


--
-- Data for Name: signing_keys; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.signing_keys VALUES
	('01a2aaf5-a770-712b-ba08-3ba292f905e7', '{"x": "u3Lqi5bwgrFxfQOT9E7RHtmSJrnjZPVkJPP3e_N1e7g", "y": "chzAW2zDx9_XC41Cu0enkp90qA4Mhb6yu2CfUz7uMSE", "alg": "ES256", "crv": "P-256", "kid": "01a2aaf5-a770-712b-ba08-3ba292f905e7", "kty": "EC", "use": "sig"}', 'v1.dc4d8f7c4a19.8kLchLVMCM2EIIJ8mFaHJEnCAPuL1X-22GGT0gtgLwNtAXpyHbpjKSDfn9blsLj4DKLIKZmbFmr8E7UlC4tfL7xYaxRCceuxA9b9Oa4BB-U-17Odz1lCrBqEXVVB2bE4pP9ZgRoVuCtOBEQrFDjqw0p8Fqi0fGD6U4y_f-2n4p5ZSP7Byf_hA4GFkkswjZPEesrMTf7ulA5jpoLLtLvZb8C1vyScDwI92dgr7msdnsZrUbTBXo4_lgMds9XrsuSYCsdAqEQyAXUHAo9OLB7Eb4aDxOP2dPKua6-AagWsC9leB_cu_I4Nx40QEcN5V0MqZ4pCfLhYqImnpmzb8mCI80PHWzqq8YCQhLdMrQ', '2026-12-25 02:09:21.283+00', '2026-12-25 02:09:15.639+00', '2026-12-25 02:09:21.285+00'),
	('01a2aaf5-bd8f-7239-bf6a-6220c65a6008', '{"x": "bvLwrBdlPd0G8nRiYFX7z51RiLTKPgGFNc_JFcfeb-c", "y": "K2SekkklWEAE28mLsXormU_7AYcqnrxU1myY84VaDbE", "alg": "ES256", "crv": "P-256", "kid": "01a2aaf5-bd8f-7239-bf6a-6220c65a6008", "kty": "EC", "use": "sig"}', 'v1.dc4d8f7c4a19.dSeM2DP5xPX-xallQNQgOG1xrWe7QZaJ0r1mRRq55L5fxjeYyZxoB_SZHtWX4SZ1OErwfmLhV_aakJdjyPwNpF0MSyh3vkBYx-AnfRX33qSWgGZoCI2b41P8-H6rI6LbyFLlxRBQU1DyqQWKc7FPabpBBNSFI_Uh7-OxEyB-NEzmBEyEclhS1_OpBDUMcHkfKt3xmFyvRHeZMKJ5mCXdVeFTqauDL9d_w3JApj0hhum3k4_4Xio2hyAadqmLC_vWuHV3Pd54U1_BJZpn0-QMUMRtf37ZaeVy9vNqO8FfMl5R-NSQToIf_aCplf5ihrXfdDWdakMc6DTwkzRqFdVuw4p2971yq-46u8V7lw', NULL, '2026-12-25 02:09:21.299+00', '2026-12-25 02:09:21.299+00');


--
-- Data for Name: signup_codes; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.signup_codes VALUES
	('01a2aaf5-d586-7303-9583-d8e02ad2a110', 'launch', 'D3UrN7N4Psg1Xv880tAZFTuwRC9NzjVi5Zue8vnPPUM', 'BQF2', 'unused', NULL, NULL, NULL, '2026-12-25 02:09:27.43+00', '2026-12-25 02:09:27.43+00'),
	('01a2aaf5-d586-7303-9583-dc5f772274c2', 'launch', 'FvjyK6DsXHqlz6__NJcXE61JJJN0GzSm4oOm_TqtVjE', 'SPDB', 'unused', NULL, NULL, NULL, '2026-12-25 02:09:27.43+00', '2026-12-25 02:09:27.43+00');


--
-- Data for Name: sso_connections; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.sso_connections VALUES
	('01a2aaf5-c070-77de-93c2-08344fc8da42', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'Provider', 'oidc', true, 'http://127.0.0.1:45459', 'tenantry', 'v1.dc4d8f7c4a19.DaIeESa88OIFCQtGs8QJyZ7aDuU2rcLiz21L9_yDwBApJpwE4b51bwcVma0wCNBfQQHy2IoZa8jo5w', '', '', '{}', '', true, 'normal', '2026-12-25 02:09:22.032+00', '2026-12-25 02:09:22.081+00'),
	('01a2aaf5-c195-775e-b8ec-85c5131745a8', '01a2aaf5-c143-70f9-bf6b-3472029f1762', 'Provider', 'saml', true, 'urn:example:provider', '', NULL, '', 'https://provider.example/sso', '{MIIDBzCCAe+gAwIBAgIUF7saUxXFbktLs5UUyEqa13ihhe4wDQYJKoZIhvcNAQELBQAwEzERMA8GA1UEAwwIcHJvdmlkZXIwHhcNMjYxMjI1MDIwOTIyWhcNMzYxMjIyMDIwOTIyWjATMREwDwYDVQQDDAhwcm92aWRlcjCCASIwDQYJKoZIhvcNAQEBBQADggEPADCCAQoCggEBAOAuenb6EbES1QVm1SnUO9JVDn+65hlbV+wac4w4z2sYeJJ8efZgXcGAfjnExuJ3eOFwFgqVrPEQe5KFIriZLsQRMsqxyJ3FY/DzBXKY0oHB74nlHSaarBDFlkkFaxlKMv2x4fSXwdGDJmNYxM4rqB2YUV+LNRMd4rL5jXJLunfwW0fuTD5ApvTYhkBEhkhoA7rzxRsweS8nWftuExOSezboasgK19x3bMw/EDEJ0z98OubCuuBY8Al4d2pkQ9JBLnx+QmxaHrBsjfgQbYb/o33HpC29fwGaOpW0cCUZczYZoUweNgTplQDLQcCPImwKjVzNg5LXyo5DXyjr6znCouECAwEAAaNTMFEwHQYDVR0OBBYEFELOuRJOz821/d/h3iHEq89tPG1bMB8GA1UdIwQYMBaAFELOuRJOz821/d/h3iHEq89tPG1bMA8GA1UdEwEB/wQFMAMBAf8wDQYJKoZIhvcNAQELBQADggEBAHvj75Yu26KYQk8asbDzXlRj/djY8v5HD5JCyrKd5EJt2BMH9gjP6YXyzcpbFoctS7iZGeQY/WVEibyHlx3ZEFqco0QHOxJw+hE5DlJozN7iXEiCrSh5f3+uJfUm1x4eYhhXeUMxlknOl+yWH3ecl0pyfQkS59N2D70EzvvUI0ilzVfZpRAeAUAYs4l9idlC2ebU/2idjCj1Ui4sXOKNpv3ySUNLED35CiDPF87eA0NwXQVQXxZwrZB5qm7VPwHalPCgyQKLLfbbXVAhnong0GqxMZBfnsjjhk2mqlizuiMfSwf1TzMb3cCg1xQPiFPwJGbMFw0dtQy5NBLp8NjTdtU=}', '', true, 'normal', '2026-12-25 02:09:22.325+00', '2026-12-25 02:09:22.385+00');


--
-- Data for Name: sso_identities; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.sso_identities VALUES
	('01a2aaf5-c070-77de-93c2-08344fc8da42', 'subject-linked', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c393-77d8-81f8-9267bd49fb83', '2026-12-25 02:09:23.235+00', '2026-12-25 02:09:23.235+00'),
	('01a2aaf5-c070-77de-93c2-08344fc8da42', 'subject-deactivated', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c464-70c9-ad29-cd1bcaeaa5b2', '2026-12-25 02:09:23.321+00', '2026-12-25 02:09:23.321+00'),
	('01a2aaf5-c070-77de-93c2-08344fc8da42', 'subject-unlisted', '01a2aaf5-c00e-714d-9a3b-eab683efe6ff', '01a2aaf5-c5c3-702f-9261-04cbf68b1351', '2026-12-25 02:09:23.407+00', '2026-12-25 02:09:23.407+00'),
	('01a2aaf5-c195-775e-b8ec-85c5131745a8', 'subject-saml', '01a2aaf5-c143-70f9-bf6b-3472029f1762', '01a2aaf5-c6c5-70cc-bd89-0243acb0211c', '2026-12-25 02:09:23.667+00', '2026-12-25 02:09:23.667+00');


--
-- Data for Name: tenant_keys; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tenant_keys VALUES
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 1, '-----BEGIN PUBLIC KEY-----
MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA4WuWRr58HFmrxMMeZOuO
OC438GeUWVjRMUqLp86H41qTQc3XKFPVGv1aBBg8PjviOLhISCt/GHbmMHbMe5rs
mkh+/rf0/awo5HuoXKc3o7RLq37nDu1ROtZG2WTL7VHoHUxPo1geJyKjh19aOYfr
q5o7HWggrs/o4PVqvqn/Cz5sRSLns1Fy/53Mg7lxTOCss1AyWEKriHSqDNNIKgoB
vHBp7kSD9FhwqEH7nd0vSBuhdNC516B6G1wQ2lDtqO/Tgx2k5QpAqq2hXdYBH8kl
Q1HDkqJsZUIrcVPIG2f+b8Ji7H9QoGm0riRwYNX/SrCcNEXKxFWre9VsyvJSJQ99
gwIDAQAB
-----END PUBLIC KEY-----
', 'v1.dc4d8f7c4a19.p8Kjg_sVpoYE-pl34EGEMCAlQK1xM-PSfZzBbI-WNB5rhPg8Ut4WfLKQWiGd3bVM1Cru707f6Jaa9WmUv5XfhZ4tWg1ulxlUI9UXYo5fbYdx4tbMXETjBHrwVL2H0HiudnDQIWEHgHIffLvdN_1Hkn3s-3ePJjme2Pjn-ZnhjhS3-19Vvn-VP5OlJFlpeJ-EjWFby-4O8WSmaacO7EvEQtnQtX_iTPgL9HVkdLhpMtRZVTgd-Z3FrOtsLlqmedsfxcMtANdDZVB8c301HlayLmTy3UAaWCJtaQr8J1cGZaVMUCkqXf8Cch32QVL2tJgcjNAg5eku56uDJ30Vyok3GfRWmxejsyXyCV5Jm0T8Gm1By6us2vuTQKEtqI3RCVJon1YnMUpmkw-HHsnKz6NjleYRZ8Uk55XgYh0rY6Gf4AN31WMJYlC0ZLBoyYHKOIRpWDzvnBYN5AGEnMrBU1U6i85RlQgtGhAeJgXAVoi0Wx5qFLG84I12HlYaEHY3wwqQIWidqtUZfnuAWmEVkrda58BfAg1US1C1Pz-rM1rwE5ZLesKfNyDYJeHaqVG22F78ZB9cmHd_8EPUJM1dgbOQJ53PtbzNVAAFiD8DLZdHejz0E7daeLhWwz6sVzUpViEgbR8ztcB8tdIBKIjUhr4oqJTxkAfE1pz5RCa2YLOkg0jEuE-2uy2OnDol3moP-ngFetYbrY533Doth9F7vX9URDlZpj3aFLk6-f7qK1QqyH1fPX7FEtgc4Wd2zUwdZIc2iy5cap14rdRPR0nHAqe_UKmaANufjTJuAJCq3DnMbRlgwBtAw8GRlV_RAkG3HXS5rSY1XjTaSBQbct120z9JEw-I_9YTUURJecCevjGkEesGXoJRQ1Cic2p_95sXeq9GTXln9EEKP-_XxLFcVVP5mGdG6vQyLv0bLFITJzecS35bUJwS_u49XWQ6EVHNgPUKAMAt1YorZWCGK9Z28RQh0oU2MJ8xm9t0sB7ueiYQ8lKC7_QbDOzQUluEMPIG2SIOtAExLnJInYOvLRbaRG0G8lTYlHKuZbsqCmlP3hYUz1qpNNMfT4sPxd9snlwiDyF5rAi6bDyIiQT13xyxkL63l4GsWMlblklkTtvXtUZTstVX_GOcGQGmCmsra4__MBNGdHw_paiFyT_rTHcDO5k-SwpUdzpuVUtptRvz4qONxSHMChrQxjgN6rjyx3RaOj2jxB2l-U9GUQHSlKxqEI5XurqnH5w-DjSzIy6ZFhIUHloLfCTO0phYp6BkYKUMrfCTd3k0bARSbOmDlSLsUvHIOZ6Qot_WAhTYiPLxi1xR1p5cN7yX5kh0q92xrX1NsgyevOyHmstNtalGlaPkNJOGXhYnHiR6kCSTxKWJG15IYrizI-ZidkBk4Xi17gLAa6CtiKxR8HB8LxHkkCwg7DafL6pyXNBw8PYxk4INxTpcOeUzIu_nwAUwnKw7kCy59n9hEm6ObCudARavIpeyM-DTszmAh-k_X5HA8ep5yAqE31zbI1F06lWV06Ymc9i2di5T16LvGt5wlTCxp7UO_8ma3ye_BMKYMAeE9ZNgu2s5uTLq9dhYfqR732Sx-C6HOuIuVx082U2l1NqWSmrAyPnACLUqWrmQGb6sgnuwB0i4JwgcaA_72iN4naSJNAa4PZXTZz83cQW1YyNoaz1DI2r6D6k63pMqnnc5iYOUVTRF1XEzdVH5ALQEO-3phZkhBCOhNRRFKtfn45TUap085tfgMpuLcRhCMFc-1sORTF-VW2k92-k6oC5rrp0KvQRPENSHPdf8j41ixX5kQVrOS1gD4P_sYStgPCNukco-Ius_nD-dj39H04dr2u5ApzAOrlDpFm4WueRjL0jC4eaLKsDwzpgDCzFTL6v2hljdPV9r1L80TIba3gw1U3fIrrlE-q2VX92nMVxCNU64EwDANO8iO_xFmYIffLsiK02P_qWL7BNAmIfauL_KKtvMiGtTnVidR_nGYwdkQOSf6w3J_27haCmbcSaMA3hmoF1kYNQUPKM9cCjct052QyTzbQ4hhvrW1RBhe-px7omA8Dfyh1GtCbj_ntB6XeAfLOFWAEVDjJyUgxEDK0OcZ3YTjbHNYm6HhqTc5IzzA6d48qt6bZ6BcBjKGhY80uFVFjwELTlWr96ToAzGkrgqksxlBHw7qYXTBhHT-n9jbxss82-OB2tA6I6FsKBkgcQvVBcSDyO1mtyKjOWSEvZogI_gCrdSgMyRkoYYsj_pP3viOPlmZ48Cj-rY_3ywPyi7X2oFRJSWWRDNjkcvmWkpQuTrYDNxMwDqOKyQEOjEn-A', false, '2026-12-25 02:09:19.523+00', '2026-12-25 02:09:19.523+00'),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 2, '-----BEGIN PUBLIC KEY-----
MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEAwRebmm91vd6HdX81DYVV
KKJZy/DX3hS4Q1Ya53xtgDGNU+HoniRY4EMkZV9RF6mjFqA34bZ/XTIlcwleQFCX
pgfWYmw2ZM4Pa4nb7k3mHPVcN429g5d8SHyZtx9NF2IPcnV0+H8jutj4MqpmYL/V
FMl1zqlRFQP7/1PZGqd8ej9krxsZwRm3St3UMp44R438MAvy3fKngZUZFoi4zDxL
LMtTbrItygfI34mFcYjSEg8BO60/SJXnUNE9/mcuk7TmRs9aqLwhRMMIDInpN7Fi
HSezhHeZtP4RQMqjuKlQRsNP7Jzz8gaiYoQfnXc+3bpsXulPOV0gJ2VBOzCPK/Te
MQIDAQAB
-----END PUBLIC KEY-----
', 'v1.dc4d8f7c4a19.d8qvIe11MTf8COVdiCrGFYdfkHMlzsDdrEkO1Vg7cWnfXIxNKsJxHjtyeM_p-v3EQCYp8d0lDH7z2irC5hErFcwAWpY3BT40LZ25WsnOD7VcsupmdJbqh_-RKVVsUrFcx_Ww8ElE_6Q0FqrFrxC3Zr97DcBWKNkPg0Y7Z-miGE1AVHcUCppsldcZx1jG9glWqlWRA3WFyb4L4Xpmw1ORauSwXy0clh50jKtTHxEcAx5_Q5vf5eGDSvhGtLv37LXdMFUJaO9YxR_975nAvoWgCG6PWmfgLmAI-ab9t5lLD2AWJhmhVPLy5CeMPnSWrtIhTAjLwMyzsGDFI6ObCz28vT64IBr6YmvyNnRfO_IWxQCsGRdHKvEYDLRQ5vPpRx84ihDDVOGBVYFVFNjuVRPveWXLp9WbWWajC2EOGADajI_J2N2jqBdmXqm_snJsImocB_5sQ7H0LreDIJQE5O9QwJOlw3zBUjzqSH4-ZeFnbEuwr0En7_0fglmwPMCcBX6P2r1qhzoLyVnhXVErswxPiXjboR9s0F4W3r-LlQKQKAvzshAXZiJwEzqOAIvFOsJY1G2QPvXLBotL5qXesxAOLKR2aeims5iB7vAVtPsUI6RFhv7B4JgEf5JvhfwzYUNqZIUhIiKGf4duHnsPX-CHZaqOqQ90PVciOtLFzVxFG9rGI868pIDORtm66SZBOyAAIC6dGk5MeiO6U9xsNWA5F1uZv8UZcKzYyZPezyrOpU7t94mA7j0Y5nTe0eyZqeT9LXyz5bgd4lkfEO2y6ddhuTvY2qj3ISdDoHjxCZzWLo0x3dP3cYUEQZa8A83id6vMJx2GbAKdUGqPefj356uHlJ4LkPHKpapB7nnQrJ-jpoZDIau2s0QeiAHK46KdBruE46kXPoC4WhEt8VNX1nznGgGRkKYne49XmYkWg0L-iS-k8X8RYyVtk4T2rndXJUAYdtWwUFEahO2l8onvRjwV6GdLmXI_TgjSirDv4ZLNwUVvyCBdpzIr9y6nJ3hzPMll7BZdcaYfzn5pSmKgdv2MYkud6oXZ87x3VN6rIFNX5IBlAsOHzngA3THA1fyac6rTOMHi4w5D1E6BpVVGoYlYF6m9ThDHoQHkQGEwUm5z1hasNREGH8KIgn3-6BboSlwzkeFjovYmGJDG7a7lYFo4y_Vo4abr4AVmIQqEh5JOo4yJzi-98XQfiS71TxDYAYNjttg0oBq9T8Ryw9aNcxjlI8r73bGd-z2vSsK9i1MGIUvzQHXMWex_ZfH1SmI1iRPWNLaM0J5f3vLoZujF2Po2dN29DY8PXowmk2kZUOrBisLizb8ywNs7rFt05z7u1OvI8ScQg8OLSDm_Z15V6p2kMqXu2ij1HdO1wdrBp892xzfisYqq7ksgFNE9TR6Soz7yAC_stbcpDsPw2d8D7kMJtPyQOgy9WAzjTemDlla5VJUb4Z08mbIqllTCpiCp3JPYM69sFfszDAZjxId1Umz7sCsuq9MWC5zh1wpD68ZLrA5Z88RybBs4y7HH2NgANo0cB1SepHTGWi5kXAYdQXTzkNJ7jn7W19JO2riMX2ta4mdIVUOu4bwh79ec1Ex6MUNEGP6L8-LJKTu8yEv-4rrHtQg8i12Y8AF9xDo0GZHstxrbMhQ9omKe2d17qI_4rlkjcJHnmVS7fSNZwuR3TIIBhzTBErLS0I091_El3ZauT8nuYOJ55Er2yOrNcTBKg5yFrWloO7c8rxONrFlrLd_C36Ui4fvtiR-XCvfK668h4oSEmFyEpfphbZp8eI33473P5vIzA-5jYWLmxvkg2YfQJ1TUclbkgL6yvPmnpcL3EjXIL3RUmS_J5Yk8-S29nB7SiQm8kv47x4aOU6A-hZTKa50OfPiOQ8BK84TNw_OlBDNGnmuenkQvDW5Dldw6Up75RgYfsHkA8G28W7_3g622xzdWPwthMXzt_OSOva9kuGJjq6xWqJWopCBW3PuoLBH9MCbjCJq1QZujGD4VKVZJLEef1lVz-DvSw9tCCT2HvIS-3gXvkdZeG3Ei-ZU8jdOs6roxu5Vnea3wbT8I5flTZEf74LdSHWpVgyQnSV1qz5C_tg5JVKQNYPax8W7tCaQYe-N4myLz0F48lEQPLcGkocdva0F9zzioi4JFmx0pqCnthGU-RJ0CReaQbtbnQ5DS4mSGnfjB0GfpN2E-5uSW0HDB0kfQBXoWTTPz3XIHt1AJVIVKP2MnBjXoISsWsSqz26eyC2Nr9hxdiWaN4ZFWaz5X6yEhtCXkV8hdyIbYY1wiZEi-VNpf8Ok1TXD757VSUTDdBg', false, '2026-12-25 02:09:19.682+00', '2026-12-25 02:09:19.682+00'),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 3, '-----BEGIN PUBLIC KEY-----
MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA0hrZvoZxTjMxPPZ0gj0e
AaE69ButGoVtR+RAGnQ1vp0kkpHJzqzhkKGJSCh/uNpHh3oKYvO1/LQBpWS2duHF
eZhG/rq7T2+5JfvFYy/v4zfViDkrCc7GAgT8UjfAM142bu549ZvWpalBU03JUJ+e
N4oK5LBYCxAJkvkIjmHw/Kt55J7Y9DNX8Wl0yRUPaMSy15ku2pyo+R0q/1gM/8UF
mxdwzYjU5ARroYs302DDJeUH3n1wJRIY95Eb3B/ziKSx5ddZ+QBZIbPk0BPHV+wH
5yUrIT1NyXi6AzpUHLRgsJUxTheaUss1DueoUetVtb/7+0W5pYQYce1JzLIuK7zA
rQIDAQAB
-----END PUBLIC KEY-----
', 'v1.dc4d8f7c4a19.4B_QIt91d7rZQr0-VX4IKln6IZy3vRosHxm4vgL8lxFC26Bv3srHzq-Vqjrnv6ZOiELhW-DNIgOisUxGAXxeHovmfVHiQXMxnJFuLOK3RF8fQ57yWI9dJn9dOK7ZEZSOtyjfDWweaFujy6JXPkUzGRrGHjvhszKLvB6ZdDmc3WLnqXtSgMmqjrMFH8YzqW4fyPB51YCPre_UyNPBlTMx6r9moFajfpyZ6icg4G0bKfh8b0fPzWlLTxEW43q4Wchn45WDf_J9lWpu2QgG13sv9I4egRaK70WGaRWrmAYzdx2E87wSnDH_Y0HGBevXuakSVj0GnXWvYogJpSWiDJ04DNCVLPgYAUOZ8Aee5BTO0S4_S23-spOMsT_o80AbyzkzY2SByxhhPzj6ctHmEW1WkvsLo7bUhCU30U3RuYgd5-Dmwwn1Z_ZL2x_r5rKJFL-9Ti0eJhQrRt2hDBodb2slLjulHEJhAha3aHszBUQ9hyQCyIWF0sa_3sEbMKhYWbEmApXhxBddhzlo6t0g0VD_OOGFAgMB2qcNFow6U8WABXH_J0WbFOjXhv4GlzaM88448kqhpTxy9bACQJYaJ_HCBO1HLmL4MlfF8uFThG11ujQJHOdFv3fX2jfLCCAxzIztBi4vUHZVAZVVn0K_kruOwMCmyQJjDLDx-fXpLbXTr8kSd0X19oxS7rVa7CB7en12EHEUJuj90K2nWH51hQw1KseVUQvJm8Z9y3Ii_d_lnERSG2b9xdQY9LIqW8IQMUnx6ORsEQKW8geg18F42grYEJf_bQcNH395A1r_uwQXhyo9e2YgBTys2nZCLsvp6sT-rxWlPZo5ZpcxDShpHLtmVutbyLF7uNUeVt9TGK5-gL85ZfxgDQSvPE37VVhWAp4DhEb5RKu0BbigaPJKH_bKqmPqeUtY-srZNywToWczYH_ll_BeTQYK26ZtTmC4KR13Aom3JUW2HhNlSWZig0vViMuiurfNLHH2NCD2UBiJMNkXS7HKHz3zH8q_qSH-YFfiOhdH93hRwF1aaiTXgmwzlO-NzzAgyHzXehRRoZnWKB0MnW2ugcrpkgK2Hf92cXoi9Xd10w0q76GEtuEXoYyLzVhsi41eLqvkdtTXmtKjfOvRHaS4STeI9cqDm9cD-Wx4I9lvPE4mnKAtxhrFZyHZwlJ5sXRTqpnzWUgfEWffpiIjiybiG_Yxb75ZDli-hz0kpDD7Nwo1qF2IYXtylLCIdz6HirDBebduzwSU1ov62_rKIN3O-qXw2H6Bpl6QsFdTjiTOIsaH3sKZa_e0iW2OQcKT-e3hw_zrC7Iatlq-RpKyGaU-z9ry3JYtXoRlHmRslOHnZOmnfGwr31Fn0jzvNO_r9Lvq7t7WrVaXriixnCVLXwc29DE09ZsyxjbnVpvo4K3wyzqkXJLUxyOpZF35U1GzXmR2giz-kGMxB516R-tNtm5_yAXdm4yXNSBCBlH6lnBimt-xgKNPEqGm_JXU2op0UgzJ8_ZUBzB24mKYFMLtGzDUmqLgBP2E8czEHLqDaRtJTOI59Dmeg4KfAuyTHaHIM9lCXRCGij4Z02oy_amUdNQIfLhHl9k_t_R9In4v2vLoD_PDj71LG6FaeK1eZCB6qkmCLYU2bfvONKfoaTWAClyb-pvmU5CbmTab-4BW7b8rpC6RMLmLimuAfR9xe4U2TNzBedJpr5QZK-Jg0wyI8_4oZDMr8GkcoKkty76pMSvTJiG0SqOywURwNAK_D8kJYAX0Av8xHz9k4eo7Sin4PdKmhnhGrtzVsz9ZNzd1hXgFjgVarvw-nKZv2pqAOic9iII-afquiVyFH69PTpgeqluLrkFsaKRFfk3-XC0amfPBnKGgqo59QlSKAWYRAPxhTB_NY0CKlk6Ub2Ep8oQ2O1cbvzjg5VZzpuD4mF-lkf2CHodzGOQXG3k6nn1HUHecMHZRyvHXenLadQUOHCZGfhuSvwhDbqTgooDP20Vt-ELYTEHhRJ_FLzsGtrUYkLa2WyDD3VT-W7544Za28vabHFv9YS0eoKfhS7WGh_K2ZY3Z8Pb8AHhQeyPbx13ROFj7U44aCQWWEKssfmXliHXvwYcimDW4anpNjAf1GceQsuubmY9WlACOkppId5QfLp-9reN-dUKGeYM_aht4XfdmHYKgrZBSn-wIRgAvDFwDhjVPTLO_oX0PWM4ITTEOF1DPOxZ7e7fHOZ9fyipb2Gg2HdeCv0kjzO9fZWxBn95ezg1t1qCpPedy99_zRAXMQ8y-Bl5DQLOBTP3LTQg8R4-vNWvI8hEa2OnLgeM2RL6uUVIUEg', false, '2026-12-25 02:09:19.899+00', '2026-12-25 02:09:19.899+00'),
	('d1f10000-0000-4000-8000-000000000001', 1, '-----BEGIN PUBLIC KEY-----
MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEAzRcTJo9Jha3GuVaucXy9
4XiZk7c+9Iz6COhbxNz7CYhgX8ZHLmTemZi7bBai5e4dqnEC7mj2unuiywDVwkl9
xCmoHkBiNkCKwGWHRCk4k4RYQRdnfJwbIRKqQb8aBKMqQEdye+J8hriG8flpULKN
6aHFV9oH56OYoLczeOaTeja3AT8uUW0LsnUH1y2mkok54YOuaX6ICHyZW8Oxzpgt
uYm+tBSTr+faPeqXqsvvojFcRGU0u4oUN3XCO81ZTQwAozaZwZFGwKnpBimBr5RB
/ms/vIZ4+gddDq94u8NBIBKcaPPTlcHq99ZgRJFdiH9mYFcxtUZhgKQU1hCDGmOX
ZwIDAQAB
-----END PUBLIC KEY-----
', 'v1.dc4d8f7c4a19.KCUy0PaBmtVX7_eWC74uJ7Bl1uDWskRULBw9eSby-_Y2lmdhpNAv1z8AoU8lmqGAiKKqS_N8WLuGlnmbVkr7OC3XqjJWZWAyxIdSFHYP8avZ3-AlZWvKs65jLDaje3bc4KhQKou9xv5UqTzb06PUs_CnmNFB50S_SePimj-BJO7kbvkWZY7sRqpwsvd-Zy5jrd1pxb37c2SQW0OgzAj0vle-rf_KFPldw-YXhevgbMCNbRpb_C2nZIGxsBBErir3Dikomf5tRaAkvqAPkBRWhE6CfkTCGlg6jspGCK4raNhRk5wxhr4Uv5_8W6Yuh0W3RAjUpaqYujx99MrBuUF5vpO33TZuOKsMlibmPxAXzhlKqLnmuZ7zSBYtlPFxEM0E_1ydVmLkKredFF_p8PuDXnaqz0Ivebbn_yEl45c1MUN0QVeV4rENk73iSHKDinfRRrmSNdtTBX5qxF3hng8vGfHxA9I1w1ea5UMgwTZilFX5St8P0bG82IY37Y55Zb9b3HRofljvbPdyjAMoUA1_RVJONl_-ofmTtIFBmdDyp2IeecH6-N-Ps9ymmt_P_1i_9DyA1pqgcjtOyfPSrcJsCHp1kZUGpb92V7WbLM1DPxNTAqB19L3N1kgSYpT30DoEFc7Pwx9xyPtq4f5z4jO80BUmZViCM1DEDr_cpfvcto5R0S8PLa97NwjGhTjExJROPXrJksr3_XI-iT0ZykmlsAKTQ_6OWrLbuPGFiFBhCWeh5o-p1Q9RJIo_Eqs-g6Kkpq4gynqQgvmbzyosaUO_HO3xUcN7VGIQfkczv9h_0uTT_51CyMO2WoaAaUsqHsWZVL7OciSZdOpWjPr-vtuIu4Y6PMGKsY3Kw_ioTPDMTLms8CIuD7tOdn6OFm6RsQHkq7ATH0k1IEcb3c6Gj70AcpOfupK_NzUULoidZzpiDdhaEABoPKIXR049GPThyMjXayhU8xvAwqD3ZXMmjzUbN1CixtfeOxK4StBBOb7KINvevxbJo0Ss2qcr4vDinFpt0rf4DaPKnuglJDvasmjUQ8I8d8rMG3sRg-rRmDScBrh97ilvOgtcIhWi9QWA6YymYgevqxWdoVsRTDMxKa6nvsVHEUrd3kQLGgq0BOLc9_IOVTcHB2X01pq-WwTotRd7e8Odx2Fu9RLLN5fT6xKC2EeyjyL848dr6XGeZUZpga2LidMyqY8VCRjyf2oo8VfcTXHedks-2vJyWVeiK-Eewe-cyYtCogOxzf4E6LS2kllWHRD2gxawxzwJsv-v4bapKyjgDxvwBW1KyeN2U-7QpU5fS3LmnzsJGjezXQnM6muFzRAD3wbxLcYnEQG0uvhELCoscgj1RRDSbrZjOSKpIa7V2Z9hnV7Avgw0WPkFXbjp-RUmTJ52dY-ZCoisaSOfRKR3otqhe6bXFfdlbiWby5QhAzrgzzXKL4szFhs5MrihyJ1_xLBaFg9p9Hvmw6SULHlZtbgljYhJY0ZRhm_jbNV7O6PPh3nlXv95Jgyw7zYupwGRTCNFfLL1Hv44Bbf6eRf--BY5f0DAgixNAcfwci6HIrJ4NemxBsYZ3qsdvkgif-y4EFM4esL24B5rBwyqJS1kjkSsZwIt2gEKS8Bwe7bt-SEZS3hAHilTmhj8mwUZtoDWJ5f3o8-EGOTX5ZYHwjfYsrGOz_7JMpMrj4Yjg1r9BtrXjKVmVYnAFUbd_F4hnvRVXgLSmtGWXmIC68rL6lVsNg-SwERIIe5Vw2FgF00t-xcwKmlLEKDul5jHvRfY1zFMC8KsCmPDnnlIbJg-jd6Q29IQLDg6Yg5BB1xQura9_Pg_PZd1qyvPpmwChV1W-4ax_pjjMNJUKSZ4FW2GzMxnUG2yITEkUaTf7Vfbv2TfLRdy1FDxjbTeNFQra86t0S6c_6BiQT3Akyckv4Vw-ExWFgI-58SKtPu_jJqoCosFzTgMg_bBa7gRnbmD6K4wPRsy3lgPVG7DT3tPo5E_pIInn1dEBb_WqtgDHpa3D0fHbjK65rigC7YpmsjmsGgoEeHUlDuSS0wJhhErrQkj8GFXj5Ab8PaQ1av-gmY1MEiYDVoFxQGuRSSIj1qV7cA6ZGpdeSjQN4ionZtS7YLZempPOZox0Jp1i-Sx3F9HWWoyPsSCHvBymcR9brnXCSvmXjEH0F8SEWLTJWgLQ8EyZDEvPvZcTlnVnmeNt99vsxS9YTyetRYGottXgQ0jf4FDOw2jasnT4N3Onj-k4sr2enuiebM3BgjkxL5NQ56PamnUBpKddD3etEXl8-ZgUdK6a9vquYMb4Wz7B2LNP0SV', true, '2026-12-25 02:09:26.511+00', '2026-12-25 02:09:26.511+00');


--
-- Data for Name: tenants; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.tenants VALUES
	('01a2aaf5-b29a-720e-8274-05d1e4244870', 'Archived', 'archive', 'basic', NULL, '{}', true, true, false, NULL, '2026-12-25 02:09:18.49+00', '2026-12-25 02:09:18.511+00', NULL, false, NULL, true, true, false),
	('01a2aaf5-a9c0-73bd-8ea8-d949fc1842e5', 'Zoë 张''s Workspace', 'normal', 'team', 20, '{"remove_webapp_brand": true}', true, true, false, '-----BEGIN PUBLIC KEY-----
MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEA0hrZvoZxTjMxPPZ0gj0e
AaE69ButGoVtR+RAGnQ1vp0kkpHJzqzhkKGJSCh/uNpHh3oKYvO1/LQBpWS2duHF
eZhG/rq7T2+5JfvFYy/v4zfViDkrCc7GAgT8UjfAM142bu549ZvWpalBU03JUJ+e
N4oK5LBYCxAJkvkIjmHw/Kt55J7Y9DNX8Wl0yRUPaMSy15ku2pyo+R0q/1gM/8UF
mxdwzYjU5ARroYs302DDJeUH3n1wJRIY95Eb3B/ziKSx5ddZ+QBZIbPk0BPHV+wH
5yUrIT1NyXi6AzpUHLRgsJUxTheaUss1DueoUetVtb/7+0W5pYQYce1JzLIuK7zA
rQIDAQAB
-----END PUBLIC KEY-----
', '2026-12-25 02:09:16.224+00', '2026-12-25 02:09:19.899+00', NULL, false, NULL, true, true, false),
	('01a2aaf5-c00e-714d-9a3b-eab683efe6ff', 'acme.example', 'normal', 'basic', NULL, '{}', true, true, false, NULL, '2026-12-25 02:09:21.934+00', '2026-12-25 02:09:21.946+00', NULL, false, 6000, true, true, false),
	('01a2aaf5-c143-70f9-bf6b-3472029f1762', 'globex.example', 'normal', 'basic', NULL, '{}', true, true, false, NULL, '2026-12-25 02:09:22.243+00', '2026-12-25 02:09:24.024+00', NULL, false, 6000, true, true, true),
	('01a2aaf5-c8f9-7218-91e8-c4881467d036', 'Org', 'normal', 'basic', NULL, '{}', true, true, false, NULL, '2026-12-25 02:09:24.217+00', '2026-12-25 02:09:24.222+00', 'org-1', false, NULL, true, true, false),
	('d1f10000-0000-4000-8000-000000000001', 'From Dify', 'normal', 'basic', NULL, '{}', true, true, false, '-----BEGIN PUBLIC KEY-----
MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEAzRcTJo9Jha3GuVaucXy9
4XiZk7c+9Iz6COhbxNz7CYhgX8ZHLmTemZi7bBai5e4dqnEC7mj2unuiywDVwkl9
xCmoHkBiNkCKwGWHRCk4k4RYQRdnfJwbIRKqQb8aBKMqQEdye+J8hriG8flpULKN
6aHFV9oH56OYoLczeOaTeja3AT8uUW0LsnUH1y2mkok54YOuaX6ICHyZW8Oxzpgt
uYm+tBSTr+faPeqXqsvvojFcRGU0u4oUN3XCO81ZTQwAozaZwZFGwKnpBimBr5RB
/ms/vIZ4+gddDq94u8NBIBKcaPPTlcHq99ZgRJFdiH9mYFcxtUZhgKQU1hCDGmOX
ZwIDAQAB
-----END PUBLIC KEY-----
', '2024-03-10 02:30:00+00', '2024-03-10 02:30:00+00', NULL, false, NULL, true, true, false);


--
-- Data for Name: webhook_deliveries; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.webhook_deliveries VALUES
	('01a2aaf5-cbda-7299-83be-480c98086b71', '01a2aaf5-cc05-76ae-85b5-4cd26d17c5d1', 'delivered', 0, '2026-12-25 02:09:25.016+00', '[{"error": "", "startedAt": 1798164565011, "durationMs": 5, "httpStatus": 204}]'),
	('01a2aaf5-cbef-719b-805d-f519b189fb1b', '01a2aaf5-cc05-76ae-85b5-4cd26d17c5d1', 'delivered', 0, '2026-12-25 02:09:25.017+00', '[{"error": "", "startedAt": 1798164565013, "durationMs": 4, "httpStatus": 204}]'),
	('01a2aaf5-cbda-7299-83be-480c98086b71', '01a2aaf5-cc33-738d-b469-34b29756e7b1', 'pending', 1, '2026-12-25 02:09:29.884+00', '[{"error": "The answer has the status 503.", "startedAt": 1798164565114, "durationMs": 3, "httpStatus": 503}]'),
	('01a2aaf5-cbef-719b-805d-f519b189fb1b', '01a2aaf5-cc33-738d-b469-34b29756e7b1', 'pending', 1, '2026-12-25 02:09:29.962+00', '[{"error": "The answer has the status 503.", "startedAt": 1798164565114, "durationMs": 3, "httpStatus": 503}]');


--
-- Data for Name: webhooks; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.webhooks VALUES
	('01a2aaf5-cbda-7299-83be-480c98086b71', 'http://127.0.0.1:34413/admin', '{group.created}', NULL, '/admin', 'enabled', '2026-12-25 02:09:25.208+00', 'v1.dc4d8f7c4a19.rRF3gYJgDYw_8Ed3RTS3VoyUGaG81sa1h7zRS-Kqzu6c_7YNF-VG-X-nlWJm3bMBHbMUFKge1HXAR_HsMfRvzOef-BZRzH5Azq5kGlaU', NULL, NULL, 192, '2026-12-25 02:09:24.961+00', '2026-12-25 02:09:24.961+00'),
	('01a2aaf5-cbef-719b-805d-f519b189fb1b', 'http://127.0.0.1:34413/key', '{group.created}', NULL, '/key', 'enabled', '2026-12-25 02:09:25.208+00', 'v1.dc4d8f7c4a19.Ed204nhtXLMgqvSv8lQrYKm1kdJo-zwyesst3rNoNp03JMYeb0ouVyQMkg0MGRi6ERkiLxrClfgjDMJmlvLJsyOOzwTvxorftL7igj4u', NULL, NULL, 192, '2026-12-25 02:09:24.981+00', '2026-12-25 02:09:24.981+00');


--
-- Name: events_sequence_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.events_sequence_seq', 192, true);


--
-- Name: migrations_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.migrations_id_seq', 13, true);


--
-- Name: accounts accounts_email_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_email_key UNIQUE (email);


--
-- Name: accounts accounts_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id) INCLUDE (status, system_role);


--
-- Name: api_key_resources api_key_resources_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_key_resources
    ADD CONSTRAINT api_key_resources_pkey PRIMARY KEY (api_key_id, resource_type, resource_id);


--
-- Name: api_keys api_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);


--
-- Name: api_keys api_keys_secret_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_secret_hash_key UNIQUE (secret_hash);


--
-- Name: api_keys api_keys_tenant_id_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_tenant_id_id_key UNIQUE (tenant_id, id);


--
-- Name: awaited_group_members awaited_group_members_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.awaited_group_members
    ADD CONSTRAINT awaited_group_members_pkey PRIMARY KEY (group_id, user_id);


--
-- Name: challenges challenges_email_purpose_tenant_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_email_purpose_tenant_id_key UNIQUE NULLS NOT DISTINCT (email, purpose, tenant_id);


--
-- Name: challenges challenges_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_pkey PRIMARY KEY (token_hash);


--
-- Name: custom_roles custom_roles_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.custom_roles
    ADD CONSTRAINT custom_roles_pkey PRIMARY KEY (tenant_id, key);


--
-- Name: devices devices_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_pkey PRIMARY KEY (token_hash);


--
-- Name: directory_users directory_users_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.directory_users
    ADD CONSTRAINT directory_users_pkey PRIMARY KEY (id);


--
-- Name: domains domains_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.domains
    ADD CONSTRAINT domains_pkey PRIMARY KEY (tenant_id, name);


--
-- Name: event_feed event_feed_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.event_feed
    ADD CONSTRAINT event_feed_pkey PRIMARY KEY (id);


--
-- Name: events events_actor_type_check; Type: CHECK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE public.events
    ADD CONSTRAINT events_actor_type_check CHECK ((actor_type = ANY (ARRAY['anonymous'::text, 'account'::text, 'service_key'::text, 'scim_token'::text, 'operator'::text]))) NOT VALID;


--
-- Name: events events_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (id);


--
-- Name: events events_position_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_position_key UNIQUE ("position");


--
-- Name: events events_sequence_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_sequence_key UNIQUE (sequence);


--
-- Name: factor_flows factor_flows_key_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.factor_flows
    ADD CONSTRAINT factor_flows_key_hash_key UNIQUE (key_hash);


--
-- Name: factor_flows factor_flows_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.factor_flows
    ADD CONSTRAINT factor_flows_pkey PRIMARY KEY (id);


--
-- Name: group_ancestors group_ancestors_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_ancestors
    ADD CONSTRAINT group_ancestors_pkey PRIMARY KEY (group_id, ancestor_id);


--
-- Name: group_children group_children_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_children
    ADD CONSTRAINT group_children_pkey PRIMARY KEY (group_id, child_id);


--
-- Name: group_members group_members_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_members
    ADD CONSTRAINT group_members_pkey PRIMARY KEY (group_id, account_id);


--
-- Name: groups groups_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.groups
    ADD CONSTRAINT groups_pkey PRIMARY KEY (id);


--
-- Name: groups groups_tenant_id_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.groups
    ADD CONSTRAINT groups_tenant_id_id_key UNIQUE (tenant_id, id);


--
-- Name: identities identities_account_id_provider_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_account_id_provider_key UNIQUE (account_id, provider);


--
-- Name: identities identities_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_pkey PRIMARY KEY (id);


--
-- Name: identities identities_provider_open_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_provider_open_id_key UNIQUE (provider, open_id);


--
-- Name: imported_facts imported_facts_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.imported_facts
    ADD CONSTRAINT imported_facts_pkey PRIMARY KEY (account_id, tenant_id, kind, item);


--
-- Name: imported_tenants imported_tenants_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.imported_tenants
    ADD CONSTRAINT imported_tenants_pkey PRIMARY KEY (id);


--
-- Name: installation installation_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (id);


--
-- Name: invitations invitations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (id);


--
-- Name: invitations invitations_token_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_token_hash_key UNIQUE (token_hash);


--
-- Name: memberships memberships_owner_active; Type: CHECK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE public.memberships
    ADD CONSTRAINT memberships_owner_active CHECK (((role <> 'owner'::text) OR (NOT deactivated))) NOT VALID;


--
-- Name: memberships memberships_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT memberships_pkey PRIMARY KEY (tenant_id, account_id) INCLUDE (role, custom_role);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);


--
-- Name: models models_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.models
    ADD CONSTRAINT models_pkey PRIMARY KEY (version);


--
-- Name: oauth_flows oauth_flows_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.oauth_flows
    ADD CONSTRAINT oauth_flows_pkey PRIMARY KEY (id);


--
-- Name: oauth_flows oauth_flows_state_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.oauth_flows
    ADD CONSTRAINT oauth_flows_state_hash_key UNIQUE (state_hash);


--
-- Name: oauth_flows oauth_flows_token_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.oauth_flows
    ADD CONSTRAINT oauth_flows_token_hash_key UNIQUE (token_hash);


--
-- Name: outbox outbox_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


--
-- Name: rate_limits rate_limits_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rate_limits
    ADD CONSTRAINT rate_limits_pkey PRIMARY KEY (key);


--
-- Name: recovery_codes recovery_codes_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.recovery_codes
    ADD CONSTRAINT recovery_codes_pkey PRIMARY KEY (account_id, code_hash);


--
-- Name: refresh_tokens refresh_tokens_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.refresh_tokens
    ADD CONSTRAINT refresh_tokens_pkey PRIMARY KEY (token_hash);


--
-- Name: resource_ancestors resource_ancestors_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resource_ancestors
    ADD CONSTRAINT resource_ancestors_pkey PRIMARY KEY (tenant_id, type, id, distance) INCLUDE (ancestor_type, ancestor_id);


--
-- Name: resource_grants resource_grants_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resource_grants
    ADD CONSTRAINT resource_grants_pkey PRIMARY KEY (tenant_id, resource_type, resource_id, grantee_id);


--
-- Name: resources resources_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resources
    ADD CONSTRAINT resources_pkey PRIMARY KEY (tenant_id, type, id) INCLUDE (visibility, creator_id);


--
-- Name: retired_releases retired_releases_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.retired_releases
    ADD CONSTRAINT retired_releases_pkey PRIMARY KEY (version);


--
-- Name: scim_tokens scim_tokens_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.scim_tokens
    ADD CONSTRAINT scim_tokens_pkey PRIMARY KEY (id);


--
-- Name: scim_tokens scim_tokens_secret_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.scim_tokens
    ADD CONSTRAINT scim_tokens_secret_hash_key UNIQUE (secret_hash);


--
-- Name: second_factors second_factors_credential_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_credential_id_key UNIQUE (credential_id);


--
-- Name: second_factors second_factors_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_pkey PRIMARY KEY (id);


--
-- Name: service_keys service_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.service_keys
    ADD CONSTRAINT service_keys_pkey PRIMARY KEY (id);


--
-- Name: service_keys service_keys_secret_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.service_keys
    ADD CONSTRAINT service_keys_secret_hash_key UNIQUE (secret_hash);


--
-- Name: sessions sessions_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id) INCLUDE (account_id, expires_at);


--
-- Name: signing_keys signing_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (id);


--
-- Name: signup_codes signup_codes_code_hash_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.signup_codes
    ADD CONSTRAINT signup_codes_code_hash_key UNIQUE (code_hash);


--
-- Name: signup_codes signup_codes_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.signup_codes
    ADD CONSTRAINT signup_codes_pkey PRIMARY KEY (id);


--
-- Name: sso_connections sso_connections_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_connections
    ADD CONSTRAINT sso_connections_pkey PRIMARY KEY (id);


--
-- Name: sso_connections sso_connections_tenant_id_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_connections
    ADD CONSTRAINT sso_connections_tenant_id_id_key UNIQUE (tenant_id, id);


--
-- Name: sso_identities sso_identities_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_identities
    ADD CONSTRAINT sso_identities_pkey PRIMARY KEY (connection_id, subject);


--
-- Name: sso_identities sso_identities_tenant_id_account_id_connection_id_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_identities
    ADD CONSTRAINT sso_identities_tenant_id_account_id_connection_id_key UNIQUE (tenant_id, account_id, connection_id);


--
-- Name: tenant_keys tenant_keys_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tenant_keys
    ADD CONSTRAINT tenant_keys_pkey PRIMARY KEY (tenant_id, version);


--
-- Name: tenants tenants_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tenants
    ADD CONSTRAINT tenants_pkey PRIMARY KEY (id) INCLUDE (status, owner_only_member_changes);


--
-- Name: webhook_deliveries webhook_deliveries_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (webhook_id, event_id);


--
-- Name: webhooks webhooks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (id);


--
-- Name: accounts_by_age; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX accounts_by_age ON public.accounts USING btree (created_at, id);


--
-- Name: accounts_by_external_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX accounts_by_external_id ON public.accounts USING btree (external_id) INCLUDE (id) WHERE (external_id IS NOT NULL);


--
-- Name: accounts_by_rare_status; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX accounts_by_rare_status ON public.accounts USING btree (status, created_at, id) WHERE (status <> 'active'::text);


--
-- Name: accounts_by_system_role; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX accounts_by_system_role ON public.accounts USING btree (system_role, created_at, id) WHERE (system_role <> 'normal'::text);


--
-- Name: accounts_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX accounts_search ON public.accounts USING gin (name public.gin_trgm_ops, email COLLATE "default" public.gin_trgm_ops);


--
-- Name: api_key_resources_by_resource; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX api_key_resources_by_resource ON public.api_key_resources USING btree (tenant_id, resource_type, resource_id);


--
-- Name: awaited_group_members_by_user; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX awaited_group_members_by_user ON public.awaited_group_members USING btree (user_id);


--
-- Name: challenges_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX challenges_by_account ON public.challenges USING btree (account_id);


--
-- Name: challenges_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX challenges_by_expiry ON public.challenges USING btree (expires_at);


--
-- Name: challenges_by_new_email; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX challenges_by_new_email ON public.challenges USING btree (new_email) WHERE (new_email IS NOT NULL);


--
-- Name: challenges_by_tenant; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX challenges_by_tenant ON public.challenges USING btree (tenant_id) WHERE (tenant_id IS NOT NULL);


--
-- Name: devices_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX devices_by_account ON public.devices USING btree (account_id);


--
-- Name: devices_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX devices_by_expiry ON public.devices USING btree (expires_at);


--
-- Name: directory_users_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX directory_users_by_account ON public.directory_users USING btree (account_id, tenant_id) WHERE (account_id IS NOT NULL);


--
-- Name: directory_users_by_email; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX directory_users_by_email ON public.directory_users USING btree (email, tenant_id);


--
-- Name: directory_users_by_external_id; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX directory_users_by_external_id ON public.directory_users USING btree (external_id, tenant_id) WHERE (external_id IS NOT NULL);


--
-- Name: directory_users_by_name; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX directory_users_by_name ON public.directory_users USING btree (user_name_key, tenant_id);


--
-- Name: directory_users_by_position; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX directory_users_by_position ON public.directory_users USING btree (tenant_id, "position") WHERE ("position" > 0);


--
-- Name: domains_one_holder; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX domains_one_holder ON public.domains USING btree (name) WHERE (verified_at IS NOT NULL);


--
-- Name: events_by_actor; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_actor ON public.events USING btree (actor_id, sequence);


--
-- Name: events_by_age; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_age ON public.events USING btree (created_at);


--
-- Name: events_by_email; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_email ON public.events USING btree (((after ->> 'email'::text))) WHERE ((after ->> 'email'::text) IS NOT NULL);


--
-- Name: events_by_target; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_target ON public.events USING btree (target_id, sequence);


--
-- Name: events_by_tenant; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_tenant ON public.events USING btree (tenant_id, sequence);


--
-- Name: events_by_type; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_by_type ON public.events USING btree (type, sequence);


--
-- Name: events_of_replays; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_of_replays ON public.events USING btree (((after ->> 'account_id'::text))) WHERE ((type = 'session.ended'::text) AND (actor_type = 'anonymous'::text));


--
-- Name: events_unplaced; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX events_unplaced ON public.events USING btree (sequence) WHERE ("position" IS NULL);


--
-- Name: factor_flows_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX factor_flows_by_account ON public.factor_flows USING btree (account_id) WHERE (account_id IS NOT NULL);


--
-- Name: factor_flows_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX factor_flows_by_expiry ON public.factor_flows USING btree (expires_at);


--
-- Name: group_ancestors_by_ancestor; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX group_ancestors_by_ancestor ON public.group_ancestors USING btree (ancestor_id, group_id);


--
-- Name: group_children_by_child; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX group_children_by_child ON public.group_children USING btree (child_id, group_id);


--
-- Name: group_members_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX group_members_by_account ON public.group_members USING btree (account_id, tenant_id, group_id);


--
-- Name: groups_by_name; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX groups_by_name ON public.groups USING btree (tenant_id, lower(name));


--
-- Name: groups_with_roles; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX groups_with_roles ON public.groups USING btree (id) WHERE (roles <> '{}'::text[]);


--
-- Name: invitations_by_email; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX invitations_by_email ON public.invitations USING btree (email);


--
-- Name: invitations_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX invitations_by_expiry ON public.invitations USING btree (expires_at);


--
-- Name: invitations_by_inviter; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX invitations_by_inviter ON public.invitations USING btree (inviter_id) WHERE (status = 'open'::text);


--
-- Name: invitations_by_tenant; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX invitations_by_tenant ON public.invitations USING btree (tenant_id);


--
-- Name: invitations_one_open; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX invitations_one_open ON public.invitations USING btree (tenant_id, email) WHERE (status = 'open'::text);


--
-- Name: memberships_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX memberships_by_account ON public.memberships USING btree (account_id, created_at, tenant_id);


--
-- Name: memberships_by_role; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX memberships_by_role ON public.memberships USING btree (tenant_id, role, account_id) WHERE (role IS NOT NULL);


--
-- Name: memberships_deactivated; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX memberships_deactivated ON public.memberships USING btree (account_id, tenant_id) WHERE deactivated;


--
-- Name: memberships_one_current; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX memberships_one_current ON public.memberships USING btree (account_id) WHERE current;


--
-- Name: memberships_one_owner; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX memberships_one_owner ON public.memberships USING btree (tenant_id) WHERE (role = 'owner'::text);


--
-- Name: oauth_flows_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX oauth_flows_by_expiry ON public.oauth_flows USING btree (expires_at);


--
-- Name: oauth_flows_by_session; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX oauth_flows_by_session ON public.oauth_flows USING btree (session_id) WHERE (session_id IS NOT NULL);


--
-- Name: outbox_by_due_time; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX outbox_by_due_time ON public.outbox USING btree (next_attempt_at);


--
-- Name: rate_limits_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX rate_limits_by_expiry ON public.rate_limits USING btree (expire);


--
-- Name: refresh_tokens_by_session; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX refresh_tokens_by_session ON public.refresh_tokens USING btree (session_id);


--
-- Name: refresh_tokens_by_use; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX refresh_tokens_by_use ON public.refresh_tokens USING btree (used_at) WHERE (used_at IS NOT NULL);


--
-- Name: refresh_tokens_one_live; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX refresh_tokens_one_live ON public.refresh_tokens USING btree (session_id) WHERE (used_at IS NULL);


--
-- Name: resource_ancestors_by_ancestor; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resource_ancestors_by_ancestor ON public.resource_ancestors USING btree (tenant_id, ancestor_type, ancestor_id, type, id) WHERE (ancestor_id IS NOT NULL);


--
-- Name: resource_grants_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resource_grants_by_expiry ON public.resource_grants USING btree (expires_at) WHERE (expires_at IS NOT NULL);


--
-- Name: resource_grants_by_group; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resource_grants_by_group ON public.resource_grants USING btree (group_id, resource_type, resource_id) WHERE (group_id IS NOT NULL);


--
-- Name: resource_grants_by_member; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resource_grants_by_member ON public.resource_grants USING btree (tenant_id, account_id, resource_type, resource_id);


--
-- Name: resources_by_creator; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resources_by_creator ON public.resources USING btree (tenant_id, creator_id, type, id) WHERE (creator_id IS NOT NULL);


--
-- Name: resources_by_creator_key; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resources_by_creator_key ON public.resources USING btree (creator_key_id, type, id) WHERE (creator_key_id IS NOT NULL);


--
-- Name: resources_by_parent; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resources_by_parent ON public.resources USING btree (tenant_id, parent_type, parent_id) WHERE (parent_id IS NOT NULL);


--
-- Name: resources_open_to_all; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX resources_open_to_all ON public.resources USING btree (tenant_id, type, id) WHERE (visibility = 'all_team_members'::text);


--
-- Name: scim_tokens_by_tenant; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX scim_tokens_by_tenant ON public.scim_tokens USING btree (tenant_id);


--
-- Name: second_factors_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX second_factors_by_account ON public.second_factors USING btree (account_id);


--
-- Name: sessions_by_account; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX sessions_by_account ON public.sessions USING btree (account_id, created_at, id);


--
-- Name: sessions_by_expiry; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX sessions_by_expiry ON public.sessions USING btree (expires_at);


--
-- Name: sessions_by_sso_tenant; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX sessions_by_sso_tenant ON public.sessions USING btree (sso_tenant_id, account_id) WHERE (sso_tenant_id IS NOT NULL);


--
-- Name: signing_keys_one_current; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX signing_keys_one_current ON public.signing_keys USING btree ((true)) WHERE (retired_at IS NULL);


--
-- Name: signup_codes_by_age; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX signup_codes_by_age ON public.signup_codes USING btree (created_at, id);


--
-- Name: signup_codes_by_batch; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX signup_codes_by_batch ON public.signup_codes USING btree (batch, created_at, id);


--
-- Name: signup_codes_by_tenant; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX signup_codes_by_tenant ON public.signup_codes USING btree (used_by_tenant_id) WHERE (used_by_tenant_id IS NOT NULL);


--
-- Name: sso_connections_one_enabled; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX sso_connections_one_enabled ON public.sso_connections USING btree (tenant_id) WHERE enabled;


--
-- Name: tenants_archived; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tenants_archived ON public.tenants USING btree (created_at, id) WHERE (status = 'archive'::text);


--
-- Name: tenants_by_age; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tenants_by_age ON public.tenants USING btree (created_at, id);


--
-- Name: tenants_by_external_id; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX tenants_by_external_id ON public.tenants USING btree (external_id) WHERE (external_id IS NOT NULL);


--
-- Name: tenants_by_plan; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tenants_by_plan ON public.tenants USING btree (plan, created_at, id);


--
-- Name: tenants_search; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX tenants_search ON public.tenants USING gin (name public.gin_trgm_ops);


--
-- Name: webhook_deliveries_by_event; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX webhook_deliveries_by_event ON public.webhook_deliveries USING btree (event_id);


--
-- Name: webhook_deliveries_due; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX webhook_deliveries_due ON public.webhook_deliveries USING btree (webhook_id, next_attempt_at, event_id) WHERE (status = 'pending'::text);


--
-- Name: webhook_deliveries_ended; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX webhook_deliveries_ended ON public.webhook_deliveries USING btree (next_attempt_at) WHERE (status <> 'pending'::text);


--
-- Name: webhook_deliveries_failed; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX webhook_deliveries_failed ON public.webhook_deliveries USING btree (webhook_id, event_id) WHERE (status = 'failed'::text);


--
-- Name: accounts closing_erases_external_id; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER closing_erases_external_id BEFORE UPDATE OF status ON public.accounts FOR EACH ROW WHEN ((new.status = 'closed'::text)) EXECUTE FUNCTION public.erase_external_id();


--
-- Name: memberships memberships_note_custom_role; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER memberships_note_custom_role BEFORE INSERT OR UPDATE OF role ON public.memberships FOR EACH ROW EXECUTE FUNCTION public.note_custom_role();


--
-- Name: memberships owners_are_replaced; Type: TRIGGER; Schema: public; Owner: -
--

CREATE CONSTRAINT TRIGGER owners_are_replaced AFTER DELETE OR UPDATE OF role, tenant_id ON public.memberships DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((old.role = 'owner'::text)) EXECUTE FUNCTION public.require_owner();


--
-- Name: resource_grants resource_grants_note; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER resource_grants_note AFTER INSERT ON public.resource_grants FOR EACH ROW EXECUTE FUNCTION public.note_grants();


--
-- Name: resources resources_change_ancestors; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER resources_change_ancestors AFTER UPDATE OF parent_type, parent_id, inherit, visibility ON public.resources FOR EACH ROW WHEN ((((((old.parent_id IS NOT NULL) AND old.inherit AND (old.visibility <> 'only_me'::text)) IS DISTINCT FROM ((new.parent_id IS NOT NULL) AND new.inherit AND (new.visibility <> 'only_me'::text))) OR (old.parent_type IS DISTINCT FROM new.parent_type)) OR (old.parent_id IS DISTINCT FROM new.parent_id))) EXECUTE FUNCTION public.keep_resource_ancestors();


--
-- Name: resources resources_gain_ancestors; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER resources_gain_ancestors AFTER INSERT ON public.resources FOR EACH ROW WHEN (((new.parent_id IS NOT NULL) AND new.inherit AND (new.visibility <> 'only_me'::text))) EXECUTE FUNCTION public.keep_resource_ancestors();


--
-- Name: resources resources_lose_ancestors; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER resources_lose_ancestors AFTER DELETE ON public.resources FOR EACH ROW WHEN (((old.parent_id IS NOT NULL) AND old.inherit AND (old.visibility <> 'only_me'::text))) EXECUTE FUNCTION public.keep_resource_ancestors();


--
-- Name: resources resources_note_grants; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER resources_note_grants BEFORE INSERT ON public.resources FOR EACH ROW EXECUTE FUNCTION public.note_grants();


--
-- Name: tenants tenants_have_an_owner; Type: TRIGGER; Schema: public; Owner: -
--

CREATE CONSTRAINT TRIGGER tenants_have_an_owner AFTER INSERT ON public.tenants DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.require_owner();


--
-- Name: refresh_tokens tokens_need_the_second_factor; Type: TRIGGER; Schema: public; Owner: -
--

CREATE CONSTRAINT TRIGGER tokens_need_the_second_factor AFTER INSERT ON public.refresh_tokens DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.require_second_factor();


--
-- Name: api_key_resources api_key_resources_tenant_id_api_key_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_key_resources
    ADD CONSTRAINT api_key_resources_tenant_id_api_key_id_fkey FOREIGN KEY (tenant_id, api_key_id) REFERENCES public.api_keys(tenant_id, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: api_key_resources api_key_resources_tenant_id_resource_type_resource_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_key_resources
    ADD CONSTRAINT api_key_resources_tenant_id_resource_type_resource_id_fkey FOREIGN KEY (tenant_id, resource_type, resource_id) REFERENCES public.resources(tenant_id, type, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: api_keys api_keys_creator_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_creator_id_fkey FOREIGN KEY (creator_id) REFERENCES public.accounts(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: api_keys api_keys_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: awaited_group_members awaited_group_members_group_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.awaited_group_members
    ADD CONSTRAINT awaited_group_members_group_id_fkey FOREIGN KEY (group_id) REFERENCES public.groups(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: awaited_group_members awaited_group_members_user_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.awaited_group_members
    ADD CONSTRAINT awaited_group_members_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.directory_users(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: challenges challenges_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: challenges challenges_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.challenges
    ADD CONSTRAINT challenges_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: custom_roles custom_roles_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.custom_roles
    ADD CONSTRAINT custom_roles_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: devices devices_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: directory_users directory_users_tenant_id_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.directory_users
    ADD CONSTRAINT directory_users_tenant_id_account_id_fkey FOREIGN KEY (tenant_id, account_id) REFERENCES public.memberships(tenant_id, account_id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: directory_users directory_users_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.directory_users
    ADD CONSTRAINT directory_users_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: domains domains_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.domains
    ADD CONSTRAINT domains_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: factor_flows factor_flows_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.factor_flows
    ADD CONSTRAINT factor_flows_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: group_ancestors group_ancestors_ancestor_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_ancestors
    ADD CONSTRAINT group_ancestors_ancestor_id_fkey FOREIGN KEY (ancestor_id) REFERENCES public.groups(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: group_ancestors group_ancestors_group_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_ancestors
    ADD CONSTRAINT group_ancestors_group_id_fkey FOREIGN KEY (group_id) REFERENCES public.groups(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: group_children group_children_tenant_id_child_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_children
    ADD CONSTRAINT group_children_tenant_id_child_id_fkey FOREIGN KEY (tenant_id, child_id) REFERENCES public.groups(tenant_id, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: group_children group_children_tenant_id_group_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_children
    ADD CONSTRAINT group_children_tenant_id_group_id_fkey FOREIGN KEY (tenant_id, group_id) REFERENCES public.groups(tenant_id, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: group_members group_members_tenant_id_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_members
    ADD CONSTRAINT group_members_tenant_id_account_id_fkey FOREIGN KEY (tenant_id, account_id) REFERENCES public.memberships(tenant_id, account_id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: group_members group_members_tenant_id_group_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.group_members
    ADD CONSTRAINT group_members_tenant_id_group_id_fkey FOREIGN KEY (tenant_id, group_id) REFERENCES public.groups(tenant_id, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: groups groups_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.groups
    ADD CONSTRAINT groups_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: identities identities_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: invitations invitations_inviter_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_inviter_id_fkey FOREIGN KEY (inviter_id) REFERENCES public.accounts(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: invitations invitations_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: memberships memberships_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT memberships_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: memberships memberships_invited_by_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT memberships_invited_by_fkey FOREIGN KEY (invited_by) REFERENCES public.accounts(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: memberships memberships_tenant_id_custom_role_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT memberships_tenant_id_custom_role_fkey FOREIGN KEY (tenant_id, custom_role) REFERENCES public.custom_roles(tenant_id, key) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: memberships memberships_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.memberships
    ADD CONSTRAINT memberships_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: oauth_flows oauth_flows_session_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.oauth_flows
    ADD CONSTRAINT oauth_flows_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: recovery_codes recovery_codes_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.recovery_codes
    ADD CONSTRAINT recovery_codes_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: refresh_tokens refresh_tokens_session_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.refresh_tokens
    ADD CONSTRAINT refresh_tokens_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resource_grants resource_grants_tenant_id_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resource_grants
    ADD CONSTRAINT resource_grants_tenant_id_account_id_fkey FOREIGN KEY (tenant_id, account_id) REFERENCES public.memberships(tenant_id, account_id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resource_grants resource_grants_tenant_id_group_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resource_grants
    ADD CONSTRAINT resource_grants_tenant_id_group_id_fkey FOREIGN KEY (tenant_id, group_id) REFERENCES public.groups(tenant_id, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resource_grants resource_grants_tenant_id_resource_type_resource_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resource_grants
    ADD CONSTRAINT resource_grants_tenant_id_resource_type_resource_id_fkey FOREIGN KEY (tenant_id, resource_type, resource_id) REFERENCES public.resources(tenant_id, type, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resources resources_tenant_id_creator_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resources
    ADD CONSTRAINT resources_tenant_id_creator_id_fkey FOREIGN KEY (tenant_id, creator_id) REFERENCES public.memberships(tenant_id, account_id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resources resources_tenant_id_creator_key_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resources
    ADD CONSTRAINT resources_tenant_id_creator_key_id_fkey FOREIGN KEY (tenant_id, creator_key_id) REFERENCES public.api_keys(tenant_id, id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resources resources_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resources
    ADD CONSTRAINT resources_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: resources resources_tenant_id_parent_type_parent_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.resources
    ADD CONSTRAINT resources_tenant_id_parent_type_parent_id_fkey FOREIGN KEY (tenant_id, parent_type, parent_id) REFERENCES public.resources(tenant_id, type, id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: scim_tokens scim_tokens_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.scim_tokens
    ADD CONSTRAINT scim_tokens_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: second_factors second_factors_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: sessions sessions_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: sessions sessions_sso_tenant_id_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_sso_tenant_id_account_id_fkey FOREIGN KEY (sso_tenant_id, account_id) REFERENCES public.memberships(tenant_id, account_id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: signup_codes signup_codes_used_by_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.signup_codes
    ADD CONSTRAINT signup_codes_used_by_account_id_fkey FOREIGN KEY (used_by_account_id) REFERENCES public.accounts(id) DEFERRABLE INITIALLY DEFERRED;


--
-- Name: signup_codes signup_codes_used_by_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.signup_codes
    ADD CONSTRAINT signup_codes_used_by_tenant_id_fkey FOREIGN KEY (used_by_tenant_id) REFERENCES public.tenants(id) ON DELETE SET NULL DEFERRABLE INITIALLY DEFERRED;


--
-- Name: sso_connections sso_connections_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_connections
    ADD CONSTRAINT sso_connections_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: sso_identities sso_identities_tenant_id_account_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_identities
    ADD CONSTRAINT sso_identities_tenant_id_account_id_fkey FOREIGN KEY (tenant_id, account_id) REFERENCES public.memberships(tenant_id, account_id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: sso_identities sso_identities_tenant_id_connection_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.sso_identities
    ADD CONSTRAINT sso_identities_tenant_id_connection_id_fkey FOREIGN KEY (tenant_id, connection_id) REFERENCES public.sso_connections(tenant_id, id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: tenant_keys tenant_keys_tenant_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.tenant_keys
    ADD CONSTRAINT tenant_keys_tenant_id_fkey FOREIGN KEY (tenant_id) REFERENCES public.tenants(id) ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED;


--
-- Name: webhook_deliveries webhook_deliveries_event_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_event_id_fkey FOREIGN KEY (event_id) REFERENCES public.events(id) ON DELETE CASCADE;


--
-- Name: webhook_deliveries webhook_deliveries_webhook_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_webhook_id_fkey FOREIGN KEY (webhook_id) REFERENCES public.webhooks(id) ON DELETE CASCADE;


--
-- PostgreSQL database dump complete
--


