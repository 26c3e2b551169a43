import { answer, type Decision } from "../../access/checks/check-permission.js";
import type { Call } from "../../core/calls/call.js";
import { isUuid } from "../../core/calls/formats.js";
import { invalidField } from "../../platform/failure.js";
import type { Facts, FactsQuery } from "../../policy/facts.js";
import type { Named } from "./read-request.js";

/** A request under one workspace's base URL. */
export interface Asking {
  call: Call;
  tenantId: string;
  /** Reads the facts, and throws unless the caller's service key is accepted. Every answer must call this first. */
  load(queries: FactsQuery[]): Promise<Facts[]>;
}

function queryOf(tenantId: string, named: Named | undefined, byAccountId: boolean): FactsQuery {
  if (!named) return {};
  const { userId, type, resourceId } = named;
  return {
    accountId: byAccountId ? userId.toLowerCase() : undefined,
    externalId: byAccountId ? undefined : userId,
    tenantId,
    resource: resourceId ? { type, id: resourceId } : undefined,
  };
}

/**
 * Returns the facts for each item of `all`, in order. A user's id is tried as an account id, and then as an external
 * id, which may be a UUID too.
 */
export async function factsFor({ tenantId, load }: Asking, all: (Named | undefined)[]): Promise<Facts[]> {
  const queries = all.map((named) => queryOf(tenantId, named, isUuid(named?.userId ?? "")));
  const facts = await load(queries);
  const missed = (place: number): boolean => queries[place]?.accountId !== undefined && !facts[place]?.account;
  if (!facts.some((_, place) => missed(place))) return facts;
  // All the facts are read again, not only the missed ones, so that the whole answer rests on one snapshot.
  return await load(queries.map((query, place) => (missed(place) ? queryOf(tenantId, all[place], false) : query)));
}

/**
 * Returns the decision that CheckPermission would give, or undefined if the model has no such permission. Throws if the
 * resource id does not fit the permission.
 */
export function check(
  tenantId: string,
  { permission: name, resourceId }: Named,
  facts: Facts,
  explain = false,
): Decision | undefined {
  const permission = facts.model.permissions.get(name);
  if (!permission) return undefined;
  if (permission.type) {
    if (permission.needsResource && !resourceId)
      throw invalidField("resource.id", `must name one ${permission.type.name}`);
    return answer({ tenantId, permission: name, resourceId, explain }, facts);
  }
  if (resourceId && resourceId !== tenantId) {
    throw invalidField("resource.id", `must be the workspace's id, since ${name} is about the workspace itself`);
  }
  return answer({ tenantId, permission: name, resourceId: "", explain }, { ...facts, resource: undefined });
}
