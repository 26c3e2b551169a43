import type { CreateTenantRequest, CreateTenantResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import { requireFeature } from "../accounts/features.js";
import { asAccount } from "../accounts/lock-account.js";
import type { App } from "../app.js";
import { MembershipEntity } from "../members/entities.js";
import { OWNER } from "../permissions/roles.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { foundTenant } from "./found-tenant.js";
import { tenantMessage } from "./messages.js";

export function createTenant(
  app: App,
  call: Call,
  { name }: CreateTenantRequest,
): Promise<Reply<typeof CreateTenantResponseSchema>> {
  const { tenantCreation, maxOwnedTenants } = app.settings;
  requireFeature(tenantCreation, "Creating workspaces");
  return asAccount(app, call, async (tx, account) => {
    if ((await tx.em.count(MembershipEntity, { accountId: account.id, role: OWNER.key })) >= maxOwnedTenants) {
      throw failure("LIMIT_REACHED", `An account can own at most ${maxOwnedTenants} workspaces.`);
    }
    return { tenant: tenantMessage(await foundTenant(tx, account, name)) };
  });
}
