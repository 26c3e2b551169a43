import sql, { type Sql } from "sql-template-tag";
import { OPERATOR } from "../../platform/db/transaction.js";
import type { CoreContext } from "../context.js";
import { placeEvents, readFeed } from "./feed.js";

const PRUNED_AT_ONCE = 2000;

/**
 * Deletes one batch of events that are past the retention period, and returns whether there may be more. Deletion stops
 * at the first event whose row matches `stillNeeded`.
 */
export async function pruneEvents(app: CoreContext, stillNeeded: Sql): Promise<boolean> {
  // Watchers normally give events their feed positions, but there may be no watcher.
  const moreToPlace = await placeEvents(app.db);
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
  return moreToPlace || count === PRUNED_AT_ONCE;
}
