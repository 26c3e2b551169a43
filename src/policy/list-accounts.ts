import sql, { type Sql } from "sql-template-tag";
import { NIL } from "uuid";
import { countsSql, type Relation } from "./access-rule.js";
import { allows } from "./decide.js";
import type { ResourceName } from "./facts.js";
import type { IdPage } from "./list-resources.js";
import { type ModelRow, modelColumn, toModel } from "./model/current-model.js";
import type { Visibility } from "./model/definition.js";
import { levelsWith, type Permission, type ResourcePermission } from "./permissions.js";
import { customRole } from "./roles.js";

type Target = ResourceName & { tenantId: string };

/** The facts that are the same for every member. */
export interface CommonFacts {
  model: ModelRow | null;
  archived: boolean;
  owner_only: boolean;
  /** Null if the resource is not registered. */
  visibility: Visibility | null;
  creator_id: string | null;
  /** The levels at which the resource, and the ancestors that it inherits from, are open to the team. */
  team_levels: (string | null)[];
  custom_roles: Record<string, string[]> | null;
}

/** The rows of the resource and of the ancestors that it inherits from. */
function chainOf({ tenantId, type, id }: Target): Sql {
  return sql`select r.* from (
      select ${type}::text as type, ${id}::text as id union all
      select ancestor_type, ancestor_id from resource_ancestors where tenant_id = ${tenantId} and type = ${type} and id = ${id}
    ) link, lateral (select * from resources where tenant_id = ${tenantId} and type = link.type and id = link.id offset 0) r`;
}

export function commonFactsSql(target: Target, now: Date): Sql {
  return sql`select ${modelColumn()} as model, t.status = 'archive' as archived,
      t.owner_only_member_changes as owner_only, r.visibility, r.creator_id,
      array(select team_level from (${chainOf(target)}) chain where ${countsSql("team", sql`visibility`, now)}) as team_levels,
      (select jsonb_object_agg(key, permissions) from custom_roles where tenant_id = t.id) as custom_roles
    from (select) always left join tenants t on t.id = ${target.tenantId}
      left join resources r on r.tenant_id = t.id and r.type = ${target.type} and r.id = ${target.id}`;
}

/**
 * The ids of one page of the members whom `decide` would allow a permission on a resource. Each source walks an index
 * of its own from the page's key, so a page costs the same wherever it lies.
 */
export function accountIdsSql(
  permission: ResourcePermission,
  target: Target,
  facts: CommonFacts,
  page: IdPage,
  now: Date,
): Sql {
  const { tenantId } = target;
  const after = page.after ?? NIL;
  const head = sql`order by account_id limit ${page.limit}`;

  // These conditions are on the `account_id` of a row named `who`.
  const isActive = sql`who.account_id > ${after} and (select status from accounts where id = who.account_id) = 'active'
    and not exists (select from memberships where deactivated and account_id = who.account_id and tenant_id = ${tenantId} offset 0)`;
  const holdsOneOf = (roles: string[]): Sql => sql`${isActive} and (
    (select role from memberships where tenant_id = ${tenantId} and account_id = who.account_id) = any(${roles})
    or exists (select from group_members own, group_ancestors up, groups g
      where own.account_id = who.account_id and own.tenant_id = ${tenantId} and up.group_id = own.group_id
        and g.id = up.ancestor_id and g.roles <> '{}' and g.roles && ${roles} offset 0))`;
  const membersOf = (groups: Sql, condition: Sql): Sql => sql`select account_id from (
      select distinct down.group_id from (${groups}) g(id),
        lateral (select group_id from group_ancestors where ancestor_id = g.id offset 0) down
    ) down, lateral (select account_id from group_members who where group_id = down.group_id and ${condition} ${head}) who`;

  const unrelated = rolesAllowed(permission, facts, []);
  const asCreator = holdsOneOf(rolesAllowed(permission, facts, [{ kind: "creator", level: null }]));
  const asAncestorsCreator = holdsOneOf(
    rolesAllowed(permission, facts, [{ kind: "creator", level: null, ancestor: target }]),
  );
  const asGrantee = holdsOneOf(rolesAllowed(permission, facts, [{ kind: "grant", level: null }]));
  const grants = sql`resource_grants who where tenant_id = ${tenantId} and resource_type = chain.type and resource_id = chain.id
    and ${countsSql("grant", sql`chain.visibility`, now, levelsWith(permission))}`;
  return sql`with chain as (${chainOf(target)}) select account_id from (
    select account_id from unnest(${unrelated}::text[]) allowed(role), lateral (
      select account_id from memberships who where tenant_id = ${tenantId} and role = allowed.role and ${isActive} ${head}
    ) holders
    union ${membersOf(sql`select id from groups where tenant_id = ${tenantId} and roles && ${unrelated}`, isActive)}
    union select account_id from (select ${facts.creator_id}::uuid as account_id) who where ${asCreator}
    union select account_id from (select creator_id as account_id from chain) who where ${asAncestorsCreator}
    union select account_id from chain, lateral (
      select grantee_id as account_id from ${grants} and grantee_id > ${after} and ${asGrantee} ${head}
    ) grantees
    union ${membersOf(
      sql`select group_id from chain, lateral (select group_id from ${grants} and group_id is not null offset 0) grantees`,
      asGrantee,
    )}
  ) reaching ${head}`;
}

/** The keys of the roles whose active holders `decide` allows, if they have these relations besides the team's. */
function rolesAllowed(permission: Permission, facts: CommonFacts, own: Relation[]): string[] {
  const model = toModel(facts.model);
  const custom = Object.entries(facts.custom_roles ?? {}).map(([key, permissions]) => customRole(key, permissions));
  const relations = [...own, ...facts.team_levels.map((level): Relation => ({ kind: "team", level }))];
  const others = {
    model,
    account: { id: NIL, status: "active", superAdmin: false },
    tenant: { id: NIL, archived: facts.archived, ownerOnlyMemberChanges: facts.owner_only },
    resource: { visibility: facts.visibility ?? "only_me", relations },
  };
  return [...model.roles.values(), ...custom]
    .filter((role) => allows(permission, { ...others, role }))
    .map(({ key }) => key);
}
