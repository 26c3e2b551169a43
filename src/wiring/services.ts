import { AccountService } from "../../gen/tenantry/v1/account_service_pb.js";
import { AdminService } from "../../gen/tenantry/v1/admin_service_pb.js";
import { EventService } from "../../gen/tenantry/v1/event_service_pb.js";
import { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import { TenantService } from "../../gen/tenantry/v1/tenant_service_pb.js";
import { accountHandlers } from "../accounts/handlers.js";
import { adminHandlers } from "../admin/handlers.js";
import { apiKeyHandlers } from "../api-keys/handlers.js";
import { credentialHandlers } from "../credentials/handlers.js";
import { eventHandlers } from "../events/handlers.js";
import { invitationHandlers } from "../invitations/handlers.js";
import { memberHandlers } from "../members/handlers.js";
import { oauthHandlers } from "../oauth/handlers.js";
import { permissionHandlers } from "../permissions/handlers.js";
import { resourceHandlers } from "../resources/handlers.js";
import { roleHandlers } from "../roles/handlers.js";
import { type Implementation, implement } from "../rpc/handler.js";
import { sessionHandlers } from "../sessions/handlers.js";
import { tenantHandlers } from "../tenants/handlers.js";

export const SERVICES: Implementation[] = [
  implement(AccountService, { ...accountHandlers, ...sessionHandlers, ...oauthHandlers }),
  implement(TenantService, { ...tenantHandlers, ...memberHandlers, ...invitationHandlers, ...credentialHandlers }),
  implement(PermissionService, { ...permissionHandlers, ...resourceHandlers, ...roleHandlers, ...apiKeyHandlers }),
  implement(EventService, eventHandlers),
  implement(AdminService, adminHandlers),
];
