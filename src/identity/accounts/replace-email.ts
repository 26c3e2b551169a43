import sql from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import { emailOf } from "../../core/account/lock-account.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import { rememberMembers } from "../../workspaces/members/history.js";
import type { IdentityContext } from "../context.js";
import { flushEmail } from "./insert-account.js";

/**
 * Sets an account's email, and mails a notice to the old one. Take the account with `lockAccountWithTenants`.
 * A workspace that changes an account which it manages passes its id, and then no other workspace is touched.
 * Fails with ACCOUNT_CLOSED and EMAIL_TAKEN.
 */
export async function replaceEmail(
  app: IdentityContext,
  tx: Transaction,
  account: AccountRow,
  newEmail: string,
  byTenantId?: string,
): Promise<void> {
  const accountId = account.id;
  const oldEmail = emailOf(account);
  if (newEmail === oldEmail) return;
  if (!byTenantId) {
    const members = sql`select tenant_id, account_id from memberships where account_id = ${accountId}`;
    await tx.query(rememberMembers(members, "address_changed"));
  }
  account.email = newEmail;
  await flushEmail(tx);

  // The old mailbox may be in other hands by now.
  await voidChallenges(tx, accountId, oldEmail);
  await revokeInvitations(tx, { email: oldEmail, ...(byTenantId && { tenantId: byTenantId }) }, "revoked");
  // An invitation to what is now a member's address would only hold a seat.
  const tenantIds = (await tx.em.find(MembershipEntity, { accountId })).map(({ tenantId }) => tenantId);
  await revokeInvitations(tx, { email: newEmail, tenantId: { $in: tenantIds } }, "member_added");

  // A placeholder from an import ends in .invalid, which no mail can reach.
  if (!oldEmail.endsWith(".invalid")) {
    queueMail(app, tx, { to: oldEmail, language: account.language, content: { kind: "email_changed", newEmail } });
  }
  recordEvent(tx, { type: "account.email_changed", target: ["account", accountId] });
}
