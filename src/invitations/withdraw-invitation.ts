import type { RevokeInvitationRequest } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import { findRole, requireOutranks } from "../members/rules.js";
import type { Call } from "../rpc/call.js";
import { asMember } from "../tenants/lock-tenant.js";
import { findOpenInvitation } from "./find-open-invitation.js";
import { revokeInvitations } from "./revoke-invitations.js";

/** RevokeInvitation: any member who could have issued an invitation may take it back. */
export function withdrawInvitation(app: App, call: Call, { invitationId }: RevokeInvitationRequest): Promise<object> {
  return asMember(app, call, async (tx, { tenant, role }) => {
    const invitation = await findOpenInvitation(tx, tenant.id, invitationId);
    requireOutranks(role, await findRole(tx, tenant.id, invitation.role));
    await revokeInvitations(tx, { id: invitation.id }, "revoked");
    return {};
  });
}
