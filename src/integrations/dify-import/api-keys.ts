import sql from "sql-template-tag";
import { hashToken } from "../../platform/secrets/random.js";
import { safeHint } from "./fields.js";
import type { StagedTable, Staging } from "./staging.js";
import { keepLiveTenants } from "./tenants.js";

const APP_KEY = ["app.view", "app.use"];
const BOUND_DATASET_KEY = [
  "dataset.view",
  "dataset.use",
  "dataset.edit",
  "dataset.upload",
  "dataset.annotate",
  "dataset.delete",
];
const DATASET_KEY = [...BOUND_DATASET_KEY, "dataset.create"];

export const KEY_PERMISSIONS: string[] = [...APP_KEY, ...DATASET_KEY];

const UNBOUND = sql`s.type = 'dataset' and s.confined
  and not exists (select from dify_dataset_api_token_bindings b where b.api_token_id = s.id)`;

export const API_KEYS: StagedTable = {
  name: "api_tokens",
  presence: "usual",
  required: ["id", "type", "token"],
  optional: ["app_id", "tenant_id", "dataset_id", "last_used_at", "created_at"],
  columns: `id uuid, type text, app_id uuid, tenant_id uuid, dataset_id uuid, last_used_at timestamptz,
    secret_hash text collate "C", secret_hint text, confined boolean, moved boolean`,
  subject: "s.tenant_id, null::uuid, s.id",
  convert: ({ token, ...row }) => ({
    ...row,
    secret_hash: token?.trim() ? hashToken(token) : null,
    secret_hint: safeHint(token ?? ""),
    confined: row.type === "app" || Boolean(row.dataset_id),
  }),
};

/**
 * The datasets that each key is confined to. The repair step adds the datasets in `api_tokens.dataset_id` to this
 * table, and fills in `tenant_id`.
 */
export const BINDINGS: StagedTable = {
  name: "dataset_api_token_bindings",
  presence: "some versions",
  required: ["api_token_id", "dataset_id"],
  optional: [],
  columns: "api_token_id uuid, dataset_id uuid, tenant_id uuid, key_dataset_id uuid",
  subject: "s.tenant_id, null::uuid, s.api_token_id",
};

export async function placeApiKeys(staging: Staging): Promise<void> {
  await staging.db.query(sql`update dify_api_tokens s set tenant_id = a.tenant_id, moved = true from dify_apps a
    where s.type = 'app' and a.id = s.app_id and s.tenant_id is distinct from a.tenant_id`);
  await staging.dropOrphans(BINDINGS, sql`not exists (select from dify_api_tokens k where k.id = s.api_token_id)`);
}

export async function repairApiKeys(staging: Staging): Promise<void> {
  await keepLiveTenants(staging, API_KEYS);
  const unusable = sql`s.secret_hash is null or coalesce(s.type, '') not in ('app', 'dataset')`;
  await staging.drop(API_KEYS, "key_unusable", unusable);
  // Dify would use either of two keys with the same secret, so it is not known what the key may reach. Both are dropped.
  await staging.drop(
    API_KEYS,
    "key_duplicate",
    sql`s.secret_hash in (select secret_hash from (
      select id, secret_hash from dify_api_tokens union select id, secret_hash from api_keys
    ) every_key group by 1 having count(*) > 1)`,
  );
  await confineDatasetKeys(staging);
  const reachingNothing = [sql`s.type = 'app' and not exists (select from dify_apps a where a.id = s.app_id)`, UNBOUND];
  for (const where of reachingNothing) await staging.drop(API_KEYS, "key_reaches_nothing", where);
  await honourSwitches(staging);
  await staging.note(API_KEYS, "key_tenant_from_app", sql`s.moved`);
}

/** Dify refuses keys on an app or dataset whose API is off. Tenantry has no such switch, so keys lose that reach. */
async function honourSwitches(staging: Staging): Promise<void> {
  const { db } = staging;
  const off = sql`select id from dify_datasets where api_off`;
  await db.query(sql`with widest as (
      update dify_api_tokens set confined = true
      where not confined and tenant_id in (select tenant_id from dify_datasets where api_off) returning id, tenant_id)
    insert into dify_dataset_api_token_bindings (api_token_id, dataset_id, tenant_id)
    select k.id, d.id, k.tenant_id from widest k join dify_datasets d using (tenant_id)`);
  await staging.drop(BINDINGS, "key_dataset_switched_off", sql`s.dataset_id in (${off})`, sql`s.dataset_id`);
  for (const where of [sql`s.type = 'app' and s.app_id in (select id from dify_apps where api_off)`, UNBOUND]) {
    await staging.drop(API_KEYS, "key_switched_off", where);
  }
}

/** A key is marked as confined before any binding is dropped, so that losing them all cannot free it. */
async function confineDatasetKeys(staging: Staging): Promise<void> {
  const { db } = staging;
  await db.query(sql`insert into dify_dataset_api_token_bindings (api_token_id, dataset_id)
    select id, dataset_id from dify_api_tokens k where dataset_id is not null
      and not exists (select from dify_dataset_api_token_bindings b where b.api_token_id = k.id)`);
  await db.query(sql`update dify_dataset_api_token_bindings b set tenant_id = k.tenant_id, key_dataset_id = k.dataset_id
    from dify_api_tokens k where k.id = b.api_token_id and k.type = 'dataset'`);
  await staging.skip(BINDINGS, sql`s.tenant_id is null`);
  await staging.analyze(BINDINGS);
  await db.query(sql`update dify_api_tokens set confined = true
    where id in (select api_token_id from dify_dataset_api_token_bindings)`);
  const outOfReach = [
    sql`not exists (select from dify_datasets d where d.id = s.dataset_id and d.tenant_id = s.tenant_id)`,
    // A key that is confined in both ways gets only what both allow.
    sql`s.dataset_id <> s.key_dataset_id`,
  ];
  for (const where of outOfReach) await staging.drop(BINDINGS, "key_binding_dropped", where, sql`s.dataset_id`);
}

export async function insertApiKeys({ db, times, now }: Staging): Promise<number> {
  const count = await db.count(sql`insert into api_keys
      (id, tenant_id, name, permissions, confined, secret_hash, secret_hint, last_used_at, created_at, updated_at)
    select id, tenant_id, format('Dify %s key', type),
      case when type = 'app' then ${APP_KEY}::text[] when confined then ${BOUND_DATASET_KEY} else ${DATASET_KEY} end,
      confined, secret_hash, secret_hint, last_used_at, ${times}
    from dify_api_tokens s`);
  await db.query(sql`insert into api_key_resources
      (api_key_id, tenant_id, resource_type, resource_id, created_at, updated_at)
    select *, ${now}::timestamptz, ${now}::timestamptz from (
      select id, tenant_id, type, app_id from dify_api_tokens where type = 'app'
      union select api_token_id, tenant_id, 'dataset', dataset_id from dify_dataset_api_token_bindings
    ) reach(key_id, tenant_id, type, id)
    where exists (select from resources r
      where (r.tenant_id, r.type, r.id) = (reach.tenant_id, reach.type, reach.id::text))`);
  return count;
}
