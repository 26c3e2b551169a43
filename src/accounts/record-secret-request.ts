import type { Purpose } from "../challenges/entities.js";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";

export function recordSecretRequest(tx: Transaction, accountId: string, purpose: Purpose): void {
  recordEvent(tx, { type: "auth.secret_requested", target: ["account", accountId], after: { purpose } });
}
