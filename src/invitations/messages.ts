import type { InvitationSchema } from "../../gen/tenantry/v1/tenant_pb.js";
import type { Reply } from "../rpc/handler.js";
import { timestampOf } from "../rpc/timestamps.js";
import type { InvitationRow } from "./entities.js";

export function invitationMessage(invitation: InvitationRow): Reply<typeof InvitationSchema> {
  const { id, tenantId, email, role, inviterId, expiresAt, createdAt } = invitation;
  return { id, tenantId, email, role, inviterId, expiresAt: timestampOf(expiresAt), createdAt: timestampOf(createdAt) };
}
