import sql, { empty } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { TenantRow } from "./entities.js";

/**
 * Refuses to remove `what`, a part of single sign-on, while the workspace requires its members to use single sign-on.
 */
export function requireSsoOptional({ ssoRequired }: TenantRow, what: string): void {
  if (ssoRequired) {
    throw failure("SSO_IN_USE", `The workspace requires its sign-on, which needs ${what}. Stop requiring it first.`);
  }
}

/**
 * Ends the single sign-on sessions of a locked workspace: all of them, or those that depend on one domain. A session
 * depends on the domain of the address that the provider sent, and on the domain of the account's current address.
 * Release 0.2.0 did not record the provider's address, so its sessions end whichever domain is given.
 */
export async function endSsoSessions(tx: Transaction, tenantId: string, domain?: string): Promise<void> {
  const inDomain = domain
    ? sql`and (sso_domain is null or sso_domain = ${domain}
        or (select split_part(email, '@', 2) from accounts where id = account_id) = ${domain})`
    : empty;
  await tx.query(sql`delete from sessions where sso_tenant_id = ${tenantId} ${inDomain}`);
}
