import { createHash } from "node:crypto";
import { invalidField } from "../../platform/failure.js";
import {
  OWN_PERMISSIONS,
  ownersOnly,
  ownPermission,
  type Permission,
  type ResourcePermission,
  type ResourceType,
  workspacePermission,
} from "../permissions.js";
import { OWNER, type Role } from "../roles.js";
import type { ModelDefinition, TypeDefinition } from "./definition.js";

/** An install's types, permissions and roles, ready for checks. It never changes: a new model is a new value. */
export class Model {
  /** A hash of the definition. Two model files with the same meaning have the same digest. */
  readonly digest: string;
  readonly types: ReadonlyMap<string, ResourceType>;
  /** The permissions on the workspace come first, then those of each type. */
  readonly permissions: ReadonlyMap<string, Permission>;
  /** The owner comes first. */
  readonly roles: ReadonlyMap<string, Role>;

  constructor(readonly definition: ModelDefinition) {
    this.digest = createHash("sha256").update(JSON.stringify(definition)).digest("base64url");
    const types = definition.types.map(compileType);
    const permissions = [
      ...OWN_PERMISSIONS.map(ownPermission),
      ...definition.permissions.map(workspacePermission),
      ...types.flatMap((type) => [...type.permissions.values()]),
    ];
    const roles = definition.roles.map(({ key, labels, guest, permissions, reach }) => ({
      key,
      labels: new Map(labels),
      guest,
      permissions: new Set(permissions),
      reach: new Map(reach),
    }));
    this.types = new Map(types.map((type) => [type.name, type]));
    this.permissions = new Map(permissions.map((permission) => [permission.name, permission]));
    this.roles = new Map([OWNER, ...roles].map((role) => [role.key, role]));
  }

  /** The permission that a request's field names. */
  permission(field: string, name: string): Permission {
    const permission = this.permissions.get(name);
    if (permission) return permission;
    const problem = `is not a known permission, such as ${[...this.permissions.keys()].at(-1)}; GetCatalog lists them all`;
    throw invalidField(field, problem, "UNKNOWN_PERMISSION");
  }

  /** The permission that an RPC declares. If the model lacks it, only the owner may call. */
  guard(name: string): Permission {
    return this.permissions.get(name) ?? ownersOnly(name);
  }

  /** For a field that takes permissions of resource types only. */
  resourcePermission(field: string, name: string): ResourcePermission {
    const permission = this.permission(field, name);
    const { type } = permission;
    if (!type) throw invalidField(field, `must be about a resource type, and ${name} is about the workspace itself`);
    return { ...permission, type };
  }

  /** The type that a request's field names. */
  type(field: string, name: string): ResourceType {
    const type = this.types.get(name);
    if (!type) throw invalidField(field, mustBeOneOf([...this.types.keys()], "the model has no resource types"));
    return type;
  }

  /** The level that a request's field names. An empty name gives null, which means every action. */
  level(field: string, type: ResourceType, name: string): string | null {
    if (name === "") return null;
    if (type.levels.has(name)) return name;
    throw invalidField(field, mustBeOneOf([...type.levels.keys()], `${type.name} has no levels`), "UNKNOWN_LEVEL");
  }

  /** The types that can lie under `top`, at any depth. It is among them only if it can lie under itself. */
  typesUnder(top: ResourceType): ResourceType[] {
    const under = new Set<ResourceType>();
    const parents = new Set([top.name]);
    for (const parent of parents) {
      for (const type of this.types.values()) {
        if (!type.parents.includes(parent)) continue;
        under.add(type);
        parents.add(type.name);
      }
    }
    return [...under];
  }

  /** The types that can lie over `bottom`, at any height. */
  typesOver(bottom: ResourceType): string[] {
    const over = new Set(bottom.parents);
    for (const name of over) for (const parent of this.types.get(name)?.parents ?? []) over.add(parent);
    return [...over];
  }

  /** Each known permission once, in the model's order. */
  inOrder(names: readonly string[]): string[] {
    const wanted = new Set(names);
    return [...this.permissions.keys()].filter((name) => wanted.has(name));
  }
}

function mustBeOneOf(names: string[], whyNone: string): string {
  return names.length > 0 ? `must be one of ${names.join(", ")}` : `cannot be given, since ${whyNone}`;
}

function compileType(definition: TypeDefinition): ResourceType {
  const { name, actions, parents, defaultVisibility, withoutResource } = definition;
  const permissions = new Map<string, Permission>();
  const levels = new Map(definition.levels.map(([level, allowed]) => [level, new Set(allowed)]));
  const type = { name, permissions, parents, levels, defaultVisibility };
  const reach = new Map(definition.reach);
  for (const action of actions) {
    permissions.set(action, {
      name: `${name}.${action}`,
      action,
      wildcard: `${name}.*`,
      type,
      reach: reach.get(action) ?? "shared",
      needsResource: !(withoutResource.includes(action) || withoutResource.includes("*")),
      ownerOnly: false,
    });
  }
  return type;
}
