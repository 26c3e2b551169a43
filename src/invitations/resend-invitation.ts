import type {
  ResendInvitationRequest,
  ResendInvitationResponseSchema,
} from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { asMember } from "../tenants/lock-tenant.js";
import { findOpenInvitation } from "./find-open-invitation.js";
import { takeInvitationAllowance } from "./invite-members.js";
import { Inviter } from "./inviter.js";
import { invitationMessage } from "./messages.js";

export async function resendInvitation(
  app: App,
  call: Call,
  { invitationId, language }: ResendInvitationRequest,
): Promise<Reply<typeof ResendInvitationResponseSchema>> {
  await takeInvitationAllowance(app, call, 1);
  return await asMember(app, call, async (tx, acting) => {
    const { email, role } = await findOpenInvitation(tx, acting.tenant.id, invitationId);
    const inviter = await Inviter.begin(app, tx, acting, call.account.id, role);
    const invitation = await inviter.invite(email, language);
    if (!invitation) throw failure("ALREADY_MEMBER", "The invited address belongs to a member. Revoke the invitation.");
    return { invitation: invitationMessage(invitation) };
  });
}
