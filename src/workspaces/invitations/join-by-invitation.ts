import { LockMode } from "@mikro-orm/core";
import type { GetInvitationRequest, GetInvitationResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import type { Call } from "../../core/calls/call.js";
import { accountUninitialized } from "../../core/calls/caller-failures.js";
import { refuseArchived } from "../../core/calls/guard.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, reasonOf } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { hashToken } from "../../platform/secrets/random.js";
import type { WorkspacesContext } from "../context.js";
import { addMember } from "../members/add-member.js";
import { MembershipEntity } from "../members/entities.js";
import { findRole } from "../members/rules.js";
import { markCurrent } from "../tenants/current-tenant.js";
import { TenantEntity, type TenantRow } from "../tenants/entities.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { InvitationEntity, type InvitationRow, invitationMessage } from "./entities.js";
import { couldInvite } from "./revocation.js";

export interface LiveInvitation {
  invitation: InvitationRow;
  tenant: TenantRow;
}

function unknownLink(): Error {
  return failure("TOKEN_INVALID", "This is not the link of an invitation. Check that it was copied whole.");
}

function revokedLink(): Error {
  return failure("INVITATION_REVOKED", "This invitation was withdrawn, or replaced by a newer one.");
}

function requireOpen({ status, expiresAt }: InvitationRow): void {
  if (status === "accepted") throw failure("INVITATION_USED", "This invitation was accepted already. Sign in instead.");
  if (status === "revoked") throw revokedLink();
  // This compares with the current time rather than the transaction's start, because the seat of an expired invitation
  // may already have gone to someone else.
  if (expiresAt <= new Date()) throw failure("INVITATION_EXPIRED", "This invitation has expired. Ask for a new one.");
}

/** Finds an invitation that can be accepted, or throws the reason why it cannot. No lock is taken or waited for. */
async function readInvitation(app: WorkspacesContext, tx: Transaction, token: string): Promise<LiveInvitation> {
  const invitation = await tx.em.findOne(InvitationEntity, { tokenHash: hashToken(token) });
  const tenant = invitation && (await tx.em.findOne(TenantEntity, invitation.tenantId));
  if (!invitation || !tenant) throw unknownLink();
  return await requireLive(app, tx, { invitation, tenant }).catch((error: unknown) => {
    // The invitation's role was deleted between the two reads, and deleting a role revokes its invitations.
    throw reasonOf(error) === "UNKNOWN_ROLE" ? revokedLink() : error;
  });
}

/** Finds and locks an invitation in order to accept it. This locks the workspace, so lock any accounts afterwards. */
export async function lockInvitation(app: WorkspacesContext, tx: Transaction, token: string): Promise<LiveInvitation> {
  const where = { tokenHash: hashToken(token) };
  const seen = await tx.em.findOne(InvitationEntity, where, { disableIdentityMap: true });
  if (!seen) throw unknownLink();
  // This check comes before the lock, so that someone with an old link cannot block the workspace's commands.
  requireOpen(seen);
  const tenant = await lockTenant(tx, seen.tenantId).catch((error: unknown) => {
    throw reasonOf(error) === "TENANT_NOT_FOUND" ? unknownLink() : error;
  });
  const invitation = await tx.em.findOne(InvitationEntity, where, { lockMode: LockMode.PESSIMISTIC_WRITE });
  if (!invitation) throw unknownLink();
  return await requireLive(app, tx, { invitation, tenant });
}

async function requireLive(
  app: WorkspacesContext,
  tx: Transaction,
  { invitation, tenant }: LiveInvitation,
): Promise<LiveInvitation> {
  requireOpen(invitation);
  if (!(await couldInvite(app, tx, tenant, invitation))) throw revokedLink();
  refuseArchived(tenant);
  return { invitation, tenant };
}

/** Accepts an invitation for the invited person, and makes the workspace their current one. */
export async function joinByInvitation(tx: Transaction, live: LiveInvitation, account: AccountRow): Promise<void> {
  await redeemInvitation(tx, live, account);
  await markCurrent(tx, account.id, live.tenant.id);
}

/** Adds a locked or new account to the workspace. The new member takes over the seat that the invitation held. */
export async function redeemInvitation(
  tx: Transaction,
  { invitation }: LiveInvitation,
  account: AccountRow,
): Promise<void> {
  const { id, tenantId, role, inviterId } = invitation;
  if (account.email !== invitation.email) {
    throw failure("INVITATION_EMAIL_MISMATCH", "This invitation is for another email. Sign in with that one.");
  }
  if (account.status === "uninitialized") throw accountUninitialized();
  if (await tx.em.count(MembershipEntity, { tenantId, accountId: account.id })) {
    throw failure("ALREADY_MEMBER", "This account is a member of the workspace already.");
  }
  invitation.status = "accepted";
  const after = { account_id: account.id, role };
  recordEvent(tx, { type: "invitation.accepted", tenantId, target: ["invitation", id], after, actorId: account.id });
  await addMember(tx, tenantId, account.id, role, inviterId);
}

/**
 * Returns whether the invited person must sign in before accepting. Nobody has ever signed in to a pending account, so
 * it normally accepts like a new person. There are two exceptions. Anyone with a workspace can send an invitation, so
 * only an invitation from a super admin may claim a pending super admin's account. And on an install where people sign
 * in only through providers, access to a mailbox must not open the workspaces that a pending account already belongs
 * to.
 */
export async function mustSignIn(
  { settings }: WorkspacesContext,
  tx: Transaction,
  account: AccountRow | null | undefined,
  inviterId: string,
): Promise<boolean> {
  if (!account) return false;
  if (account.status !== "pending") return true;
  const providersOnly = !settings.passwordLogin && !settings.codeLogin;
  if (providersOnly && (await tx.em.count(MembershipEntity, { accountId: account.id }))) return true;
  if (account.systemRole !== "super_admin") return false;
  return (await tx.em.count(AccountEntity, { id: inviterId, systemRole: "super_admin", status: "active" })) === 0;
}

export function getInvitation(
  app: WorkspacesContext,
  call: Call,
  { token }: Pick<GetInvitationRequest, "token">,
): Promise<Reply<typeof GetInvitationResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    const { invitation, tenant } = await readInvitation(app, tx, token);
    const inviter = await tx.em.findOneOrFail(AccountEntity, invitation.inviterId);
    const invited = await tx.em.findOne(AccountEntity, { email: invitation.email });
    return {
      invitation: invitationMessage(invitation),
      roleLabels: Object.fromEntries((await findRole(tx, tenant.id, invitation.role)).labels),
      tenantName: tenant.name,
      inviterName: inviter.name,
      signInRequired: await mustSignIn(app, tx, invited, invitation.inviterId),
    };
  });
}
