import type { AddTenantMemberRequest, AddTenantMemberResponseSchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import { lockAccount } from "../accounts/lock-account.js";
import type { App } from "../app.js";
import { revokeInvitations } from "../invitations/revoke-invitations.js";
import { addMember } from "../members/add-member.js";
import { MembershipEntity } from "../members/entities.js";
import { memberMessage } from "../members/messages.js";
import { findAssignableRole } from "../members/rules.js";
import { freeSeats, memberLimitReached } from "../members/seats.js";
import { tenantArchived } from "../permissions/guard.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { asSuperAdmin } from "./as-super-admin.js";

export function addTenantMember(
  app: App,
  call: Call,
  request: AddTenantMemberRequest,
): Promise<Reply<typeof AddTenantMemberResponseSchema>> {
  const { tenantId, accountId } = request;
  return asSuperAdmin(app, call, async (tx) => {
    const tenant = await lockTenant(tx, tenantId);
    if (tenant.status === "archive") throw tenantArchived();
    const role = await findAssignableRole(tx, tenantId, request.role);
    const account = await lockAccount(tx, accountId);
    if (account.status !== "active" && account.status !== "pending") {
      throw failure("ACCOUNT_NOT_ACTIVE", `Only an active or pending account is added; this one is ${account.status}.`);
    }
    if (await tx.em.count(MembershipEntity, { tenantId, accountId })) {
      throw failure("ALREADY_MEMBER", "This account is a member of the workspace already.");
    }
    // Before the seats are counted, so that the member takes over the seat that their invitation held.
    await revokeInvitations(tx, { tenantId, email: account.email ?? "" }, "member_added");
    if ((await freeSeats(tx, tenant)) < 1) throw memberLimitReached(tenant);
    return { member: memberMessage(addMember(tx, tenantId, accountId, role.key, call.account.id), account) };
  });
}
