import sql, { raw } from "sql-template-tag";
import type { CoreContext } from "../../core/context.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { revokeOrphanedInvitations } from "../invitations/revocation.js";
import { membersAmong, notAMember } from "../members/rules.js";
import type { TenantRow } from "../tenants/entities.js";
import { GROUP_LIMITS, groupsUnder, recomputeAncestors } from "./closure.js";
import type { GroupRow } from "./entities.js";
import { groupsAmong, notAGroup } from "./store.js";

// Before calling a function here that writes, lock the workspace and check the caller's right.

/** Members and groups that are, or are to be, directly in a group. */
export interface Contents {
  accountIds: string[];
  groupIds: string[];
}

const TABLES = {
  accountIds: { table: raw("group_members"), column: raw("account_id") },
  groupIds: { table: raw("group_children"), column: raw("child_id") },
};

async function splitBy(tx: Transaction, group: GroupRow, asked: Contents, inside: boolean): Promise<Contents> {
  async function pick(kind: keyof Contents): Promise<string[]> {
    if (asked[kind].length === 0) return [];
    const { table, column } = TABLES[kind];
    const rows = await tx.query<{ id: string }>(sql`select distinct id from unnest(${asked[kind]}::uuid[]) id
      where exists (select from ${table} where group_id = ${group.id} and ${column} = id offset 0) = ${inside} order by id`);
    return rows.map(({ id }) => id);
  }
  return { accountIds: await pick("accountIds"), groupIds: await pick("groupIds") };
}

/**
 * Returns the members and groups of `asked` that are not yet in the group. Refuses an account or group from outside the
 * workspace, and a group whose addition would make a cycle.
 */
export async function newcomersTo(tx: Transaction, group: GroupRow, asked: Contents): Promise<Contents> {
  const members = await membersAmong(tx, group.tenantId, asked.accountIds);
  const stranger = asked.accountIds.findIndex((id) => !members.has(id));
  if (stranger >= 0) throw notAMember(`account_ids[${stranger}]`);
  const groups = await groupsAmong(tx, group.tenantId, asked.groupIds);
  const unknown = asked.groupIds.findIndex((id) => !groups.has(id));
  if (unknown >= 0) throw notAGroup(`group_ids[${unknown}]`);
  const [above] = await tx.query<{ id: string }>(sql`select ancestor_id as id from group_ancestors
    where group_id = ${group.id} and ancestor_id = any(${asked.groupIds}) limit 1`);
  if (above)
    throw invalidField(`group_ids[${asked.groupIds.indexOf(above.id)}]`, "is this group, or holds it", "CYCLE_FOUND");
  return await splitBy(tx, group, asked, false);
}

/** Returns the members and groups of `asked` that are directly in the group. */
export function presentIn(tx: Transaction, group: GroupRow, asked: Contents): Promise<Contents> {
  return splitBy(tx, group, asked, true);
}

/** Puts members and groups in a group. `added` must come from `newcomersTo`, which validates it. */
export async function addToGroup(tx: Transaction, group: GroupRow, added: Contents): Promise<void> {
  const { accountIds, groupIds } = added;
  if (accountIds.length + groupIds.length === 0) return;
  const full = await tx.query(sql`select from unnest(${accountIds}::uuid[]) id where exists (select from group_members
    where account_id = id and tenant_id = ${group.tenantId} offset ${GROUP_LIMITS.ofOneMember - 1}) limit 1`);
  if (full.length > 0)
    throw failure("LIMIT_REACHED", `A member is directly in at most ${GROUP_LIMITS.ofOneMember} groups.`);
  for (const kind of ["accountIds", "groupIds"] as const) {
    if (added[kind].length === 0) continue;
    await tx.query(sql`insert into ${TABLES[kind].table} (tenant_id, group_id, ${TABLES[kind].column}, created_at)
      select ${group.tenantId}, ${group.id}, unnest(${added[kind]}::uuid[]), ${tx.now}`);
  }
  await recomputeAncestors(tx, await groupsUnder(tx, groupIds));
  const after = { account_ids: accountIds, group_ids: groupIds };
  recordEvent(tx, { type: "group.members_added", tenantId: group.tenantId, target: ["group", group.id], after });
}

/** Takes members and groups out of a group. `removed` must come from `presentIn`. */
export async function removeFromGroup(
  app: CoreContext,
  tx: Transaction,
  tenant: TenantRow,
  group: GroupRow,
  removed: Contents,
): Promise<void> {
  const { accountIds, groupIds } = removed;
  if (accountIds.length + groupIds.length === 0) return;
  for (const kind of ["accountIds", "groupIds"] as const) {
    const { table, column } = TABLES[kind];
    await tx.query(sql`delete from ${table} where group_id = ${group.id} and ${column} = any(${removed[kind]})`);
  }
  await recomputeAncestors(tx, await groupsUnder(tx, groupIds));
  const before = { account_ids: accountIds, group_ids: groupIds };
  recordEvent(tx, { type: "group.members_removed", tenantId: tenant.id, target: ["group", group.id], before });
  await revokeOrphanedInvitations(app, tx, tenant);
}
