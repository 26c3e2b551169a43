import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import {
  type InviteMembersRequest,
  type InviteMembersResponseSchema,
  type InviteResultSchema,
  InviteStatus,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { readText } from "../../core/calls/formats.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { toItemError } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { pastedEmail } from "../../platform/text/email.js";
import type { WorkspacesContext } from "../context.js";
import { asMember, type LockedMembership } from "../tenants/lock-tenant.js";
import { Inviter } from "./inviter.js";
import { invitationMessage } from "./messages.js";

type Result = Reply<typeof InviteResultSchema>;

const MAX_ECHOED_LENGTH = 255;

export async function inviteMembers(
  app: WorkspacesContext,
  call: Call,
  { emails, role, language }: InviteMembersRequest,
): Promise<Reply<typeof InviteMembersResponseSchema>> {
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
}

/**
 * Runs a member's command that sends up to `most` invitations. Only the number that `work` passes to `spend` counts
 * against the workspace's rate limit.
 */
export async function asInvitingMember<Value>(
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
