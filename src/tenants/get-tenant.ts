import type { GetTenantResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import { MembershipEntity } from "../members/entities.js";
import { tenantNotFound } from "../permissions/guard.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { TenantEntity } from "./entities.js";
import { tenantMessage } from "./messages.js";

export function getTenant(app: App, call: Call): Promise<Reply<typeof GetTenantResponseSchema>> {
  const { caller, tenantId } = call;
  return app.db.transaction(call, async (tx) => {
    const tenant = await tx.em.findOne(TenantEntity, tenantId);
    if (!tenant) throw tenantNotFound();
    const membership =
      caller.type === "account" ? await tx.em.findOne(MembershipEntity, { tenantId, accountId: caller.id }) : null;
    return { tenant: tenantMessage(tenant), role: membership?.role };
  });
}
