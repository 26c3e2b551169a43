import type { Relation } from "./access-rule.js";
import { allows } from "./decide.js";
import type { Facts, ResourceName } from "./facts.js";
import { levelHas, type Permission, type ResourceType } from "./permissions.js";

const FULL_GRANT: Relation = { kind: "grant", level: null };

function withRelations(facts: Facts, change: (relations: readonly Relation[]) => Relation[]): Facts {
  const { resource } = facts;
  return typeof resource === "object"
    ? { ...facts, resource: { ...resource, relations: change(resource.relations) } }
    : facts;
}

/**
 * Leaves out the grants that end before `end`, because access that is passed on must not outlast its source. A null
 * `end` stands for access that never ends.
 */
export function lastingUntil(facts: Facts, end: Date | null): Facts {
  return withRelations(facts, (relations) =>
    relations.filter(({ until }) => !until || (end !== null && until >= end.getTime())),
  );
}

/** Turns the facts about `ancestor` into those about a resource under it, which has only inherited relations. */
export function inheritedFrom(facts: Facts, ancestor: ResourceName): Facts {
  return withRelations(facts, (relations) => relations.map((relation) => ({ ...relation, ancestor })));
}

function permissionsAt(level: string | null, type: ResourceType): Permission[] {
  return [...type.permissions.values()].filter((permission) => levelHas(level, permission));
}

/** A level on one resource, which lasts until `end`. A null level is every action, and a null end is never. */
interface Access {
  type: ResourceType;
  id: string;
  level: string | null;
  end: Date | null;
}

/**
 * A permission that keeps the subject from giving this access to anyone: one that they lack on the resource, hold for
 * less long, or would gain under it. `facts` are about the resource.
 *
 * With `ceilingAside`, an action that the subject's roles lack anyway does not count. ShareResource needs that on a
 * type with no levels, where a role that may share but not edit has no other way to share.
 */
export function cannotPassOn(
  facts: Facts,
  { type, id, level, end }: Access,
  ceilingAside = false,
): Permission | undefined {
  function gainedIn(one: ResourceType, now: Facts): Permission | undefined {
    const granted = withRelations(now, (relations) => [...relations, FULL_GRANT]);
    return permissionsAt(level, one).find((permission) => allows(permission, granted) && !allows(permission, now));
  }
  const lasting = lastingUntil(facts, end);
  const lacked = ceilingAside
    ? gainedIn(type, lasting)
    : permissionsAt(level, type).find((permission) => !allows(permission, lasting));
  const inherited = inheritedFrom(lasting, { type: type.name, id });
  const below = facts.model.typesUnder(type).map((under) => gainedIn(under, inherited));
  return lacked ?? below.find(Boolean);
}
