import type { Call } from "../../core/calls/call.js";
import { tenantNotFound } from "../../core/calls/guard.js";
import { failure } from "../../platform/failure.js";
import type { WorkspacesContext } from "../context.js";

/**
 * Checks membership and sets `call.tenantId`, for an RPC that needs no permission. Call it before locking the
 * workspace. A non-member who waited for the lock could delay the members, and would learn from the wait that the
 * workspace exists.
 */
export async function authorizeMember(app: WorkspacesContext, call: Call, namedTenantId: string): Promise<void> {
  const query = {
    accountId: call.account.id,
    sessionId: call.credential.sessionId,
    tenantId: namedTenantId || undefined,
  };
  const { tenant, role } = await app.facts.load(query, call.deadline);
  if (tenant && !role && call.account.superAdmin) {
    throw failure(
      "TENANT_NOT_FOUND",
      "You are not a member of this workspace. As a super admin, view it by naming its tenant_id in each call, " +
        "or join it with AddTenantMember.",
    );
  }
  if (!tenant || !role) throw tenantNotFound();
  call.tenantId = tenant.id;
}
