import sql, { type Sql } from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import { lockAccount } from "../../core/account/lock-account.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { lockTenantRow } from "../../workspaces/tenants/lock-tenant.js";

function tenantsOf(accountId: string): Sql {
  return sql`select tenant_id from memberships where account_id = ${accountId}
    union select i.tenant_id from invitations i join accounts a on a.email = i.email
    where a.id = ${accountId} and i.status = 'open'`;
}

/**
 * Locks the workspaces that an account is in or invited to, then the account. Until its row is locked it can still
 * join another, which must not be locked out of order: then every lock is given back and taken anew.
 */
export async function lockAccountWithTenants(tx: Transaction, accountId: string): Promise<AccountRow> {
  await tx.query(sql`savepoint before_locks`);
  for (;;) {
    const tenants = await tx.query<{ tenant_id: string }>(sql`${tenantsOf(accountId)} order by tenant_id`);
    const ids = tenants.map((row) => row.tenant_id);
    for (const id of ids) await lockTenantRow(tx, id, "change");
    const account = await lockAccount(tx, accountId);
    const missed = await tx.query(sql`${tenantsOf(accountId)} except select unnest(${ids}::uuid[])`);
    if (missed.length === 0) return account;
    await tx.query(sql`rollback to savepoint before_locks`);
  }
}
