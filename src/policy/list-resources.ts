import sql, { join, type Sql } from "sql-template-tag";
import { countsSql, REACHES, type RelationKind } from "./access-rule.js";
import { allows, reachOf } from "./decide.js";
import type { Facts } from "./facts.js";
import { levelsWith, type ResourcePermission } from "./permissions.js";

/** The page of a subject that reaches nothing. */
export const NO_IDS: Sql = sql`select '' where false`;

/** At most `limit` ids, all after the id `after`. */
export interface IdPage {
  after: string | undefined;
  limit: number;
}

interface Walk {
  permission: ResourcePermission;
  facts: Facts;
  kinds: readonly RelationKind[];
  tenantId: string;
  now: Date;
}

/**
 * The ids of one page of the resources on which `decide` would allow a permission. Each source walks an index of its
 * own from the page's key, so a page costs the same wherever it lies.
 */
export function resourceIdsSql(permission: ResourcePermission, facts: Facts, page: IdPage, now: Date): Sql {
  const reach = reachOf(permission, facts);
  if (!facts.tenant || !reach || !allows(permission, facts)) return NO_IDS;
  const tenantId = facts.tenant.id;
  const { type } = permission;
  const after = page.after ?? "";
  const head = sql`order by id limit ${page.limit}`;
  if (reach === "all") {
    return sql`select id from resources where tenant_id = ${tenantId} and type = ${type.name} and id > ${after} ${head}`;
  }
  const walk = { permission, facts, kinds: REACHES[reach].relations, tenantId, now };
  const sources = related(walk, sql`${type.name}`, after, head);
  if (REACHES[reach].inherited && type.parents.length > 0) sources.push(inherited(walk, after, page.limit));
  return sql`select id from (${union(sources)}) reached ${head}`;
}

function union(sources: Sql[]): Sql {
  return join(
    sources.map((source) => sql`(${source})`),
    " union ",
  );
}

/** One query for each way in which the subject can be related to a resource of `type` itself. Each ends in `head`. */
function related(walk: Walk, type: Sql, after: string, head: Sql): Sql[] {
  const { permission, facts, kinds, tenantId, now } = walk;
  const { account, apiKey } = facts;
  const levels = levelsWith(permission);
  const onResource = (kind: RelationKind): Sql => sql`select id from resources
    where tenant_id = ${tenantId} and type = ${type} and id > ${after} and ${countsSql(kind, sql`visibility`, now, levels)}`;
  const visibility = sql`(select visibility from resources r
    where r.tenant_id = x.tenant_id and r.type = x.resource_type and r.id = x.resource_id)`;
  const grantedTo = (holder: Sql): Sql => sql`select resource_id as id from resource_grants x
    where ${holder} and resource_type = ${type} and resource_id > ${after}
      and ${countsSql("grant", visibility, now, levels)} ${head}`;
  const sources: Record<RelationKind, Sql[]> = {
    creator: [
      sql`${onResource("creator")} and ${apiKey ? sql`creator_key_id = ${apiKey.id}` : sql`creator_id = ${account?.id}`} ${head}`,
    ],
    team: [sql`${onResource("team")} ${head}`],
    grant: [
      grantedTo(sql`tenant_id = ${tenantId} and account_id = ${account?.id}`),
      sql`select granted.id from (
        select distinct up.ancestor_id from group_members own,
          lateral (select ancestor_id from group_ancestors where group_id = own.group_id offset 0) up
        where own.account_id = ${account?.id} and own.tenant_id = ${tenantId}
      ) mine, lateral (${grantedTo(sql`group_id = mine.ancestor_id`)}) granted`,
    ],
    listed: [
      sql`select resource_id as id from api_key_resources x
        where api_key_id = ${apiKey?.id} and resource_type = ${type} and resource_id > ${after}
          and ${countsSql("listed", visibility, now, levels)} ${head}`,
    ],
  };
  return kinds.flatMap((kind) => sources[kind]);
}

/**
 * Merges the descendants of every ancestor that the subject is related to. It first reads a few descendants of each
 * ancestor, about two pages in all. Those give an upper bound for the page's last id. It then reads on only under the
 * ancestors whose first few ids all lie below that bound.
 */
function inherited(walk: Walk, after: string, limit: number): Sql {
  const { permission, facts, tenantId } = walk;
  const descendants = sql`select id from resource_ancestors where tenant_id = ${tenantId} and ancestor_type = root.type
    and ancestor_id = root.id and type = ${permission.type.name}`;
  return sql`with roots as materialized (
      select over_type.name as type, relation.id from unnest(${facts.model.typesOver(permission.type)}::text[]) over_type(name),
        lateral (${union(related(walk, sql`over_type.name`, "", sql`offset 0`))}) relation
    ), few as (select 2 + ${2 * limit}::integer / greatest(count(*)::integer, 1) as size from roots
    ), heads as materialized (
      select type, id, array(${descendants} and id > ${after} order by id limit (select size from few)) as ids from roots root
    ), bound as (select distinct unnest(ids) as id from heads order by 1 offset ${limit - 1} limit 1)
    select unnest(ids) as id from heads
    union all
    select descendant.id from (select type, id, ids[(select size from few)] as last_id from heads) root, lateral (
      (${descendants} and id > root.last_id and id < (select id from bound) and root.last_id < (select id from bound)
        order by id limit ${limit})
      union all (${descendants} and id > root.last_id and not exists (select from bound) order by id limit ${limit})
    ) descendant`;
}
