import sql from "sql-template-tag";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Visibility } from "../../policy/model/definition.js";
import { MODEL_LIMITS } from "../../policy/model/names.js";
import { membersAmong, notAMember } from "../../workspaces/members/rules.js";
import type { ResourceRow } from "../entities.js";
import { nameOf } from "./access.js";
import { parentNotFound, pathsOf, tooDeep } from "./tree.js";

type Creator = Pick<ResourceRow, "creatorId" | "creatorKeyId">;

export interface WantedResource {
  type: string;
  id: string;
  /** The id of the member or the API key that created the resource. */
  creator: string;
  visibility: Visibility;
  teamLevel: string | null;
  parent: { type: string; id: string } | undefined;
  inherit: boolean;
}

export interface Registration {
  resource: ResourceRow;
  created: boolean;
}

/**
 * Registers resources in a locked workspace, with a fixed number of statements for each level of parents among them.
 * If two items name the same resource, the first valid one is stored. An invalid item for a new resource gets an error.
 */
export async function insertResources(
  tx: Transaction,
  tenantId: string,
  wanted: WantedResource[],
): Promise<Map<WantedResource, Registration | Error>> {
  const creators = await creatorsAmong(tx, tenantId, [...new Set(wanted.map(({ creator }) => creator))]);
  const refusals = new Map<WantedResource, Error>();
  const inserted = new Map<string, WantedResource>();
  for (let waiting = wanted; waiting.length > 0; ) {
    const paths = await pathsOf(tx, tenantId, [...new Set(waiting.flatMap(({ parent }) => parent ?? []))]);
    const ready = new Map<string, WantedResource>();
    const orphans: WantedResource[] = [];
    for (const item of waiting) {
      const path = item.parent ? paths.get(nameOf(item.parent)) : [];
      if (!creators.has(item.creator)) refusals.set(item, notAMember("creator_id"));
      else if (!path) orphans.push(item);
      else if (path.length > MODEL_LIMITS.depth) refusals.set(item, tooDeep());
      else if (!ready.has(nameOf(item))) ready.set(nameOf(item), item);
    }
    if (ready.size === 0) break;
    const missing = await insertMissing(tx, tenantId, [...ready.values()], creators);
    for (const [name, item] of ready) if (missing.has(name)) inserted.set(name, item);
    waiting = orphans;
  }
  for (const item of inserted.values()) recordRegistration(tx, tenantId, item);

  const stored = await readStored(tx, tenantId, wanted);
  const outcomes = new Map<WantedResource, Registration | Error>();
  const seen = new Set<string>();
  for (const item of wanted) {
    const name = nameOf(item);
    const resource = stored.get(name);
    const created = inserted.get(name) === item;
    if (created) seen.add(name);
    // An invalid item that comes before the stored one fails, as it would if each item were a call of its own.
    const refusal = inserted.has(name) && !seen.has(name) ? refusals.get(item) : undefined;
    outcomes.set(item, refusal ?? (resource ? { resource, created } : (refusals.get(item) ?? parentNotFound())));
  }
  return outcomes;
}

function recordRegistration(tx: Transaction, tenantId: string, item: WantedResource): void {
  const { type, id, creator, visibility, teamLevel, parent, inherit } = item;
  const after = {
    creator_id: creator,
    visibility,
    ...(teamLevel && { team_level: teamLevel }),
    ...(parent && { parent }),
    ...(!inherit && { inherit }),
  };
  recordEvent(tx, { type: "resource.registered", tenantId, target: [type, id], after });
}

/** Inserts the resources that are not registered yet, and returns their names. */
async function insertMissing(
  tx: Transaction,
  tenantId: string,
  items: WantedResource[],
  creators: Map<string, Creator>,
): Promise<Set<string>> {
  const json = JSON.stringify(items.map((item) => ({ ...item, ...creators.get(item.creator) })));
  // All batches insert in the same order, which rules out deadlocks. The conflict clause updates nothing, but it locks
  // a row that already exists, so that the row is still there to be read back.
  const rows = await tx.query<{ type: string; id: string }>(sql`
    insert into resources (tenant_id, type, id, creator_id, creator_key_id, visibility, team_level,
      parent_type, parent_id, inherit, created_at, updated_at)
    select ${tenantId}, type, id, "creatorId", "creatorKeyId", visibility, "teamLevel",
      parent ->> 'type', parent ->> 'id', inherit, ${tx.now}, ${tx.now}
    from jsonb_to_recordset(${json}) as item(type text, id text, "creatorId" uuid, "creatorKeyId" uuid,
      visibility text, "teamLevel" text, parent jsonb, inherit boolean)
    order by type collate "C", id collate "C"
    on conflict (tenant_id, type, id) do update set updated_at = resources.updated_at where false
    returning type, id`);
  return new Set(rows.map(nameOf));
}

async function readStored(
  tx: Transaction,
  tenantId: string,
  items: WantedResource[],
): Promise<Map<string, ResourceRow>> {
  // The limit keeps this at one index look-up for each item, whatever the planner believes of the workspace's size.
  const rows = await tx.query<ResourceRow>(sql`
    select r.tenant_id as "tenantId", r.type, r.id, r.creator_id as "creatorId", r.creator_key_id as "creatorKeyId",
      r.visibility, r.team_level as "teamLevel", r.parent_type as "parentType", r.parent_id as "parentId", r.inherit,
      r.created_at as "createdAt", r.updated_at as "updatedAt"
    from unnest(${items.map(({ type }) => type)}::text[], ${items.map(({ id }) => id)}::text[]) item(type, id),
      lateral (select * from resources where tenant_id = ${tenantId} and type = item.type and id = item.id limit 1) r`);
  return new Map(rows.map((row) => [nameOf(row), row]));
}

/** Those of the ids that can be a resource's creator: the workspace's members and its API keys. */
export async function creatorsAmong(tx: Transaction, tenantId: string, ids: string[]): Promise<Map<string, Creator>> {
  const creators = new Map<string, Creator>();
  for (const id of await membersAmong(tx, tenantId, ids)) creators.set(id, { creatorId: id, creatorKeyId: null });
  const others = ids.filter((id) => !creators.has(id));
  if (others.length === 0) return creators;
  const keys = await tx.query<{ id: string }>(
    sql`select id from api_keys where tenant_id = ${tenantId} and id = any(${others})`,
  );
  for (const { id } of keys) creators.set(id, { creatorId: null, creatorKeyId: id });
  return creators;
}
