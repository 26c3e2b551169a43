import type { ResourceTypeSchema, RoleSchema } from "../../../gen/tenantry/v1/permission_pb.js";
import type { Reply } from "../../platform/reply.js";
import type { Model } from "../../policy/model/model.js";
import type { ResourceType } from "../../policy/permissions.js";
import { customRole, declaredReach, permissionsOf, type Role } from "../../policy/roles.js";
import type { CustomRoleRow } from "../../workspaces/members/entities.js";
import { VISIBILITIES } from "../resources/messages.js";

type RoleMessage = Reply<typeof RoleSchema> & { key: string };

function roleMessage(model: Model, role: Role, name: string, builtIn: boolean): RoleMessage {
  const permissions = permissionsOf(model, role);
  const reach = permissions.flatMap((permission) => {
    const how = declaredReach(role, permission);
    return permission.type && how !== "shared" ? [[permission.name, how]] : [];
  });
  return {
    key: role.key,
    name,
    permissions: permissions.map((permission) => permission.name),
    builtIn,
    guest: role.guest,
    labels: Object.fromEntries(role.labels),
    reach: Object.fromEntries(reach),
  };
}

export function builtInRoleMessages(model: Model): RoleMessage[] {
  return [...model.roles.values()].map((role) =>
    roleMessage(model, role, role.key.charAt(0).toUpperCase() + role.key.slice(1).replaceAll("_", " "), true),
  );
}

export function customRoleMessage(model: Model, { key, name, permissions }: CustomRoleRow): RoleMessage {
  return roleMessage(model, customRole(key, permissions), name, false);
}

export function typeMessage(type: ResourceType): Reply<typeof ResourceTypeSchema> {
  const permissions = [...type.permissions.values()];
  return {
    name: type.name,
    actions: permissions.map(({ action }) => action),
    parents: [...type.parents],
    levels: [...type.levels].map(([name, actions]) => ({ name, actions: [...actions] })),
    defaultVisibility: VISIBILITIES[type.defaultVisibility],
    withoutResource: permissions.flatMap(({ action, needsResource }) => (needsResource ? [] : action)),
  };
}
