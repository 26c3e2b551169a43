import type { Transaction } from "../../platform/db/transaction.js";
import type { Facts, FactsQuery } from "../../policy/facts.js";
import { readFacts } from "../../policy/facts-query.js";
import type { CoreContext } from "../context.js";
import type { Call } from "./call.js";
import { credentialInvalid } from "./caller-failures.js";

/**
 * Reads the calling account again inside a transaction, after its locks: it may have been banned or signed out since
 * the call was admitted.
 */
export async function recheckCaller(
  app: CoreContext,
  tx: Transaction,
  call: Call,
  where: Pick<FactsQuery, "tenantId" | "resource"> = {},
): Promise<Facts> {
  const { accountId, sessionId } = call.credential;
  const facts = await readFacts(app.settings, tx, { accountId, sessionId, ...where });
  const status = facts.account?.status;
  if (status !== "active" && !(status === "uninitialized" && call.access.uninitialized)) throw credentialInvalid();
  return facts;
}
