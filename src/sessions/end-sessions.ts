import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { SessionEntity } from "./entities.js";

/** Returns false if the account has no such session. */
export async function endSession(
  tx: Transaction,
  accountId: string,
  sessionId: string,
  cause: "logout" | "revoked" | "replay",
): Promise<boolean> {
  if ((await tx.em.nativeDelete(SessionEntity, { id: sessionId, accountId })) === 0) return false;
  recordEvent(tx, { type: "session.ended", target: ["session", sessionId], after: { account_id: accountId, cause } });
  return true;
}

/** The account is locked, so no sign-in can slip past. The caller's own event says why. */
export async function endAllSessions(tx: Transaction, accountId: string, exceptSessionId?: string): Promise<void> {
  await tx.em.nativeDelete(SessionEntity, { accountId, ...(exceptSessionId && { id: { $ne: exceptSessionId } }) });
}
