import { generateKeyPair } from "node:crypto";
import { promisify } from "node:util";
import pLimit from "p-limit";
import type { RotateTenantKeyResponseSchema } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { refuseArchived, requireAllowed, tenantNotFound } from "../../core/calls/guard.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { recordEvent } from "../../core/events/record-event.js";
import { type Origin, type Transaction, withoutDeadline } from "../../platform/db/transaction.js";
import { failure, overloaded } from "../../platform/failure.js";
import { holdSecretKey } from "../../platform/installation.js";
import type { Reply } from "../../platform/reply.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { WorkspacesContext } from "../context.js";
import { TenantEntity, type TenantRow } from "../tenants/entities.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { TenantKeyEntity, type TenantKeyRow } from "./entities.js";

// A pair keeps a pool thread busy for a tenth of a second or more, and token signatures need that pool too.
const limit = pLimit(1);
const MAX_WAITING_PAIRS = 50;

interface KeyPair {
  publicKey: string;
  privateKey: string;
}

/** Generates an RSA key pair. It is slow, so call it outside any transaction. */
function newKeyPair(): Promise<KeyPair> {
  if (limit.pendingCount >= MAX_WAITING_PAIRS) return Promise.reject(overloaded("new workspace keys"));
  return limit(() =>
    promisify(generateKeyPair)("rsa", {
      modulusLength: 2048,
      publicKeyEncoding: { type: "spki", format: "pem" },
      privateKeyEncoding: { type: "pkcs8", format: "pem" },
    }),
  );
}

// Every version is kept, so that old ciphertexts open.
const MAX_VERSIONS = 1000;

/** The first key of each workspace while it is being generated, so that parallel calls wait for the same key pair. */
const firstKeys = new WeakMap<WorkspacesContext, Map<string, Promise<TenantKeyRow>>>();

export function requireInUse(tenant: Pick<TenantRow, "status"> | null | undefined): void {
  if (!tenant) throw tenantNotFound();
  refuseArchived(tenant);
}

async function requireTenantInUse(tx: Transaction, tenantId: string): Promise<void> {
  requireInUse(await tx.em.findOne(TenantEntity, tenantId, { fields: ["status"], disableIdentityMap: true }));
}

function findNewestKey(tx: Transaction, tenantId: string): Promise<TenantKeyRow | null> {
  return tx.em.findOne(TenantKeyEntity, { tenantId }, { orderBy: { version: "desc" } });
}

/** Takes the locks that `addKey` needs. */
async function lockForNewKey(app: WorkspacesContext, tx: Transaction, tenantId: string): Promise<TenantRow> {
  await holdSecretKey(tx, app.keyring);
  const tenant = await lockTenant(tx, tenantId);
  requireInUse(tenant);
  return tenant;
}

async function addKey(
  app: WorkspacesContext,
  tx: Transaction,
  tenant: TenantRow,
  pair: KeyPair,
): Promise<TenantKeyRow> {
  const tenantId = tenant.id;
  const version = ((await findNewestKey(tx, tenantId))?.version ?? 0) + 1;
  if (version > MAX_VERSIONS) throw failure("LIMIT_REACHED", `A workspace has at most ${MAX_VERSIONS} keys.`);
  const sealedPrivateKey = app.keyring.seal(pair.privateKey, sealContext(SEALED.tenantKey, tenantId, version));
  tenant.publicKey = pair.publicKey;
  recordEvent(tx, {
    type: "tenant.key_created",
    tenantId,
    target: ["tenant", tenantId],
    after: { key_version: version },
  });
  return tx.em.create(TenantKeyEntity, {
    tenantId,
    version,
    publicKey: pair.publicKey,
    sealedPrivateKey,
    fromDify: false,
  });
}

/** The key that encrypts. The first one is made when first needed. */
export async function currentKey(app: WorkspacesContext, origin: Origin, tenantId: string): Promise<TenantKeyRow> {
  const newest = await app.db.transaction(origin, async (tx) => {
    await requireTenantInUse(tx, tenantId);
    return await findNewestKey(tx, tenantId);
  });
  if (newest) return newest;
  const making = firstKeys.get(app) ?? new Map<string, Promise<TenantKeyRow>>();
  firstKeys.set(app, making);
  const made = making.get(tenantId) ?? makeFirstKey(app, origin, tenantId).finally(() => making.delete(tenantId));
  making.set(tenantId, made);
  return await made;
}

async function makeFirstKey(app: WorkspacesContext, origin: Origin, tenantId: string): Promise<TenantKeyRow> {
  const pair = await newKeyPair();
  // The first caller's deadline does not apply, since other callers may be waiting for this key too.
  return await app.db.transaction(withoutDeadline(origin), async (tx) => {
    const tenant = await lockForNewKey(app, tx, tenantId);
    // Another replica may have been quicker.
    return (await findNewestKey(tx, tenantId)) ?? (await addKey(app, tx, tenant, pair));
  });
}

export function rotateTenantKey(
  app: WorkspacesContext,
  call: Call,
): Promise<Reply<typeof RotateTenantKeyResponseSchema>> {
  const { tenantId } = call;
  return rotateKeyOf(app, call, tenantId, async (tx) => {
    if (call.caller.type !== "account") return;
    const facts = await recheckCaller(app, tx, call, { tenantId });
    requireAllowed(facts.model.guard(call.access.permission), facts);
  });
}

/** `recheck` runs once the workspace is locked. */
export async function rotateKeyOf(
  app: WorkspacesContext,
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
