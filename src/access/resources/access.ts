import { LockMode } from "@mikro-orm/core";
import type { Call } from "../../core/calls/call.js";
import { authorize, requireAllowed, resourceNotFound, tenantArchived } from "../../core/calls/guard.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Facts } from "../../policy/facts.js";
import { currentModel } from "../../policy/model/current-model.js";
import type { Model } from "../../policy/model/model.js";
import { guardOf, type ResourceType } from "../../policy/permissions.js";
import { lockTenant } from "../../workspaces/tenants/lock-tenant.js";
import type { AccessContext } from "../context.js";
import { ResourceEntity, type ResourceRow } from "../entities.js";

export interface ResourceKey {
  tenantId: string;
  type: string;
  id: string;
}

/** A resource under its lock. */
export interface LockedResource {
  resource: ResourceRow;
  model: Model;
  type: ResourceType;
  /** The facts about the calling account and this resource. A service has no facts, and may do anything. */
  facts: Facts | undefined;
}

interface Change {
  action: "share" | "delete";
  /**
   * Returns whether the command may change which resources inherit from which. Such a command locks the workspace
   * exclusively.
   */
  reshapes?(resource: ResourceRow): boolean;
}

/** Names a resource within its workspace by one string, for use as a key. It is unique, since no type has a slash. */
export function nameOf({ type, id }: { type: string; id: string }): string {
  return `${type}/${id}`;
}

/** Resolves the resource that a request names, and holds an account to its permission on it. */
export async function authorizeResource(
  app: AccessContext,
  call: Call,
  { tenantId: namedTenantId, type, id }: ResourceKey,
  action: "view" | "share" | "delete",
): Promise<ResourceKey> {
  const { caller } = call;
  const subject = caller.type === "account" && { accountId: caller.id, sessionId: caller.credential.sessionId };
  const query = subject ? { ...subject, tenantId: namedTenantId || undefined, resource: { type, id } } : {};
  const facts = await app.facts.load(query, call.deadline);
  // The type is judged first, or its refusal would tell a stranger that the workspace exists.
  const guard = guardOf(facts.model.type("type", type), action);
  if (subject) requireAllowed(guard, facts);
  if (facts.tenant) call.tenantId = facts.tenant.id;
  else await authorize(app, call, namedTenantId);
  return { tenantId: call.tenantId, type, id };
}

/**
 * Runs a command on one locked resource. The workspace's lock keeps its members, its groups and the model as they are.
 * An account is checked again under both locks, so one that lost its right while the call waited gets nothing done.
 */
export async function changeResource<Result>(
  app: AccessContext,
  call: Call,
  request: ResourceKey,
  { action, reshapes }: Change,
  work: (tx: Transaction, locked: LockedResource) => Promise<Result>,
): Promise<Result> {
  const key = await authorizeResource(app, call, request, action);
  return await app.db.transaction(call, async (tx) => {
    const seen = reshapes && (await tx.em.findOne(ResourceEntity, key, { disableIdentityMap: true }));
    const alone = Boolean(seen && reshapes(seen));
    const tenant = await lockTenant(tx, key.tenantId, alone ? "change" : "share");
    const resource = await tx.em.findOne(ResourceEntity, key, { lockMode: LockMode.PESSIMISTIC_WRITE });
    // The resource changed before it was locked, so the stronger lock is needed after all. A deadlock here is retried.
    if (!alone && resource && reshapes?.(resource)) await lockTenant(tx, key.tenantId);
    const isAccount = call.caller.type === "account";
    const facts = isAccount ? await recheckCaller(app, tx, call, { tenantId: tenant.id, resource: key }) : undefined;
    const model = facts?.model ?? (await currentModel(tx));
    const type = model.type("type", key.type);
    if (facts) requireAllowed(guardOf(type, action), facts);
    // Deleting is allowed in an archived workspace. A service that purges its own data must be able to delete the
    // resources too, or restoring the workspace would bring back entries for data that is gone.
    if (tenant.status === "archive" && action !== "delete") throw tenantArchived();
    if (!resource) throw resourceNotFound();
    return await work(tx, { resource, model, type, facts });
  });
}
