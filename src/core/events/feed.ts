import sql, { type Sql } from "sql-template-tag";
import type { Database } from "../../platform/db/database.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import type { CoreContext } from "../context.js";

const ASSIGNED_AT_ONCE = 2000;

export interface Feed {
  /** The position of the newest event that has been given one. */
  last: number;
  /** Events up to and including this position have been deleted. */
  pruned: number;
}

export async function readFeed(tx: Transaction, lock = false): Promise<Feed> {
  const [feed] = await tx.query<Feed>(sql`
    select last_position::float8 as last, pruned_position::float8 as pruned from event_feed ${lock ? sql`for update` : sql``}`);
  if (!feed) throw new Error("The event feed's row is missing.");
  return feed;
}

/**
 * Gives committed events their positions in the feed, and returns whether more may be waiting. A number assigned at
 * insert could commit after a higher one, and a watcher would skip it. Positions are therefore assigned after commit,
 * by one transaction at a time, so that no event ever appears behind a cursor. Commands never wait for this.
 */
export function assignPositions(db: Database): Promise<boolean> {
  return db.transaction(OPERATOR, async (tx) => {
    if ((await tx.query(sql`select from events where position is null limit 1`)).length === 0) return false;
    const { last } = await readFeed(tx, true);
    const placed = await tx.query(sql`
      update events set position = ${last}::bigint + next.place
      from (
        select id, row_number() over (order by sequence) as place
        from (select id, sequence from events where position is null order by sequence limit ${ASSIGNED_AT_ONCE}) oldest
      ) next
      where events.id = next.id returning 1`);
    await tx.query(sql`update event_feed set last_position = ${last + placed.length}`);
    return placed.length === ASSIGNED_AT_ONCE;
  });
}

const PRUNED_AT_ONCE = 2000;

/**
 * Deletes one batch of events that are past the retention period, and returns whether there may be more. Deletion stops
 * at the first event whose row matches `stillNeeded`.
 */
export async function pruneEvents(app: CoreContext, stillNeeded: Sql): Promise<boolean> {
  // Watchers normally give events their feed positions, but there may be no watcher.
  const moreToAssign = await assignPositions(app.db);
  const count = await app.db.transaction(OPERATOR, async (tx) => {
    const { last, pruned } = await readFeed(tx, true);
    const end = Math.min(last, pruned + PRUNED_AT_ONCE);
    // Events are removed from the oldest on with no gaps, so that one position tells which cursors are still valid.
    const [kept] = await tx.query<{ position: string }>(sql`
      select position from events where position > ${pruned} and position <= ${end}
        and (created_at >= ${tx.after(-app.settings.eventRetentionMs)} or ${stillNeeded}) order by position limit 1`);
    const through = kept ? Number(kept.position) - 1 : end;
    if (through === pruned) return 0;
    await tx.query(sql`delete from events where position <= ${through}`);
    await tx.query(sql`update event_feed set pruned_position = ${through}`);
    return through - pruned;
  });
  return moreToAssign || count === PRUNED_AT_ONCE;
}
