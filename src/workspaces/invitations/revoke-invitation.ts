import type { RevokeInvitationRequest } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import type { WorkspacesContext } from "../context.js";
import { findRole, requireOutranks } from "../members/rules.js";
import { asMember } from "../tenants/lock-tenant.js";
import { findOpenInvitation, revokeInvitations } from "./revocation.js";

/**
 * Any member who could have issued an invitation may revoke it. An expired invitation grants nothing, so revoking one
 * needs no rank.
 */
export function revokeInvitation(
  app: WorkspacesContext,
  call: Call,
  { invitationId }: RevokeInvitationRequest,
): Promise<object> {
  return asMember(app, call, async (tx, { tenant, rank }) => {
    const invitation = await findOpenInvitation(tx, tenant.id, invitationId);
    if (invitation.expiresAt > new Date()) requireOutranks(rank, [await findRole(tx, tenant.id, invitation.role)]);
    await revokeInvitations(tx, { id: invitation.id }, "revoked");
    return {};
  });
}
