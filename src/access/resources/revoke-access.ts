import sql from "sql-template-tag";
import type { RevokeAccessRequest } from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import type { AccessContext } from "../context.js";
import { changeResource, type ResourceKey } from "./access.js";
import { deleteGrants, GRANT_COLUMNS, type GrantRow, granteeIn, grantJson } from "./grants.js";

const EXPIRY_BATCH = 500;

export function revokeAccess(app: AccessContext, call: Call, request: RevokeAccessRequest): Promise<object> {
  const ids = request.grants.map((grantee, index) => granteeIn(`grants[${index}]`, grantee));
  return changeResource(app, call, request, { action: "share" }, async (tx, { resource }) => {
    const revoked = await deleteGrants(tx, resource, sql`grantee_id = any(${ids})`);
    if (revoked.length > 0) {
      resource.updatedAt = tx.now;
      recordLoss(tx, resource, revoked, "revoked");
    }
    return {};
  });
}

/**
 * Removes one batch of expired grants, records their events, and returns whether more are left. Permission checks do
 * not depend on this job, since each check reads the expiry itself.
 */
export function removeExpiredGrants(app: AccessContext): Promise<boolean> {
  return app.db.transaction(OPERATOR, async (tx) => {
    // This statement skips locked rows and never waits for them, so it need not follow the lock order.
    const expired = await tx.query<GrantRow & ResourceKey>(sql`delete from resource_grants where ctid = any(array(
        select ctid from resource_grants where expires_at <= ${tx.now} limit ${EXPIRY_BATCH} for update skip locked))
      returning tenant_id as "tenantId", resource_type as type, resource_id as id, ${GRANT_COLUMNS}`);
    for (const grant of expired) recordLoss(tx, grant, [grant], "expired");
    return expired.length === EXPIRY_BATCH;
  });
}

function recordLoss(tx: Transaction, key: ResourceKey, grants: GrantRow[], cause: "revoked" | "expired"): void {
  recordEvent(tx, {
    type: "resource.access_revoked",
    tenantId: key.tenantId,
    target: [key.type, key.id],
    before: { grants: grants.map(grantJson) },
    after: { cause },
  });
}
