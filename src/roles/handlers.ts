import type { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { Handlers } from "../rpc/handler.js";

export const roleHandlers: Handlers<typeof PermissionService> = {};
