import type { SwitchTenantRequest, SwitchTenantResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { lockAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived, tenantNotFound } from "../../core/calls/guard.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { authorizeMember } from "../members/authorize-member.js";
import { markCurrent } from "./current-tenant.js";
import { lockTenant } from "./lock-tenant.js";
import { shownToSession, tenantMessage } from "./messages.js";

export async function switchTenant(
  app: WorkspacesContext,
  call: Call,
  { tenantId }: SwitchTenantRequest,
): Promise<Reply<typeof SwitchTenantResponseSchema>> {
  await authorizeMember(app, call, tenantId);
  const switched = await app.db.transaction(call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId, "share");
    const { id } = await lockAccount(tx, call.account.id);
    const { role } = await recheckCaller(app, tx, call, { tenantId });
    if (!role) throw tenantNotFound();
    refuseArchived(tenant);
    // A credential that is restricted to this workspace already has it as its current one. Marking it would switch the
    // account's other sessions too.
    if (call.credential.ceiling) return { tenant: tenantMessage(tenant), role: role.key };
    await markCurrent(tx, id, tenantId);
    recordEvent(tx, { type: "account.tenant_switched", target: ["account", id], after: { tenant_id: tenantId } });
    return { tenant: tenantMessage(tenant), role: role.key };
  });
  return { ...switched, tenant: await shownToSession(app, call, switched.tenant) };
}
