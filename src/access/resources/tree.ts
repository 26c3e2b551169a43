import sql, { type Sql } from "sql-template-tag";
import type { ParentRef } from "../../../gen/tenantry/v1/permission_pb.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { invalidField } from "../../platform/failure.js";
import { inherits } from "../../policy/access-rule.js";
import type { ResourceName } from "../../policy/facts.js";
import { MODEL_LIMITS } from "../../policy/model/names.js";
import type { ResourceType } from "../../policy/permissions.js";
import type { ResourceRow } from "../entities.js";
import { nameOf, type ResourceKey } from "./access.js";

/** The parent that a request names, if any. Throws if the model does not allow that type as a parent. */
export function parentIn(ref: ParentRef | undefined, child: ResourceType): ResourceName | undefined {
  if (!ref?.type && !ref?.id) return undefined;
  if (child.parents.length === 0) throw invalidField("parent", `cannot be given, since ${child.name} has no parents`);
  if (!child.parents.includes(ref.type))
    throw invalidField("parent.type", `must be one of ${child.parents.join(", ")}`);
  if (!ref.id) throw invalidField("parent.id", "is required");
  return { type: ref.type, id: ref.id };
}

export function parentOf({ parentType, parentId }: ResourceRow): { type: string; id: string } | undefined {
  return parentType && parentId ? { type: parentType, id: parentId } : undefined;
}

/** Whether these changes would stop or start the resource's inheriting from its parent. */
export function flipsInheritance(resource: ResourceRow, changes: Partial<ResourceRow>): boolean {
  return Boolean(resource.parentId) && inherits(resource) !== inherits({ ...resource, ...changes });
}

/**
 * Maps the name of each of these resources that exists to its path: its own name and those of all its ancestors. It
 * also locks the named resources, so that they cannot be deleted before the commit.
 */
export async function pathsOf(
  tx: Transaction,
  tenantId: string,
  names: ResourceName[],
): Promise<Map<string, string[]>> {
  if (names.length === 0) return new Map();
  const rows = await tx.query<{ name: string; path: string[] }>(sql`
    with recursive up as (
      select r.type || '/' || r.id as name, r.* from jsonb_to_recordset(${JSON.stringify(names)}) as item(type text, id text),
        lateral (select type, id, parent_type, parent_id from resources
          where tenant_id = ${tenantId} and type = item.type and id = item.id limit 1 for key share) r
      union
      select up.name, r.* from up, lateral (select type, id, parent_type, parent_id from resources
        where tenant_id = ${tenantId} and type = up.parent_type and id = up.parent_id limit 1) r
    ) select name, array_agg(type || '/' || id) as path from up group by name`);
  return new Map(rows.map(({ name, path }) => [name, path]));
}

/** The descendants of a resource, as `type`, `id` and `depth`. Its children are at depth 1. */
export function descendantsOf({ tenantId, type, id }: ResourceKey): Sql {
  return sql`with recursive down as (
      select ${type}::text collate "C" as type, ${id}::text collate "C" as id, 0 as depth
      union all
      select child.type, child.id, down.depth + 1 from down, lateral (select type, id from resources
        where tenant_id = ${tenantId} and parent_type = down.type and parent_id = down.id offset 0) child
    ) select * from down where depth > 0`;
}

export function parentNotFound(): Error {
  return invalidField("parent", "is not registered in the workspace", "RESOURCE_NOT_FOUND");
}

export function tooDeep(): Error {
  return invalidField("parent", `would put a resource under more than ${MODEL_LIMITS.depth} others`, "LIMIT_REACHED");
}

/** Refuses a new parent that is not registered, is a descendant of the resource, or lies too deep. The workspace is locked for change. */
export async function requireRoomUnder(tx: Transaction, resource: ResourceKey, parent: ResourceName): Promise<void> {
  const path = (await pathsOf(tx, resource.tenantId, [parent])).get(nameOf(parent));
  if (!path) throw parentNotFound();
  if (path.includes(nameOf(resource))) throw invalidField("parent", "is this resource, or lies in it", "CYCLE_FOUND");
  const deeper = await tx.query(sql`select from (${descendantsOf(resource)}) down
    where depth > ${MODEL_LIMITS.depth - path.length} limit 1`);
  if (path.length > MODEL_LIMITS.depth || deeper.length > 0) throw tooDeep();
}
