import sql from "sql-template-tag";
import type { ArchiveTenantResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { tenantArchived } from "../permissions/guard.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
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
  if (tenant.status === "archive") return;
  const { id } = tenant;
  recordEvent(tx, {
    type: "tenant.archived",
    tenantId: id,
    target: ["tenant", id],
    before: { status: tenant.status },
    after: { status: "archive" },
  });
  tenant.status = "archive";
  // Members go on working elsewhere, and a mark that stayed would pull them back at a restore.
  await tx.query(
    sql`update memberships set current = false, updated_at = ${tx.now} where tenant_id = ${id} and current`,
  );
}
