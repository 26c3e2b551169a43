import sql from "sql-template-tag";
import type { DeleteResourceRequest } from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { allows, reachOf } from "../../policy/decide.js";
import type { Facts, ResourceName } from "../../policy/facts.js";
import { readManyFacts } from "../../policy/facts-query.js";
import { guardOf } from "../../policy/permissions.js";
import type { AccessContext } from "../context.js";
import { ResourceEntity } from "../entities.js";
import { changeResource, type LockedResource } from "./access.js";
import { creatorIdOf } from "./messages.js";
import { descendantsOf } from "./tree.js";

const MAX_CHECKED_DESCENDANTS = 10_000;

/** Grants and API keys' listings go with the row, so a later resource of the same id inherits neither. */
export function deleteResource(app: AccessContext, call: Call, request: DeleteResourceRequest): Promise<object> {
  const { recursive } = request;
  const change = { action: "delete", ...(recursive && { reshapes: () => true }) } as const;
  return changeResource(app, call, request, change, async (tx, locked) => {
    const { resource, model, facts } = locked;
    const { tenantId, type, id, visibility } = resource;
    let descendants = 0;
    if (model.typesUnder(locked.type).length > 0) {
      if (recursive && facts) await requireMayDeleteAll(app, tx, locked, facts);
      if (recursive) descendants = await deleteDescendants(tx, locked);
      else if (await tx.em.findOne(ResourceEntity, { tenantId, parentType: type, parentId: id })) {
        throw failure("RESOURCE_HAS_CHILDREN", "Other resources lie in this one. Move them, or set recursive.");
      }
    }
    await tx.em.remove(resource).flush();
    recordEvent(tx, {
      type: "resource.deleted",
      tenantId,
      target: [type, id],
      before: { creator_id: creatorIdOf(resource), visibility, ...(descendants > 0 && { descendants }) },
    });
    return {};
  });
}

/** A folder's creator must not destroy what others keep private in it. */
async function requireMayDeleteAll(
  app: AccessContext,
  tx: Transaction,
  { resource, model, type }: LockedResource,
  own: Facts,
): Promise<void> {
  const doubtful = model.typesUnder(type).filter((under) => reachOf(guardOf(under, "delete"), own) !== "all");
  if (doubtful.length === 0) return;
  const names = await tx.query<ResourceName>(sql`select type, id from (${descendantsOf(resource)}) down
    where type = any(${doubtful.map(({ name }) => name)}) limit ${MAX_CHECKED_DESCENDANTS + 1}`);
  if (names.length > MAX_CHECKED_DESCENDANTS) {
    throw failure(
      "LIMIT_REACHED",
      `A member deletes at most ${MAX_CHECKED_DESCENDANTS} resources at once. Start lower.`,
    );
  }
  const queries = names.map((name) => ({ accountId: own.account?.id, tenantId: resource.tenantId, resource: name }));
  for (const [index, facts] of (await readManyFacts(app.settings, tx, queries)).entries()) {
    if (allows(guardOf(model.type("type", names[index]?.type ?? ""), "delete"), facts)) continue;
    throw failure("PERMISSION_MISSING", "Something lies in this resource that the caller may not delete.");
  }
}

async function deleteDescendants(tx: Transaction, { resource }: LockedResource): Promise<number> {
  const [deleted] = await tx.query<{ count: number }>(sql`with gone as (
    delete from resources where ctid = any(array(
      select r.ctid from (${descendantsOf(resource)}) down, lateral (
        select ctid from resources where tenant_id = ${resource.tenantId} and type = down.type and id = down.id offset 0) r
    )) returning 1) select count(*)::integer as count from gone`);
  return deleted?.count ?? 0;
}
