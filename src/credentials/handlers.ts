import type { TenantService } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { Handlers } from "../rpc/handler.js";

export const credentialHandlers: Handlers<typeof TenantService> = {};
