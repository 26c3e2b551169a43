import type {
  ListTenantMembersRequest,
  ListTenantMembersResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import { pageOfMembers } from "../members/list-members.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { requireTenant } from "./require-tenant.js";

export function listTenantMembers(
  app: App,
  call: Call,
  request: ListTenantMembersRequest,
): Promise<Reply<typeof ListTenantMembersResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    await requireTenant(tx, request.tenantId);
    return await pageOfMembers(tx, request.tenantId, request);
  });
}
