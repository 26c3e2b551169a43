import type { ListRolesRequest, ListRolesResponseSchema } from "../../gen/tenantry/v1/permission_service_pb.js";
import type { App } from "../app.js";
import { CustomRoleEntity } from "../permissions/entities.js";
import { tenantNotFound } from "../permissions/guard.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { keyPart, pageOf } from "../rpc/paging.js";
import { TenantEntity } from "../tenants/entities.js";
import { BUILT_IN_ROLE_MESSAGES, customRoleMessage } from "./messages.js";

export function listRoles(
  app: App,
  call: Call,
  request: ListRolesRequest,
): Promise<Reply<typeof ListRolesResponseSchema>> {
  const { tenantId } = call;
  const page = pageOf(request, keyPart.text);
  const lastBuiltIn = BUILT_IN_ROLE_MESSAGES.findIndex(({ key }) => key === page.after);
  const lastCustom = lastBuiltIn < 0 ? page.after : undefined;
  const builtIn = lastCustom === undefined ? BUILT_IN_ROLE_MESSAGES.slice(lastBuiltIn + 1) : [];
  return app.db.transaction(call, async (tx) => {
    if ((await tx.em.count(TenantEntity, tenantId)) === 0) throw tenantNotFound();
    const custom = await tx.em.find(
      CustomRoleEntity,
      { tenantId, key: { $gt: lastCustom ?? "" } },
      { orderBy: { key: "asc" }, limit: page.limit, disableIdentityMap: true },
    );
    const { rows, nextPageToken } = page.finish([...builtIn, ...custom.map(customRoleMessage)], ({ key }) => key);
    return { roles: rows, nextPageToken };
  });
}
