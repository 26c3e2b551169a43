import type { SwitchTenantRequest, SwitchTenantResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import { lockAccount } from "../accounts/lock-account.js";
import type { App } from "../app.js";
import { recordEvent } from "../events/record-event.js";
import { authorizeMember } from "../members/authorize-member.js";
import { tenantArchived, tenantNotFound } from "../permissions/guard.js";
import { recheckCaller } from "../permissions/recheck-caller.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { markCurrent } from "./current-tenant.js";
import { lockTenant } from "./lock-tenant.js";
import { tenantMessage } from "./messages.js";

export async function switchTenant(
  app: App,
  call: Call,
  { tenantId }: SwitchTenantRequest,
): Promise<Reply<typeof SwitchTenantResponseSchema>> {
  await authorizeMember(app, call, tenantId);
  return await app.db.transaction(call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId, "share");
    const { id } = await lockAccount(tx, call.account.id);
    const { role } = await recheckCaller(app, tx, call, { tenantId });
    if (!role) throw tenantNotFound();
    if (tenant.status === "archive") throw tenantArchived();
    await markCurrent(tx, id, tenantId);
    recordEvent(tx, { type: "account.tenant_switched", target: ["account", id], after: { tenant_id: tenantId } });
    return { tenant: tenantMessage(tenant), role: role.key };
  });
}
