import type {
  AddGroupMembersRequest,
  CreateGroupRequest,
  CreateGroupResponseSchema,
  DeleteGroupRequest,
  RemoveGroupMembersRequest,
  UpdateGroupRequest,
  UpdateGroupResponseSchema,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived } from "../../core/calls/guard.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { findAssignableRole } from "../members/rules.js";
import { asMember, lockTenant } from "../tenants/lock-tenant.js";
import { addToGroup, newcomersTo, presentIn, removeFromGroup } from "./contents.js";
import { groupMessage } from "./list-groups.js";
import { type GroupManager, requireHoldsGrants, requireMayPassRoles, requireNotSelf, rolesThrough } from "./rules.js";
import { changeGroup, findGroup, insertGroup, removeGroup } from "./store.js";

function asManager<Result>(
  app: WorkspacesContext,
  call: Call,
  work: (tx: Transaction, manager: GroupManager) => Promise<Result>,
): Promise<Result> {
  if (call.caller.type === "account") return asMember(app, call, work);
  return app.db.transaction(call, async (tx) => {
    const tenant = await lockTenant(tx, call.tenantId);
    refuseArchived(tenant);
    return await work(tx, { tenant, rank: undefined });
  });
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

export function createGroup(
  app: WorkspacesContext,
  call: Call,
  request: CreateGroupRequest,
): Promise<Reply<typeof CreateGroupResponseSchema>> {
  return asManager(app, call, async (tx, manager) => {
    const roles = await assignableRoles(tx, manager.tenant.id, "roles", request.roles);
    await requireMayPassRoles(tx, manager, roles, { accountIds: [], groupIds: [] });
    return { group: groupMessage(await insertGroup(tx, manager.tenant.id, request.name, roles)) };
  });
}

export function updateGroup(
  app: WorkspacesContext,
  call: Call,
  request: UpdateGroupRequest,
): Promise<Reply<typeof UpdateGroupResponseSchema>> {
  return asManager(app, call, async (tx, manager) => {
    const { tenant } = manager;
    const group = await findGroup(tx, tenant.id, request.groupId);
    const roles = request.roles
      ? await assignableRoles(tx, tenant.id, "roles.roles", request.roles.roles)
      : group.roles;
    const changed = [...roles, ...group.roles].filter((key) => roles.includes(key) !== group.roles.includes(key));
    await requireMayPassRoles(tx, manager, changed, { accountIds: [], groupIds: [group.id] });
    if (request.name !== undefined && request.name !== group.name) {
      // Directories and provisioning find a group by its name, so a new name can decide who is put in it.
      await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), { accountIds: [], groupIds: [] });
      await requireHoldsGrants(app, tx, manager, group);
    }
    await changeGroup(app, tx, tenant, group, { name: request.name, roles });
    return { group: groupMessage(group) };
  });
}

export function deleteGroup(app: WorkspacesContext, call: Call, { groupId }: DeleteGroupRequest): Promise<object> {
  return asManager(app, call, async (tx, manager) => {
    const group = await findGroup(tx, manager.tenant.id, groupId);
    await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), { accountIds: [], groupIds: [groupId] });
    await removeGroup(app, tx, manager.tenant, group);
    return {};
  });
}

export function addGroupMembers(app: WorkspacesContext, call: Call, request: AddGroupMembersRequest): Promise<object> {
  return asManager(app, call, async (tx, manager) => {
    const group = await findGroup(tx, manager.tenant.id, request.groupId);
    const added = await newcomersTo(tx, group, request);
    await requireNotSelf(tx, manager, added);
    await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), added);
    if (added.accountIds.length + added.groupIds.length > 0) await requireHoldsGrants(app, tx, manager, group);
    await addToGroup(tx, group, added);
    return {};
  });
}

export function removeGroupMembers(
  app: WorkspacesContext,
  call: Call,
  request: RemoveGroupMembersRequest,
): Promise<object> {
  return asManager(app, call, async (tx, manager) => {
    const group = await findGroup(tx, manager.tenant.id, request.groupId);
    const removed = await presentIn(tx, group, request);
    await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), removed);
    await removeFromGroup(app, tx, manager.tenant, group, removed);
    return {};
  });
}
