import sql, { type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { AccountEntity } from "../account/entities.js";
import { emailOf } from "../account/lock-account.js";
import { type MailContext, queueMail } from "../mail/queue-mail.js";
import { recordEvent } from "./record-event.js";

/**
 * Matches a row of `webhooks` whose creator is a revoked key, or an account that is no longer an active super admin.
 */
export const MAKER_GONE: Sql = sql`case maker_type
  when 'service_key' then not exists (select from service_keys k where k.id = maker_id)
  when 'account' then not exists (
    select from accounts a where a.id = maker_id and a.system_role = 'super_admin' and a.status = 'active')
  else false end`;

/** Disables the enabled webhooks for which `condition` holds, and mails every super admin about each. */
export async function disableWebhooks(
  app: MailContext,
  tx: Transaction,
  cause: "gone" | "unreachable" | "maker_gone",
  condition: Sql,
): Promise<void> {
  const status = cause === "maker_gone" ? "disabled" : cause;
  const disabled = await tx.query<{ id: string; url: string }>(sql`
    update webhooks set status = ${status}, updated_at = ${tx.now} where status = 'enabled' and ${condition}
    returning id, url`);
  if (disabled.length === 0) return;
  const admins = await tx.em.find(AccountEntity, { systemRole: "super_admin", status: "active" });
  for (const { id, url } of disabled) {
    const after = { status, ...(cause === "maker_gone" && { cause }) };
    recordEvent(tx, { type: "webhook.updated", target: ["webhook", id], before: { status: "enabled" }, after });
    // A URL's path and query often hold a token, so the mail gets only its origin.
    const content = { kind: "webhook_disabled", webhookId: id, origin: new URL(url).origin, cause } as const;
    for (const admin of admins) queueMail(app, tx, { to: emailOf(admin), language: admin.language, content });
  }
}

/** Stops the deliveries to URLs that were chosen by someone who may no longer read events. */
export function disableOrphanedWebhooks(app: MailContext, tx: Transaction): Promise<void> {
  return disableWebhooks(app, tx, "maker_gone", MAKER_GONE);
}
