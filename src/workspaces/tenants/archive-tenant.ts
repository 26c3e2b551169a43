import sql from "sql-template-tag";
import type {
  ArchiveTenantResponseSchema,
  RestoreTenantResponseSchema,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived } from "../../core/calls/guard.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { change, saveChanges } from "./change-tenant.js";
import type { TenantRow } from "./entities.js";
import { asMember } from "./lock-tenant.js";
import { tenantMessage } from "./messages.js";

export function archiveTenant(app: WorkspacesContext, call: Call): Promise<Reply<typeof ArchiveTenantResponseSchema>> {
  return asMember(app, call, async (tx, { tenant }) => {
    refuseArchived(tenant);
    await archiveLockedTenant(tx, tenant);
    return { tenant: tenantMessage(tenant) };
  });
}

/** Archives a locked workspace, unless it is archived already. */
export async function archiveLockedTenant(tx: Transaction, tenant: TenantRow): Promise<void> {
  await saveChanges(tx, tenant, "tenant.archived", { status: change(tenant, "status", "archive") });
  // The workspace stops being anyone's current one. Otherwise restoring it would switch its members back to it.
  await tx.query(
    sql`update memberships set current = false, updated_at = ${tx.now} where tenant_id = ${tenant.id} and current`,
  );
}

export function requireArchived({ status }: TenantRow, action: "restored" | "dissolved"): void {
  if (status !== "archive") throw failure("TENANT_NOT_ARCHIVED", `Only an archived workspace can be ${action}.`);
}

export function restoreTenant(app: WorkspacesContext, call: Call): Promise<Reply<typeof RestoreTenantResponseSchema>> {
  return asMember(app, call, async (tx, { tenant }) => {
    await restoreLockedTenant(tx, tenant);
    return { tenant: tenantMessage(tenant) };
  });
}

export async function restoreLockedTenant(tx: Transaction, tenant: TenantRow): Promise<void> {
  requireArchived(tenant, "restored");
  await saveChanges(tx, tenant, "tenant.restored", { status: change(tenant, "status", "normal") });
}
