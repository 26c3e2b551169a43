import type { CreateRoleRequest, CreateRoleResponseSchema } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { recordEvent } from "../events/record-event.js";
import { CustomRoleEntity } from "../permissions/entities.js";
import { BUILT_IN_ROLES } from "../permissions/roles.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { asMember } from "../tenants/lock-tenant.js";
import { customRoleMessage } from "./messages.js";
import { customPermissions } from "./rules.js";

export function createRole(
  app: App,
  call: Call,
  request: CreateRoleRequest,
): Promise<Reply<typeof CreateRoleResponseSchema>> {
  const { key, name } = request;
  const { maxCustomRoles } = app.settings;
  const permissions = customPermissions("permissions", request.permissions);
  return asMember(app, call, async (tx, { tenant: { id: tenantId } }) => {
    if (BUILT_IN_ROLES.has(key) || (await tx.em.count(CustomRoleEntity, { tenantId, key })) > 0) {
      throw failure("ROLE_EXISTS", `The workspace has a role ${key} already.`);
    }
    if ((await tx.em.count(CustomRoleEntity, { tenantId })) >= maxCustomRoles) {
      throw failure("LIMIT_REACHED", `A workspace has at most ${maxCustomRoles} custom roles. Delete one first.`);
    }
    const role = tx.em.create(CustomRoleEntity, { tenantId, key, name, permissions });
    recordEvent(tx, { type: "role.created", tenantId, target: ["role", key], after: { name, permissions } });
    return { role: customRoleMessage(role) };
  });
}
