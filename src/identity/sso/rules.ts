import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { countVerifiedDomains } from "../../workspaces/domains/verified-domains.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import { SsoConnectionEntity, type SsoConnectionRow } from "./entities.js";

export function requireSsoAllowed({ ssoAllowed }: TenantRow): void {
  if (!ssoAllowed) throw failure("FORBIDDEN_BY_POLICY", "The workspace's plan has no single sign-on.");
}

export async function findConnection(tx: Transaction, tenantId: string, id: string): Promise<SsoConnectionRow> {
  const connection = await tx.em.findOne(SsoConnectionEntity, { tenantId, id });
  if (connection) return connection;
  throw failure("SSO_CONNECTION_NOT_FOUND", "The workspace has no such connection. ListSsoConnections lists them.");
}

export function noSignOn(): Error {
  return failure("SSO_CONNECTION_NOT_FOUND", "No single sign-on is switched on for this email. Sign in another way.");
}

export function requireProvider({ issuer }: SsoConnectionRow): void {
  if (!issuer) throw failure("SSO_NOT_READY", "The connection has no provider yet. UpdateSsoConnection takes it.");
}

export async function requireVerifiedDomain(tx: Transaction, tenantId: string): Promise<void> {
  if ((await countVerifiedDomains(tx, tenantId)) > 0) return;
  throw failure("SSO_NOT_READY", "The workspace has no verified domain. Call AddDomain, then VerifyDomain.");
}
