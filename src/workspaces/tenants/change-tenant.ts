import type { JsonValue } from "@bufbuild/protobuf";
import sql from "sql-template-tag";
import { recordEvent } from "../../core/events/record-event.js";
import type { EventType } from "../../core/events/types.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { TenantEntity, type TenantRow } from "./entities.js";

/** Each field's value before and after a change, keyed by its name in the API. An unchanged field is undefined. */
export type Changes = Record<string, [before: JsonValue, after: JsonValue] | undefined>;

/** Sets a field of a locked workspace, unless the request left it out or it has that value already. */
export function change<Field extends keyof TenantRow>(
  tenant: TenantRow,
  field: Field,
  value: TenantRow[Field] | undefined,
): [TenantRow[Field], TenantRow[Field]] | undefined {
  const before = tenant[field];
  if (value === undefined || value === before) return undefined;
  tenant[field] = value;
  return [before, value];
}

/** Saves the workspace and records one event for all the changed fields. Does nothing if no field changed. */
export async function saveChanges(
  tx: Transaction,
  { id }: TenantRow,
  type: EventType,
  changes: Changes,
): Promise<void> {
  const changed = Object.entries(changes).flatMap(([name, pair]) => (pair ? { name, pair } : []));
  if (changed.length === 0) return;
  recordEvent(tx, {
    type,
    tenantId: id,
    target: ["tenant", id],
    before: Object.fromEntries(changed.map(({ name, pair }) => [name, pair[0]])),
    after: Object.fromEntries(changed.map(({ name, pair }) => [name, pair[1]])),
  });
  // Flushing sets `updatedAt`, which the response shows.
  await tx.em.flush();
}

/** Archives a locked workspace, unless it is archived already. */
export async function archiveLockedTenant(tx: Transaction, tenant: TenantRow): Promise<void> {
  await saveChanges(tx, tenant, "tenant.archived", { status: change(tenant, "status", "archive") });
  // The workspace stops being anyone's current one. Otherwise restoring it would switch its members back to it.
  await tx.query(
    sql`update memberships set current = false, updated_at = ${tx.now} where tenant_id = ${tenant.id} and current`,
  );
}

function requireArchived({ status }: TenantRow, action: "restored" | "dissolved"): void {
  if (status !== "archive") throw failure("TENANT_NOT_ARCHIVED", `Only an archived workspace can be ${action}.`);
}

export async function restoreLockedTenant(tx: Transaction, tenant: TenantRow): Promise<void> {
  requireArchived(tenant, "restored");
  await saveChanges(tx, tenant, "tenant.restored", { status: change(tenant, "status", "normal") });
}

/** Deletes an archived workspace. Foreign keys delete all that it holds, except its events. */
export async function dissolveLockedTenant(tx: Transaction, tenant: TenantRow): Promise<void> {
  requireArchived(tenant, "dissolved");
  const { id, name, plan, externalId } = tenant;
  const before = { name, plan, ...(externalId && { external_id: externalId }) };
  await tx.em.nativeDelete(TenantEntity, { id });
  recordEvent(tx, { type: "tenant.deleted", tenantId: id, target: ["tenant", id], before });
}
