import { timestampDate } from "@bufbuild/protobuf/wkt";
import sql, { empty } from "sql-template-tag";
import type { EventFilter } from "../../gen/tenantry/v1/event_pb.js";
import type { ListEventsRequest, ListEventsResponseSchema } from "../../gen/tenantry/v1/event_service_pb.js";
import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { keyPart, pageOf } from "../rpc/paging.js";
import { matching, requireKnownTypes } from "./matching.js";
import { type EventRow, eventMessage } from "./messages.js";

type Listed = Reply<typeof ListEventsResponseSchema>;

export function listEvents(app: App, call: Call, request: ListEventsRequest): Promise<Listed> {
  return app.db.transaction(call, (tx) => pageOfEvents(tx, call.tenantId, request));
}

/** Newest first. An empty `tenantId` lists the whole install. */
export async function pageOfEvents(
  tx: Transaction,
  tenantId: string,
  request: { filter?: EventFilter | undefined; pageSize: number; pageToken: string },
): Promise<Listed & { $typeName?: undefined }> {
  const page = pageOf(request, keyPart.integer);
  const { types = [], actorId, targetId, since, until } = request.filter ?? {};
  requireKnownTypes("filter.types", types);
  const found = await tx.query<EventRow>(sql`
    select * from events where sequence < ${page.after ?? Number.MAX_SAFE_INTEGER} ${matching(tenantId, types)}
      ${actorId ? sql`and actor_id = ${actorId}` : empty}
      ${targetId ? sql`and target_id = ${targetId}` : empty}
      ${since ? sql`and created_at >= ${timestampDate(since)}` : empty}
      ${until ? sql`and created_at < ${timestampDate(until)}` : empty}
    order by sequence desc limit ${page.limit}`);
  const { rows, nextPageToken } = page.finish(
    found,
    ({ sequence }) => Number(sequence),
    ({ before, after }) => [before, after],
  );
  return { events: rows.map(eventMessage), nextPageToken };
}
