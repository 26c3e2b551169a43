import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Ceiling } from "../../policy/facts.js";
import { TenantEntity, type TenantRow } from "./entities.js";

export interface CurrentTenant {
  tenant: TenantRow;
  role: string;
}

/**
 * Finds the account's current workspace: the one marked as current, or else the one that it joined first. Archived
 * workspaces never count. Permission checks use the same SQL function. A credential that is restricted to one workspace
 * (its `ceiling`) always gets that workspace.
 */
export async function findCurrentTenant(
  tx: Transaction,
  accountId: string,
  ceiling?: Ceiling,
): Promise<CurrentTenant | undefined> {
  const [row] = await tx.query<{ tenant_id: string; role: string }>(sql`
    select tenant_id, role from memberships
    where account_id = ${accountId} and tenant_id = (select coalesce(${ceiling?.tenantId ?? null}::uuid, current_tenant_id(${accountId})))`);
  const tenant = row && (await tx.em.findOne(TenantEntity, row.tenant_id));
  return tenant ? { tenant, role: row.role } : undefined;
}

/** Makes the workspace a member's current one. Lock the workspace and the account first. */
export async function markCurrent(tx: Transaction, accountId: string, tenantId: string): Promise<void> {
  await tx.query(
    sql`update memberships set current = false, updated_at = ${tx.now} where account_id = ${accountId} and current`,
  );
  await tx.query(sql`update memberships set current = true, updated_at = ${tx.now}
    where account_id = ${accountId} and tenant_id = ${tenantId}`);
}
