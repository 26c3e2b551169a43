import type { RotateTenantKeyResponseSchema } from "../../gen/tenantry/v1/tenant_service_pb.js";
import type { App } from "../app.js";
import type { Origin, Transaction } from "../db/transaction.js";
import { toPermission } from "../permissions/catalog.js";
import { requireAllowed } from "../permissions/guard.js";
import { recheckCaller } from "../permissions/recheck-caller.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { newKeyPair } from "./key-pair.js";
import { addKey, lockForNewKey, requireTenantInUse } from "./tenant-keys.js";

export function rotateTenantKey(app: App, call: Call): Promise<Reply<typeof RotateTenantKeyResponseSchema>> {
  const { tenantId } = call;
  return rotateKeyOf(app, call, tenantId, async (tx) => {
    if (call.caller.type !== "account") return;
    requireAllowed(toPermission(call.access.permission), await recheckCaller(app, tx, call, { tenantId }));
  });
}

/** `recheck` runs once the workspace is locked. */
export async function rotateKeyOf(
  app: App,
  origin: Origin,
  tenantId: string,
  recheck?: (tx: Transaction) => Promise<void>,
): Promise<{ keyVersion: number; publicKey: string }> {
  await app.db.transaction(origin, (tx) => requireTenantInUse(tx, tenantId));
  const pair = await newKeyPair();
  return await app.db.transaction(origin, async (tx) => {
    const tenant = await lockForNewKey(app, tx, tenantId);
    await recheck?.(tx);
    const { version, publicKey } = await addKey(app, tx, tenant, pair);
    return { keyVersion: version, publicKey };
  });
}
