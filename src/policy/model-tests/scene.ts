import { counts, inherits, type Relation } from "../access-rule.js";
import type { Facts, HeldRole, ResourceName } from "../facts.js";
import type { Visibility } from "../model/definition.js";
import type { Model } from "../model/model.js";
import type { ResourceType } from "../permissions.js";
import type { Role } from "../roles.js";

export interface SceneGroup {
  name: string;
  roles: Role[];
  members: Set<string>;
  /** The groups that this group is directly nested in. */
  within: SceneGroup[];
}

export interface SceneResource {
  type: ResourceType;
  id: string;
  creator: string | undefined;
  /** If the visibility is undefined, the rules for a new resource decide it. */
  visibility: Visibility | undefined;
  teamLevel: string | null;
  inherit: boolean;
  parent: SceneResource | undefined;
  /** The level of each unexpired grant, by member or group. */
  grants: Map<string | SceneGroup, string | null>;
}

/** One workspace, as a test file describes it. */
export interface Scene {
  model: Model;
  members: Map<string, Role>;
  groups: Map<string, SceneGroup>;
  /** The resources are keyed by `<type>/<id>`. */
  resources: Map<string, SceneResource>;
}

/** These groups, and every group that they are nested in. */
export function withAncestors(groups: Iterable<SceneGroup>): Set<SceneGroup> {
  const all = new Set(groups);
  for (const group of all) for (const outer of group.within) all.add(outer);
  return all;
}

function visibilityOf({ visibility, parent, type, grants }: SceneResource): Visibility {
  if (visibility) return visibility;
  return parent || (grants.size > 0 && type.defaultVisibility === "only_me")
    ? "partial_members"
    : type.defaultVisibility;
}

/** What the database would say of a member, and of a resource if one is named. */
export function factsIn(scene: Scene, member: string, resource: SceneResource | undefined): Facts {
  const groups = withAncestors([...scene.groups.values()].filter(({ members }) => members.has(member)));
  const named = ({ name }: SceneGroup): { id: string; name: string } => ({ id: name, name });
  const relations: Relation[] = [];
  for (let link = resource; link; ) {
    const ancestor: ResourceName | undefined = link === resource ? undefined : { type: link.type.name, id: link.id };
    const visibility = visibilityOf(link);
    const found: Relation[] = link.creator === member ? [{ kind: "creator", level: null }] : [];
    found.push({ kind: "team", level: link.teamLevel });
    for (const [holder, level] of link.grants) {
      if (holder === member) found.push({ kind: "grant", level });
      else if (typeof holder === "object" && groups.has(holder))
        found.push({ kind: "grant", level, group: named(holder) });
    }
    relations.push(...found.filter(({ kind }) => counts(kind, visibility)).map((one) => ({ ...one, ancestor })));
    link = inherits({ inherit: link.inherit, visibility }) ? link.parent : undefined;
  }
  return {
    model: scene.model,
    account: { id: member, status: "active", superAdmin: false },
    tenant: { id: "workspace", archived: false, ownerOnlyMemberChanges: false },
    role: scene.members.get(member),
    groupRoles: [...groups].flatMap((group) => group.roles.map((role): HeldRole => ({ role, group: named(group) }))),
    resource: resource && { visibility: visibilityOf(resource), relations },
  };
}
