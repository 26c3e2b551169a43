import { DecisionReason, type DecisionStepSchema } from "../../gen/tenantry/v1/permission_pb.js";
import type { Reply } from "../platform/reply.js";
import { relationThatAllows } from "./access-rule.js";
import { reachOf, roleThatAllows } from "./decide.js";
import type { Facts, ResourceFacts } from "./facts.js";
import type { Permission } from "./permissions.js";
import { declaredReach } from "./roles.js";

type StepFacts = Record<string, string | boolean | undefined>;

interface Step {
  name: string;
  failsWith: DecisionReason[];
  /** Returns the facts to show for this step, or undefined if the step does not apply. */
  read(facts: Facts, permission: Permission): StepFacts | undefined;
}

const STEPS: Step[] = [
  {
    name: "subject",
    failsWith: [DecisionReason.SUBJECT_INVALID],
    read: ({ account, apiKey }) => ({
      valid: Boolean(account ?? apiKey),
      account_id: account?.id,
      api_key_id: apiKey?.id,
    }),
  },
  {
    name: "account",
    failsWith: [DecisionReason.ACCOUNT_NOT_ACTIVE],
    read: ({ account }) => account && { status: account.status },
  },
  {
    // This step says nothing about the workspace, so that a stranger cannot tell whether the workspace exists.
    name: "membership",
    failsWith: [DecisionReason.NOT_A_MEMBER],
    read: ({ account, apiKey, role }) =>
      apiKey
        ? { key_tenant_id: apiKey.tenantId }
        : { member: Boolean(role), role: role?.key, super_admin: account?.superAdmin || undefined },
  },
  {
    name: "sign_on",
    failsWith: [DecisionReason.SSO_REQUIRED],
    read: ({ session, tenant }) =>
      session && tenant?.ssoRequired ? { required: true, session_came_through_it: session.signOn } : undefined,
  },
  {
    name: "session",
    failsWith: [DecisionReason.SECOND_FACTOR_REQUIRED],
    read: ({ session, tenant }) =>
      session && (tenant?.requireSecondFactor || session.superAdminWithheld)
        ? { second_factor: session.secondFactor, required_by_workspace: tenant?.requireSecondFactor }
        : undefined,
  },
  {
    name: "workspace",
    failsWith: [DecisionReason.TENANT_ARCHIVED],
    read: ({ tenant }) => ({ tenant_id: tenant?.id, archived: tenant?.archived }),
  },
  {
    name: "permission",
    failsWith: [DecisionReason.PERMISSION_MISSING],
    read: ({ apiKey, role, groupRoles, tenant }, permission) => ({
      permission: permission.name,
      role: role?.key,
      role_has_it: role && declaredReach(role, permission) !== undefined,
      group_roles_with_it: groupRoles
        ?.filter((held) => declaredReach(held.role, permission))
        .map((held) => `${held.role.key} (${held.group?.name})`)
        .join(", "),
      key_permissions: apiKey?.permissions.join(", "),
      read_only_super_admin: !(role ?? apiKey) || undefined,
      owner_only_member_changes: tenant?.ownerOnlyMemberChanges || undefined,
    }),
  },
  {
    name: "resource",
    failsWith: [
      DecisionReason.RESOURCE_NOT_FOUND,
      DecisionReason.RESOURCE_NOT_SHARED,
      DecisionReason.NOT_RESOURCE_CREATOR,
    ],
    read(facts, permission) {
      const { resource } = facts;
      if (resource === "unregistered") return { registered: false };
      if (!resource) return undefined;
      const own = resource.relations.filter(({ ancestor }) => !ancestor);
      return {
        registered: true,
        visibility: resource.visibility,
        is_creator: own.some(({ kind }) => kind === "creator"),
        granted: own.some(({ kind }) => kind === "grant" || kind === "listed"),
        subject_reaches: reachOf(permission, facts),
        ...pathOf(permission, facts, resource),
      };
    },
  },
];

/** The role and the relation that allow, or the levels that fell short. */
function pathOf(permission: Permission, facts: Facts, { relations }: ResourceFacts): StepFacts {
  const held = roleThatAllows(permission, facts);
  const reach = reachOf(permission, held ? { ...facts, role: held.role, groupRoles: undefined } : facts);
  const relation = reach && reach !== "all" ? relationThatAllows(permission, reach, relations) : undefined;
  if (!relation && reach !== "all") {
    return { levels_held: [...new Set(relations.flatMap(({ level }) => level ?? []))].join(", ") || undefined };
  }
  return {
    allowed_by: relation?.kind ?? "reach",
    allowed_role: held?.role.key,
    role_from_group: held?.group?.name,
    group: relation?.group?.name,
    group_id: relation?.group?.id,
    ancestor: relation?.ancestor && `${relation.ancestor.type}/${relation.ancestor.id}`,
    level: relation?.level ?? undefined,
    expires_at: relation?.until ? new Date(relation.until).toISOString() : undefined,
  };
}

/** Narrates a decision that `decide` has made, up to the step that settled it. It decides nothing itself. */
export function explain(
  permission: Permission,
  facts: Facts,
  reason: DecisionReason,
): Reply<typeof DecisionStepSchema>[] {
  const steps: Reply<typeof DecisionStepSchema>[] = [];
  for (const { name, failsWith, read } of STEPS) {
    const used = read(facts, permission);
    if (!used) continue;
    const passed = !failsWith.includes(reason);
    const known = Object.entries(used).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
    steps.push({ name, passed, facts: Object.fromEntries(known) });
    if (!passed) break;
  }
  return steps;
}
