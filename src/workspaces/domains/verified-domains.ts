import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { domainOf } from "../../platform/text/email.js";
import type { TenantRow } from "../tenants/entities.js";
import { DomainEntity, type DomainRow } from "./entities.js";

const VERIFIED = { verifiedAt: { $ne: null } };

/** The claim of the one workspace that has verified this domain. */
export function findVerifiedDomain(tx: Transaction, name: string): Promise<DomainRow | null> {
  return tx.em.findOne(DomainEntity, { name, ...VERIFIED }, { disableIdentityMap: true });
}

/**
 * Whether the workspace's sign-on and directory may speak for a normalised email. A verified domain covers all of its
 * addresses. A lapsed domain may have changed hands, so it covers only the addresses of the workspace's members.
 * The answer holds while the workspace is locked.
 */
export async function ownsEmail(tx: Transaction, tenantId: string, email: string): Promise<boolean> {
  const domain = await findVerifiedDomain(tx, domainOf(email));
  if (domain?.tenantId !== tenantId) return false;
  if (!domain.lapsedAt) return true;
  const members = await tx.query(sql`select from accounts a join memberships m on m.account_id = a.id
    where a.email = ${email} and m.tenant_id = ${tenantId}`);
  return members.length > 0;
}

export function countVerifiedDomains(tx: Transaction, tenantId: string): Promise<number> {
  return tx.em.count(DomainEntity, { tenantId, ...VERIFIED });
}

export function requireDomainsAllowed({ ssoAllowed, scimAllowed }: TenantRow): void {
  if (!ssoAllowed && !scimAllowed) {
    throw failure(
      "FORBIDDEN_BY_POLICY",
      "The workspace's plan has neither single sign-on nor SCIM, which domains serve.",
    );
  }
}

export async function findDomain(tx: Transaction, tenantId: string, name: string): Promise<DomainRow> {
  const domain = await tx.em.findOne(DomainEntity, { tenantId, name });
  if (!domain) throw failure("DOMAIN_NOT_FOUND", "The workspace has no such domain. AddDomain adds one.");
  return domain;
}

export function domainTaken(): Error {
  return failure(
    "DOMAIN_TAKEN",
    "Another workspace has verified this domain. Its owner can remove it, or a super admin can release it.",
  );
}
