import sql, { empty } from "sql-template-tag";
import { NIL } from "uuid";
import { z } from "zod";
import type { GroupSchema } from "../../../gen/tenantry/v1/tenant_pb.js";
import type {
  ListGroupMembersRequest,
  ListGroupMembersResponseSchema,
  ListGroupsRequest,
  ListGroupsResponseSchema,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Reply } from "../../platform/reply.js";
import { nameContains } from "../../platform/text/search.js";
import type { WorkspacesContext } from "../context.js";
import { MembershipEntity } from "../members/entities.js";
import { memberMessages } from "../members/list-members.js";
import { shownTo } from "../members/messages.js";
import { requireTenantForService } from "../tenants/lock-tenant.js";
import { GroupEntity, type GroupRow } from "./entities.js";
import { findGroup } from "./store.js";

export function listGroups(
  app: WorkspacesContext,
  call: Call,
  request: ListGroupsRequest,
): Promise<Reply<typeof ListGroupsResponseSchema>> {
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
}

export function listGroupMembers(
  app: WorkspacesContext,
  call: Call,
  request: ListGroupMembersRequest,
): Promise<Reply<typeof ListGroupMembersResponseSchema>> {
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
}

export function groupMessage({ id, tenantId, name, roles, createdAt, updatedAt }: GroupRow): Reply<typeof GroupSchema> {
  return { id, tenantId, name, roles, createdAt: timestampOf(createdAt), updatedAt: timestampOf(updatedAt) };
}
