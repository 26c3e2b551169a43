import type { ProvisioningService, UpsertTenantRequest } from "../../../gen/tenantry/v1/provisioning_service_pb.js";
import { lockAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived, tenantNotFound } from "../../core/calls/guard.js";
import type { Handlers } from "../../core/calls/handler.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { invalidField, reasonOf } from "../../platform/failure.js";
import { currentModel } from "../../policy/model/current-model.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../../workspaces/context.js";
import { admitMember } from "../../workspaces/members/add-member.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import { passOwnership } from "../../workspaces/members/pass-ownership.js";
import {
  archiveLockedTenant,
  change,
  dissolveLockedTenant,
  restoreLockedTenant,
  saveChanges,
} from "../../workspaces/tenants/change-tenant.js";
import { createTenantFor } from "../../workspaces/tenants/create-tenant.js";
import { TenantEntity, type TenantRow } from "../../workspaces/tenants/entities.js";
import { lockTenant } from "../../workspaces/tenants/lock-tenant.js";
import { BULKY_FIELDS, listedTenantMessage, tenantMessage } from "../../workspaces/tenants/messages.js";
import { attributeToField, lockExternalId, requireAdoptable, requireOneOf } from "./rules.js";

/** Runs a service's command under a workspace's lock. */
export function inTenant<Result>(
  app: WorkspacesContext,
  call: Call,
  tenantId: string,
  work: (tx: Transaction, tenant: TenantRow) => Promise<Result>,
): Promise<Result> {
  return app.db
    .transaction(call, async (tx) => work(tx, await lockTenant(tx, tenantId)))
    .catch(attributeToField({ TENANT_NOT_FOUND: "tenant_id" }));
}

export const tenantProvisioning: Handlers<typeof ProvisioningService, WorkspacesContext> = {
  upsertTenant(app, call, request) {
    const { externalId, name, ownerId } = request;
    return app.db
      .transaction(call, async (tx) => {
        await lockExternalId(tx, "tenant", externalId);
        const seen = await tx.em.findOne(TenantEntity, { externalId });
        if (seen) return { tenant: tenantMessage(await update(app, tx, await lockTenant(tx, seen.id), request)) };
        if (!ownerId) throw invalidField("owner_id", "is required for a new workspace");
        const tenant = await createTenantFor(app, tx, await lockAccount(tx, ownerId), name);
        tenant.externalId = externalId;
        await tx.em.flush();
        return { tenant: tenantMessage(tenant), created: true };
      })
      .catch(
        attributeToField({ ACCOUNT_NOT_FOUND: "owner_id", ACCOUNT_NOT_ACTIVE: "owner_id", LIMIT_REACHED: "owner_id" }),
      );
  },

  adoptTenant(app, call, { externalId, tenantId }) {
    return app.db.transaction(call, async (tx) => {
      await lockExternalId(tx, "tenant", externalId);
      const tenant = await lockTenant(tx, tenantId).catch(attributeToField({ TENANT_NOT_FOUND: "tenant_id" }));
      if (tenant.externalId !== externalId) {
        requireAdoptable(tenant, await tx.em.count(TenantEntity, { externalId }), "workspace");
        tenant.externalId = externalId;
        await saveChanges(tx, tenant, "tenant.updated", { external_id: ["", externalId] });
      }
      return { tenant: tenantMessage(tenant) };
    });
  },

  async findTenant(app, call, { tenantId, externalId }) {
    requireOneOf({ tenant_id: tenantId, external_id: externalId });
    const tenant = await app.db.transaction(call, (tx) =>
      tx.em.findOneOrFail(TenantEntity, tenantId ? { id: tenantId } : { externalId }, { failHandler: tenantNotFound }),
    );
    return { tenant: tenantMessage(tenant) };
  },

  async listTenants(app, call, request) {
    const page = pageOf(request, keyPart.uuid);
    const where = page.after ? { id: { $gt: page.after } } : {};
    const found = await app.db.transaction(call, (tx) =>
      tx.em.find(TenantEntity, where, { orderBy: { id: "asc" }, limit: page.limit, exclude: BULKY_FIELDS }),
    );
    const { rows, nextPageToken } = page.finish(found, ({ id }) => id);
    return { tenants: rows.map(listedTenantMessage), nextPageToken };
  },

  archiveTenant(app, call, { tenantId }) {
    return inTenant(app, call, tenantId, async (tx, tenant) => {
      await archiveLockedTenant(tx, tenant);
      return { tenant: tenantMessage(tenant) };
    });
  },

  restoreTenant(app, call, { tenantId }) {
    return inTenant(app, call, tenantId, async (tx, tenant) => {
      if (tenant.status === "archive") await restoreLockedTenant(tx, tenant);
      return { tenant: tenantMessage(tenant) };
    });
  },

  async dissolveTenant(app, call, { tenantId }) {
    await inTenant(app, call, tenantId, dissolveLockedTenant).catch((error: unknown) => {
      if (reasonOf(error) !== "TENANT_NOT_FOUND") throw error;
    });
    return {};
  },
};

async function update(
  app: WorkspacesContext,
  tx: Transaction,
  tenant: TenantRow,
  { name, ownerId }: UpsertTenantRequest,
): Promise<TenantRow> {
  const membership = ownerId
    ? await tx.em.findOne(MembershipEntity, { tenantId: tenant.id, accountId: ownerId })
    : null;
  const transfers = ownerId !== "" && membership?.role !== OWNER.key;
  if (transfers || name !== tenant.name) refuseArchived(tenant);
  await saveChanges(tx, tenant, "tenant.updated", { name: change(tenant, "name", name) });
  if (!transfers) return tenant;
  if (!membership) {
    await admitMember(tx, tenant, ownerId, (await currentModel(tx)).definition.formerOwnerRole, null);
    await tx.em.flush();
  }
  await passOwnership(app, tx, tenant, ownerId);
  return tenant;
}
