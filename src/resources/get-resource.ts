import { LockMode } from "@mikro-orm/core";
import type { GetResourceRequest, GetResourceResponseSchema } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { ResourceEntity } from "../permissions/entities.js";
import { resourceNotFound, tenantNotFound } from "../permissions/guard.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { TenantEntity } from "../tenants/entities.js";
import { authorizeResource } from "./access.js";
import { readGrants } from "./grants.js";
import { resourceMessage } from "./messages.js";

export async function getResource(
  app: App,
  call: Call,
  request: GetResourceRequest,
): Promise<Reply<typeof GetResourceResponseSchema>> {
  const key = await authorizeResource(app, call, request, "view");
  return await app.db.transaction(call, async (tx) => {
    // The lock keeps a parallel ShareResource from landing between the visibility and the grants.
    const resource = await tx.em.findOne(ResourceEntity, key, { lockMode: LockMode.PESSIMISTIC_READ });
    if (!resource) throw (await tx.em.count(TenantEntity, key.tenantId)) > 0 ? resourceNotFound() : tenantNotFound();
    return { resource: resourceMessage(resource), accountIds: await readGrants(tx, key) };
  });
}
