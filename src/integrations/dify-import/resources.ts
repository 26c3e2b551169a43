import sql from "sql-template-tag";
import type { SourceRow } from "./source.js";
import { copyOf, duplicateRows, type StagedTable, type Staging } from "./staging.js";
import { keepLiveTenants } from "./tenants.js";

function resourceTable(name: string, required: string[], visibilityOf: (row: SourceRow) => string): StagedTable {
  return {
    name,
    presence: "usual",
    required: ["id", "tenant_id", ...required],
    optional: ["created_by", "maintainer", "enable_api", "created_at", "updated_at"],
    columns: "id uuid, tenant_id uuid, creator_id uuid, visibility text, api_off boolean",
    subject: "s.tenant_id, null::uuid, s.id",
    convert: (row) => ({
      id: row.id,
      tenant_id: row.tenant_id,
      creator_id: row.maintainer || row.created_by || null,
      visibility: visibilityOf(row),
      // Old versions of Dify lack this column, and their API is always on.
      api_off: row.enable_api !== undefined && row.enable_api !== "true",
    }),
  };
}

export const APPS: StagedTable = resourceTable("apps", [], () => "all_team_members");
export const DATASETS: StagedTable = resourceTable("datasets", ["permission"], (row) => row.permission ?? "");

export async function repairResources(staging: Staging, table: StagedTable): Promise<void> {
  await keepLiveTenants(staging, table);
  await staging.fix(
    table,
    "visibility_unknown",
    sql`s.visibility not in ('only_me', 'partial_members', 'all_team_members')`,
    sql`visibility = 'only_me'`,
    sql`s.visibility`,
  );
  // The owner stands in for a creator who is no member. That gives no access, since the owner reaches every resource.
  await staging.fix(
    table,
    "creator_replaced",
    sql`not exists (
      select from dify_tenant_account_joins m where m.tenant_id = s.tenant_id and m.account_id = s.creator_id)`,
    sql`creator_id = (select owner_id from dify_tenants t where t.id = s.tenant_id)`,
    sql`s.creator_id`,
  );
}

export function insertResources({ db, times }: Staging, table: StagedTable, type: string): Promise<number> {
  return db.count(sql`insert into resources (tenant_id, type, id, creator_id, visibility, created_at, updated_at)
    select tenant_id, ${type}, id, creator_id, visibility, ${times} from ${copyOf(table)} s order by tenant_id, id`);
}

export const GRANTS: StagedTable = {
  name: "dataset_permissions",
  presence: "usual",
  required: ["dataset_id", "account_id"],
  optional: ["tenant_id", "has_permission", "created_at"],
  columns: "dataset_id uuid, account_id uuid, tenant_id uuid, has_permission boolean",
  subject: "s.tenant_id, s.account_id, s.dataset_id",
};

export async function placeGrants({ db }: Staging): Promise<void> {
  await db.query(sql`update dify_dataset_permissions s set tenant_id = d.tenant_id
    from dify_datasets d where d.id = s.dataset_id and s.tenant_id is null`);
}

export async function repairGrants(staging: Staging): Promise<void> {
  await keepLiveTenants(staging, GRANTS);
  await staging.dropOrphans(
    GRANTS,
    sql`not exists (select from dify_datasets d where d.id = s.dataset_id and d.tenant_id = s.tenant_id)`,
  );
  await staging.drop(
    GRANTS,
    "grant_not_member",
    sql`not exists (
      select from dify_tenant_account_joins m where m.tenant_id = s.tenant_id and m.account_id = s.account_id)`,
  );
  // An unused grant is dropped, since it would start to count if only the dataset's visibility were changed later.
  const unused = sql`s.dataset_id in (select id from dify_datasets where visibility <> 'partial_members')`;
  await staging.drop(GRANTS, "grant_unused", unused);
  const order = sql`has_permission desc, created_at, n`;
  await staging.drop(GRANTS, "grant_duplicate", duplicateRows(GRANTS, sql`dataset_id, account_id`, order));
  await staging.note(GRANTS, "grant_flag_ignored", sql`not s.has_permission`);
}

export function insertGrants({ db, times }: Staging): Promise<number> {
  return db.count(sql`insert into resource_grants
      (tenant_id, resource_type, resource_id, account_id, created_at, updated_at)
    select tenant_id, 'dataset', dataset_id, account_id, ${times}
    from dify_dataset_permissions s order by tenant_id, dataset_id`);
}
