import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { reachOf } from "../../policy/decide.js";
import type { Visibility } from "../../policy/model/definition.js";
import { cannotPassOn } from "../../policy/passing-on.js";
import { OWNER } from "../../policy/roles.js";
import { accountsUnder } from "../../workspaces/groups/closure.js";
import type { ResourceRow } from "../entities.js";
import type { LockedResource } from "./access.js";
import { deleteGrants, type GrantRow } from "./grants.js";

// The rules that GrantAccess and ShareResource have in common.

/** Refuses to pass on a level, until `end`, unless the caller holds it on the resource. See `cannotPassOn`. */
export function requireWithinSharer(
  { resource, type, facts }: LockedResource,
  level: string | null,
  end: Date | null,
  ceilingAside = false,
): void {
  const lacked = facts && cannotPassOn(facts, { type, id: resource.id, level, end }, ceilingAside);
  if (!lacked) return;
  throw failure(
    "GRANT_TOO_HIGH",
    `This would pass on ${lacked.name}, which the caller lacks here or holds for less long. ` +
      "Choose a narrower level, or an earlier expiry.",
  );
}

/**
 * Refuses new grants to the caller, or to a group that holds nobody else. Such a grant would outlive the group or the
 * role through which the caller reaches the resource now. The owner and services are exempt.
 */
export async function refuseSelfGrant(tx: Transaction, { facts }: LockedResource, grants: GrantRow[]): Promise<void> {
  if (!facts?.account || facts.role === OWNER) return;
  const self = facts.account.id;
  const groupIds = grants.flatMap(({ group_id }) => group_id ?? []);
  const inside = sql`select from (${accountsUnder(sql`array[granted.id]`)}) people`;
  const ownGroups = sql`select from unnest(${groupIds}::uuid[]) granted(id)
    where exists (${inside} where account_id = ${self}) and not exists (${inside} where account_id <> ${self}) limit 1`;
  const toSelf = grants.some(({ account_id }) => account_id === self);
  if (toSelf || (groupIds.length > 0 && (await tx.query(ownGroups)).length > 0)) {
    throw failure("SELF_OPERATION", "Only the owner grants to themselves, or to a group that holds nobody else.");
  }
}

/** Whether a caller who may not grant to themselves keeps their access here anyway, as its creator or by their roles. */
export function needsNoGrant({ resource, type, facts }: LockedResource): boolean {
  if (!facts || facts.role === OWNER) return false;
  const reaches = [...type.permissions.values()].map((permission) => reachOf(permission, facts));
  return resource.creatorId === facts.account?.id || reaches.every((reach) => !reach || reach === "all");
}

/**
 * Returns whether the resource inherits from its parent once it is shared with this visibility. A private resource
 * starts to inherit only if the request asks for that.
 */
export function inheritAfterSharing(resource: ResourceRow, visibility: Visibility, asked?: boolean): boolean {
  const opens = resource.visibility === "only_me" && visibility !== "only_me";
  return asked ?? (opens && resource.parentId ? false : resource.inherit);
}

/**
 * Deletes and returns the grants that lay dormant on a private resource, except those of the `kept` members. So
 * sharing it gives access only to those whom the call names.
 */
export function dropDormantGrants(tx: Transaction, resource: ResourceRow, kept: string[]): Promise<GrantRow[]> {
  return deleteGrants(tx, resource, sql`grantee_id <> all(${kept})`);
}
