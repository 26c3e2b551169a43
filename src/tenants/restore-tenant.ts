import type { RestoreTenantResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { requireArchived } from "./archive-tenant.js";
import { change, saveChanges } from "./change-tenant.js";
import { asMember } from "./lock-tenant.js";
import { tenantMessage } from "./messages.js";

export function restoreTenant(app: App, call: Call): Promise<Reply<typeof RestoreTenantResponseSchema>> {
  return asMember(app, call, async (tx, { tenant }) => {
    requireArchived(tenant, "restored");
    await saveChanges(tx, tenant, "tenant.restored", { status: change(tenant, "status", "normal") });
    return { tenant: tenantMessage(tenant) };
  });
}
