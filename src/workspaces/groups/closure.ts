import sql, { type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";

/** `ancestors` and `ofOneMember` bound the work of a check and the size of the table `group_ancestors`. */
export const GROUP_LIMITS = { groups: 10_000, depth: 8, ancestors: 100, ofOneMember: 1000 };

/** The ids of these groups and of all groups nested in them, at any depth. */
export async function groupsUnder(tx: Transaction, ids: string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const rows = await tx.query<{ id: string }>(
    sql`select distinct group_id as id from group_ancestors where ancestor_id = any(${ids})`,
  );
  return rows.map(({ id }) => id);
}

/** The accounts in any of these groups, at any depth. */
export function accountsUnder(ids: string[] | Sql): Sql {
  return sql`select inside.account_id from group_ancestors down join group_members inside on inside.group_id = down.group_id
    where down.ancestor_id = any(${ids})`;
}

/** Rebuilds these groups' rows of `group_ancestors` from `group_children`. Throws if a nesting limit is exceeded. */
export async function recomputeAncestors(tx: Transaction, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  await tx.query(sql`delete from group_ancestors where group_id = any(${ids})`);
  const [most] = await tx.query<{ depth: number; ancestors: number }>(sql`
    with recursive up as (
      select id as group_id, id as ancestor_id, 1 as depth from unnest(${ids}::uuid[]) id
      union
      select up.group_id, link.group_id, up.depth + 1 from up,
        lateral (select group_id from group_children where child_id = up.ancestor_id offset 0) link
      where up.depth <= ${GROUP_LIMITS.depth}
    ), written as (
      insert into group_ancestors select distinct group_id, ancestor_id from up returning group_id
    ) select (select max(depth) from up) as depth,
      (select count(*)::integer - 1 from written group by group_id order by 1 desc limit 1) as ancestors`);
  if (most && most.depth > GROUP_LIMITS.depth) {
    throw failure("LIMIT_REACHED", `Groups nest at most ${GROUP_LIMITS.depth} deep.`);
  }
  if (most && most.ancestors > GROUP_LIMITS.ancestors) {
    throw failure("LIMIT_REACHED", `A group is in at most ${GROUP_LIMITS.ancestors} others, at any depth.`);
  }
}
