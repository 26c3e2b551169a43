import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import type { TenantRow } from "../tenants/entities.js";
import { foundTenant, ownTenantName } from "../tenants/found-tenant.js";
import type { AccountRow } from "./entities.js";
import { insertAccount, type NewAccount } from "./insert-account.js";

/** The caller has proved the email and checked that registration is on. Fails with EMAIL_TAKEN. */
export async function registerAccount(
  app: App,
  tx: Transaction,
  fields: Omit<NewAccount, "status" | "systemRole">,
): Promise<AccountRow> {
  const account = await insertAccount(tx, { ...fields, status: app.settings.signupCodes ? "uninitialized" : "active" });
  if (account.status === "active") await foundOwnTenant(app, tx, account);
  return account;
}

/** The workspace that a self-registered account gets as it becomes active, if workspace creation is on. */
export async function foundOwnTenant(app: App, tx: Transaction, account: AccountRow): Promise<TenantRow | undefined> {
  return app.settings.tenantCreation ? await foundTenant(tx, account, ownTenantName(account)) : undefined;
}
