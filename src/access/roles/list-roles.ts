import type {
  GetCatalogResponseSchema,
  ListRolesRequest,
  ListRolesResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { tenantNotFound } from "../../core/calls/guard.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Reply } from "../../platform/reply.js";
import { currentModel } from "../../policy/model/current-model.js";
import { CustomRoleEntity } from "../../workspaces/members/entities.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import type { AccessContext } from "../context.js";
import { builtInRoleMessages, customRoleMessage, typeMessage } from "./messages.js";

export function listRoles(
  app: AccessContext,
  call: Call,
  request: ListRolesRequest,
): Promise<Reply<typeof ListRolesResponseSchema>> {
  const { tenantId } = call;
  const page = pageOf(request, keyPart.text);
  return app.db.transaction(call, async (tx) => {
    const model = await currentModel(tx);
    const all = builtInRoleMessages(model);
    const lastBuiltIn = all.findIndex(({ key }) => key === page.after);
    const lastCustom = lastBuiltIn < 0 ? page.after : undefined;
    const builtIn = lastCustom === undefined ? all.slice(lastBuiltIn + 1) : [];
    if ((await tx.em.count(TenantEntity, tenantId)) === 0) throw tenantNotFound();
    const custom = await tx.em.find(
      CustomRoleEntity,
      { tenantId, key: { $gt: lastCustom ?? "" } },
      { orderBy: { key: "asc" }, limit: page.limit, disableIdentityMap: true },
    );
    const roles = [...builtIn, ...custom.map((role) => customRoleMessage(model, role))];
    const { rows, nextPageToken } = page.finish(
      roles,
      ({ key }) => key,
      (role) => role,
    );
    return { roles: rows, nextPageToken };
  });
}

export async function getCatalog(app: AccessContext, call: Call): Promise<Reply<typeof GetCatalogResponseSchema>> {
  const { model } = await app.facts.load({}, call.deadline);
  return {
    permissions: [...model.permissions.keys()],
    resourceTypes: [...model.types.keys()],
    roles: builtInRoleMessages(model),
    types: [...model.types.values()].map(typeMessage),
  };
}
