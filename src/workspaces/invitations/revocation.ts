import { type FilterQuery, LockMode } from "@mikro-orm/core";
import sql from "sql-template-tag";
import type { CoreContext } from "../../core/context.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { allows } from "../../policy/decide.js";
import { rolesOf } from "../../policy/facts.js";
import { readFacts } from "../../policy/facts-query.js";
import { ownPermission } from "../../policy/permissions.js";
import { outranks } from "../../policy/roles.js";
import { findRole } from "../members/rules.js";
import type { TenantRow } from "../tenants/entities.js";
import { InvitationEntity, type InvitationRow } from "./entities.js";

export type RevocationCause =
  "revoked" | "replaced" | "inviter_lost_right" | "invitations_disallowed" | "member_added" | "role_deleted";

/** Revokes the open invitations that match. */
export async function revokeInvitations(
  tx: Transaction,
  where: FilterQuery<InvitationRow>,
  cause: RevocationCause,
): Promise<void> {
  const open = await tx.em.find(
    InvitationEntity,
    { $and: [where, { status: "open" }] },
    { lockMode: LockMode.PESSIMISTIC_WRITE },
  );
  for (const invitation of open) {
    invitation.status = "revoked";
    const { id, tenantId, role } = invitation;
    recordEvent(tx, {
      type: "invitation.revoked",
      tenantId,
      target: ["invitation", id],
      before: { role },
      after: { cause },
    });
  }
  // The change is flushed now, so that a replacement does not collide with the old invitation in the unique index.
  await tx.em.flush();
}

/**
 * Returns whether the inviter could issue this invitation now. Whether the workspace is archived is ignored, because
 * archiving only suspends invitations.
 */
export async function couldInvite(
  app: CoreContext,
  tx: Transaction,
  tenant: TenantRow,
  { inviterId, role }: Pick<InvitationRow, "inviterId" | "role">,
): Promise<boolean> {
  const facts = await readFacts(app.settings, tx, { accountId: inviterId, tenantId: tenant.id });
  if (!tenant.invitationsAllowed || !facts.tenant || !facts.role) return false;
  const allowed = allows(ownPermission("member.invite"), { ...facts, tenant: { ...facts.tenant, archived: false } });
  return allowed && outranks(facts.model, rolesOf(facts), [await findRole(tx, tenant.id, role)]);
}

/**
 * Revokes the invitations that their inviters could no longer issue. Call it, with the workspace locked, after any
 * change to who may invite whom.
 */
export async function revokeOrphanedInvitations(app: CoreContext, tx: Transaction, tenant: TenantRow): Promise<void> {
  const pairs = await tx.query<Pick<InvitationRow, "inviterId" | "role">>(sql`
    select distinct inviter_id as "inviterId", role from invitations where tenant_id = ${tenant.id} and status = 'open'`);
  for (const pair of pairs) {
    if (await couldInvite(app, tx, tenant, pair)) continue;
    await revokeInvitations(tx, { tenantId: tenant.id, ...pair }, "inviter_lost_right");
  }
}

/** Finds an invitation that was neither accepted nor revoked. It may have expired. */
export async function findOpenInvitation(tx: Transaction, tenantId: string, id: string): Promise<InvitationRow> {
  const invitation = await tx.em.findOne(InvitationEntity, { id, tenantId, status: "open" });
  if (!invitation) {
    throw failure("INVITATION_NOT_FOUND", "The workspace has no such open invitation. ListInvitations lists them.");
  }
  return invitation;
}
