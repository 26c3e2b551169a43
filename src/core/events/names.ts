import type { JsonValue } from "@bufbuild/protobuf";
import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { isUuid } from "../calls/formats.js";
import type { EventRow } from "./messages.js";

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
export async function namesIn(tx: Transaction, events: EventRow[]): Promise<Record<string, string>> {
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
