import type { Transaction } from "../db/transaction.js";
import { tenantNotFound } from "../permissions/guard.js";
import { TenantEntity } from "../tenants/entities.js";

/** For lists, which would otherwise answer a mistyped id with an empty page. */
export async function requireTenant(tx: Transaction, id: string): Promise<void> {
  if ((await tx.em.count(TenantEntity, { id })) === 0) throw tenantNotFound();
}
