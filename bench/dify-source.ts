import { generateKeyPairSync } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type pg from "pg";
import { difySchema } from "../test/integrations/dify-import/dify-schema.js";

const ACCOUNTS_PER_WORKSPACE = 10;
export const MEMBERSHIPS_PER_ACCOUNT = 3;

/**
 * Fills an empty database, and a storage folder, as a Dify with this many accounts. Each workspace has 30 members,
 * a private key, 3 apps with a key each and 3 datasets. Some rows of each kind need a repair.
 */
export async function generateDify(client: pg.Client, storage: string, accounts: number): Promise<void> {
  const tenants = accounts / ACCOUNTS_PER_WORKSPACE;
  // One pair serves all, since making thousands would take far longer than importing them.
  const { publicKey, privateKey } = generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  });
  await client.query(difySchema("newer"));
  await client.query(`
    create function id(kind text, n integer) returns uuid language sql as $$ select md5(kind || n::text)::uuid $$;
    insert into accounts (id, name, email, password, password_salt, interface_language, timezone, last_login_ip)
      select id('account', n), 'Person ' || n, case when n % 10 = 0 then 'P' else 'p' end || n || '@example.com',
        replace(encode((md5('a' || n) || md5('b' || n))::bytea, 'base64'), E'\\n', ''),
        encode(decode(md5('salt' || n), 'hex'), 'base64'), 'en-US', 'Europe/Lisbon', '203.0.113.7'
      from generate_series(0, ${accounts - 1}) n;
    insert into tenants (id, name, encrypt_public_key)
      select id('tenant', n), 'Workspace ' || n, '${publicKey}' from generate_series(0, ${tenants - 1}) n;
    insert into tenant_account_joins (tenant_id, account_id, role, current)
      select id('tenant', (n + k) % ${tenants}), id('account', n),
        case when k = 0 and (n < ${tenants} or n % 1000 = 1) then 'owner'
          else (array['admin', 'editor', 'normal'])[1 + n % 3] end,
        k = 0 or n % 20 = 0
      from generate_series(0, ${accounts - 1}) n, generate_series(0, ${MEMBERSHIPS_PER_ACCOUNT - 1}) k;
    insert into account_integrates (account_id, provider, open_id)
      select id('account', n), 'github', n from generate_series(0, ${accounts - 1}, 5) n;
    insert into invitation_codes (code) select md5('code' || n) from generate_series(1, ${tenants}) n;
    insert into apps (id, tenant_id, created_by)
      select id('app', n), id('tenant', n % ${tenants}), id(case when n % 20 = 0 then 'gone' else 'account' end, n)
      from generate_series(0, ${3 * tenants - 1}) n;
    insert into api_tokens (app_id, type, token, tenant_id)
      select id, 'app', 'app-' || left(md5(id::text), 24), case when created_by::text > '1' then tenant_id end from apps;
    insert into datasets (id, tenant_id, created_by, permission)
      select id('dataset', n), id('tenant', n % ${tenants}), id('account', n),
        (array['only_me', 'partial_members', 'all_team_members'])[1 + n % 3]
      from generate_series(0, ${3 * tenants - 1}) n;
    insert into dataset_permissions (dataset_id, tenant_id, account_id)
      select id('dataset', n), id('tenant', n % ${tenants}), id('account', n + k * ${tenants})
      from generate_series(1, ${3 * tenants - 1}, 3) n, generate_series(4, 8) k;
    analyze`);
  for (const { id } of (await client.query<{ id: string }>("select id from tenants")).rows) {
    await mkdir(join(storage, "privkeys", id), { recursive: true });
    await writeFile(join(storage, "privkeys", id, "private.pem"), privateKey);
  }
}
