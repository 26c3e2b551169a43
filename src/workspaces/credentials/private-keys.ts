import { createPrivateKey, type KeyObject } from "node:crypto";
import { LRUCache } from "lru-cache";
import sql from "sql-template-tag";
import type { Origin } from "../../platform/db/transaction.js";
import type { Keyring } from "../../platform/secrets/keyring.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { WorkspacesContext } from "../context.js";
import type { TenantStatus } from "../tenants/entities.js";
import { requireInUse } from "./tenant-keys.js";

const MAX_PARSED_KEYS = 1000;

type KeyRow = [version: number, sealed: string, fromDify: boolean];

// This saves only the parsing. The row is read each time, and a parsed key is used only if the row's text is the same.
const parsedKeys = new WeakMap<Keyring, LRUCache<string, { sealed: string; key: KeyObject }>>();

/** Loads a workspace's keys with these versions. An undefined version asks for the keys from Dify, newest first. */
export async function privateKeys(
  app: WorkspacesContext,
  origin: Origin,
  tenantId: string,
  versions: (number | undefined)[],
): Promise<{ keys: Map<number, KeyObject>; difyKeys: KeyObject[] }> {
  const [tenant] = await app.db.read<{ status: TenantStatus; keys: KeyRow[] | null }>(
    origin,
    sql`select status, (
        select json_agg(json_build_array(version, sealed_private_key, from_dify) order by version desc)
        from tenant_keys where tenant_id = t.id
          and (version = any(${versions.filter((version) => version !== undefined)})
            or (from_dify and ${versions.includes(undefined)}))
      ) as keys from tenants t where id = ${tenantId}`,
  );
  requireInUse(tenant);
  const keys = new Map<number, KeyObject>();
  const difyKeys: KeyObject[] = [];
  for (const [version, sealed, fromDify] of tenant?.keys ?? []) {
    const key = parse(app.keyring, sealed, sealContext(SEALED.tenantKey, tenantId, version));
    keys.set(version, key);
    if (fromDify) difyKeys.push(key);
  }
  return { keys, difyKeys };
}

function parse(keyring: Keyring, sealed: string, context: string): KeyObject {
  const parsed = parsedKeys.get(keyring) ?? new LRUCache({ max: MAX_PARSED_KEYS });
  parsedKeys.set(keyring, parsed);
  const known = parsed.get(context);
  if (known?.sealed === sealed) return known.key;
  const key = createPrivateKey(keyring.open(sealed, context));
  parsed.set(context, { sealed, key });
  return key;
}
