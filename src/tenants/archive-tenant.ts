import sql from "sql-template-tag";
import type { ArchiveTenantResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import { tenantArchived } from "../permissions/guard.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { change, saveChanges } from "./change-tenant.js";
import type { TenantRow } from "./entities.js";
import { asMember } from "./lock-tenant.js";
import { tenantMessage } from "./messages.js";

export function archiveTenant(app: App, call: Call): Promise<Reply<typeof ArchiveTenantResponseSchema>> {
  return asMember(app, call, async (tx, { tenant }) => {
    if (tenant.status === "archive") throw tenantArchived();
    await archiveLockedTenant(tx, tenant);
    return { tenant: tenantMessage(tenant) };
  });
}

/** The workspace is locked. One that is archived already stays as it is. */
export async function archiveLockedTenant(tx: Transaction, tenant: TenantRow): Promise<void> {
  await saveChanges(tx, tenant, "tenant.archived", { status: change(tenant, "status", "archive") });
  // Members go on working elsewhere, and a mark that stayed would pull them back at a restore.
  await tx.query(
    sql`update memberships set current = false, updated_at = ${tx.now} where tenant_id = ${tenant.id} and current`,
  );
}

export function requireArchived({ status }: TenantRow, action: "restored" | "dissolved"): void {
  if (status !== "archive") throw failure("TENANT_NOT_ARCHIVED", `Only an archived workspace can be ${action}.`);
}
