import type { GetCatalogResponseSchema } from "../../gen/tenantry/v1/permission_service_pb.js";
import { PERMISSIONS, RESOURCE_TYPES } from "../permissions/catalog.js";
import type { Reply } from "../rpc/handler.js";
import { BUILT_IN_ROLE_MESSAGES } from "./messages.js";

export async function getCatalog(): Promise<Reply<typeof GetCatalogResponseSchema>> {
  return { permissions: PERMISSIONS, resourceTypes: [...RESOURCE_TYPES], roles: [...BUILT_IN_ROLE_MESSAGES] };
}
