import sql, { empty } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { TenantRow } from "./entities.js";

/** Refuses to take away `what` while members have no other way into the workspace. */
export function requireSsoOptional({ ssoRequired }: TenantRow, what: string): void {
  if (ssoRequired) {
    throw failure("SSO_IN_USE", `The workspace requires its sign-on, which needs ${what}. Stop requiring it first.`);
  }
}

/**
 * Ends the sessions that a locked workspace's sign-on gave: all of them, or those that rest on one domain. A session
 * rests on the domain of the address that the provider named, and on that of the account's address today. A session
 * that release 0.2.0 began does not say what the provider named, so it ends with any domain.
 */
export async function endSsoSessions(tx: Transaction, tenantId: string, domain?: string): Promise<void> {
  const inDomain = domain
    ? sql`and (sso_domain is null or sso_domain = ${domain}
        or (select split_part(email, '@', 2) from accounts where id = account_id) = ${domain})`
    : empty;
  await tx.query(sql`delete from sessions where sso_tenant_id = ${tenantId} ${inDomain}`);
}
