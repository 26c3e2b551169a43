import { createPrivateKey, createPublicKey, type KeyObject } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import sql from "sql-template-tag";
import { isUuid } from "../../core/calls/formats.js";
import type { Keyring } from "../../platform/secrets/keyring.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { Staging } from "./staging.js";

const MAX_FILE_BYTES = 16_384;
const MODULUS_BITS = 2048;

export type KeyFile = { publicKey: string; privateKey: string } | { problem: string };

/** A workspace's key pair as SPKI and PKCS #8 PEM, or why it cannot be had. */
export async function readKeyFile(storage: string | undefined, tenantId: string, recorded: string): Promise<KeyFile> {
  if (storage === undefined) return { problem: "--storage was not given" };
  if (!isUuid(tenantId)) return { problem: "the workspace's id is not a UUID" };
  const path = join(storage, "privkeys", tenantId, "private.pem");
  let privateKey: KeyObject;
  try {
    const file = await stat(path);
    if (!file.isFile() || file.size > MAX_FILE_BYTES) return { problem: `${path} is not a key file` };
    privateKey = createPrivateKey(await readFile(path));
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return { problem: `${path} does not exist` };
    return { problem: syscall ? `${path} cannot be read (${code})` : `${path} is not an unencrypted private key` };
  }
  if (privateKey.asymmetricKeyType !== "rsa" || privateKey.asymmetricKeyDetails?.modulusLength !== MODULUS_BITS) {
    return { problem: `${path} is not an RSA-${MODULUS_BITS} key` };
  }
  const publicKey = createPublicKey(privateKey).export({ type: "spki", format: "pem" }).toString();
  // A key that does not match may be another workspace's, and would then decrypt that workspace's credentials here.
  if (recorded && !samePublicKey(publicKey, recorded)) {
    return { problem: `${path} does not match the workspace's public key` };
  }
  return { publicKey, privateKey: privateKey.export({ type: "pkcs8", format: "pem" }).toString() };
}

function samePublicKey(pem: string, recorded: string): boolean {
  // The texts are compared first, because parsing is slow and Dify normally writes the same text.
  if (pem.trim() === recorded.trim()) return true;
  try {
    return createPublicKey(pem).equals(createPublicKey(recorded));
  } catch {
    return false;
  }
}

const BATCH_ROWS = 500;
const FOUND_LATE = sql`(select * from dify_tenants where lacks_key and public_key is not null)`;

interface LateKey {
  id: string;
  public_key: string;
  sealed_private_key: string;
  version: number;
}

/** Writes the keys of new workspaces. The count includes those that `addLateKeys` will write. */
export async function insertPrivateKeys({ db, now }: Staging): Promise<number> {
  const late = await db.count(sql`select from ${FOUND_LATE} s`);
  const fresh = await db.count(sql`insert into tenant_keys
      (tenant_id, version, public_key, sealed_private_key, from_dify, created_at, updated_at)
    select id, 1, public_key, sealed_private_key, true, ${now}, ${now}
    from dify_tenants where is_new and public_key is not null`);
  return fresh + late;
}

/** Gives workspaces of an earlier import the keys that have turned up since. It locks them, so call it last. */
export async function addLateKeys({ db, now }: Staging, keyring: Keyring): Promise<void> {
  await db.query(sql`select from tenants where id in (select id from ${FOUND_LATE} s) order by id for no key update`);
  // A workspace may have made keys of its own meanwhile.
  const select = sql`select s.id, s.public_key, s.sealed_private_key,
      (select coalesce(max(version), 0) + 1 from tenant_keys k where k.tenant_id = s.id) as version
    from ${FOUND_LATE} s join tenants t on t.id = s.id`;
  for await (const keys of db.batches<LateKey>(select, BATCH_ROWS)) {
    const rows = keys.map(({ id, public_key, sealed_private_key, version }) => {
      const pem = keyring.open(sealed_private_key, sealContext(SEALED.tenantKey, id, 1));
      return { id, public_key, version, sealed: keyring.seal(pem, sealContext(SEALED.tenantKey, id, version)) };
    });
    await db.query(sql`insert into tenant_keys
        (tenant_id, version, public_key, sealed_private_key, from_dify, created_at, updated_at)
      select id, version, public_key, sealed, true, ${now}, ${now}
      from json_to_recordset(${JSON.stringify(rows)}) late(id uuid, version integer, public_key text, sealed text)`);
  }
  await db.query(sql`update tenants t set public_key = s.public_key, updated_at = ${now}
    from ${FOUND_LATE} s where s.id = t.id`);
}
