import { defineEntity } from "@mikro-orm/core";
import { column, idColumn, newId, timeColumns } from "../../platform/db/columns.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Keyring } from "../../platform/secrets/keyring.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { MailContent } from "./content.js";

export const OutboxEntity = defineEntity({
  name: "Outbox",
  tableName: "outbox",
  properties: {
    id: idColumn,
    sealedMail: column.text(),
    attempts: column.integer(),
    nextAttemptAt: column.datetime(),
    ...timeColumns,
  },
});

export interface MailContext {
  readonly keyring: Keyring;
  /** The base URL of mailed links and of providers' callbacks. */
  readonly webUrl: string;
}

export interface QueuedMail {
  to: string;
  language: string;
  content: MailContent;
}

/**
 * Puts a mail in the outbox, to be sent only if the transaction commits. The mail is stored encrypted, since it may
 * hold a secret.
 */
export function queueMail(app: MailContext, tx: Transaction, mail: QueuedMail): void {
  const id = newId();
  const sealedMail = app.keyring.seal(JSON.stringify(mail), sealContext(SEALED.mail, id));
  tx.em.create(OutboxEntity, { id, sealedMail, attempts: 0, nextAttemptAt: tx.now });
  tx.wakes.add("mail");
}

/** A link for a mail. It is built from the configured web URL, since a request's Host header can be forged. */
export function mailedLink(app: MailContext, path: string, token: string): string {
  return `${app.webUrl.replace(/\/+$/, "")}${path}?token=${token}`;
}
