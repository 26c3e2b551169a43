import { isDeepStrictEqual } from "node:util";
import type { UpdateTenantRequest, UpdateTenantResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { change, saveChanges } from "./change-tenant.js";
import { readCustomConfig } from "./custom-config.js";
import type { TenantRow } from "./entities.js";
import { asMember } from "./lock-tenant.js";
import { tenantMessage } from "./messages.js";

export function updateTenant(
  app: WorkspacesContext,
  call: Call,
  { name, customConfig, ownerOnlyMemberChanges, requireSecondFactor }: UpdateTenantRequest,
): Promise<Reply<typeof UpdateTenantResponseSchema>> {
  const config = customConfig && readCustomConfig(customConfig);
  return asMember(app, call, async (tx, { tenant, role }) => {
    if (ownerOnlyMemberChanges !== undefined && role !== OWNER) {
      throw failure("OWNER_REQUIRED", "Only the workspace's owner sets owner_only_member_changes.");
    }
    if (requireSecondFactor === false && tenant.requireSecondFactor && role !== OWNER) {
      throw failure("OWNER_REQUIRED", "Only the workspace's owner switches require_second_factor off.");
    }
    await saveChanges(tx, tenant, "tenant.updated", {
      name: change(tenant, "name", name),
      owner_only_member_changes: change(tenant, "ownerOnlyMemberChanges", ownerOnlyMemberChanges),
      require_second_factor: change(tenant, "requireSecondFactor", requireSecondFactor),
      custom_config_bytes: config === undefined ? undefined : replaceConfig(tenant, config),
    });
    return { tenant: tenantMessage(tenant) };
  });
}

/**
 * Replaces the config, and returns the old and new sizes for the event. A page of events with whole configs would
 * exceed a client's message size limit.
 */
function replaceConfig(tenant: TenantRow, config: string): [number, number] | undefined {
  const before: unknown = JSON.parse(tenant.customConfigJson);
  if (isDeepStrictEqual(before, JSON.parse(config))) return undefined;
  tenant.customConfigJson = config;
  return [Buffer.byteLength(JSON.stringify(before)), Buffer.byteLength(config)];
}
