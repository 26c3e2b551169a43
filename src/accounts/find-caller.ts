import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import { credentialInvalid } from "../rpc/caller-failures.js";
import { AccountEntity, type AccountRow } from "./entities.js";

/** The calling account, unlocked: for the counting and hashing that come before a command's transaction. */
export async function findCaller(app: App, call: Call): Promise<{ account: AccountRow; email: string }> {
  const account = await app.db.transaction(call, (tx) => tx.em.findOne(AccountEntity, call.account.id));
  if (!account?.email) throw credentialInvalid();
  return { account, email: account.email };
}
