import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import type { Call } from "../rpc/call.js";
import { credentialInvalid } from "../rpc/caller-failures.js";
import type { Facts, FactsQuery } from "./facts.js";
import { readFacts } from "./facts-query.js";

/** Reads the calling account again inside a transaction, after its locks: what the access step saw may be over. */
export async function recheckCaller(
  app: App,
  tx: Transaction,
  call: Call,
  where: Pick<FactsQuery, "tenantId" | "resource"> = {},
): Promise<Facts> {
  const { id: accountId, sessionId } = call.account;
  const facts = await readFacts(app.settings, tx, { accountId, sessionId, ...where });
  const status = facts.account?.status;
  if (status !== "active" && !(status === "uninitialized" && call.access.uninitialized)) throw credentialInvalid();
  return facts;
}
