import sql from "sql-template-tag";
import { isUuid } from "../../core/calls/formats.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { GROUP_LIMITS } from "../../workspaces/groups/closure.js";
import { addToGroup, newcomersTo, presentIn, removeFromGroup } from "../../workspaces/groups/contents.js";
import type { GroupRow } from "../../workspaces/groups/entities.js";
import { type Change, requireMayGiveAccess } from "./directory.js";
import { itemsOf } from "./document.js";
import { invalidValue } from "./errors.js";

// A directory sees, and changes, only those of a group's members that it lists. Others were put there by hand.

// Members are changed in batches of this size, so that no event is larger than those of AddGroupMembers.
const BATCH = 1000;

/** The ids in a value of `members`. */
export function memberIdsIn(members: unknown): string[] {
  return itemsOf(members, "members").map(({ value }) => {
    if (typeof value !== "string") throw invalidValue("Each of members needs a value: the id of a user.");
    return value.toLowerCase();
  });
}

export function membersOf(tx: Transaction, group: GroupRow): Promise<{ value: string; display: string }[]> {
  return tx.query(sql`select u.id as value, u.profile ->> 'userName' as display from (
      select u.* from group_members m, lateral (
        select id, profile from directory_users where account_id = m.account_id and tenant_id = m.tenant_id offset 0
      ) u where m.group_id = ${group.id}
      union all
      select u.id, u.profile from awaited_group_members m join directory_users u on u.id = m.user_id where m.group_id = ${group.id}
    ) u order by u.id`);
}

/** Sorts users into the accounts of those who are members, and the ids of those who are not yet. */
async function lookUp({ tx, tenantId }: Change, ids: string[]): Promise<{ accountIds: string[]; awaited: string[] }> {
  const rows = await tx.query<{ id: string; account_id: string | null }>(sql`
    select u.id, u.account_id from unnest(${ids.filter(isUuid)}::uuid[]) asked(id), lateral (
      select id, tenant_id, account_id from directory_users where id = asked.id offset 0
    ) u where u.tenant_id = ${tenantId}`);
  return {
    accountIds: rows.flatMap((row) => row.account_id ?? []),
    awaited: rows.flatMap((row) => (row.account_id ? [] : row.id)),
  };
}

function batchesOf(ids: string[]): string[][] {
  const distinct = [...new Set(ids)];
  return Array.from({ length: Math.ceil(distinct.length / BATCH) }, (_, index) =>
    distinct.slice(index * BATCH, (index + 1) * BATCH),
  );
}

/** An id that is no user's is refused, unless `skipUnknown` is set. */
export async function addMembers(change: Change, group: GroupRow, ids: string[], skipUnknown = false): Promise<void> {
  const { tx } = change;
  for (const batch of batchesOf(ids)) {
    const { accountIds, awaited } = await lookUp(change, batch);
    if (!skipUnknown && accountIds.length + awaited.length < batch.length) {
      throw invalidValue(
        "One of members is not the id of a user in this workspace. Groups cannot be nested over SCIM.",
      );
    }
    const newcomers = await newcomersTo(tx, group, { accountIds, groupIds: [] });
    if (newcomers.accountIds.length + awaited.length > 0) requireMayGiveAccess(change);
    await addToGroup(tx, group, newcomers);
    if (awaited.length === 0) continue;
    await tx.query(
      sql`insert into awaited_group_members select ${group.id}, unnest(${awaited}::uuid[]) on conflict do nothing`,
    );
    const past = await tx.query(sql`select from unnest(${awaited}::uuid[]) id
      where exists (select from awaited_group_members where user_id = id offset ${GROUP_LIMITS.ofOneMember}) limit 1`);
    if (past.length > 0) throw failure("LIMIT_REACHED", `A user is in at most ${GROUP_LIMITS.ofOneMember} groups.`);
  }
}

/** An id that is not in the group is passed over, so that a retry succeeds. */
export async function removeMembers(change: Change, group: GroupRow, ids: string[]): Promise<void> {
  const { app, tx, tenant } = change;
  for (const batch of batchesOf(ids)) {
    const { accountIds, awaited } = await lookUp(change, batch);
    await removeFromGroup(app, tx, tenant, group, await presentIn(tx, group, { accountIds, groupIds: [] }));
    await tx.query(sql`delete from awaited_group_members where group_id = ${group.id} and user_id = any(${awaited})`);
  }
}
