import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import { recordEvent } from "../../core/events/record-event.js";
import { violatesUnique } from "../../platform/db/errors.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { insertTenant, ownTenantName } from "../../workspaces/tenants/create-tenant.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import type { IdentityContext } from "../context.js";

export type NewAccount = Pick<AccountRow, "name" | "status"> &
  Partial<
    Pick<
      AccountRow,
      "externalId" | "createdByTenantId" | "passwordHash" | "avatar" | "language" | "timeZone" | "systemRole"
    >
  > & {
    email: string;
  };

/** Writes pending changes now, so that a clash of emails surfaces here and not at commit. */
export async function flushEmail(tx: Transaction): Promise<void> {
  try {
    await tx.em.flush();
  } catch (error) {
    throw violatesUnique(error, "accounts_email_key")
      ? failure("EMAIL_TAKEN", "Another account has this email.")
      : error;
  }
}

export async function insertAccount(tx: Transaction, fields: NewAccount): Promise<AccountRow> {
  const account = tx.em.create(AccountEntity, {
    avatar: "",
    language: "",
    theme: "system",
    timeZone: "",
    systemRole: "normal",
    lastLoginIp: "",
    initializedAt: fields.status === "active" ? tx.now : null,
    ...fields,
  });
  const after = { status: account.status, system_role: account.systemRole };
  recordEvent(tx, { type: "account.created", target: ["account", account.id], after, actorId: account.id });
  await flushEmail(tx);
  return account;
}

/**
 * Creates a self-registered account. Call it once the email is verified and registration is known to be on. Fails
 * with EMAIL_TAKEN.
 */
export async function registerAccount(
  app: IdentityContext,
  tx: Transaction,
  fields: Omit<NewAccount, "status" | "systemRole">,
): Promise<AccountRow> {
  const account = await insertAccount(tx, { ...fields, status: app.settings.signupCodes ? "uninitialized" : "active" });
  if (account.status === "active") await foundOwnTenant(app, tx, account);
  return account;
}

/** The workspace that a self-registered account gets as it becomes active, if workspace creation is on. */
export async function foundOwnTenant(
  app: IdentityContext,
  tx: Transaction,
  account: AccountRow,
): Promise<TenantRow | undefined> {
  return app.settings.tenantCreation ? await insertTenant(tx, account, ownTenantName(account)) : undefined;
}
