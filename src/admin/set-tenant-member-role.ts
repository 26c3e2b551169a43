import type {
  SetTenantMemberRoleRequest,
  SetTenantMemberRoleResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import { memberMessage } from "../members/messages.js";
import { passOwnership } from "../members/pass-ownership.js";
import { findMember, findRole, requireNotOwner } from "../members/rules.js";
import { assignRole } from "../members/update-member-role.js";
import { tenantArchived } from "../permissions/guard.js";
import { OWNER } from "../permissions/roles.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { asSuperAdmin } from "./as-super-admin.js";
import { findAccount } from "./get-account.js";

export function setTenantMemberRole(
  app: App,
  call: Call,
  request: SetTenantMemberRoleRequest,
): Promise<Reply<typeof SetTenantMemberRoleResponseSchema>> {
  const { tenantId, accountId } = request;
  return asSuperAdmin(app, call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId);
    if (tenant.status === "archive") throw tenantArchived();
    const role = await findRole(tx, tenantId, request.role);
    let membership = await findMember(tx, tenantId, accountId);
    if (role === OWNER) {
      membership = await passOwnership(app, tx, tenant, accountId);
    } else {
      requireNotOwner(membership);
      await assignRole(app, tx, tenant, membership, role);
    }
    return { member: memberMessage(membership, await findAccount(tx, accountId)) };
  });
}
