import sql, { empty, type Sql } from "sql-template-tag";
import { invalidField } from "../rpc/failure.js";
import { EVENT_TYPES } from "./types.js";

/** A misspelt type would match nothing, and a watcher would wait for ever. */
export function requireKnownTypes(field: string, types: string[]): void {
  const index = types.findIndex((type) => !Object.hasOwn(EVENT_TYPES, type));
  if (index >= 0) throw invalidField(`${field}[${index}]`, "is not an event type, such as member.removed");
}

/** Conditions that continue a `where`. An empty workspace or list matches every event. */
export function matching(tenantId: string, types: string[]): Sql {
  return sql`${tenantId ? sql`and tenant_id = ${tenantId}` : empty} ${types.length > 0 ? sql`and type = any(${types})` : empty}`;
}
