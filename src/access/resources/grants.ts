import type { JsonObject } from "@bufbuild/protobuf";
import sql, { type Sql } from "sql-template-tag";
import type { Grantee } from "../../../gen/tenantry/v1/permission_pb.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { ResourceKey } from "./access.js";

const MAX_GRANTS = 10_000;

/** A stored grant. Either `account_id` or `group_id` is set. */
export interface GrantRow {
  account_id: string | null;
  group_id: string | null;
  level: string | null;
  expires_at: Date | null;
}

export const GRANT_COLUMNS: Sql = sql`account_id, group_id, level, expires_at`;

function of({ tenantId, type, id }: ResourceKey): Sql {
  return sql`tenant_id = ${tenantId} and resource_type = ${type} and resource_id = ${id}`;
}

/** The `from` and `where` of a resource's unexpired grants. */
export function liveGrants(key: ResourceKey, now: Date): Sql {
  return sql`from resource_grants where ${of(key)} and (expires_at is null or expires_at > ${now})`;
}

export function grantedAccounts(key: ResourceKey, now: Date): Sql {
  return sql`select account_id ${liveGrants(key, now)} and account_id is not null order by grantee_id`;
}

/** The etag is a hash of everything that ShareResource can overwrite, so it changes whichever RPC changes the sharing. */
export function etagOf(key: ResourceKey, now: Date): Sql {
  const grants = sql`select (grantee_id, level, extract(epoch from expires_at))::text ${liveGrants(key, now)} order by grantee_id`;
  const sharing = sql`(visibility, team_level, array(${grants}))::text || case when inherit then '' else 'detached' end`;
  return sql`select left(encode(sha256(convert_to(${sharing}, 'UTF8')), 'hex'), 32) as etag
    from resources where tenant_id = ${key.tenantId} and type = ${key.type} and id = ${key.id}`;
}

/** The id of the member or the group that a request's item names. */
export function granteeIn(field: string, { accountId, groupId }: Pick<Grantee, "accountId" | "groupId">): string {
  if (Boolean(accountId) === Boolean(groupId)) throw invalidField(field, "needs either account_id or group_id");
  return accountId || groupId;
}

/** Deletes the grants that `which` picks from a locked resource, and returns them. */
export function deleteGrants(tx: Transaction, key: ResourceKey, which: Sql): Promise<GrantRow[]> {
  return tx.query<GrantRow>(sql`with gone as (delete from resource_grants where ${of(key)} and ${which} returning *)
    select ${GRANT_COLUMNS} from gone order by grantee_id`);
}

/** Writes grants on a locked resource, each in place of its holder's earlier one. The holders must belong to the workspace. */
export async function putGrants(tx: Transaction, key: ResourceKey, grants: GrantRow[]): Promise<void> {
  await tx.query(sql`insert into resource_grants (tenant_id, resource_type, resource_id, ${GRANT_COLUMNS}, created_at, updated_at)
    select ${key.tenantId}, ${key.type}, ${key.id}, ${GRANT_COLUMNS}, ${tx.now}, ${tx.now}
    from jsonb_to_recordset(${JSON.stringify(grants)}) as item(account_id uuid, group_id uuid, level text, expires_at timestamptz)
    on conflict (tenant_id, resource_type, resource_id, grantee_id)
    do update set level = excluded.level, expires_at = excluded.expires_at, updated_at = excluded.updated_at`);
  if ((await tx.query(sql`select ${liveGrants(key, tx.now)} offset ${MAX_GRANTS} limit 1`)).length > 0) {
    throw failure("LIMIT_REACHED", `A resource has at most ${MAX_GRANTS} grants. Grant to a group instead.`);
  }
}

/** A grant as it appears in an event, without the fields that are unset. */
export function grantJson({ account_id, group_id, level, expires_at }: GrantRow): JsonObject {
  return {
    ...(account_id ? { account_id } : { group_id }),
    ...(level && { level }),
    ...(expires_at && { expires_at: expires_at.toISOString() }),
  };
}
