import sql, { type Sql } from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import { lockAccount } from "../../core/account/lock-account.js";
import { ChallengeEntity } from "../../core/challenges/entities.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { MailContent } from "../../core/mail/content.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { currentModel } from "../../policy/model/current-model.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { deactivateIfRefused } from "../directory/link.js";
import { revokeOrphanedInvitations } from "../invitations/revocation.js";
import type { TenantRow } from "../tenants/entities.js";
import { changeRole, dropMember } from "./change-member.js";
import { MembershipEntity, type MembershipRow } from "./entities.js";
import { findMember, findRole } from "./rules.js";

const MOST_NAMES_IN_A_MAIL = 20;

/**
 * Makes an active member the owner, gives the old owner the model's `former_owner_role`, and returns the new owner's
 * membership. Lock the workspace and check the actor's right first. This locks both accounts.
 */
export async function passOwnership(
  app: WorkspacesContext,
  tx: Transaction,
  tenant: TenantRow,
  newOwnerId: string,
): Promise<MembershipRow> {
  const { id: tenantId, name: tenantName } = tenant;
  const incoming = await findMember(tx, tenantId, newOwnerId);
  if (incoming.role === OWNER.key) throw failure("ROLE_ALREADY_ASSIGNED", "The member is the owner already.");
  const outgoing = await tx.em.findOneOrFail(MembershipEntity, { tenantId, role: OWNER.key });
  const [oldOwner, newOwner] = await lockPair(tx, outgoing.accountId, newOwnerId);
  if (newOwner.status !== "active" || incoming.deactivated) {
    throw failure(
      "ACCOUNT_NOT_ACTIVE",
      "Only a member whose account is active, and who is not deactivated, can become the owner.",
    );
  }

  changeRole(tx, outgoing, await findRole(tx, tenantId, (await currentModel(tx)).definition.formerOwnerRole));
  // The unique index that allows one owner is checked row by row, so the old owner's change is written first.
  await tx.em.flush();
  changeRole(tx, incoming, OWNER);
  recordEvent(tx, {
    type: "tenant.ownership_transferred",
    tenantId,
    target: ["tenant", tenantId],
    before: { owner_id: oldOwner.id },
    after: { owner_id: newOwner.id },
  });
  // Unused transfer codes and tokens would otherwise work again if the workspace returned to the old owner.
  await tx.em.nativeDelete(ChallengeEntity, { tenantId, purpose: "ownership_transfer" });
  await revokeOrphanedInvitations(app, tx, tenant);
  // A closed account stayed a member only because the workspace needed an owner.
  if (oldOwner.status === "closed") await dropMember(tx, outgoing, "account_closed");
  else await deactivateIfRefused(tx, outgoing);

  const { name: newOwnerName, email } = newOwner;
  notify(app, tx, oldOwner, { kind: "transfer_old_owner", tenantName, newOwnerName, newOwnerEmail: email ?? "" });
  const waysIn = {
    scimTokens: await namesOf(tx, sql`scim_tokens where tenant_id = ${tenantId}`),
    connections: await namesOf(tx, sql`sso_connections where tenant_id = ${tenantId}`),
    apiKeys: await namesOf(tx, sql`api_keys where tenant_id = ${tenantId} and coalesce(expires_at > ${tx.now}, true)`),
  };
  notify(app, tx, newOwner, { kind: "transfer_new_owner", tenantName, oldOwnerName: oldOwner.name, waysIn });
  return incoming;
}

/** Lists the names of some rows for a mail. The list ends with the number of names that were left out, if any. */
async function namesOf(tx: Transaction, rows: Sql): Promise<string> {
  const found = await tx.query<{ name: string; total: number }>(
    sql`select name, count(*) over ()::integer as total from ${rows} order by id limit ${MOST_NAMES_IN_A_MAIL}`,
  );
  const leftOut = (found[0]?.total ?? 0) - found.length;
  return found.map(({ name }) => `“${name}”`).join(", ") + (leftOut > 0 ? ` (+${leftOut})` : "");
}

/**
 * Locks two accounts in the order of their ids. A ban, closure or email change then happens entirely before the
 * transfer or entirely after it.
 */
async function lockPair(tx: Transaction, oneId: string, otherId: string): Promise<[AccountRow, AccountRow]> {
  if (oneId < otherId) return [await lockAccount(tx, oneId), await lockAccount(tx, otherId)];
  const other = await lockAccount(tx, otherId);
  return [await lockAccount(tx, oneId), other];
}

function notify(app: WorkspacesContext, tx: Transaction, { email, language }: AccountRow, content: MailContent): void {
  if (email) queueMail(app, tx, { to: email, language, content });
}
