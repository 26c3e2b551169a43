import type { JsonValue } from "@bufbuild/protobuf";
import { timestampDate } from "@bufbuild/protobuf/wkt";
import sql, { empty, type Sql } from "sql-template-tag";
import type { EventFilter } from "../../../gen/tenantry/v1/event_pb.js";
import type { ListEventsRequest, ListEventsResponseSchema } from "../../../gen/tenantry/v1/event_service_pb.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { Call } from "../calls/call.js";
import { isUuid } from "../calls/formats.js";
import { keyPart, pageOf } from "../calls/paging.js";
import type { CoreContext } from "../context.js";
import { type EventRow, eventMessage } from "./messages.js";
import { EVENT_TYPES } from "./types.js";

type Listed = Reply<typeof ListEventsResponseSchema>;

export function listEvents(app: CoreContext, call: Call, request: ListEventsRequest): Promise<Listed> {
  return app.db.transaction(call, (tx) => pageOfEvents(tx, call.tenantId, request));
}

/** Returns a page of events, newest first. An empty `tenantId` lists the whole install. */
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
  return { events: rows.map(eventMessage), names: await namesIn(tx, rows), nextPageToken };
}

/** Refuses an unknown event type, since a misspelt one would match nothing and its watcher would wait for ever. */
export function requireKnownTypes(field: string, types: string[]): void {
  const index = types.findIndex((type) => !Object.hasOwn(EVENT_TYPES, type));
  if (index >= 0) throw invalidField(`${field}[${index}]`, "is not an event type, such as member.removed");
}

/** Returns `and ...` conditions on an event's workspace and type. An empty workspace or list matches every event. */
export function matching(tenantId: string, types: string[]): Sql {
  return sql`${tenantId ? sql`and tenant_id = ${tenantId}` : empty} ${types.length > 0 ? sql`and type = any(${types})` : empty}`;
}

// Names are looked up only for fields in which Tenantry itself wrote an id. An id that a user typed, say as a name,
// must not fetch a stranger's name.
const NAMED_TARGETS = ["account", "tenant", "group", "api_key", "invitation", "sso_connection", "scim_token"];
const ID_KEY = /^(account|group|owner|creator|inviter)_ids?$/;

/** One page of events can mention a million members in its grants. Ids past this limit get no name. */
const MOST_NAMES = 3000;

function idsIn(values: JsonValue): JsonValue[] {
  return Object.entries(values ?? {}).flatMap(([key, value]) => {
    if (key === "grants" && Array.isArray(value)) return value.flatMap(idsIn);
    return ID_KEY.test(key) ? value : [];
  });
}

/** Returns the current names of the accounts, workspaces and other things that the events mention, by id. */
async function namesIn(tx: Transaction, events: EventRow[]): Promise<Record<string, string>> {
  const referred = new Set([
    ...events.flatMap((event) => [
      event.actor_id,
      event.tenant_id,
      NAMED_TARGETS.includes(event.target_type) && !event.type.startsWith("resource.") && event.target_id,
    ]),
    ...events.flatMap(({ before, after }) => [...idsIn(before), ...idsIn(after)]),
  ]);
  const ids = [...referred].filter((id) => typeof id === "string" && isUuid(id)).slice(0, MOST_NAMES);
  if (ids.length === 0) return {};
  const rows = await tx.query<{ id: string; name: string }>(sql`
    select id, name collate "default" from accounts where id = any(${ids}) and name <> ''
    union all select id, name from tenants where id = any(${ids})
    union all select id, name from groups where id = any(${ids})
    union all select id, name from api_keys where id = any(${ids})
    union all select id, name from sso_connections where id = any(${ids})
    union all select id, name from scim_tokens where id = any(${ids}) and name <> ''
    union all select id, email from invitations where id = any(${ids}) and email <> ''`);
  return Object.fromEntries(rows.map(({ id, name }) => [id, name]));
}
