import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import {
  type InviteResultSchema,
  InviteStatus,
  type TenantService,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { readText } from "../../core/calls/formats.js";
import type { Handlers } from "../../core/calls/handler.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, toItemError } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { pastedEmail } from "../../platform/text/email.js";
import type { WorkspacesContext } from "../context.js";
import { findRole, requireOutranks } from "../members/rules.js";
import { asMember, type LockedMembership } from "../tenants/lock-tenant.js";
import { InvitationEntity, invitationMessage } from "./entities.js";
import { Inviter } from "./inviter.js";
import { getInvitation } from "./join-by-invitation.js";
import { findOpenInvitation, revokeInvitations } from "./revocation.js";

type Result = Reply<typeof InviteResultSchema>;

const MAX_ECHOED_LENGTH = 255;

export const invitationHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  getInvitation,

  async inviteMembers(app, call, { emails, role, language }) {
    const addresses = emails.map((typed) => pastedEmail(typed) ?? typed);
    return await asInvitingMember(app, call, new Set(addresses).size, async (tx, membership, spend) => {
      const inviter = await Inviter.begin(app, tx, membership, call.account.id, role);
      // An address given twice gets one mail, and the same result in both places.
      const outcomes = new Map<string, Result>();
      const results: Result[] = [];
      for (const [index, address] of addresses.entries()) {
        const result = outcomes.get(address) ?? (await inviteOne(inviter, address, `emails[${index}]`, language));
        outcomes.set(address, result);
        results.push(result);
      }
      spend([...outcomes.values()].filter(({ status }) => status === InviteStatus.INVITED).length);
      return { results };
    });
  },

  /** Lists open invitations. Expired ones are included, since they can be resent. */
  listInvitations(app, call, request) {
    const page = pageOf(request, keyPart.text);
    return app.db.transaction(call, async (tx) => {
      const found = await tx.em.find(
        InvitationEntity,
        { tenantId: call.tenantId, status: "open", email: { $gt: page.after ?? "" } },
        { orderBy: { email: "asc" }, limit: page.limit, disableIdentityMap: true },
      );
      const { rows, nextPageToken } = page.finish(found, ({ email }) => email);
      return { invitations: rows.map(invitationMessage), nextPageToken };
    });
  },

  async resendInvitation(app, call, { invitationId, language }) {
    return await asInvitingMember(app, call, 1, async (tx, membership, spend) => {
      const { email, role } = await findOpenInvitation(tx, membership.tenant.id, invitationId);
      const inviter = await Inviter.begin(app, tx, membership, call.account.id, role);
      const invitation = await inviter.invite(email, language);
      if (!invitation)
        throw failure("ALREADY_MEMBER", "The invited address belongs to a member. Revoke the invitation.");
      spend(1);
      return { invitation: invitationMessage(invitation) };
    });
  },

  /**
   * Any member who could have issued an invitation may revoke it. An expired invitation grants nothing, so revoking one
   * needs no rank.
   */
  revokeInvitation(app, call, { invitationId }) {
    return asMember(app, call, async (tx, { tenant, rank }) => {
      const invitation = await findOpenInvitation(tx, tenant.id, invitationId);
      if (invitation.expiresAt > new Date()) requireOutranks(rank, [await findRole(tx, tenant.id, invitation.role)]);
      await revokeInvitations(tx, { id: invitation.id }, "revoked");
      return {};
    });
  },
};

/**
 * Runs a member's command that sends up to `most` invitations. Only the number that `work` passes to `spend` counts
 * against the workspace's rate limit.
 */
async function asInvitingMember<Value>(
  app: WorkspacesContext,
  call: Call,
  most: number,
  work: (tx: Transaction, membership: LockedMembership, spend: (sent: number) => void) => Promise<Value>,
): Promise<Value> {
  await app.limits.mailPerIp.take(call.ip);
  return await app.limits.invitationsPerTenant.reserve(call.tenantId, most, (spend) =>
    asMember(app, call, (tx, membership) => work(tx, membership, spend)),
  );
}

async function inviteOne(inviter: Inviter, address: string, field: string, language: string): Promise<Result> {
  try {
    const invitation = await inviter.invite(readText(Format.EMAIL, field, address), language);
    if (!invitation) return { email: address, status: InviteStatus.ALREADY_MEMBER };
    return { email: address, status: InviteStatus.INVITED, invitation: invitationMessage(invitation) };
  } catch (error) {
    const email = address.slice(0, MAX_ECHOED_LENGTH).toWellFormed();
    return { email, status: InviteStatus.FAILED, error: toItemError(error) };
  }
}
