import { DecisionReason } from "../../gen/tenantry/v1/permission_pb.js";
import { type Reach, type Relation, relationThatAllows } from "./access-rule.js";
import { type Facts, type HeldRole, heldRoles, rolesOf } from "./facts.js";
import type { Permission } from "./permissions.js";
import { declaredReach, OWNER, reachOfRoles } from "./roles.js";
import { sessionRefusal } from "./session-rules.js";

const KEPT_WHILE_ARCHIVED: readonly string[] = ["tenant.view", "tenant.delete"];
const MEMBER_CHANGES: readonly string[] = ["member.update_role", "member.remove"];

/** The whole policy. The first step that fails names the reason. */
export function decide(permission: Permission, facts: Facts): DecisionReason {
  const { account, session, apiKey, tenant, role, resource } = facts;
  if (!account && !apiKey) return DecisionReason.SUBJECT_INVALID;
  if (account && account.status !== "active") return DecisionReason.ACCOUNT_NOT_ACTIVE;
  if (
    !tenant ||
    !(apiKey ? apiKey.tenantId === tenant.id : role || account?.superAdmin || session?.superAdminWithheld)
  ) {
    return DecisionReason.NOT_A_MEMBER;
  }
  const refusal = sessionRefusal(facts);
  if (refusal) return refusal;
  if (tenant.archived && !(role === OWNER && KEPT_WHILE_ARCHIVED.includes(permission.name))) {
    return DecisionReason.TENANT_ARCHIVED;
  }
  const reach = reachOf(permission, facts);
  if (!reach) return DecisionReason.PERMISSION_MISSING;
  if (resource === "unregistered") return DecisionReason.RESOURCE_NOT_FOUND;
  if (resource && reach !== "all" && !relationThatAllows(permission, reach, resource.relations)) {
    const isShared = reach === "created" && resource.relations.some((relation) => countsFor(facts, relation));
    return isShared ? DecisionReason.NOT_RESOURCE_CREATOR : DecisionReason.RESOURCE_NOT_SHARED;
  }
  return role || apiKey ? DecisionReason.ALLOWED : DecisionReason.ALLOWED_AS_SUPER_ADMIN;
}

export function isAllowed(reason: DecisionReason): boolean {
  return reason === DecisionReason.ALLOWED || reason === DecisionReason.ALLOWED_AS_SUPER_ADMIN;
}

export function allows(permission: Permission, facts: Facts): boolean {
  return isAllowed(decide(permission, facts));
}

/** How far the subject reaches with a permission. Undefined if the subject lacks it. */
export function reachOf(permission: Permission, facts: Facts): Reach | undefined {
  const { apiKey, role, groupRoles, tenant } = facts;
  const { name, action } = permission;
  if (apiKey) return apiKey.permissions.includes(name) ? (apiKey.confined ? "listed" : "all") : undefined;
  // Only a super admin gets this far without a role.
  if (!role) return !permission.ownerOnly && (action === "view" || name === "member.list") ? "open" : undefined;
  if (tenant?.ownerOnlyMemberChanges && role !== OWNER && MEMBER_CHANGES.includes(name)) return undefined;
  return reachOfRoles(groupRoles ? rolesOf(facts) : [role], permission);
}

/** The first of a member's roles that would allow this by itself. */
export function roleThatAllows(permission: Permission, facts: Facts): HeldRole | undefined {
  return heldRoles(facts).find(({ role }) => allows(permission, { ...facts, role, groupRoles: undefined }));
}

/** Whether a subject who is denied one action may still learn that the resource exists. */
export function knowsOfResource({ type }: Permission, facts: Facts): boolean {
  const { resource } = facts;
  if (typeof resource !== "object") return false;
  const siblings = [...(type?.permissions.values() ?? [])];
  return (
    resource.relations.some((relation) => countsFor(facts, relation)) ||
    rolesOf(facts).some((role) => siblings.some((permission) => declaredReach(role, permission) === "all"))
  );
}

function countsFor(facts: Facts, relation: Relation): boolean {
  // What is open to the team is closed to guests. A subject with no role here is a super admin, who sees it.
  return relation.kind !== "team" || !facts.role || rolesOf(facts).some((role) => !role.guest);
}
