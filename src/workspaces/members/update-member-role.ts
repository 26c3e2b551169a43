import sql from "sql-template-tag";
import type {
  UpdateMemberRoleRequest,
  UpdateMemberRoleResponseSchema,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { Role } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { revokeOrphanedInvitations } from "../invitations/revocation.js";
import type { TenantRow } from "../tenants/entities.js";
import { asMember } from "../tenants/lock-tenant.js";
import type { MembershipRow } from "./entities.js";
import { memberMessage } from "./messages.js";
import { findAssignableRole, findManagedMember, requireOutranks } from "./rules.js";

export function updateMemberRole(
  app: WorkspacesContext,
  call: Call,
  request: UpdateMemberRoleRequest,
): Promise<Reply<typeof UpdateMemberRoleResponseSchema>> {
  return asMember(app, call, async (tx, { tenant, rank }) => {
    const membership = await findManagedMember(tx, tenant.id, rank, request.accountId);
    const role = await findAssignableRole(tx, tenant.id, request.role);
    requireOutranks(rank, [role]);
    await assignRole(app, tx, tenant, membership, role);
    return { member: memberMessage(membership, await tx.em.findOneOrFail(AccountEntity, membership.accountId)) };
  });
}

/** Gives a member another role. Lock the workspace and check the actor's right first. */
export async function assignRole(
  app: WorkspacesContext,
  tx: Transaction,
  tenant: TenantRow,
  membership: MembershipRow,
  role: Role,
): Promise<void> {
  if (membership.role === role.key)
    throw failure("ROLE_ALREADY_ASSIGNED", `The member has the role ${role.key} already.`);
  changeRole(tx, membership, role);
  // A SCIM token can put anyone in any group, so a former owner could undo their demotion with one that they made.
  await tx.query(
    sql`update scim_tokens set maker_id = null where tenant_id = ${tenant.id} and maker_id = ${membership.accountId}`,
  );
  await revokeOrphanedInvitations(app, tx, tenant);
}

/** Writes the new role and its event. Call `revokeOrphanedInvitations` afterwards. */
export function changeRole(tx: Transaction, membership: MembershipRow, role: Role): void {
  recordEvent(tx, {
    type: "member.role_changed",
    tenantId: membership.tenantId,
    target: ["account", membership.accountId],
    before: { role: membership.role },
    after: { role: role.key },
  });
  membership.role = role.key;
}
