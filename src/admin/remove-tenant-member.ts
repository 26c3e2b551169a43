import type { RemoveTenantMemberRequest } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import { dropMember } from "../members/remove-member.js";
import { findMember } from "../members/rules.js";
import type { Call } from "../rpc/call.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { asSuperAdmin } from "./as-super-admin.js";

export function removeTenantMember(
  app: App,
  call: Call,
  { tenantId, accountId }: RemoveTenantMemberRequest,
): Promise<object> {
  return asSuperAdmin(app, call, async (tx) => {
    await lockTenant(tx, tenantId);
    await dropMember(tx, await findMember(tx, tenantId, accountId), "removed");
    return {};
  });
}
