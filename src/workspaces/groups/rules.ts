import sql from "sql-template-tag";
import type { CoreContext } from "../../core/context.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { countsSql } from "../../policy/access-rule.js";
import type { ResourceName } from "../../policy/facts.js";
import { readManyFacts } from "../../policy/facts-query.js";
import { cannotPassOn } from "../../policy/passing-on.js";
import { OWNER, reachOfRoles } from "../../policy/roles.js";
import { findRoles, type Rank, requireOutranks, requireOutranksMembers } from "../members/rules.js";
import type { TenantRow } from "../tenants/entities.js";
import { accountsUnder } from "./closure.js";
import type { Contents } from "./contents.js";
import type { GroupRow } from "./entities.js";

const MAX_CHECKED_GRANTS = 10_000;

/** The caller who changes a group. A service has no rank, and may make any change. */
export interface GroupManager {
  tenant: TenantRow;
  rank: Rank | undefined;
}

/** Returns the roles that a group's members get: the group's own, and those of every group that contains it. */
export async function rolesThrough(tx: Transaction, group: GroupRow): Promise<string[]> {
  const rows = await tx.query<{ key: string }>(sql`select distinct unnest(g.roles) as key
    from group_ancestors up join groups g on g.id = up.ancestor_id where up.group_id = ${group.id}`);
  return rows.map(({ key }) => key);
}

/**
 * Applies the rule for assigning roles to a change that gives or takes roles through a group. The manager must outrank
 * each role and each affected member.
 */
export async function requireMayPassRoles(
  tx: Transaction,
  { tenant, rank }: GroupManager,
  keys: string[],
  { accountIds, groupIds }: Contents,
): Promise<void> {
  if (!rank || rank.roles.includes(OWNER) || keys.length === 0) return;
  for (const role of await findRoles(tx, tenant.id, keys)) requireOutranks(rank, [role]);
  const people = sql`select unnest(${accountIds}::uuid[]) as account_id union ${accountsUnder(groupIds)}`;
  if (tenant.ownerOnlyMemberChanges && (await tx.query(sql`select from (${people}) people limit 1`)).length > 0) {
    throw failure("PERMISSION_MISSING", "In this workspace only the owner changes members' roles, through groups too.");
  }
  await requireOutranksMembers(tx, tenant.id, rank, people);
}

/**
 * Refuses a manager who adds themselves to a group. They would keep the group's access after losing their own, and
 * would gain whatever the group is granted later.
 */
export async function requireNotSelf(tx: Transaction, { rank }: GroupManager, added: Contents): Promise<void> {
  if (!rank || rank.roles.includes(OWNER)) return;
  const inside = await tx.query(
    sql`select from (${accountsUnder(added.groupIds)}) people where account_id = ${rank.accountId} limit 1`,
  );
  if (inside.length > 0 || added.accountIds.includes(rank.accountId)) {
    throw failure("SELF_OPERATION", "Only the owner adds themselves, or a group that they are in, to a group.");
  }
}

/**
 * Refuses a manager who lacks access that the group gives. A new member gets the grants of the group and of every group
 * that contains it. The manager must hold each grant, either as a member of that group or through other access that
 * lasts at least as long.
 */
export async function requireHoldsGrants(
  app: CoreContext,
  tx: Transaction,
  { tenant, rank }: GroupManager,
  group: GroupRow,
): Promise<void> {
  if (!rank || rank.roles.includes(OWNER)) return;
  const { accountId, model, roles } = rank;
  const restrictedTypes = [...model.types.values()].filter((type) =>
    [type, ...model.typesUnder(type)].some(({ permissions }) =>
      [...permissions.values()].some((permission) => reachOfRoles(roles, permission) !== "all"),
    ),
  );
  const grants = await tx.query<ResourceName & { level: string | null; end: Date | null }>(sql`
    select r.type, r.id, g.level, g.expires_at as "end"
    from group_ancestors up join resource_grants g on g.group_id = up.ancestor_id
      join resources r on r.tenant_id = g.tenant_id and r.type = g.resource_type and r.id = g.resource_id
    where up.group_id = ${group.id} and g.resource_type = any(${restrictedTypes.map(({ name }) => name)})
      and ${countsSql("grant", sql`r.visibility`, tx.now)}
      and not exists (select from (${accountsUnder(sql`array[up.ancestor_id]`)}) people where account_id = ${accountId})
    limit ${MAX_CHECKED_GRANTS + 1}`);
  if (grants.length === 0) return;
  if (grants.length > MAX_CHECKED_GRANTS) {
    throw failure(
      "LIMIT_REACHED",
      `This group has over ${MAX_CHECKED_GRANTS} grants. Ask the owner, or a manager in it.`,
    );
  }
  const queries = grants.map(({ type, id }) => ({ accountId, tenantId: tenant.id, resource: { type, id } }));
  const allFacts = await readManyFacts(app.settings, tx, queries);
  for (const [index, grant] of grants.entries()) {
    const lacked = cannotPassOn(allFacts[index] ?? { model }, { ...grant, type: model.type("type", grant.type) });
    if (!lacked) continue;
    throw failure(
      "GRANT_TOO_HIGH",
      `The group gives ${lacked.name} on a resource where the caller lacks it, or holds it for less long. Ask the owner.`,
    );
  }
}
