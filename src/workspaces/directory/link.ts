import sql, { type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { addToGroup, newcomersTo } from "../groups/contents.js";
import { findGroup } from "../groups/store.js";
import { deactivateMember } from "../members/deactivation.js";
import type { MembershipRow } from "../members/entities.js";
import { hadOtherExternalId, historyOf, namesOf, rememberEntry } from "../members/history.js";
import { DirectoryUserEntity, type DirectoryUserRow } from "./entities.js";

/** Whether the SCIM token `k` may give access: the person who answers for it is still an active member. */
export const TOKEN_CONFIRMED: Sql = sql`exists (select from memberships m join accounts a on a.id = m.account_id
  where m.tenant_id = k.tenant_id and m.account_id = k.maker_id and not m.deactivated and a.status = 'active')`;

interface WorkingToken {
  defaultRole: string;
  confirmed: boolean;
}

/** The workspace's SCIM tokens, newest first. None works while its plan has no SCIM. */
export function workingTokens(tx: Transaction, tenantId: string): Promise<WorkingToken[]> {
  return tx.query(sql`select k.default_role as "defaultRole", ${TOKEN_CONFIRMED} as confirmed
    from scim_tokens k join tenants t on t.id = k.tenant_id and t.scim_allowed
    where k.tenant_id = ${tenantId} order by k.id desc`);
}

/**
 * Keeps members listed when their memberships end. They may join again, and the directory must then still be able to
 * deactivate them. `members` selects `tenant_id, account_id`.
 */
export function unlinking(members: Sql): Sql {
  return sql`update directory_users set account_id = null where (tenant_id, account_id) in (${members})`;
}

/** The entry that has one of these names as its email, or else as its user name. Earlier names count first. */
export async function findEntryNamed(
  tx: Transaction,
  tenantId: string,
  names: string[],
): Promise<DirectoryUserRow | undefined> {
  const [found] = await tx.query<{ id: string }>(sql`
    select u.id from unnest(${names}::text[]) with ordinality asked(name, place), lateral (
      select id, 1 as kind from directory_users where email = asked.name and tenant_id = ${tenantId}
      union all select id, 2 from directory_users where user_name_key = asked.name and tenant_id = ${tenantId}
    ) u order by asked.place, u.kind limit 1`);
  return found && (await tx.em.findOneOrFail(DirectoryUserEntity, found.id));
}

/** Puts a new member under the directory if it lists their address, however they came to join. The workspace is locked. */
export async function linkIfListed(tx: Transaction, membership: MembershipRow): Promise<void> {
  const { tenantId, accountId } = membership;
  const [account] = await tx.query<{ email: string }>(sql`select email from accounts where id = ${accountId}`);
  const entry = account && (await findEntryNamed(tx, tenantId, [account.email]));
  if (!entry || entry.accountId || (await hadOtherExternalId(tx, entry, accountId))) return;
  await linkEntry(tx, entry, membership);
}

/**
 * Gives a member the groups and the state that their entry was holding for them. What a directory said counts only while
 * it could say it again: the groups need a confirmed token, and a deactivation needs any token.
 */
export async function linkEntry(tx: Transaction, entry: DirectoryUserRow, membership: MembershipRow): Promise<void> {
  const { tenantId, accountId } = membership;
  Object.assign(entry, { accountId, conflict: "" });
  const awaited = await tx.query<{ group_id: string }>(
    sql`delete from awaited_group_members where user_id = ${entry.id} returning group_id`,
  );
  if (entry.active && awaited.length === 0) return;
  const tokens = await workingTokens(tx, tenantId);
  if (tokens.length === 0) entry.active = true;
  for (const { group_id } of tokens.some(({ confirmed }) => confirmed) ? awaited : []) {
    const group = await findGroup(tx, tenantId, group_id);
    await addToGroup(tx, group, await newcomersTo(tx, group, { accountIds: [accountId], groupIds: [] }));
  }
  if (!entry.active) await deactivateMember(tx, membership);
}

/**
 * Erases what directories hold on a closed account. Most entries have gone with their memberships, but an owner's
 * membership stays, and someone who is only listed has none. The person cannot then join unlisted by signing on.
 */
export async function eraseDirectoryEntries(tx: Transaction, accountId: string, email: string): Promise<void> {
  const where = { $or: [{ accountId }, { email, accountId: null }] };
  for (const entry of await tx.em.find(DirectoryUserEntity, where, { refresh: true })) {
    // This entry is a successor's, who has been waiting for the address.
    if (!entry.accountId && (await hadOtherExternalId(tx, entry, accountId))) continue;
    const last = await historyOf(tx, entry.tenantId, { accountId, names: namesOf(entry) });
    const outcome = last?.outcome === "removed_while_listed" ? last.outcome : "removed";
    await rememberEntry(tx, entry, { outcome, role: last?.role ?? null });
    tx.em.remove(entry);
  }
}

/** A directory cannot deactivate the owner, so its entry keeps that refusal. This makes up for it once they are no longer. */
export async function deactivateIfRefused(tx: Transaction, membership: MembershipRow): Promise<void> {
  const { tenantId, accountId } = membership;
  const entry = await tx.em.findOne(DirectoryUserEntity, { accountId, tenantId, active: true, conflict: { $ne: "" } });
  if (!entry) return;
  Object.assign(entry, { active: false, conflict: "" });
  await deactivateMember(tx, membership);
}
