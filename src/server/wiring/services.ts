import { AccountService } from "../../../gen/tenantry/v1/account_service_pb.js";
import { AdminService } from "../../../gen/tenantry/v1/admin_service_pb.js";
import { DomainService } from "../../../gen/tenantry/v1/domain_service_pb.js";
import { EventService } from "../../../gen/tenantry/v1/event_service_pb.js";
import { PermissionService } from "../../../gen/tenantry/v1/permission_service_pb.js";
import { ProvisioningService } from "../../../gen/tenantry/v1/provisioning_service_pb.js";
import { SsoService } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { permissionHandlers } from "../../access/handlers.js";
import { adminHandlers } from "../../admin/handlers.js";
import { eventHandlers } from "../../core/events/watch-events.js";
import { acceptInvitation } from "../../identity/accounts/accept-invitation.js";
import { accountHandlers } from "../../identity/accounts/handlers.js";
import { factorHandlers } from "../../identity/factors/handlers.js";
import { providerHandlers } from "../../identity/providers/handlers.js";
import { sessionHandlers } from "../../identity/sessions/handlers.js";
import { ssoHandlers } from "../../identity/sso/handlers.js";
import { accountProvisioning } from "../../integrations/provisioning/accounts.js";
import { memberProvisioning } from "../../integrations/provisioning/members.js";
import { tenantProvisioning } from "../../integrations/provisioning/tenants.js";
import { directoryEntryHandlers } from "../../integrations/scim/entries.js";
import { scimTokenHandlers } from "../../integrations/scim/tokens.js";
import { webhookHandlers } from "../../integrations/webhooks/handlers.js";
import { credentialHandlers } from "../../workspaces/credentials/handlers.js";
import { domainHandlers } from "../../workspaces/domains/handlers.js";
import { groupHandlers } from "../../workspaces/groups/handlers.js";
import { invitationHandlers } from "../../workspaces/invitations/handlers.js";
import { memberHandlers } from "../../workspaces/members/handlers.js";
import { tenantHandlers } from "../../workspaces/tenants/handlers.js";
import { type Implementation, implement } from "../rpc/endpoint.js";

export const SERVICES: Implementation[] = [
  implement(AccountService, { ...accountHandlers, ...sessionHandlers, ...factorHandlers, ...providerHandlers }),
  implement(TenantService, {
    ...tenantHandlers,
    ...memberHandlers,
    ...groupHandlers,
    ...invitationHandlers,
    acceptInvitation,
    ...credentialHandlers,
    ...scimTokenHandlers,
    ...directoryEntryHandlers,
  }),
  implement(PermissionService, permissionHandlers),
  implement(ProvisioningService, { ...accountProvisioning, ...tenantProvisioning, ...memberProvisioning }),
  implement(EventService, { ...eventHandlers, ...webhookHandlers }),
  implement(DomainService, domainHandlers),
  implement(SsoService, ssoHandlers),
  implement(AdminService, adminHandlers),
];
