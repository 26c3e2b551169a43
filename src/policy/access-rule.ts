import sql, { join, raw, type Sql } from "sql-template-tag";
import type { Visibility } from "./model/definition.js";
import { levelHas, type Permission } from "./permissions.js";

// The rule that says who reaches a resource. A subject is allowed if it has a relation to the resource, or to an
// ancestor that the resource inherits from, which counts, lies within its reach, and has a level with the action.
// Checks, explanations, both lists and model tests read the rule from here. They differ only in how they find relations.

/** A subject created a resource, is in the team, was granted it, or is a confined API key that lists it. */
export type RelationKind = "creator" | "team" | "grant" | "listed";

interface RelationRule {
  /**
   * The relation counts only while the resource has one of these visibilities. If this is unset, any visibility will
   * do.
   */
  visibilities?: readonly Visibility[];
  /** The column that holds the relation's level. Without such a column, the relation gives every action. */
  level?: string;
  /** The column that holds the time at which the relation stops counting. */
  expiry?: string;
}

export const RELATIONS: Record<RelationKind, RelationRule> = {
  creator: {},
  team: { visibilities: ["all_team_members"], level: "team_level" },
  grant: { visibilities: ["partial_members", "all_team_members"], level: "level", expiry: "expires_at" },
  listed: {},
};

/**
 * Which resources of a type a subject has a permission on. A model gives a role `all`, `shared` or `created`. A guest's
 * `shared` becomes `granted`, a confined key has `listed`, and a super admin who is no member has `open`.
 */
export type Reach = "all" | "shared" | "granted" | "created" | "listed" | "open";

/** The relations that allow within each reach, and whether those to an ancestor do too. `all` needs no relation. */
export const REACHES: Record<Exclude<Reach, "all">, { relations: readonly RelationKind[]; inherited: boolean }> = {
  shared: { relations: ["creator", "grant", "team"], inherited: true },
  granted: { relations: ["creator", "grant"], inherited: true },
  created: { relations: ["creator"], inherited: false },
  listed: { relations: ["creator", "listed"], inherited: true },
  open: { relations: ["team"], inherited: true },
};

/** Whether a resource inherits from its parent. Triggers keep `resource_ancestors` by the same condition. */
export function inherits({ inherit, visibility }: { inherit: boolean; visibility: Visibility }): boolean {
  return inherit && visibility !== "only_me";
}

/** One relation that counts. Whether it allows an action is for `relationThatAllows` to say. */
export interface Relation {
  kind: RelationKind;
  /** A null level gives every action. */
  level: string | null;
  /** When the relation expires, in milliseconds since the epoch. */
  until?: number | undefined;
  /** The group through which the subject has the relation, if any. */
  group?: { id: string; name: string } | undefined;
  /** The ancestor from which the resource inherits the relation, if any. */
  ancestor?: { type: string; id: string } | undefined;
}

export function relationThatAllows(
  permission: Permission,
  reach: Exclude<Reach, "all">,
  relations: readonly Relation[],
): Relation | undefined {
  const { relations: kinds, inherited } = REACHES[reach];
  return relations.find(
    ({ kind, ancestor, level }) => kinds.includes(kind) && (inherited || !ancestor) && levelHas(level, permission),
  );
}

/** Whether an unexpired relation counts on a resource with this visibility. */
export function counts(kind: RelationKind, visibility: Visibility): boolean {
  return RELATIONS[kind].visibilities?.includes(visibility) ?? true;
}

/**
 * The SQL condition under which a stored relation counts at the time `now`, given an expression for its resource's
 * visibility. With `levels`, it must also have one of those levels or give every action.
 */
export function countsSql(kind: RelationKind, visibility: Sql, now: Date | Sql, levels?: string[]): Sql {
  const { visibilities, level, expiry } = RELATIONS[kind];
  const conditions = [sql`true`];
  // The names are written out and not passed as values, so that the planner can use a partial index.
  if (visibilities) conditions.push(sql`${visibility} in (${raw(visibilities.map((name) => `'${name}'`).join(", "))})`);
  if (expiry) conditions.push(sql`(${raw(expiry)} is null or ${raw(expiry)} > ${now})`);
  if (level && levels) conditions.push(sql`(${raw(level)} is null or ${raw(level)} = any(${levels}))`);
  return join(conditions, " and ");
}
