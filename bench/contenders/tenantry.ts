import { execFile } from "node:child_process";
import { createPrivateKey, randomBytes, sign } from "node:crypto";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { newServiceKeySecret } from "../../src/core/calls/service-key.js";
import { hashPassword } from "../../src/identity/accounts/passwords.js";
import { readSettings } from "../../src/platform/config/settings.js";
import { Keyring } from "../../src/platform/secrets/keyring.js";
import { hashToken } from "../../src/platform/secrets/random.js";
import { SEALED, sealContext } from "../../src/platform/secrets/sealed-columns.js";
import { below, type DataSet, idOf } from "../data.js";
import { freePort, type Server, startPinned } from "../processes.js";
import { createDatabase, runSql, seedTenantry } from "../seed.js";

export const PASSWORD = "benchmark password 1";
const TOKEN_SECONDS = 86_400;

/** What the Dockerfile sets to save memory. */
export const AS_THE_IMAGE = { NODE_OPTIONS: "--max-semi-space-size=16", MALLOC_ARENA_MAX: "1" };

interface Session {
  seat: number;
  token: string;
}

/** A seeded database, and the build that serves it. */
export interface Install {
  cli: string;
  env: { DATABASE_URL: string; TENANTRY_SECRET_KEY: string };
  data: DataSet;
  /** With the scopes `check`, `directory` and `credentials`. */
  serviceKey: string;
  /** Of memberships drawn from the whole data set. The first 100 are those of the first 100 seats. */
  sessions: Session[];
  /** The session of the first account, which owns each workspace that `seedWorkspace` adds. */
  ownerToken: string;
}

export interface Tenantry extends Install, Server {
  httpAddress: string;
}

/** Only SQL and formats of the last release are used, so that any build since can be seeded. */
export async function createInstall(
  cli: string,
  clusterUrl: string,
  data: DataSet,
  sessionCount: number,
): Promise<Install> {
  const env = {
    DATABASE_URL: await createDatabase(clusterUrl, newName()),
    TENANTRY_SECRET_KEY: randomBytes(32).toString("hex"),
    // MikroORM compares its version with the copy in the working folder, which for the last release is a newer one.
    MIKRO_ORM_ALLOW_VERSION_MISMATCH: "1",
  };
  await promisify(execFile)(process.execPath, [cli, "migrate"], { env, cwd: dirname(cli) });
  await seedTenantry(env.DATABASE_URL, data, await hashPassword(PASSWORD));
  const serviceKey = await addServiceKey({ env }, ["check", "directory", "credentials"]);
  const sessions = await createSessions(env, data, sessionCount);
  return { cli, env, data, serviceKey, sessions, ownerToken: sessions[0]?.token ?? "" };
}

/** Far faster than seeding again. No server may be using `original`. */
export async function copyInstall(clusterUrl: string, original: Install): Promise<Install> {
  const template = new URL(original.env.DATABASE_URL).pathname.slice(1);
  return { ...original, env: { ...original.env, DATABASE_URL: await createDatabase(clusterUrl, newName(), template) } };
}

function newName(): string {
  return `tenantry_${randomBytes(4).toString("hex")}`;
}

/** `tenantry serve`, with its default settings and `env`. */
export async function serve(install: Install, env: Record<string, string>, cores?: string): Promise<Tenantry> {
  const [port, httpPort] = [await freePort(), await freePort()];
  const ports = { TENANTRY_GRPC_PORT: String(port), TENANTRY_HTTP_PORT: String(httpPort) };
  const command = [process.execPath, install.cli, "serve"];
  const server = await startPinned(
    command,
    [port, httpPort],
    { ...AS_THE_IMAGE, ...install.env, ...ports, ...env },
    cores,
    // MikroORM checks its version against the packages that it finds from the working directory.
    dirname(install.cli),
  );
  return { ...install, ...server, httpAddress: `127.0.0.1:${httpPort}` };
}

export async function addServiceKey({ env }: Pick<Install, "env">, scopes: string[]): Promise<string> {
  const secret = newServiceKeySecret();
  await runSql(
    env.DATABASE_URL,
    "insert into service_keys (id, name, scopes, secret_hash, secret_hint) values (gen_random_uuid(), 'benchmark', $1, $2, '')",
    [scopes, hashToken(secret)],
  );
  return secret;
}

async function createSessions(env: Install["env"], data: DataSet, length: number): Promise<Session[]> {
  const rows = Array.from({ length }, (_, place) => ({
    ...data.seat(place < 100 ? place : below(data.memberships)),
    sessionId: idOf("session", place),
  }));
  await runSql(
    env.DATABASE_URL,
    `insert into sessions (id, account_id, ip, user_agent, remember_me, expires_at)
      select id, account_id, '', '', false, now() + '1 day' from unnest($1::uuid[], $2::uuid[]) s(id, account_id)`,
    [rows.map(({ sessionId }) => sessionId), rows.map(({ accountId }) => accountId)],
  );
  await runSql(env.DATABASE_URL, "vacuum analyze sessions");
  const signed = await tokenSigner(env);
  return rows.map(({ index, accountId, sessionId, tenantId, role }) => ({
    seat: index,
    token: signed({ sid: sessionId, tenant_id: tenantId, role, sub: accountId }),
  }));
}

/** Signs access tokens as the install does, but to last through the whole benchmark. */
async function tokenSigner(env: Install["env"]): Promise<(claims: object) => string> {
  const { tokenIssuer: iss, tokenAudience: aud } = readSettings(env);
  const { rows } = await runSql(env.DATABASE_URL, "select id, sealed_private_key as sealed from signing_keys");
  const { id, sealed } = rows[0];
  const pem = new Keyring(env.TENANTRY_SECRET_KEY, undefined).open(sealed, sealContext(SEALED.signingKey, id));
  const key = { key: createPrivateKey(pem), dsaEncoding: "ieee-p1363" } as const;
  const part = (value: object): string => Buffer.from(JSON.stringify(value)).toString("base64url");
  const header = part({ alg: "ES256", kid: id, typ: "at+jwt" });
  const iat = Math.floor(Date.now() / 1000);
  return (claims) => {
    const content = `${header}.${part({ ...claims, iss, aud, iat, exp: iat + TOKEN_SECONDS })}`;
    return `${content}.${sign("sha256", Buffer.from(content), key).toString("base64url")}`;
  };
}
