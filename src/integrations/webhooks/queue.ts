// The deliveries in the database: how they get there, are claimed by one replica, and take their outcomes.
import sql, { type Sql } from "sql-template-tag";
import { disableOrphanedWebhooks, disableWebhooks } from "../../core/events/disable-webhooks.js";
import { assignPositions, readFeed } from "../../core/events/feed.js";
import type { EventRow } from "../../core/events/messages.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import type { IntegrationsContext } from "../context.js";
import type { Attempt, DeliveryStatus } from "./entities.js";

/** How many feed positions one round covers for each webhook. */
const WINDOW = 500;
const KEPT_ATTEMPTS = 20;
const UNREACHABLE_AFTER_MS = 5 * 86_400_000;

/** Holds for a row of `events` that an enabled webhook has yet to get. */
export const AWAITS_DELIVERY: Sql = sql`exists (select from webhooks w where w.status = 'enabled' and (
  w.queued_position < events.position or exists (
    select from webhook_deliveries d where d.webhook_id = w.id and d.event_id = events.id and d.status = 'pending')))`;

/** Holds for a row of `closed_external_ids` whose event every webhook that wants it has received. */
export const EXTERNAL_ID_DELIVERED: Sql = sql`not exists (
  select from events e, webhooks w
  where e.id = closed_external_ids.event_id and w.tenant_id is null and (w.types = '{}' or e.type = any(w.types))
    and (e.position is null or w.queued_position < e.position or exists (
      select from webhook_deliveries d where d.webhook_id = w.id and d.event_id = e.id and d.status <> 'delivered')))`;

/**
 * Makes deliveries of the next events in the feed, and returns whether more may be waiting. They commit together with
 * each webhook's cursor, so every committed event is queued exactly once, whichever replica wrote it.
 */
export async function queueDeliveries(app: IntegrationsContext): Promise<boolean> {
  const moreToPlace = await assignPositions(app.db);
  return await app.db.transaction(OPERATOR, async (tx) => {
    const { last, pruned } = await readFeed(tx);
    // This comes after the feed is read, so no event from after a maker lost access is queued for their webhook.
    await disableOrphanedWebhooks(app, tx);
    const behind = await tx.query<{ more: boolean }>(sql`
      with due as (
        select id, types, tenant_id, queued_position as start,
          least(greatest(queued_position, ${pruned}) + ${WINDOW}, ${last}) as finish
        from webhooks where status = 'enabled' and queued_position < ${last} for no key update skip locked
      ), queued as (
        insert into webhook_deliveries (webhook_id, event_id, next_attempt_at)
        select due.id, e.id, ${tx.now} from due, lateral (
          select id, type, tenant_id from events where position > due.start and position <= due.finish offset 0
        ) e
        where e.type <> 'webhook.tested' and (due.types = '{}' or e.type = any(due.types))
          and (due.tenant_id is null or e.tenant_id = due.tenant_id)
      )
      update webhooks set queued_position = due.finish from due where webhooks.id = due.id
      returning due.finish < ${last} as more`);
    return moreToPlace || behind.some(({ more }) => more);
  });
}

/** An event, with where and how to send it. */
export interface Claimed extends EventRow {
  webhook_id: string;
  url: string;
  sealed_secret: string;
  /** The previous secret is null once it has expired. */
  sealed_previous_secret: string | null;
  /** The closed account's external id. It is set only for `account.closed`, and only if the account had one. */
  external_id: string | null;
  failures: number;
  claimed_until: Date;
}

/**
 * Claims due deliveries until each webhook has `places` of them, counting those in `underWay`. A delivery whose outcome
 * is not saved within `claimMs` becomes due again.
 */
export function claimDeliveries(
  tx: Transaction,
  underWay: Claimed[],
  places: number,
  claimMs: number,
): Promise<Claimed[]> {
  // A claim of our own can run out while it is under way, when the clock jumps or the process was paused.
  return tx.query<Claimed>(sql`
    with busy as (
      select * from unnest(${underWay.map((one) => one.webhook_id)}::uuid[], ${underWay.map((one) => one.id)}::uuid[])
        as busy (webhook_id, event_id)
    ), claimed as (
      update webhook_deliveries set next_attempt_at = ${tx.after(claimMs)}
      where ctid = any(array(
        select due.ctid from webhooks w,
          lateral (select array(select event_id from busy where webhook_id = w.id) as ids offset 0) own,
          lateral (
            select ctid from webhook_deliveries
            where webhook_id = w.id and status = 'pending' and next_attempt_at <= ${tx.now} and event_id <> all(own.ids)
            order by next_attempt_at, event_id limit ${places} - cardinality(own.ids) for update skip locked
          ) due
        where w.status = 'enabled'))
      returning webhook_id, event_id, failures, next_attempt_at as claimed_until
    )
    select e.*, c.webhook_id, c.failures, c.claimed_until, w.url, w.sealed_secret,
      (select external_id from closed_external_ids where event_id = c.event_id),
      case when w.previous_secret_expires_at > ${tx.now} then w.sealed_previous_secret end as sealed_previous_secret
    from claimed c join webhooks w on w.id = c.webhook_id,
      lateral (select * from events where id = c.event_id offset 0) e
    order by e.sequence`);
}

export interface Outcome {
  claimed: Claimed;
  /** The attempt is unset if the replica stopped first. That does not count as a failure of the webhook. */
  attempt?: Attempt;
  status: DeliveryStatus;
  nextAttemptAt: Date;
}

export async function saveOutcomes(app: IntegrationsContext, tx: Transaction, outcomes: Outcome[]): Promise<void> {
  // Webhooks are updated before deliveries and in order of id, which is the lock order of commands.
  for (const id of [...new Set(outcomes.map(({ claimed }) => claimed.webhook_id))].sort()) {
    await noteHealth(
      app,
      tx,
      id,
      outcomes.filter(({ claimed }) => claimed.webhook_id === id),
    );
  }
  const rows = outcomes.map(({ claimed, attempt, status, nextAttemptAt }) => ({
    webhook_id: claimed.webhook_id,
    event_id: claimed.id,
    claimed_until: claimed.claimed_until,
    status,
    failures: claimed.failures + (attempt?.error ? 1 : 0),
    next_attempt_at: nextAttemptAt,
    attempts: attempt ? [attempt] : [],
  }));
  // A delivery that was replayed or taken over meanwhile keeps its new schedule.
  const ours = sql`d.status = 'pending' and d.next_attempt_at = o.claimed_until`;
  await tx.query(sql`
    update webhook_deliveries d set
      status = case when ${ours} then o.status else d.status end,
      failures = case when ${ours} then o.failures else d.failures end,
      next_attempt_at = case when ${ours} then o.next_attempt_at else d.next_attempt_at end,
      attempts = case when jsonb_array_length(d.attempts) < ${KEPT_ATTEMPTS} then d.attempts else d.attempts - 0 end || o.attempts
    from jsonb_to_recordset(${JSON.stringify(rows)}) o (webhook_id uuid, event_id uuid, claimed_until timestamptz,
      status text, failures integer, next_attempt_at timestamptz, attempts jsonb)
    where d.event_id = any(${rows.map((row) => row.event_id)}) and d.webhook_id = o.webhook_id and d.event_id = o.event_id`);
  if (outcomes.some(({ claimed }) => claimed.external_id)) {
    await tx.query(sql`delete from closed_external_ids
      where event_id = any(${rows.map((row) => row.event_id)}) and ${EXTERNAL_ID_DELIVERED}`);
  }
}

/** Keeps `failing_since`, and disables a webhook that is gone or has failed for too long. */
async function noteHealth(app: IntegrationsContext, tx: Transaction, id: string, outcomes: Outcome[]): Promise<void> {
  // Only attempts at the webhook's latest URL count, since an earlier URL's failures say nothing about it.
  const url = outcomes.at(-1)?.claimed.url;
  const attempts = outcomes.flatMap(({ claimed, attempt }) => (attempt && claimed.url === url ? attempt : []));
  if (attempts.length === 0) return;
  const current = sql`id = ${id} and url = ${url} and status = 'enabled'`;
  if (attempts.some(({ httpStatus }) => httpStatus === 410)) return await disableWebhooks(app, tx, "gone", current);
  if (attempts.some(({ error }) => !error)) {
    await tx.query(sql`update webhooks set failing_since = null where ${current} and failing_since is not null`);
    return;
  }
  await tx.query(sql`update webhooks set failing_since = ${tx.now} where ${current} and failing_since is null`);
  await disableWebhooks(
    app,
    tx,
    "unreachable",
    sql`${current} and failing_since <= ${tx.after(-UNREACHABLE_AFTER_MS)}`,
  );
}
