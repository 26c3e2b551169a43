import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Call } from "../calls/call.js";
import { credentialInvalid } from "../calls/caller-failures.js";
import { recheckCaller } from "../calls/recheck-caller.js";
import type { CoreContext } from "../context.js";
import { AccountEntity, type AccountRow } from "./entities.js";

export function accountNotFound(): Error {
  return failure("ACCOUNT_NOT_FOUND", "No such account exists.");
}

/** Returns the account's email. Refuses a closed account, which is the only kind that has none. */
export function emailOf({ email }: AccountRow): string {
  if (!email) throw failure("ACCOUNT_CLOSED", "This account is closed.");
  return email;
}

/** Serialises changes to an account, its sessions and its current workspace. Lock workspaces first. */
export async function lockAccount(tx: Transaction, id: string): Promise<AccountRow> {
  await tx.query(sql`select from accounts where id = ${id} for no key update`);
  const account = await tx.em.findOne(AccountEntity, id, { refresh: true });
  if (!account) throw accountNotFound();
  return account;
}

export async function lockAccountByEmail(tx: Transaction, email: string): Promise<AccountRow | undefined> {
  const [row] = await tx.query<{ id: string }>(sql`select id from accounts where email = ${email} for no key update`);
  return row && (await tx.em.findOneOrFail(AccountEntity, row.id, { refresh: true }));
}

/** Runs a command on the caller's own account, which is locked and whose session is still live. */
export function asAccount<Result>(
  app: CoreContext,
  call: Call,
  work: (tx: Transaction, account: AccountRow) => Promise<Result>,
): Promise<Result> {
  return app.db.transaction(call, async (tx) => {
    const account = await lockAccount(tx, call.account.id);
    await recheckCaller(app, tx, call);
    return await work(tx, account);
  });
}

/**
 * Reads the calling account without locking it, for the rate limits and hashing that come before a command's
 * transaction.
 */
export async function findCaller(app: CoreContext, call: Call): Promise<{ account: AccountRow; email: string }> {
  const account = await app.db.transaction(call, (tx) => tx.em.findOne(AccountEntity, call.account.id));
  if (!account?.email) throw credentialInvalid();
  return { account, email: account.email };
}
