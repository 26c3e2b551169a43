import { isDeepStrictEqual } from "node:util";
import sql from "sql-template-tag";
import type { CoreContext } from "../../core/context.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { revokeOrphanedInvitations } from "../invitations/revocation.js";
import { findAssignableRole } from "../members/rules.js";
import type { TenantRow } from "../tenants/entities.js";
import { GROUP_LIMITS, groupsUnder, recomputeAncestors } from "./closure.js";
import { GroupEntity, type GroupRow } from "./entities.js";

// Before calling a function here that writes, lock the workspace, check the caller's right, and check that the roles exist.

export async function findGroup(tx: Transaction, tenantId: string, id: string): Promise<GroupRow> {
  const group = await tx.em.findOne(GroupEntity, { tenantId, id });
  if (!group) throw failure("GROUP_NOT_FOUND", "The workspace has no such group. ListGroups lists them.");
  return group;
}

export async function groupsAmong(tx: Transaction, tenantId: string, ids: string[]): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const rows = await tx.query<{ id: string }>(
    sql`select id from groups where tenant_id = ${tenantId} and id = any(${ids})`,
  );
  return new Set(rows.map(({ id }) => id));
}

export function notAGroup(field: string): Error {
  return invalidField(field, "is not a group of the workspace", "GROUP_NOT_FOUND");
}

/** Finds the id of the group that has this name, ignoring case. */
export async function groupIdByName(tx: Transaction, tenantId: string, name: string): Promise<string | undefined> {
  const [group] = await tx.query<{ id: string }>(
    sql`select id from groups where tenant_id = ${tenantId} and lower(name) = lower(${name})`,
  );
  return group?.id;
}

async function requireFreeName(tx: Transaction, tenantId: string, name: string, ownId?: string): Promise<void> {
  const holderId = await groupIdByName(tx, tenantId, name);
  if (holderId && holderId !== ownId) throw failure("GROUP_EXISTS", "The workspace has a group of this name already.");
}

export async function insertGroup(tx: Transaction, tenantId: string, name: string, roles: string[]): Promise<GroupRow> {
  await requireFreeName(tx, tenantId, name);
  if ((await tx.em.count(GroupEntity, { tenantId })) >= GROUP_LIMITS.groups) {
    throw failure("LIMIT_REACHED", `A workspace has at most ${GROUP_LIMITS.groups} groups. Delete one first.`);
  }
  const group = tx.em.create(GroupEntity, { tenantId, name, roles });
  await recomputeAncestors(tx, [group.id]);
  recordEvent(tx, { type: "group.created", tenantId, target: ["group", group.id], after: { name, roles } });
  return group;
}

export async function changeGroup(
  app: CoreContext,
  tx: Transaction,
  tenant: TenantRow,
  group: GroupRow,
  { name = group.name, roles = group.roles }: { name?: string | undefined; roles?: string[] | undefined },
): Promise<void> {
  const renamed = name !== group.name;
  const reassigned = !isDeepStrictEqual(roles, group.roles);
  if (!renamed && !reassigned) return;
  if (renamed) await requireFreeName(tx, tenant.id, name, group.id);
  recordEvent(tx, {
    type: "group.updated",
    tenantId: tenant.id,
    target: ["group", group.id],
    before: { ...(renamed && { name: group.name }), ...(reassigned && { roles: group.roles }) },
    after: { ...(renamed && { name }), ...(reassigned && { roles }) },
  });
  await tx.em.persist(Object.assign(group, { name, roles })).flush();
  if (reassigned) await revokeOrphanedInvitations(app, tx, tenant);
}

/** Deletes a group and its grants. The groups nested in it no longer belong to the groups above it. */
export async function removeGroup(
  app: CoreContext,
  tx: Transaction,
  tenant: TenantRow,
  group: GroupRow,
): Promise<void> {
  const { id, name, roles } = group;
  const nested = (await groupsUnder(tx, [id])).filter((other) => other !== id);
  await tx.em.remove(group).flush();
  await recomputeAncestors(tx, nested);
  recordEvent(tx, { type: "group.deleted", tenantId: tenant.id, target: ["group", id], before: { name, roles } });
  await revokeOrphanedInvitations(app, tx, tenant);
}

/** Checks that a group may hold these roles, and returns their keys as they are stored: sorted, and each once. */
export async function assignableRoles(
  tx: Transaction,
  tenantId: string,
  field: string,
  keys: string[],
): Promise<string[]> {
  for (const [index, key] of keys.entries()) await findAssignableRole(tx, tenantId, key, `${field}[${index}]`);
  return [...new Set(keys)].sort();
}
