import type { JsonValue } from "@bufbuild/protobuf";
import sql, { type Sql } from "sql-template-tag";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import { readCustomConfig } from "../../workspaces/tenants/custom-config.js";
import { accepted, Fields } from "./fields.js";
import { readKeyFile } from "./private-keys.js";
import type { SourceRow } from "./source.js";
import type { Context, StagedTable, Staging } from "./staging.js";

const MAX_PLAN_LENGTH = 64;

function customConfig(text: string): string | undefined {
  try {
    const config = JSON.parse(text) as JsonValue;
    return config && typeof config === "object" && !Array.isArray(config) ? readCustomConfig(config) : undefined;
  } catch {
    return undefined;
  }
}

async function convert(row: SourceRow, { app, storage }: Context): Promise<object> {
  const id = row.id ?? "";
  const fields = new Fields(row);
  const config = customConfig(row.custom_config || "{}");
  if (config === undefined) fields.cleaned.push("custom_config");
  const key = await readKeyFile(storage, id, row.encrypt_public_key ?? "");
  return {
    id,
    name: fields.name("name", "Unnamed workspace"),
    plan: fields.read("plan", (text) => accepted(Format.NAME, text, MAX_PLAN_LENGTH), "basic"),
    status: row.status ?? "",
    custom_config: config ?? "{}",
    cleaned: fields.cleaned,
    is_new: true,
    recorded_key: row.encrypt_public_key || null,
    ...("problem" in key
      ? { key_problem: key.problem }
      : {
          public_key: key.publicKey,
          sealed_private_key: app.keyring.seal(key.privateKey, sealContext(SEALED.tenantKey, id, 1)),
        }),
  };
}

/** `sealed_private_key` is sealed as version 1. */
export const TENANTS: StagedTable = {
  name: "tenants",
  presence: "always",
  required: ["id", "name", "status"],
  optional: ["plan", "custom_config", "encrypt_public_key", "created_at", "updated_at"],
  columns: `id uuid primary key, name text, plan text, status text, custom_config text, cleaned text[],
    public_key text, sealed_private_key text, key_problem text,
    is_new boolean, recorded_key text, lacks_key boolean, owner_id uuid`,
  subject: "s.id, null::uuid, null",
  convert,
};

function unwrapped(pem: Sql): Sql {
  return sql`regexp_replace(${pem}, '[[:space:]]', '', 'g')`;
}

/** A workspace is new only once. One that was dissolved here does not come back. */
export async function repairTenants(staging: Staging): Promise<void> {
  await staging.db.query(sql`update dify_tenants s set is_new = false
    from imported_tenants i where i.id = s.id`);
  await staging.db.query(sql`update dify_tenants s set lacks_key = true from tenants t
    where t.id = s.id and not s.is_new
      and not exists (select from tenant_keys k where k.tenant_id = t.id and k.from_dify
        and ${unwrapped(sql`k.public_key`)}
          = ${unwrapped(sql`coalesce(s.public_key, s.recorded_key, k.public_key)`)})`);
  const replaced = sql`s.lacks_key and s.id in (select tenant_id from tenant_keys where from_dify)`;
  await staging.note(TENANTS, "changed_in_dify", replaced, sql`'key_pair'`);
  if (!staging.sync) await staging.db.query(sql`update dify_tenants s set public_key = null where ${replaced}`);
  await staging.analyze(TENANTS);
  await staging.fix(
    TENANTS,
    "tenant_status_unknown",
    sql`s.status not in ('normal', 'archive')`,
    sql`status = 'archive'`,
    sql`s.status`,
  );
  await staging.noteCleaned(TENANTS, sql`s.is_new`);
  const keyless = sql`(s.is_new or s.lacks_key) and s.key_problem is not null`;
  await staging.note(TENANTS, "private_key_missing", keyless, sql`s.key_problem`);
}

/** Leaves in `table`, which has a `tenant_id`, only the rows of Dify's workspaces that were not dissolved here. */
export async function keepLiveTenants(staging: Staging, table: StagedTable): Promise<void> {
  await staging.skip(table, sql`s.tenant_id in (select id from imported_tenants except select id from tenants)`);
  await staging.dropOrphans(table, sql`not exists (select from dify_tenants t where t.id = s.tenant_id)`);
}

export async function insertTenants({ db, times, now }: Staging): Promise<number> {
  await db.query(sql`insert into imported_tenants (id, created_at, updated_at)
    select id, ${now}, ${now} from dify_tenants where is_new`);
  return await db.count(sql`insert into tenants
      (id, name, status, plan, custom_config, public_key, created_at, updated_at)
    select id, name, status, plan, custom_config::jsonb, public_key, ${times}
    from dify_tenants s where is_new order by id`);
}
