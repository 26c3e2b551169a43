import type { YamlEntry, YamlValue } from "../../platform/text/yaml-value.js";
import { VISIBILITY_NAMES } from "../model/definition.js";
import type { Model } from "../model/model.js";
import { MODEL_LIMITS, readName } from "../model/names.js";
import type { ResourceType } from "../permissions.js";
import { customRole, OWNER, type Role } from "../roles.js";
import { type Scene, type SceneGroup, type SceneResource, withAncestors } from "./scene.js";

export const MAX_ITEMS = 10_000;
export const SCENE_FIELDS = ["custom_roles", "members", "groups", "resources", "grants"] as const;

/** What a name stands for. Undefined if the value is left out, or names nothing, which is reported. */
export function lookUp<Item>(value: YamlValue, what: string, known: ReadonlyMap<string, Item>): Item | undefined {
  const name = value.text();
  return name === undefined ? undefined : (known.get(name) ?? value.reportUnknown(what, known.keys()));
}

export function memberIn(value: YamlValue, scene: Pick<Scene, "members">): string | undefined {
  return lookUp(value, "a member in this file", scene.members) && value.text();
}

/** Reads the workspace of a test file, and holds it to what the RPCs would take. */
export function readScene(model: Model, fields: Record<(typeof SCENE_FIELDS)[number], YamlValue>): Scene {
  const roles = new Map(model.roles);
  for (const { name, key, value } of fields.custom_roles.entries(MAX_ITEMS, "roles")) {
    if (roles.has(readName(key, "a role"))) key.report("The model has a role with this key.");
    const permissions = value.items(MAX_ITEMS, "permissions").flatMap((item) => {
      const permission = lookUp(item, "a permission of the model", model.permissions);
      return (permission?.ownerOnly ? item.report("Only the owner holds this.") : permission?.name) ?? [];
    });
    roles.set(name, customRole(name, permissions));
  }
  const scene: Scene = { model, members: new Map(), groups: new Map(), resources: new Map() };
  for (const { name, key, value } of fields.members.entries(MAX_ITEMS, "members")) {
    if (!value.present) key.report("A member needs a role.");
    scene.members.set(name, lookUp(value, "a role", roles) ?? OWNER);
  }
  readGroups(scene, roles, fields.groups.entries(MAX_ITEMS, "groups"));
  readResources(scene, fields.resources.entries(MAX_ITEMS, "resources"));
  for (const item of fields.grants.items(MAX_ITEMS, "grants")) readGrant(scene, item);
  return scene;
}

function readGroups(scene: Scene, roles: Map<string, Role>, entries: YamlEntry[]): void {
  const declared = entries.map(({ name, value }) => {
    const group: SceneGroup = { name, roles: [], members: new Set(), within: [] };
    scene.groups.set(name, group);
    return { group, fields: value.fields(["roles", "members", "groups"]) };
  });
  for (const { group, fields } of declared) {
    group.roles = fields.roles.items(MAX_ITEMS, "roles").flatMap((item) => {
      const role = lookUp(item, "a role", roles);
      return (role === OWNER ? item.report("No group holds owner.") : role) ?? [];
    });
    group.members = new Set(fields.members.items(MAX_ITEMS, "members").flatMap((item) => memberIn(item, scene) ?? []));
    for (const item of fields.groups.items(MAX_ITEMS, "groups")) {
      const inner = lookUp(item, "a group in this file", scene.groups);
      if (inner && withAncestors([group]).has(inner)) item.report("This group would lie inside itself.");
      else inner?.within.push(group);
    }
  }
}

function levelIn(value: YamlValue, type: ResourceType): string | null {
  return (lookUp(value.notBlank(), `a level of ${type.name}`, type.levels) && value.text()) ?? null;
}

function readResources(scene: Scene, entries: YamlEntry[]): void {
  const declared = entries.flatMap(({ name, key, value }) => {
    const slash = name.indexOf("/");
    const type = scene.model.types.get(name.slice(0, Math.max(slash, 0)));
    const id = name.slice(slash + 1);
    if (!type || !id) {
      const named = [...scene.model.types.keys()].map((known) => `${known}/${id}`);
      return key.reportUnknown("a type of the model, a slash and an id", named) ?? [];
    }
    const fields = value.fields(["creator", "visibility", "team_level", "parent", "inherit"]);
    const resource: SceneResource = {
      type,
      id,
      creator: memberIn(fields.creator, scene),
      visibility: fields.visibility.notBlank().oneOf("a visibility", VISIBILITY_NAMES),
      teamLevel: levelIn(fields.team_level, type),
      inherit: fields.inherit.notBlank().flag() ?? true,
      parent: undefined,
      grants: new Map(),
    };
    scene.resources.set(name, resource);
    return { resource, named: fields.parent };
  });
  for (const { resource, named } of declared) {
    const parent = lookUp(named, "a resource in this file", scene.resources);
    if (!parent) continue;
    if (!resource.type.parents.includes(parent.type.name))
      named.report(`A ${resource.type.name} cannot lie in a ${parent.type.name}.`);
    else if (pathOf(parent).includes(resource)) named.report("This resource would lie inside itself.");
    else resource.parent = parent;
  }
  for (const { resource, named } of declared) {
    if (pathOf(resource).length > MODEL_LIMITS.depth + 1)
      named.report(`A resource lies under at most ${MODEL_LIMITS.depth} others.`);
  }
}

function pathOf(resource: SceneResource): SceneResource[] {
  const path: SceneResource[] = [];
  for (let link: SceneResource | undefined = resource; link && path.length <= MAX_ITEMS; link = link.parent)
    path.push(link);
  return path;
}

function readGrant(scene: Scene, item: YamlValue): void {
  const fields = item.fields(["resource", "member", "group", "level", "expired"]);
  if (!fields.resource.present || fields.member.present === fields.group.present) {
    item.report("A grant needs a resource, and either a member or a group.");
  }
  const resource = lookUp(fields.resource, "a resource in this file", scene.resources);
  const holder = memberIn(fields.member, scene) ?? lookUp(fields.group, "a group in this file", scene.groups);
  if (!resource || holder === undefined) return;
  const level = levelIn(fields.level, resource.type);
  if (resource.grants.has(holder)) item.report("A member or a group has one grant on a resource.");
  if (!fields.expired.notBlank().flag()) resource.grants.set(holder, level);
}
