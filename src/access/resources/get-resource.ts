import sql from "sql-template-tag";
import { NIL } from "uuid";
import type {
  GetResourceRequest,
  GetResourceResponseSchema,
  ListGrantsRequest,
  ListGrantsResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { resourceNotFound, tenantNotFound } from "../../core/calls/guard.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import type { AccessContext } from "../context.js";
import { ResourceEntity } from "../entities.js";
import { authorizeResource, type ResourceKey } from "./access.js";
import { etagOf, GRANT_COLUMNS, type GrantRow, grantedAccounts, liveGrants } from "./grants.js";
import { grantMessage, resourceMessage } from "./messages.js";

export async function getResource(
  app: AccessContext,
  call: Call,
  request: GetResourceRequest,
): Promise<Reply<typeof GetResourceResponseSchema>> {
  const key = await authorizeResource(app, call, request, "view");
  return await app.db.transaction(call, async (tx) => {
    // One statement reads the visibility and the grants, so that they agree. A lock would do that too, but readers
    // could then delay a call that takes access away.
    const [row] = await tx.query<{ account_ids: string[]; etag: string }>(sql`
      select *, array(${grantedAccounts(key, tx.now)}) as account_ids, (${etagOf(key, tx.now)}) as etag
      from resources where tenant_id = ${key.tenantId} and type = ${key.type} and id = ${key.id}`);
    if (!row) throw await notFound(tx, key);
    const { account_ids: accountIds, etag, ...columns } = row;
    return { resource: resourceMessage(tx.em.map(ResourceEntity, columns)), accountIds, etag };
  });
}

export async function listGrants(
  app: AccessContext,
  call: Call,
  request: ListGrantsRequest,
): Promise<Reply<typeof ListGrantsResponseSchema>> {
  const page = pageOf(request, keyPart.uuid);
  const key = await authorizeResource(app, call, request, "view");
  return await app.db.transaction(call, async (tx) => {
    const found = await tx.query<GrantRow & { grantee_id: string }>(sql`select grantee_id, ${GRANT_COLUMNS}
      ${liveGrants(key, tx.now)} and grantee_id > ${page.after ?? NIL} order by grantee_id limit ${page.limit}`);
    if (found.length === 0 && (await tx.em.count(ResourceEntity, key)) === 0) throw await notFound(tx, key);
    const { rows, nextPageToken } = page.finish(found, (grant) => grant.grantee_id);
    return { grants: rows.map(grantMessage), nextPageToken };
  });
}

async function notFound(tx: Transaction, { tenantId }: ResourceKey): Promise<Error> {
  return (await tx.em.count(TenantEntity, tenantId)) > 0 ? resourceNotFound() : tenantNotFound();
}
