import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import { type QueuedMail, queueMail } from "../mail/queue-mail.js";
import { AccountEntity } from "./entities.js";

/** An address that has an account gets a notice in place of the code, so only its mailbox learns that it is taken. */
export async function mailCodeIfFree(app: App, tx: Transaction, mail: QueuedMail): Promise<void> {
  const holder = await tx.em.findOne(AccountEntity, { email: mail.to });
  if (!holder) return queueMail(app, tx, mail);
  queueMail(app, tx, {
    to: mail.to,
    language: holder.language || mail.language,
    content: { kind: "already_registered" },
  });
}
