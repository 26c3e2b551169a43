import { isDeepStrictEqual } from "node:util";
import type { JsonObject } from "@bufbuild/protobuf";
import type { UpdateRoleRequest, UpdateRoleResponseSchema } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { recordEvent } from "../events/record-event.js";
import { revokeOrphanedInvitations } from "../invitations/revoke-invitations.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { asMember } from "../tenants/lock-tenant.js";
import { customRoleMessage } from "./messages.js";
import { customPermissions, findCustomRole } from "./rules.js";

export function updateRole(
  app: App,
  call: Call,
  request: UpdateRoleRequest,
): Promise<Reply<typeof UpdateRoleResponseSchema>> {
  const { key, name } = request;
  const permissions =
    request.permissions && customPermissions("permissions.permissions", request.permissions.permissions);
  return asMember(app, call, async (tx, { tenant }) => {
    const role = await findCustomRole(tx, tenant.id, key);
    const before: JsonObject = {};
    const after: JsonObject = {};
    if (name !== undefined && name !== role.name) {
      before.name = role.name;
      after.name = name;
      role.name = name;
    }
    if (permissions && !isDeepStrictEqual(permissions, role.permissions)) {
      before.permissions = role.permissions;
      after.permissions = permissions;
      role.permissions = permissions;
    }
    if (Object.keys(after).length > 0) {
      recordEvent(tx, { type: "role.updated", tenantId: tenant.id, target: ["role", key], before, after });
    }
    if (after.permissions) await revokeOrphanedInvitations(app, tx, tenant);
    return { role: customRoleMessage(role) };
  });
}
