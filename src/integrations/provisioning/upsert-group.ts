import sql from "sql-template-tag";
import type {
  UpsertGroupRequest,
  UpsertGroupResponseSchema,
} from "../../../gen/tenantry/v1/provisioning_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived } from "../../core/calls/guard.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../../workspaces/context.js";
import { groupMessage } from "../../workspaces/groups/list-groups.js";
import { assignableRoles } from "../../workspaces/groups/manage-groups.js";
import { changeGroup, findGroup, insertGroup } from "../../workspaces/groups/store.js";
import { inTenant } from "./tenants.js";

export function upsertGroup(
  app: WorkspacesContext,
  call: Call,
  { tenantId, name, roles: keys }: UpsertGroupRequest,
): Promise<Reply<typeof UpsertGroupResponseSchema>> {
  return inTenant(app, call, tenantId, async (tx, tenant) => {
    refuseArchived(tenant);
    const roles = await assignableRoles(tx, tenantId, "roles", keys);
    const [found] = await tx.query<{ id: string }>(
      sql`select id from groups where tenant_id = ${tenantId} and lower(name) = lower(${name})`,
    );
    if (!found) return { group: groupMessage(await insertGroup(tx, tenantId, name, roles)), created: true };
    const group = await findGroup(tx, tenantId, found.id);
    await changeGroup(app, tx, tenant, group, { name, roles });
    return { group: groupMessage(group) };
  });
}
