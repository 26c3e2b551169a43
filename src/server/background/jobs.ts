import sql, { raw, type Sql } from "sql-template-tag";
import { removeExpiredGrants } from "../../access/resources/revoke-access.js";
import { pruneEvents } from "../../core/events/feed.js";
import { startMailSender } from "../../core/mail/sender.js";
import { AWAITS_DELIVERY, EXTERNAL_ID_DELIVERED } from "../../integrations/webhooks/queue.js";
import { startWebhooks } from "../../integrations/webhooks/sender.js";
import type { Settings } from "../../platform/config/settings.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { Loop } from "../../platform/timers.js";
import { recheckDomains } from "../../workspaces/domains/verify-domain.js";
import type { App } from "../app.js";

const DAY_MS = 86_400_000;

interface Expiry {
  table: string;
  /** Returns the condition for rows that may be deleted. `ago` gives the time that many milliseconds in the past. */
  where(ago: (milliseconds: number) => Date, settings: Settings): Sql;
}

/** The rows that the clean-up deletes. No answer depends on when it runs, because readers check expiry themselves. */
const EXPIRED_ROWS: Expiry[] = [
  // Refresh tokens come before sessions, so that deleting a session cascades to few rows.
  { table: "refresh_tokens", where: (ago, settings) => sql`used_at < ${ago(settings.refreshTokenMs)}` },
  { table: "sessions", where: (ago) => sql`expires_at < ${ago(0)}` },
  { table: "oauth_flows", where: (ago) => sql`expires_at < ${ago(0)}` },
  { table: "factor_flows", where: (ago) => sql`expires_at < ${ago(0)}` },
  { table: "devices", where: (ago) => sql`expires_at < ${ago(0)}` },
  // Challenges and invitations are kept for a while, so that someone who comes late is told "expired" and not
  // "unknown".
  { table: "challenges", where: (ago) => sql`expires_at < ${ago(DAY_MS)}` },
  { table: "invitations", where: (ago) => sql`expires_at < ${ago(30 * DAY_MS)}` },
  { table: "webhook_deliveries", where: (ago) => sql`status <> 'pending' and next_attempt_at < ${ago(30 * DAY_MS)}` },
  { table: "closed_external_ids", where: (ago) => sql`created_at < ${ago(30 * DAY_MS)} or ${EXTERNAL_ID_DELIVERED}` },
  { table: "rate_limits", where: (ago) => sql`expire < ${ago(0).getTime()}` },
  // The extra minute covers a token signed while its key was being retired.
  { table: "signing_keys", where: (ago, settings) => sql`retired_at < ${ago(settings.accessTokenMs + 60_000)}` },
];

const ACTIVITY_PAUSE_MS = 1000;

/** Starts the background jobs that every replica runs. Returns the function that stops them. */
export function startJobs(app: App): () => Promise<unknown> {
  const stopMail = startMailSender(app);
  const stopWebhooks = startWebhooks(app);
  const loops = [
    new Loop("activity", ACTIVITY_PAUSE_MS, app.log, () => app.activity.write().then(() => false)),
    new Loop("clean-up", app.settings.cleanUpIntervalMs, app.log, () => cleanUp(app)),
    new Loop("domains", app.settings.cleanUpIntervalMs, app.log, () => recheckDomains(app)),
  ];
  return () => Promise.all([stopMail(), stopWebhooks(), ...loops.map((loop) => loop.stop())]);
}

const BATCH_ROWS = 1000;

/** Removes one batch from each table, and returns whether more is left. */
export async function cleanUp(app: App): Promise<boolean> {
  let more = false;
  for (const { table, where } of EXPIRED_ROWS) {
    // This statement skips locked rows, so it need not follow the lock order, and replicas can share the work.
    const { length } = await app.db.transaction(OPERATOR, (tx) =>
      tx.query(sql`delete from ${raw(table)} where ctid = any(array(
        select ctid from ${raw(table)} where ${where((milliseconds) => tx.after(-milliseconds), app.settings)}
        limit ${BATCH_ROWS} for update skip locked)) returning 1`),
    );
    if (length > 0) app.log.debug({ table, rows: length }, "expired rows were removed");
    more ||= length === BATCH_ROWS;
  }
  if (await removeExpiredGrants(app)) more = true;
  return (await pruneEvents(app, AWAITS_DELIVERY)) || more;
}
