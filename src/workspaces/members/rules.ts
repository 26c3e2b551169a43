import sql, { type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { currentModel } from "../../policy/model/current-model.js";
import type { Model } from "../../policy/model/model.js";
import { customRole, OWNER, outranks, type Role } from "../../policy/roles.js";
import type { TenantRow } from "../tenants/entities.js";
import { CustomRoleEntity, MembershipEntity, type MembershipRow } from "./entities.js";

/** The roles of the acting member, as read under the workspace's lock. */
export interface Rank {
  accountId: string;
  model: Model;
  /** The member's own role, followed by the roles of their groups. */
  roles: Role[];
}

/** Finds roles of the model or of the workspace by their keys. Unknown keys are skipped. */
export async function findRoles(tx: Transaction, tenantId: string, keys: string[]): Promise<Role[]> {
  const { roles } = await currentModel(tx);
  const others = keys.filter((key) => !roles.has(key));
  const custom = others.length > 0 ? await tx.em.find(CustomRoleEntity, { tenantId, key: others }) : [];
  return [
    ...keys.flatMap((key) => roles.get(key) ?? []),
    ...custom.map(({ key, permissions }) => customRole(key, permissions)),
  ];
}

export async function findRole(tx: Transaction, tenantId: string, key: string, field = "role"): Promise<Role> {
  const [role] = await findRoles(tx, tenantId, [key]);
  if (!role) throw invalidField(field, "is not a role of this workspace; ListRoles lists them", "UNKNOWN_ROLE");
  return role;
}

/** Finds a role that may be assigned. The owner role is refused, because only a transfer of ownership assigns it. */
export async function findAssignableRole(
  tx: Transaction,
  tenantId: string,
  key: string,
  field = "role",
): Promise<Role> {
  const role = await findRole(tx, tenantId, key, field);
  if (role === OWNER)
    throw failure("OWNER_PROTECTED", "The owner role is never handed out. Transfer the workspace instead.");
  return role;
}

export async function findMember(tx: Transaction, tenantId: string, accountId: string): Promise<MembershipRow> {
  const membership = await tx.em.findOne(MembershipEntity, { tenantId, accountId }, { refresh: true });
  if (!membership) throw failure("MEMBER_NOT_FOUND", "That account is not a member of the workspace.");
  return membership;
}

export async function membersAmong(tx: Transaction, tenantId: string, accountIds: string[]): Promise<Set<string>> {
  if (accountIds.length === 0) return new Set();
  const rows = await tx.query<{ account_id: string }>(
    sql`select account_id from memberships where tenant_id = ${tenantId} and account_id = any(${accountIds})`,
  );
  return new Set(rows.map((row) => row.account_id));
}

export function notAMember(field: string): Error {
  return invalidField(field, "is not a member of the workspace", "MEMBER_NOT_FOUND");
}

export function requireNotOwner(membership: MembershipRow): void {
  if (membership.role === OWNER.key) {
    throw failure("OWNER_PROTECTED", "A workspace keeps its owner. Transfer it to another member first.");
  }
}

/**
 * Refuses an actor who does not outrank `target`, which is either a role being assigned or all the roles of one member.
 */
export function requireOutranks(actor: Rank, target: Role[]): void {
  if (outranks(actor.model, actor.roles, target)) return;
  const named = (roles: Role[]): string => [...new Set(roles.map(({ key }) => key))].join(" with ");
  throw failure(
    "ROLE_TOO_HIGH",
    `The role ${named(actor.roles)} manages only roles with fewer rights than its own, and ${named(target)} is not one.`,
  );
}

/** The keys of all the roles that the membership `m` holds, through groups too. */
export const HELD_ROLES: Sql = sql`m.role::text collate "default" || array(
  select distinct unnest(g.roles) from group_members own
    join group_ancestors up on up.group_id = own.group_id join groups g on g.id = up.ancestor_id
  where own.account_id = m.account_id and own.tenant_id = m.tenant_id and g.roles <> '{}' order by 1)`;

/**
 * Refuses an actor who does not outrank each of `people`, counting the roles that they hold through groups. The owner
 * is skipped, because no group changes what the owner may do.
 */
export async function requireOutranksMembers(
  tx: Transaction,
  tenantId: string,
  actor: Rank,
  people: Sql,
): Promise<void> {
  const holdings = await tx.query<{ keys: string[] }>(sql`select distinct ${HELD_ROLES} as keys
    from memberships m where m.tenant_id = ${tenantId} and m.account_id in (${people}) and m.role <> ${OWNER.key}`);
  const roles = await findRoles(tx, tenantId, [...new Set(holdings.flatMap(({ keys }) => keys))]);
  for (const { keys } of holdings) {
    const held = roles.filter(({ key }) => keys.includes(key));
    requireOutranks(actor, held);
  }
}

/** Finds a member whom the actor may remove or give another role, and refuses any other. */
export async function findManagedMember(
  tx: Transaction,
  tenantId: string,
  actor: Rank,
  accountId: string,
): Promise<MembershipRow> {
  if (accountId === actor.accountId) {
    throw failure("SELF_OPERATION", "Nobody changes their own role or removes themselves. To leave, call LeaveTenant.");
  }
  const membership = await findMember(tx, tenantId, accountId);
  requireNotOwner(membership);
  await requireOutranksMembers(tx, tenantId, actor, sql`select ${accountId}::uuid`);
  return membership;
}

/**
 * Counts members who are not deactivated, plus open invitations. The count stays true while the workspace is locked.
 */
export async function countSeats(tx: Transaction, tenantId: string): Promise<number> {
  const [row] = await tx.query<{ seats: number }>(sql`select (
    (select count(*) from memberships where tenant_id = ${tenantId} and not deactivated) +
    (select count(*) from invitations where tenant_id = ${tenantId} and status = 'open' and expires_at > ${new Date()})
  )::int as seats`);
  return row?.seats ?? 0;
}

export async function freeSeats(tx: Transaction, { id, memberLimit }: TenantRow): Promise<number> {
  return memberLimit ? memberLimit - (await countSeats(tx, id)) : Number.POSITIVE_INFINITY;
}

export function memberLimitReached({ memberLimit }: TenantRow): Error {
  return failure(
    "MEMBER_LIMIT_REACHED",
    `The workspace's plan allows ${memberLimit} members, open invitations included.`,
  );
}
