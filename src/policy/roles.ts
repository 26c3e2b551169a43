import type { Reach } from "./access-rule.js";
import type { DeclaredReach } from "./model/definition.js";
import type { Model } from "./model/model.js";
import type { Permission } from "./permissions.js";

export interface Role {
  readonly key: string;
  /** The role's display names in mail and in the console, keyed by language. */
  readonly labels: ReadonlyMap<string, string>;
  /** What is open to the team is not open to a guest. */
  readonly guest: boolean;
  /** Permissions, `<type>.*` or `*`. */
  readonly permissions: ReadonlySet<string>;
  /** The reach that the role declares, keyed by the same patterns. */
  readonly reach: ReadonlyMap<string, DeclaredReach>;
}

const NONE = new Map<string, never>();

/** The owner holds and reaches everything, in every model. */
export const OWNER: Role = {
  key: "owner",
  labels: NONE,
  guest: false,
  permissions: new Set(["*"]),
  reach: new Map([["*", "all"]]),
};

/** A workspace's own role. With no permissions it stands for a role that does not exist, and allows nothing. */
export function customRole(key: string, permissions: readonly string[] | null | undefined): Role {
  return { key, labels: NONE, guest: false, permissions: new Set(permissions), reach: NONE };
}

/** `customPermissions` is read only if the model has no such role. */
export function roleOf(model: Model, key: string, customPermissions: readonly string[] | null | undefined): Role {
  return model.roles.get(key) ?? customRole(key, customPermissions);
}

/** The reach that the model gives a role for a permission, or undefined if it lacks it. The most exact pattern wins. */
export function declaredReach(role: Role, permission: Permission): DeclaredReach | undefined {
  const { name, wildcard } = permission;
  const { permissions, reach } = role;
  if (!(permissions.has(name) || permissions.has(wildcard) || permissions.has("*"))) return undefined;
  if (permission.ownerOnly && role !== OWNER) return undefined;
  if (!permission.type) return "all";
  return reach.get(name) ?? reach.get(wildcard) ?? reach.get("*") ?? permission.reach;
}

/** The permissions that a role has, in the model's order. */
export function permissionsOf(model: Model, role: Role): Permission[] {
  return [...model.permissions.values()].filter((permission) => declaredReach(role, permission));
}

/** The reaches that a role can have, from none to the widest. Each includes those before it. */
const BY_WIDTH: readonly (Reach | undefined)[] = [undefined, "created", "granted", "shared", "all"];

function widthOf(roles: readonly Role[], permission: Permission): number {
  let widest = 0;
  for (const role of roles) {
    const declared = declaredReach(role, permission);
    widest = Math.max(widest, BY_WIDTH.indexOf(declared === "shared" && role.guest ? "granted" : declared));
  }
  return widest;
}

/** How far someone with all of these roles reaches with a permission. Undefined if none of the roles has it. */
export function reachOfRoles(roles: readonly Role[], permission: Permission): Reach | undefined {
  return BY_WIDTH[widthOf(roles, permission)];
}

/**
 * Whether someone with the roles `actor` may hand out the roles `target`, or act on someone who holds them: the actor
 * has all that they have, and more. Reach counts, or a role with many permissions could mint a view of private resources.
 */
export function outranks(model: Model, actor: readonly Role[], target: readonly Role[]): boolean {
  if (actor.includes(OWNER)) return true;
  let hasMore = false;
  for (const permission of model.permissions.values()) {
    const lead = widthOf(actor, permission) - widthOf(target, permission);
    if (lead < 0) return false;
    hasMore ||= lead > 0;
  }
  return hasMore;
}
