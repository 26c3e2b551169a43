import type { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { Handlers } from "../core/calls/handler.js";
import { createApiKey, listApiKeys, revokeApiKey } from "./api-keys/manage-api-keys.js";
import { batchCheckPermissions } from "./checks/batch-check-permissions.js";
import { checkPermission, spendAllowance } from "./checks/check-permission.js";
import { listAccessibleResources, listResourceAccounts, listSubjectPermissions } from "./checks/lists.js";
import type { AccessContext } from "./context.js";
import { deleteResource } from "./resources/delete-resource.js";
import { getResource, listGrants } from "./resources/get-resource.js";
import { grantAccess } from "./resources/grant-access.js";
import { batchRegisterResources, registerResource } from "./resources/register-resources.js";
import { revokeAccess } from "./resources/revoke-access.js";
import { shareResource } from "./resources/share-resource.js";
import { updateResource } from "./resources/update-resource.js";
import { getCatalog, listRoles } from "./roles/list-roles.js";
import { createRole, deleteRole, updateRole } from "./roles/manage-roles.js";

export const permissionHandlers: Handlers<typeof PermissionService, AccessContext> = {
  checkPermission,
  batchCheckPermissions,
  listSubjectPermissions,
  listAccessibleResources,
  listResourceAccounts,
  spendAllowance,
  registerResource,
  batchRegisterResources,
  getResource,
  updateResource,
  shareResource,
  grantAccess,
  revokeAccess,
  listGrants,
  deleteResource,
  getCatalog,
  listRoles,
  createRole,
  updateRole,
  deleteRole,
  createApiKey,
  listApiKeys,
  revokeApiKey,
};
