// The process that runs one throw-away Tenantry. It ends, and removes its folder, when the test process lets go of it or
// dies. Being apart also keeps the server away from that process's fake timers and mocks.
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { issueServiceKey } from "../admin/service-keys.js";
import { lockAccount } from "../core/account/lock-account.js";
import { SCOPES } from "../core/calls/scopes.js";
import { hashPassword } from "../identity/accounts/passwords.js";
import { setUpInstall } from "../identity/accounts/setup.js";
import { SessionEntity } from "../identity/sessions/entities.js";
import { issueTokens } from "../identity/sessions/issue-tokens.js";
import { readSettings, unknownVariables } from "../platform/config/settings.js";
import { openEmbeddedPostgres } from "../platform/db/embedded/open.js";
import { OPERATOR } from "../platform/db/transaction.js";
import { createLogger } from "../platform/log.js";
import { randomToken } from "../platform/secrets/random.js";
import type { App } from "../server/app.js";
import { startServer } from "../server/server.js";
import { Teardown } from "../server/wiring/teardown.js";

const DEFAULTS = {
  TENANTRY_GRPC_PORT: "0",
  TENANTRY_HTTP_PORT: "0",
  TENANTRY_LOG_LEVEL: "error",
  TENANTRY_WEBHOOK_ALLOWED_NETWORKS: "127.0.0.0/8,::1/128",
  // A busy test machine is no failed database, and every test calls from one address.
  TENANTRY_CHECK_TIMEOUT: "60s",
  TENANTRY_COMMAND_TIMEOUT: "60s",
  TENANTRY_LIMIT_MAIL_PER_IP: "100000/1m",
};

export interface Started {
  url: string;
  httpUrl: string;
  mailFolder: string;
  serviceKey: string;
  adminToken: string;
}

const teardown = new Teardown(createLogger("error", process.stderr));
let running: App | undefined;

async function start({ env, modelSource }: { env: Record<string, string>; modelSource?: string }): Promise<Started> {
  const [unknown] = unknownVariables(env);
  if (unknown) throw new Error(`${unknown} is not a setting.`);
  if (env.DATABASE_URL || env.DATABASE_URL_FILE)
    throw new Error("The kit makes its own database. Leave DATABASE_URL out.");
  const folder = await mkdtemp(join(tmpdir(), "tenantry-kit-"));
  teardown.add(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  const modelFile = modelSource === undefined ? undefined : join(folder, "model.yaml");
  if (modelFile) await writeFile(modelFile, modelSource ?? "");
  const settings = readSettings({ ...DEFAULTS, TENANTRY_MODEL: modelFile, ...env, TENANTRY_DATA_DIR: folder });
  // The server then joins this database, which need not survive a crash.
  const postgres = await openEmbeddedPostgres(folder, { bin: settings.postgresBin, settings: { fsync: "off" } });
  teardown.add(() => postgres.close());
  const { app, grpcAddress, httpUrl, stop } = await startServer(
    settings,
    createLogger(settings.logLevel, process.stderr),
  );
  teardown.add(stop);
  running = app;

  const passwordHash = await hashPassword(randomToken());
  const first = { email: "admin@tenantry.test", name: "Admin", passwordHash, language: "", tenantName: "" };
  const { id } = await app.db.transaction(OPERATOR, (tx) => setUpInstall(tx, first));
  const { secret } = await app.db.transaction(OPERATOR, (tx) => issueServiceKey(tx, "tests", [...SCOPES]));
  const url = `${new URL(httpUrl).protocol}//${grpcAddress}`;
  return { url, httpUrl, mailFolder: join(folder, "mail"), serviceKey: secret, adminToken: await createToken(id) };
}

/** Signs an account in without any proof, which no RPC does, and returns its access token. */
async function createToken(accountId: string): Promise<string> {
  const app = running;
  if (!app) throw new Error("Tenantry has not started.");
  return await app.db.transaction(OPERATOR, async (tx) => {
    await lockAccount(tx, accountId);
    const expiresAt = tx.after(app.settings.refreshTokenMs);
    const fields = {
      accountId,
      ip: "",
      userAgent: "tenantry/testing",
      rememberMe: false,
      secondFactor: false,
      lastUsedAt: tx.now,
      expiresAt,
    };
    return (await issueTokens(app, tx, tx.em.create(SessionEntity, fields), randomToken())).access.token;
  });
}

export interface Operations {
  start: typeof start;
  createToken: typeof createToken;
}

export interface Answer {
  id: number;
  result?: unknown;
  error?: string;
}

const operations: Operations = { start, createToken };
const underWay: Promise<unknown>[] = [];
process.on("message", ({ id, name, input }: { id: number; name: keyof Operations; input: never }) => {
  const answer: Promise<Answer> = operations[name](input).then(
    (result) => ({ id, result }),
    (error: Error) => ({ id, error: error.message }),
  );
  // The callback takes the error of a channel that has closed.
  underWay.push(answer.then((message) => process.send?.(message, () => {})));
});
// The test process may have gone, and taken its end of the pipe along.
process.stderr.on("error", () => {});
const signalled = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
if (process.connected) await Promise.race([once(process, "disconnect"), signalled]);
await Promise.all(underWay);
await teardown.run();
process.exit();
