import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { asAccount, lockAccount } from "../../core/account/lock-account.js";
import { requireFeature } from "../../core/calls/caller-failures.js";
import { refuseArchived, tenantNotFound } from "../../core/calls/guard.js";
import type { Handlers } from "../../core/calls/handler.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { recordEvent } from "../../core/events/record-event.js";
import { failure } from "../../platform/failure.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { ownerProofHandlers } from "./as-owner.js";
import {
  archiveLockedTenant,
  change,
  dissolveLockedTenant,
  restoreLockedTenant,
  saveChanges,
} from "./change-tenant.js";
import { createTenantFor } from "./create-tenant.js";
import { markCurrent } from "./current-tenant.js";
import { readCustomConfig, replaceConfig } from "./custom-config.js";
import { getTenant, listTenants } from "./list-tenants.js";
import { asMember, authorizeMember, lockTenant } from "./lock-tenant.js";
import { shownToSession, tenantMessage } from "./messages.js";
import { setTenantPlan } from "./set-tenant-plan.js";

export const tenantHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  getTenant,
  listTenants,
  setTenantPlan,
  ...ownerProofHandlers,

  createTenant(app, call, { name }) {
    requireFeature(app.settings.tenantCreation, "Creating workspaces");
    return asAccount(app, call, async (tx, account) => ({
      tenant: tenantMessage(await createTenantFor(app, tx, account, name)),
    }));
  },

  async switchTenant(app, call, { tenantId }) {
    await authorizeMember(app, call, tenantId);
    const switched = await app.db.transaction(call, async (tx) => {
      const tenant = await lockTenant(tx, tenantId, "share");
      const { id } = await lockAccount(tx, call.account.id);
      const { role } = await recheckCaller(app, tx, call, { tenantId });
      if (!role) throw tenantNotFound();
      refuseArchived(tenant);
      // This workspace is already the current one of a credential that is restricted to it. Marking it would switch
      // the account's other sessions too.
      if (call.credential.ceiling) return { tenant: tenantMessage(tenant), role: role.key };
      await markCurrent(tx, id, tenantId);
      recordEvent(tx, { type: "account.tenant_switched", target: ["account", id], after: { tenant_id: tenantId } });
      return { tenant: tenantMessage(tenant), role: role.key };
    });
    return { ...switched, tenant: await shownToSession(app, call, switched.tenant) };
  },

  updateTenant(app, call, { name, customConfig, ownerOnlyMemberChanges, requireSecondFactor }) {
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
  },

  archiveTenant(app, call) {
    return asMember(app, call, async (tx, { tenant }) => {
      refuseArchived(tenant);
      await archiveLockedTenant(tx, tenant);
      return { tenant: tenantMessage(tenant) };
    });
  },

  restoreTenant(app, call) {
    return asMember(app, call, async (tx, { tenant }) => {
      await restoreLockedTenant(tx, tenant);
      return { tenant: tenantMessage(tenant) };
    });
  },

  dissolveTenant(app, call) {
    return asMember(app, call, async (tx, { tenant }) => {
      await dissolveLockedTenant(tx, tenant);
      return {};
    });
  },
};
