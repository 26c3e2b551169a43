import sql, { raw, type Sql } from "sql-template-tag";
import type { EventType } from "../../../core/events/types.js";

/** Takes the place of the workspace id or the account id in a fact that has none, since key columns cannot be null. */
export const NIL: Sql = raw("'00000000-0000-0000-0000-000000000000'::uuid");

/** One thing that Dify and Tenantry can agree or differ on. */
export interface Kind {
  name: string;
  /** Selects `tenant_id, account_id, item, value, created_at` from the repaired copies. */
  dify: Sql;
  /** Selects the same columns as `dify` from Tenantry's tables, and then `updated_at`. */
  here: Sql;
  /** Dify's table, for facts that are rows of it and can be added and removed. Other facts only change their value. */
  table?: string;
  /** The value's name in events. If there is no name, the value is a digest and is never shown. */
  field?: string;
  /** Whether the value changes in Tenantry in normal use. If so, only changes made in Dify are reported. */
  drifts?: boolean;
  /** The event's target, for a fact `c`. */
  target: [type: string, id: Sql];
  events: Partial<Record<"added" | "changed" | "removed", EventType | Sql>>;
}

export function digest(text: string): Sql {
  return raw(`encode(sha256(convert_to(coalesce(${text}, ''), 'UTF8')), 'base64')`);
}

const ACCOUNT: Kind["target"] = ["account", sql`c.account_id::text`];
const TENANT: Kind["target"] = ["tenant", sql`c.tenant_id::text`];
const ALWAYS = sql`'-infinity'::timestamptz`;
const PROFILE = digest("json_build_array(name, avatar, language, theme, time_zone)::text");
const SETTINGS = digest("json_build_array(name, plan, custom_config::jsonb)::text");

function ofAccounts(dify: Sql, here: Sql = dify): Pick<Kind, "dify" | "here" | "target"> {
  return {
    dify: sql`select ${NIL}, id, '', ${dify}, ${ALWAYS} from dify_accounts where status <> 'closed'`,
    here: sql`select ${NIL}, id, '', ${here}, ${ALWAYS}, updated_at from accounts where status <> 'closed'`,
    target: ACCOUNT,
  };
}

function ofTenants(value: Sql): Pick<Kind, "dify" | "here" | "target"> {
  return {
    dify: sql`select id, ${NIL}, '', ${value}, ${ALWAYS} from dify_tenants`,
    here: sql`select id, ${NIL}, '', ${value}, ${ALWAYS}, updated_at from tenants`,
    target: TENANT,
  };
}

function ofResources(type: "app" | "dataset"): Kind[] {
  const copy = raw(`dify_${type}s`);
  const column = (value: Sql): Pick<Kind, "dify" | "here" | "target"> => ({
    dify: sql`select tenant_id, ${NIL}, id::text, ${value}, created_at from ${copy}`,
    here: sql`select tenant_id, ${NIL}, id, ${value}, created_at, updated_at from resources where type = ${type}`,
    target: [type, sql`c.item`],
  });
  const events = { added: "resource.registered", changed: "resource.updated", removed: "resource.deleted" } as const;
  return [
    { name: type, ...column(sql`visibility`), table: `${type}s`, field: "visibility", events },
    {
      name: `${type}_creator`,
      ...column(sql`coalesce(creator_id::text, '')`),
      field: "creator_id",
      events: { changed: "resource.updated" },
    },
  ];
}

// A digest of an API key's secret and of the resources that it may use.
const KEY = digest("concat_ws(' ', secret_hash, confined, reach)");

export const KINDS: Kind[] = [
  {
    name: "status",
    dify: sql`select ${NIL}, id, '', status, ${ALWAYS} from dify_accounts`,
    // Every sign-in sets `updated_at`, so that time counts as a change made in Tenantry only for a banned account.
    here: sql`select ${NIL}, id, '', status, ${ALWAYS}, case when status = 'banned' then updated_at end
      from accounts where status <> 'closed'`,
    field: "status",
    target: ACCOUNT,
    events: { changed: "account.status_changed" },
  },
  {
    name: "email",
    ...ofAccounts(digest("dify_email"), digest("email")),
    drifts: true,
    events: { changed: "account.email_changed" },
  },
  {
    name: "password",
    ...ofAccounts(digest("password_hash")),
    // The password hash changes in normal use, since the first sign-in replaces Dify's hash with Tenantry's.
    drifts: true,
    events: { changed: "account.password_changed" },
  },
  { name: "profile", ...ofAccounts(PROFILE), events: { changed: "account.updated" } },
  {
    name: "system_role",
    ...ofAccounts(sql`system_role`),
    field: "system_role",
    drifts: true,
    events: { changed: "account.system_role_changed" },
  },
  {
    name: "identity",
    dify: sql`select ${NIL}, account_id, provider, ${digest("open_id")}, created_at from dify_account_integrates`,
    here: sql`select ${NIL}, account_id, provider, ${digest("open_id")}, created_at, null::timestamptz from identities`,
    table: "account_integrates",
    target: ACCOUNT,
    events: {
      added: "account.identity_linked",
      changed: "account.identity_linked",
      removed: "account.identity_unlinked",
    },
  },
  {
    name: "workspace_status",
    ...ofTenants(sql`status`),
    field: "status",
    events: { changed: sql`case c.dify when 'archive' then 'tenant.archived' else 'tenant.restored' end` },
  },
  { name: "workspace_settings", ...ofTenants(SETTINGS), events: { changed: "tenant.updated" } },
  {
    name: "membership",
    // Dify creates an invitee's row at the invitation, so its time does not say when the membership began.
    dify: sql`select m.tenant_id, m.account_id, '', m.role, case when a.status <> 'pending' then m.created_at end
      from dify_tenant_account_joins m left join accounts a on a.id = m.account_id`,
    here: sql`select tenant_id, account_id, '', role, created_at, updated_at from memberships`,
    table: "tenant_account_joins",
    field: "role",
    target: ACCOUNT,
    events: { added: "member.added", changed: "member.role_changed", removed: "member.removed" },
  },
  {
    name: "invitation",
    dify: sql`select tenant_id, account_id, '', role, created_at from dify_invitations where kept`,
    here: sql`select i.tenant_id, a.id, '', i.role, i.created_at, i.updated_at
      from invitations i join accounts a on a.email = i.email where i.status = 'open'`,
    table: "tenant_account_joins",
    field: "role",
    // Tenantry deletes expired invitations by itself.
    drifts: true,
    target: ACCOUNT,
    events: {},
  },
  ...ofResources("app"),
  ...ofResources("dataset"),
  {
    name: "grant",
    dify: sql`select tenant_id, account_id, dataset_id::text, 'granted', created_at from dify_dataset_permissions`,
    here: sql`select tenant_id, account_id, resource_id, 'granted', created_at, updated_at
      from resource_grants where resource_type = 'dataset' and account_id is not null`,
    table: "dataset_permissions",
    field: "grant",
    target: ["dataset", sql`c.item`],
    events: { added: "resource.shared", removed: "resource.shared" },
  },
  {
    name: "api_key",
    dify: sql`select tenant_id, ${NIL}, id::text, ${KEY}, created_at from dify_api_tokens left join (
        select id, string_agg(reached::text, ' ' order by reached) as reach from (
          select id, app_id from dify_api_tokens where type = 'app'
          union select api_token_id, dataset_id from dify_dataset_api_token_bindings) listed(id, reached) group by id
      ) r using (id)`,
    here: sql`select tenant_id, ${NIL}, id::text, ${KEY}, created_at, null::timestamptz from api_keys left join (
        select api_key_id as id, string_agg(resource_id, ' ' order by resource_id) as reach
        from api_key_resources group by 1
      ) r using (id)`,
    table: "api_tokens",
    target: ["api_key", sql`c.item`],
    events: { added: "api_key.created", changed: "api_key.created", removed: "api_key.revoked" },
  },
];

export function namesOf(test: (kind: Kind) => unknown): string[] {
  return KINDS.filter(test).map(({ name }) => name);
}
