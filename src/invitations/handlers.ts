import type { TenantService } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { acceptInvitation } from "./accept-invitation.js";
import { getInvitation } from "./get-invitation.js";
import { inviteMembers } from "./invite-members.js";
import { listInvitations } from "./list-invitations.js";
import { resendInvitation } from "./resend-invitation.js";
import { withdrawInvitation } from "./withdraw-invitation.js";

export const invitationHandlers: Handlers<typeof TenantService> = {
  inviteMembers,
  listInvitations,
  resendInvitation,
  revokeInvitation: withdrawInvitation,
  getInvitation,
  acceptInvitation,
};
