import sql from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import { emailOf } from "../../core/account/lock-account.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { ownsEmail } from "../../workspaces/domains/verified-domains.js";
import { flushEmail } from "./insert-account.js";

/**
 * An account belongs to its person, and a workspace governs only its membership. The one exception is an account that is
 * nothing but that membership: the workspace made it, it is in no other, and it has no way in of its own. Only then may
 * the workspace change its name or email. Lock the account first, since joining a workspace and signing in do so too.
 */
export async function isManagedBy(tx: Transaction, account: AccountRow, tenantId: string): Promise<boolean> {
  const { id, createdByTenantId, status, systemRole, passwordHash, hasSecondFactor, externalId } = account;
  if (createdByTenantId !== tenantId || status !== "active" || systemRole !== "normal") return false;
  if (passwordHash || hasSecondFactor || externalId) return false;
  const ties = await tx.query(sql`
    select from memberships where account_id = ${id} and (tenant_id <> ${tenantId} or role = 'owner')
    union all select from identities where account_id = ${id}
    union all select from sessions where account_id = ${id} and sso_tenant_id is null limit 1`);
  return ties.length === 0 && (await ownsEmail(tx, tenantId, emailOf(account)));
}

/** Frees a managed account's address for another person. The account keeps its id, under an address that no mail reaches. */
export async function retireAddress(tx: Transaction, account: AccountRow): Promise<void> {
  await voidChallenges(tx, account.id, emailOf(account));
  account.email = `${account.id}@retired.invalid`;
  await flushEmail(tx);
  recordEvent(tx, { type: "account.email_changed", target: ["account", account.id] });
}
