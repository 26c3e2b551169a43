import type { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { batchCheckPermissions } from "./batch-check-permissions.js";
import { checkPermission } from "./check-permission.js";

export const permissionHandlers: Handlers<typeof PermissionService> = {
  checkPermission,
  batchCheckPermissions,
};
