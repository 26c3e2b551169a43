import type { AccountRow } from "../../core/account/entities.js";
import { lockAccountByEmail } from "../../core/account/lock-account.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";

/** The account that --email names. */
export async function lockNamedAccount(tx: Transaction, email: string): Promise<AccountRow> {
  const account = await lockAccountByEmail(tx, email);
  if (!account) throw failure("ACCOUNT_NOT_FOUND", `No account has the email ${email}.`);
  return account;
}

/** An account as --json prints it. */
export function describedAccount({ id, email, name, status, systemRole }: AccountRow): object {
  return { id, email, name, status, systemRole };
}

/** Returns a sentence to append to a command's report if the account's status still keeps it from signing in. */
export function caveat({ status }: AccountRow): string {
  return status === "banned" || status === "uninitialized" ? ` The account is still ${status}.` : "";
}
