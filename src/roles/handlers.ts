import type { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { Handlers } from "../rpc/handler.js";
import { createRole } from "./create-role.js";
import { deleteRole } from "./delete-role.js";
import { getCatalog } from "./get-catalog.js";
import { listRoles } from "./list-roles.js";
import { updateRole } from "./update-role.js";

export const roleHandlers: Handlers<typeof PermissionService> = {
  getCatalog,
  listRoles,
  createRole,
  updateRole,
  deleteRole,
};
