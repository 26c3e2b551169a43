import sql, { raw } from "sql-template-tag";
import { removeExpiredGrants } from "../../access/resources/revoke-access.js";
import { pruneEvents } from "../../core/events/prune-events.js";
import { startMailSender } from "../../core/mail/sender.js";
import { AWAITS_DELIVERY } from "../../integrations/webhooks/queue.js";
import { startWebhooks } from "../../integrations/webhooks/sender.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { Loop } from "../../platform/loop.js";
import { recheckDomains } from "../../workspaces/domains/verify-domain.js";
import type { App } from "../app.js";
import { EXPIRED_ROWS } from "./expired-rows.js";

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
    // Skipping locked rows keeps this out of the lock order, and lets replicas share the work.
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
