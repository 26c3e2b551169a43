import type { DeleteRoleRequest } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { recordEvent } from "../events/record-event.js";
import { InvitationEntity } from "../invitations/entities.js";
import { revokeInvitations } from "../invitations/revoke-invitations.js";
import { MembershipEntity } from "../members/entities.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import { asMember } from "../tenants/lock-tenant.js";
import { findCustomRole } from "./rules.js";

export function deleteRole(app: App, call: Call, { key }: DeleteRoleRequest): Promise<object> {
  return asMember(app, call, async (tx, { tenant: { id: tenantId } }) => {
    const role = await findCustomRole(tx, tenantId, key);
    const holding = { tenantId, role: key };
    await revokeInvitations(tx, { ...holding, expiresAt: { $lte: tx.now } }, "role_deleted");
    const members = await tx.em.count(MembershipEntity, holding);
    const invitations = await tx.em.count(InvitationEntity, { ...holding, status: "open" });
    if (members + invitations > 0) {
      throw failure(
        "ROLE_IN_USE",
        `The role is still held (members: ${members}, open invitations: ${invitations}). Change or revoke those first.`,
      );
    }
    tx.em.remove(role);
    const before = { name: role.name, permissions: role.permissions };
    recordEvent(tx, { type: "role.deleted", tenantId, target: ["role", key], before });
    return {};
  });
}
