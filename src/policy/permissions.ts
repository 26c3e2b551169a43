import type { DeclaredReach, Visibility } from "./model/definition.js";

export interface Permission {
  /** `<type>.<action>` */
  readonly name: string;
  readonly action: string;
  /** The pattern `<type>.*`, which names this permission together with the others of its type. */
  readonly wildcard: string;
  /** Undefined for a permission on the workspace itself. */
  readonly type: ResourceType | undefined;
  /** The reach of a role that declares none of its own for this permission. */
  readonly reach: DeclaredReach;
  /** Whether a check of this permission must name a resource. */
  readonly needsResource: boolean;
  readonly ownerOnly: boolean;
}

export type ResourcePermission = Permission & { readonly type: ResourceType };

export interface ResourceType {
  readonly name: string;
  /** The type's permissions, keyed by action. */
  readonly permissions: ReadonlyMap<string, Permission>;
  readonly parents: readonly string[];
  readonly levels: ReadonlyMap<string, ReadonlySet<string>>;
  readonly defaultVisibility: Visibility;
}

/** The permissions that guard Tenantry's own RPCs. Every model has them. */
export const OWN_PERMISSIONS = [
  "tenant.view",
  "tenant.update",
  "tenant.transfer",
  "tenant.delete",
  "billing.manage",
  "member.list",
  "member.invite",
  "member.update_role",
  "member.remove",
  "role.manage",
  "api_key.manage",
  "audit.view",
  "group.manage",
] as const;

/** No other role may hold these: with them it could raise itself, or dispose of the workspace. */
export const OWNER_ONLY_PERMISSIONS: readonly string[] = ["tenant.transfer", "tenant.delete", "role.manage"];

/** The type that a permission names before its dot. This needs no model, so a check can read its resource and the model in one query. */
export function typeNameOf(permission: string): string {
  return permission.slice(0, permission.indexOf("."));
}

export function workspacePermission(name: string): Permission {
  return {
    name,
    action: name.slice(name.indexOf(".") + 1),
    wildcard: `${typeNameOf(name)}.*`,
    type: undefined,
    reach: "all",
    needsResource: false,
    ownerOnly: OWNER_ONLY_PERMISSIONS.includes(name),
  };
}

/** Stands in for a permission that guards an RPC and that the model lacks. */
export function ownersOnly(name: string, type?: ResourceType): Permission {
  return { ...workspacePermission(name), type, ownerOnly: true };
}

const OWN = new Map<string, Permission>(OWN_PERMISSIONS.map((name) => [name, workspacePermission(name)]));

export function isOwnPermission(name: string): boolean {
  return OWN.has(name);
}

/** Looks up one of Tenantry's own permissions. The name comes from the code, so an unknown one is a bug. */
export function ownPermission(name: string): Permission {
  const permission = OWN.get(name);
  if (!permission) throw new Error(`${name} is not one of Tenantry's own permissions.`);
  return permission;
}

/** What an account needs on a resource to read, share or delete it here. A type with neither leaves it to the owner. */
export function guardOf(type: ResourceType, action: "view" | "share" | "delete"): Permission {
  return type.permissions.get(action) ?? type.permissions.get("manage") ?? ownersOnly(`${type.name}.${action}`, type);
}

/** A null level has every action. A level that the type does not define has none. */
export function levelHas(level: string | null, { type, action }: Permission): boolean {
  return level === null || type?.levels.get(level)?.has(action) === true;
}

/** The named levels that have the permission's action. */
export function levelsWith(permission: ResourcePermission): string[] {
  return [...permission.type.levels.keys()].filter((level) => levelHas(level, permission));
}
