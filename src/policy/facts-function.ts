import { raw } from "sql-template-tag";
import { type LiveFunction, liveFunction } from "../platform/db/live-function.js";
import { countsSql, RELATIONS, type RelationKind } from "./access-rule.js";
import type { ModelRow } from "./model/current-model.js";
import type { Visibility } from "./model/definition.js";

// The database function that reads all the facts of a batch of checks. Edit it freely: a start installs it under a name
// that carries its digest. Its settings and each "offset 0" hold the planner to one index look-up after another.

/** The last release that added a rule which older ones cannot apply. See "Old replicas" in docs/architecture.md. */
const RULES_RELEASE = "0.3.0";

/** A column of the result. `value` is never set, and only carries the type that JavaScript gets. */
interface Column<Value = unknown> {
  type: string;
  expression: string;
  value?: Value;
}

function columnOf<Value>(type: string): <Exact extends Value = Value>(expression: string) => Column<Exact> {
  return (expression) => ({ type, expression });
}

const bool = columnOf<boolean>("boolean");
const float = columnOf<number>("float8");
const integer = columnOf<number>("integer");
const json = columnOf<unknown>("json");
const text = columnOf<string>("text");
const texts = columnOf<string[]>("text[]");
const uuid = columnOf<string>("uuid");

// Each of the next four lists is selected from one table's row. A new fact is one line in its list.

const ACCOUNT = {
  account_status: text("a.status"),
  super_admin: bool("a.system_role = 'super_admin'"),
};

const SESSION = {
  session_live: bool("s.account_id = q.account_id and s.expires_at > at_time"),
  session_age_ms: float("date_part('epoch', at_time - s.created_at) * 1000"),
  session_idle_ms: float("date_part('epoch', at_time - s.last_used_at) * 1000"),
  second_factor: bool("s.second_factor"),
  sso_tenant_id: uuid("s.sso_tenant_id"),
};

const API_KEY = {
  key_id: uuid("k.id"),
  key_tenant_id: uuid("k.tenant_id"),
  key_confined: bool("k.confined"),
};

const TENANT = {
  tenant_id: uuid("t.id"),
  archived: bool("t.status = 'archive'"),
  owner_only: bool("t.owner_only_member_changes"),
  require_second_factor: bool("t.require_second_factor"),
  sso_required: bool("t.sso_required"),
  requests_per_minute: integer("t.requests_per_minute"),
};

export type GroupRoleRow = [key: string, customPermissions: string[] | null, groupId: string, groupName: string];

const customPermissions = (key: string): string =>
  `(select c.permissions from custom_roles c where c.tenant_id = t.tenant_id and c.key = ${key})`;

/** What is worked out from several of the subject's rows. */
const COMBINED = {
  /** Set only if the query named an external id. */
  found_account_id: uuid("case when q.external_id is not null then q.account_id end"),
  /** Whether the key, or the session's account, is due for a new "last seen" time. */
  idle: bool(`case when k.key_id is not null then coalesce(k.last_used_at < used_since, true)
    when s.account_id is not null then coalesce(
      (select seen.last_active_at < active_since from accounts seen where seen.id = s.account_id), true) end`),
  /** A key's permissions, a custom role's permissions, or a service key's scopes. */
  permissions: texts(
    `case when m.custom_role is null then k.permissions else ${customPermissions("m.custom_role")} end`,
  ),
  role: text(`m.role collate "default"`),
  group_roles: json<GroupRoleRow[]>(`case when g.ids <> '{}' then (
    select json_agg(json_build_array(held.key, ${customPermissions("held.key")}, x.id, x.name))
    from groups x, unnest(x.roles) held(key) where x.id = any(g.ids) and x.roles <> '{}') end`),
};

function select(columns: Record<string, Column>): string {
  return Object.entries(columns)
    .map(([name, { expression }]) => `${expression} as ${name}`)
    .join(", ");
}

const FROM_ROWS = { ...ACCOUNT, ...SESSION, ...API_KEY, ...TENANT };

/** One row for each subject, which stands for the queries from `first` to `last`. */
const subjects = (withKeysAndExternalIds: boolean): string => `
  select q.first, q.last, q.account_id, g.ids as group_ids, ${Object.keys(FROM_ROWS).join(", ")}, ${select(COMBINED)}
  from (
    select coalesce(firsts[i], i) as first, coalesce(firsts[i + 1] - 1, i) as last, session_ids[i] as session_id,
      api_key_hashes[i] as api_key_hash, tenant_ids[i] as named_tenant_id, external_ids[i] as external_id,
      case when not ${withKeysAndExternalIds} or external_ids[i] is null then account_ids[i]
        else (select x.id from accounts x where x.external_id = external_ids[i]) end as account_id
    from generate_series(1, cardinality(account_ids)) i offset 0
  ) q
  left join lateral (select ${select(ACCOUNT)} from accounts a where a.id = q.account_id offset 0) a on true
  left join lateral (
    select ${select(SESSION)}, s.account_id from sessions s where q.session_id is not null and s.id = q.session_id offset 0
  ) s on true
  left join lateral (
    select ${select(API_KEY)}, k.permissions, k.last_used_at from api_keys k
    where ${withKeysAndExternalIds} and q.api_key_hash is not null and k.secret_hash = q.api_key_hash
      and (k.expires_at is null or k.expires_at > at_time) ${withKeysAndExternalIds ? "offset 0" : ""}
  ) k on true
  left join lateral (
    select ${select(TENANT)} from tenants t
    where t.id = coalesce(q.named_tenant_id, k.key_tenant_id, s.sso_tenant_id, current_tenant_id(q.account_id)) offset 0
  ) t on true
  left join lateral (
    select m.role, m.custom_role from memberships m where m.tenant_id = t.tenant_id and m.account_id = q.account_id
      -- Deactivation has a small index of its own, so that the primary key still answers without a visit to the table.
      and not (exists (select from memberships where deactivated) and exists (
        select from memberships d where d.deactivated and d.account_id = q.account_id and d.tenant_id = t.tenant_id offset 0
      )) offset 0
  ) m on true
  left join lateral (
    -- The first test is made once for a batch, so an install with no groups looks for none.
    select case when exists (select from groups) then array(
      select up.ancestor_id from group_members own,
        lateral (select ancestor_id from group_ancestors where group_id = own.group_id offset 0) up
      where own.account_id = q.account_id and own.tenant_id = t.tenant_id
    ) end as ids offset 0
  ) g on true`;

/** How to find each kind of relation between the subject `s` and the resource `n`, and the group that it comes through. */
const LOOK_UPS: Record<RelationKind, { rows: string; group?: string }> = {
  creator: { rows: "where (n.creator_id = s.account_id or n.creator_key_id = s.key_id)" },
  team: { rows: "where true" },
  grant: {
    rows: `from resource_grants x where n.may_have_grants and s.role is not null and x.tenant_id = s.tenant_id
      and x.resource_type = n.type and x.resource_id = n.id and x.grantee_id = any(s.group_ids || s.account_id)`,
    group: "x.group_id",
  },
  listed: {
    rows: `from api_key_resources x
      where s.key_confined and x.api_key_id = s.key_id and x.resource_type = n.type and x.resource_id = n.id`,
  },
};

const counting = (kind: RelationKind, resource: string): string =>
  countsSql(kind, raw(`${resource}.visibility`), raw("at_time")).text;

function relationsOf(kind: RelationKind): string {
  const { level = "null::text", expiry = "null::timestamptz" } = RELATIONS[kind];
  const { rows, group } = LOOK_UPS[kind];
  return `select '${kind}' as kind, ${level} as level, ${expiry} as until, ${group ?? "null::uuid"} as group_id,
      ${group ? `(select name from groups where id = ${group})` : "null"} as group_name
    ${rows} and ${counting(kind, "n")}`;
}

const RESOURCE_COLUMNS = "type, id, visibility, creator_id, creator_key_id, team_level, may_have_grants";

type Text = string | null;
export type RelationRow = [
  kind: RelationKind,
  level: Text,
  until: Text,
  groupId: Text,
  groupName: Text,
  ancestorType: Text,
  ancestorId: Text,
];

/** What is read about the resource `r`. Its relations include those to the ancestors that it inherits from. */
const RESOURCE = {
  visibility: text<Visibility>("r.visibility"),
  relations: json<RelationRow[]>(`case when r.visibility is not null then array_to_json(array(
    select json_build_array(found.kind, found.level, found.until, found.group_id, found.group_name,
      case when n.inherited then n.type end, case when n.inherited then n.id end)
    from (
      select false as inherited, ${RESOURCE_COLUMNS}
      union all
      select true, p.* from resource_ancestors up, lateral (
        select ${RESOURCE_COLUMNS} from resources p
        where p.tenant_id = s.tenant_id and p.type = up.ancestor_type and p.id = up.ancestor_id
          -- Most ancestors can have no relation to the subject, and are dropped here to save their look-ups.
          and (p.may_have_grants or ${counting("team", "p")} or p.creator_id = s.account_id or s.key_id is not null)
        offset 0
      ) p
      where r.parent_id is not null and up.tenant_id = s.tenant_id and up.type = r.type and up.id = r.id
    ) n, lateral (${(Object.keys(RELATIONS) as RelationKind[]).map(relationsOf).join(" union all ")} offset 0) found
  )) end`),
};

const ordinalAndModel = (ordinal: string): { ordinal: Column<number>; model: Column<ModelRow> } => ({
  ordinal: integer(ordinal),
  model: json(`case when ${ordinal} = 1 then current_model(known_digest) end`),
});

const RESULT = { ...ordinalAndModel(""), ...FROM_ROWS, ...COMBINED, ...RESOURCE };

/** The ordinal counts from 1 for queries, and from -1 for service keys. Only the first query's row has the model. */
export type FactsRow = { ordinal: number } & {
  [Name in keyof typeof RESULT]: NonNullable<(typeof RESULT)[Name]["value"]> | null;
};

/** A select list in the order of the result, with null for each column that is not given. */
function resultRow(given: Record<string, Column>): string {
  const columns = Object.entries(RESULT).map(([name, { type }]) => given[name]?.expression ?? `null::${type}`);
  return columns.join(", ");
}

const OF_SUBJECT = Object.fromEntries(
  Object.entries({ ...FROM_ROWS, ...COMBINED }).map(([name, { type }]) => [name, { type, expression: `s.${name}` }]),
);

const SERVICE_KEYS = `
  select ${resultRow({ ordinal: integer("-i"), key_id: uuid("k.id"), permissions: texts("k.scopes") })}
  from generate_series(1, cardinality(service_key_hashes)) i
  left join lateral (select k.id, k.scopes from service_keys k where k.secret_hash = service_key_hashes[i] offset 0) k on true`;

/**
 * The first five arrays describe subjects, and the next two each query's resource. `firsts` has the ordinal of each
 * subject's first query, and then one past the last query. If it is empty, each subject has one query.
 */
export const FACTS_FUNCTION: LiveFunction = liveFunction(
  "check_facts",
  `(account_ids uuid[], external_ids text[], session_ids uuid[], api_key_hashes text[], tenant_ids uuid[],
  resource_types text[], resource_ids text[], firsts integer[], service_key_hashes text[],
  at_time timestamptz, active_since timestamptz, used_since timestamptz, known_digest text)
returns table (${Object.entries(RESULT).map(([name, { type }]) => `${name} ${type}`)}) language plpgsql stable
set plan_cache_mode = force_generic_plan set enable_seqscan = off set enable_bitmapscan = off
set enable_memoize = off set jit = off
as $$
#variable_conflict use_column
begin
  -- A standby may lag, and a check must never be stale.
  if pg_is_in_recovery() then raise read_only_sql_transaction; end if;
  if exists (select from retired_releases where string_to_array(version, '.')::int[] >= array[${RULES_RELEASE.split(".")}]) then
    raise cannot_connect_now using message = 'this database holds rules that this release cannot apply; upgrade the replica';
  end if;
  -- Setting a plan up costs more than a few look-ups do, so the usual batch gets a plan without the rarer parts.
  if cardinality(external_ids) + cardinality(api_key_hashes) + cardinality(resource_ids) + cardinality(firsts) = 0 then
    return query select ${resultRow({ ...ordinalAndModel("s.first"), ...OF_SUBJECT })} from (${subjects(false)}) s
    union all ${SERVICE_KEYS};
  else
    return query select ${resultRow({ ...ordinalAndModel("asked.n"), ...OF_SUBJECT, ...RESOURCE })}
    from (${subjects(true)} offset 0) s cross join generate_series(s.first, s.last) asked(n)
    left join lateral (
      select ${RESOURCE_COLUMNS}, parent_id from resources r
      where r.tenant_id = s.tenant_id and r.type = resource_types[asked.n] and r.id = resource_ids[asked.n] offset 0
    ) r on true
    union all ${SERVICE_KEYS};
  end if;
end $$`,
);
