import { setTimeout as sleep } from "node:timers/promises";
import sql from "sql-template-tag";
import type {
  EventService,
  WatchEventsRequest,
  WatchEventsResponseSchema,
} from "../../../gen/tenantry/v1/event_service_pb.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import type { Wakeups } from "../../platform/redis/wakeups.js";
import type { Reply } from "../../platform/reply.js";
import { bearerOf, type Call } from "../calls/call.js";
import { credentialInvalid } from "../calls/caller-failures.js";
import type { Handlers } from "../calls/handler.js";
import type { CoreContext } from "../context.js";
import { assignPositions, type Feed, readFeed } from "./feed.js";
import { listEvents, matching, requireKnownTypes } from "./list-events.js";
import { type EventRow, eventMessage } from "./messages.js";

/** The number of positions that one read covers. This bounds the events that a slow watcher holds in memory. */
const WINDOW = 200;
/** A watcher that has caught up waits at least this long before it reads again, so a burst of commits costs one read. */
const SETTLE_MS = 25;
const POLL_MS = 1000;

export interface WatchContext extends CoreContext {
  readonly wakeups: Wakeups;
}

async function* watchEvents(
  app: WatchContext,
  call: Call,
  request: WatchEventsRequest,
): AsyncIterable<Reply<typeof WatchEventsResponseSchema>> {
  requireKnownTypes("types", request.types);
  const { signal } = call.wire;
  let woken = false;
  const stopListening = app.wakeups.listen("events", () => {
    woken = true;
  });
  try {
    let cursor = await startingCursor(app, request);
    yield { cursor: String(cursor) };
    let lastSent = performance.now();
    while (!signal.aborted) {
      woken = false;
      const { rows, end, more } = await readAfter(app, cursor, request);
      // The key is checked again, so that a revoked key gets no more events. The look-up does not use the call's
      // deadline, because running into that deadline would be reported as a database failure.
      if (!(await app.facts.loadServiceKey(bearerOf(call) ?? "", OPERATOR.deadline))) throw credentialInvalid();
      for (const row of rows) yield { event: eventMessage(row), cursor: row.position ?? "" };
      cursor = end;
      const quiet = rows.length === 0;
      if (quiet && performance.now() - lastSent >= app.settings.watchKeepAliveMs) {
        // A keep-alive moves the cursor past events that were filtered out, so that an idle watcher's cursor never
        // expires.
        yield { cursor: String(cursor) };
        lastSent = performance.now();
      }
      if (!quiet) lastSent = performance.now();
      for (let waited = 0; !more && waited < POLL_MS && !signal.aborted; waited += SETTLE_MS) {
        await sleep(SETTLE_MS);
        if (woken) break;
      }
    }
  } finally {
    stopListening();
  }
}

async function startingCursor(app: CoreContext, { cursor, fromStart }: WatchEventsRequest): Promise<number> {
  if (cursor && !/^\d{1,15}$/.test(cursor)) throw invalidField("cursor", "must be a cursor that WatchEvents sent");
  // To start from now, every committed event must first have its feed position.
  if (!cursor && !fromStart) while (await assignPositions(app.db));
  const feed = await app.db.transaction(OPERATOR, readFeed);
  if (!cursor) return fromStart ? feed.pruned : feed.last;
  requireResumable(Number(cursor), feed);
  return Number(cursor);
}

async function readAfter(
  app: CoreContext,
  cursor: number,
  { tenantId, types }: WatchEventsRequest,
): Promise<{ rows: EventRow[]; end: number; more: boolean }> {
  const moreToAssign = await assignPositions(app.db);
  return await app.db.transaction(OPERATOR, async (tx) => {
    const end = Math.min((await readFeed(tx)).last, cursor + WINDOW);
    const rows = await tx.query<EventRow>(sql`
      select * from events where position > ${cursor} and position <= ${end} ${matching(tenantId, types)} order by position`);
    // The feed is read after the events, so that a pruning between the two cannot go unnoticed.
    const feed = await readFeed(tx);
    requireResumable(cursor, feed);
    return { rows, end, more: moreToAssign || end < feed.last };
  });
}

function requireResumable(cursor: number, { last, pruned }: Feed): void {
  if (cursor >= pruned && cursor <= last) return;
  const cause =
    cursor < pruned ? "is older than the retention period" : "is ahead of this database, which may have been restored";
  throw failure(
    "CURSOR_EXPIRED",
    `The cursor ${cause}. Bring your data up to date by other means, then watch without one.`,
  );
}

export const eventHandlers: Handlers<typeof EventService, WatchContext> = {
  listEvents,
  watchEvents,
};
