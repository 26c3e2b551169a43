import sql, { empty } from "sql-template-tag";
import { NIL } from "uuid";
import { z } from "zod";
import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived } from "../../core/calls/guard.js";
import type { Handlers } from "../../core/calls/handler.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { nameContains } from "../../platform/text/search.js";
import type { WorkspacesContext } from "../context.js";
import { MembershipEntity } from "../members/entities.js";
import { memberMessages } from "../members/list-members.js";
import { shownTo } from "../members/messages.js";
import { asMember, lockTenant, requireTenantForService } from "../tenants/lock-tenant.js";
import { addToGroup, newcomersTo, presentIn, removeFromGroup } from "./contents.js";
import { GroupEntity, groupMessage } from "./entities.js";
import { type GroupManager, requireHoldsGrants, requireMayPassRoles, requireNotSelf, rolesThrough } from "./rules.js";
import { assignableRoles, changeGroup, findGroup, insertGroup, removeGroup } from "./store.js";

export const groupHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  createGroup(app, call, request) {
    return asManager(app, call, async (tx, manager) => {
      const roles = await assignableRoles(tx, manager.tenant.id, "roles", request.roles);
      await requireMayPassRoles(tx, manager, roles, { accountIds: [], groupIds: [] });
      return { group: groupMessage(await insertGroup(tx, manager.tenant.id, request.name, roles)) };
    });
  },

  updateGroup(app, call, request) {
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
  },

  deleteGroup(app, call, { groupId }) {
    return asManager(app, call, async (tx, manager) => {
      const group = await findGroup(tx, manager.tenant.id, groupId);
      await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), { accountIds: [], groupIds: [groupId] });
      await removeGroup(app, tx, manager.tenant, group);
      return {};
    });
  },

  addGroupMembers(app, call, request) {
    return asManager(app, call, async (tx, manager) => {
      const group = await findGroup(tx, manager.tenant.id, request.groupId);
      const added = await newcomersTo(tx, group, request);
      await requireNotSelf(tx, manager, added);
      await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), added);
      if (added.accountIds.length + added.groupIds.length > 0) await requireHoldsGrants(app, tx, manager, group);
      await addToGroup(tx, group, added);
      return {};
    });
  },

  removeGroupMembers(app, call, request) {
    return asManager(app, call, async (tx, manager) => {
      const group = await findGroup(tx, manager.tenant.id, request.groupId);
      const removed = await presentIn(tx, group, request);
      await requireMayPassRoles(tx, manager, await rolesThrough(tx, group), removed);
      await removeFromGroup(app, tx, manager.tenant, group, removed);
      return {};
    });
  },

  listGroups(app, call, request) {
    const { accountId, query, groupIds } = request;
    const { tenantId } = call;
    const page = pageOf(request, keyPart.text);
    const ofAccount = sql`and id in (select group_id from group_members where account_id = ${accountId} and tenant_id = ${tenantId})`;
    return app.db.transaction(call, async (tx) => {
      await requireTenantForService(tx, call);
      const found = await tx.query(sql`select * from groups where tenant_id = ${tenantId}
        ${page.after === undefined ? empty : sql`and lower(name) > lower(${page.after})`} ${accountId ? ofAccount : empty}
        ${groupIds.length > 0 ? sql`and id = any(${groupIds})` : empty}
        and ${nameContains(query.trim())} order by lower(name) limit ${page.limit}`);
      const groups = found.map((row) => tx.em.map(GroupEntity, row));
      const { rows, nextPageToken } = page.finish(groups, ({ name }) => name);
      return { groups: rows.map(groupMessage), nextPageToken };
    });
  },

  listGroupMembers(app, call, request) {
    const { tenantId } = call;
    const page = pageOf(request, z.tuple([z.boolean(), keyPart.uuid]));
    const [pastGroups, after] = page.after ?? [false, NIL];
    return app.db.transaction(call, async (tx) => {
      const group = await findGroup(tx, tenantId, request.groupId);
      const found = await tx.query<{ is_member: boolean; id: string }>(sql`select * from (
        (select false as is_member, child_id as id from group_children
          where group_id = ${group.id} and not ${pastGroups} and child_id > ${after} order by id limit ${page.limit})
        union all
        (select true, account_id from group_members
          where group_id = ${group.id} and account_id > ${pastGroups ? after : NIL} order by account_id limit ${page.limit})
      ) inside order by is_member, id limit ${page.limit}`);
      const { rows, nextPageToken } = page.finish(found, (row) => [row.is_member, row.id]);
      const ids = (isMember: boolean): string[] => rows.flatMap((row) => (row.is_member === isMember ? row.id : []));
      const groups = await tx.em.find(GroupEntity, { id: ids(false) }, { orderBy: { id: "asc" } });
      const memberships = await tx.em.find(
        MembershipEntity,
        { tenantId, accountId: ids(true) },
        { orderBy: { accountId: "asc" } },
      );
      return {
        groups: groups.map(groupMessage),
        members: await memberMessages(tx, memberships, shownTo(call)),
        nextPageToken,
      };
    });
  },
};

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
