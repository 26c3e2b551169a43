import { X509Certificate } from "node:crypto";
import { accessSync, constants, existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pino } from "pino";
import { checkMailServer, checkMailSettings, sendTestMail } from "../../core/mail/check-mail.js";
import { checkProviders } from "../../identity/providers/check-providers.js";
import type { Environment } from "../../platform/config/environment.js";
import { checkProviderSettings } from "../../platform/config/oauth-providers.js";
import { readSettings, type Settings, unknownVariables } from "../../platform/config/settings.js";
import { StartupError } from "../../platform/config/startup-error.js";
import { readTls } from "../../platform/config/tls.js";
import { onDatabase, testConnection } from "../../platform/db/connect.js";
import { openEmbeddedPostgres } from "../../platform/db/embedded/open.js";
import { inspectDatabase } from "../../platform/db/inspect.js";
import { MIGRATIONS } from "../../platform/db/migrate.js";
import { checkDatabase } from "../../platform/db/requirements.js";
import { type Finding, failed, ok, warning } from "../../platform/finding.js";
import { checkSecretKey, STORED_KEY_IDS } from "../../platform/installation.js";
import { RedisLink } from "../../platform/redis/connect.js";
import { readSecretKey } from "../../platform/secrets/key-file.js";
import { Keyring } from "../../platform/secrets/keyring.js";
import { systemErrorInWords } from "../../platform/system-error.js";
import { FACTS_FUNCTION } from "../../policy/facts-function.js";
import { ENTITIES } from "../wiring/entities.js";
import { hostAndPort } from "../wiring/listen.js";
import { connectionsOf } from "../wiring/open-app.js";
import { visitWebUrl } from "./check-web-url.js";

/** Runs a check, and turns a `StartupError` into one failed finding for each line of its message. */
async function attempt(check: string, work: () => Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof StartupError)) throw error;
    return error.message.split("\n").map((line) => failed(check, line));
  }
}

async function examineKey(settings: Settings, storedIds: string[]): Promise<Finding[]> {
  const secretKey = settings.secretKey ?? (await readSecretKey(settings.dataDir));
  return [checkSecretKey(new Keyring(secretKey ?? "", settings.secretKeyFallback, storedIds), storedIds)];
}

async function examineDatabase(settings: Settings, given: string): Promise<Finding[]> {
  const { url, findings } = await testConnection(given, connectionsOf(settings));
  const contents = await attempt("database", () =>
    onDatabase(url, async (client) => {
      const state = await inspectDatabase(client);
      const tables = ENTITIES.map(({ meta }) => meta.tableName);
      const migrations = MIGRATIONS.map(({ name }) => name);
      const found = checkDatabase(state, migrations, tables, [FACTS_FUNCTION]);
      const readable = state.tables.some(({ name, usable }) => name === "installation" && usable);
      if (state.installed && !readable) return found;
      const storedIds: string[] = state.installed ? (await client.query(STORED_KEY_IDS.text)).rows[0].ids : [];
      return [...found, ...(await attempt("secret key", () => examineKey(settings, storedIds)))];
    }),
  );
  return [...findings, ...contents];
}

async function examineEmbedded(settings: Settings): Promise<Finding[]> {
  const folder = resolve(settings.dataDir);
  if (!existsSync(join(folder, "postgres", "data"))) {
    return [warning("database", `DATABASE_URL is unset, so a start makes a new, empty database in ${folder}.`)];
  }
  const embedded = await openEmbeddedPostgres(folder, { bin: settings.postgresBin });
  const findings = await examineDatabase(settings, embedded.url).finally(() => embedded.close());
  return [ok("embedded database", embedded.description), ...findings];
}

/** Checks the data folder, which only an embedded database and mail files need. The server creates it if missing. */
function examineDataDir({ databaseUrl, smtpUrl, dataDir }: Settings): Finding[] {
  if (databaseUrl && smtpUrl) return [];
  let nearest = resolve(dataDir);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    accessSync(`${nearest}/`, constants.W_OK);
    return [ok("data folder", `${resolve(dataDir)} can be written.`)];
  } catch (error) {
    return [failed("data folder", `Cannot write in ${nearest} (${systemErrorInWords(error)}). Set TENANTRY_DATA_DIR.`)];
  }
}

async function examineRedis({ redisUrl }: Settings): Promise<Finding[]> {
  if (!redisUrl) return [ok("Redis", "REDIS_URL is unset, so rate limits are counted in PostgreSQL.")];
  const link = new RedisLink(redisUrl, pino({ level: "silent" }));
  return [await link.check().finally(() => link.close())];
}

async function examineMail(settings: Settings, mailTo: string | undefined): Promise<Finding[]> {
  const tried = mailTo ? [await sendTestMail(settings, mailTo)] : await checkMailServer(settings);
  return [...tried, ...checkMailSettings(settings)];
}

async function examineTls(settings: Settings): Promise<Finding[]> {
  const tls = readTls(settings);
  if (!tls) return [];
  const until = new Date(new X509Certificate(tls.cert).validTo);
  return until > new Date()
    ? [ok("TLS", `The certificate is valid until ${until.toISOString()}.`)]
    : [failed("TLS", `The certificate in TENANTRY_TLS_CERT_FILE expired at ${until.toISOString()}. Renew it.`)];
}

/** Checks everything that a server with this environment depends on. It changes nothing, and mails only `mailTo`. */
export function examine(environment: Environment, mailTo: string | undefined): Promise<Finding[]> {
  return attempt("settings", async () => {
    const settings = readSettings(environment);
    const { databaseUrl, webUrl, tlsCertFile, host, httpPort } = settings;
    const ownUrl = `${tlsCertFile ? "https" : "http"}://${hostAndPort(host.replace(/^(0\.0\.0\.0|::)$/, "localhost"), httpPort)}`;
    const unknown = unknownVariables(environment).map((name) => warning("settings", `${name} is not a setting.`));
    const groups = await Promise.all([
      examineDataDir(settings),
      attempt("TLS", () => examineTls(settings)),
      attempt("database", () => (databaseUrl ? examineDatabase(settings, databaseUrl) : examineEmbedded(settings))),
      examineRedis(settings),
      examineMail(settings, mailTo),
      checkProviders(settings, webUrl ?? ownUrl),
      checkProviderSettings(settings.oauthProviders),
      visitWebUrl(settings),
    ]);
    return [...(unknown.length > 0 ? unknown : [ok("settings", "All are well formed.")]), ...groups.flat()];
  });
}
