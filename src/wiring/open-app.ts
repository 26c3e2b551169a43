import type { Redis } from "ioredis";
import type pg from "pg";
import type { Logger } from "pino";
import type { App } from "../app.js";
import type { Settings } from "../config/settings.js";
import { StartupError } from "../config/startup-error.js";
import { Database, openOrm } from "../db/database.js";
import { openEmbeddedPostgres } from "../db/embedded/open.js";
import { translateDatabaseError } from "../db/errors.js";
import { migrate } from "../db/migrate.js";
import { openPool } from "../db/pool.js";
import { OPERATOR } from "../db/transaction.js";
import { Installation } from "../installation/installation.js";
import { createLimits } from "../limits/limits.js";
import { Activity } from "../permissions/activity.js";
import { FactsLoader } from "../permissions/facts-loader.js";
import { connectRedis } from "../redis/connect.js";
import { Wakeups } from "../redis/wakeups.js";
import { readOrCreateSecretKey } from "../secrets/key-file.js";
import { Keyring } from "../secrets/keyring.js";
import { AccessTokens } from "../sessions/access-tokens.js";
import { ensureSigningKey } from "../sessions/signing-keys.js";
import { ENTITIES } from "./entities.js";
import { Teardown } from "./teardown.js";

const SIDE_CONNECTIONS = 3;

export interface OpenApp {
  app: App;
  /** DATABASE_URL, or the embedded database's address. */
  databaseUrl: string;
  /** The migrations that this start applied. */
  migrated: string[];
  close(): Promise<void>;
}

/** Connects to everything and migrates, but listens on nothing. The server and the command line both start here. */
export async function openApp(settings: Settings, log: Logger): Promise<OpenApp> {
  const teardown = new Teardown(log);
  try {
    const databaseUrl = settings.databaseUrl ?? (await startEmbedded(settings, teardown));
    const migrated = await migrateDatabase(databaseUrl);
    const app = await assemble(settings, log, databaseUrl, teardown);
    return { app, databaseUrl, migrated, close: () => teardown.run() };
  } catch (error) {
    await teardown.run();
    if (translateDatabaseError(error) === error) throw error;
    const { message, code } = error as NodeJS.ErrnoException;
    throw new StartupError(`Cannot use the database (${message || code}). Check DATABASE_URL.`);
  }
}

async function startEmbedded(settings: Settings, teardown: Teardown): Promise<string> {
  const embedded = await openEmbeddedPostgres(settings.dataDir);
  teardown.add(() => embedded.close());
  return embedded.url;
}

/** On connections of its own, with no time limit: a migration, or another replica's, may take long. */
async function migrateDatabase(url: string): Promise<string[]> {
  const orm = await openOrm({ url, entities: ENTITIES, poolSize: 3, timeoutMs: 0 });
  try {
    return await migrate(orm);
  } finally {
    await orm.close(true);
  }
}

async function assemble(settings: Settings, log: Logger, url: string, teardown: Teardown): Promise<App> {
  function pool(size: number, timeoutMs: number): pg.Pool {
    const opened = openPool({ url, size, timeoutMs, log });
    teardown.add(() => opened.end());
    return opened;
  }
  function redisClient(): Redis | undefined {
    const client = settings.redisUrl ? connectRedis(settings.redisUrl, log) : undefined;
    teardown.add(() => client?.disconnect());
    return client;
  }
  const { commandConnections, commandTimeoutMs, checkConnections, checkTimeoutMs } = settings;
  const redis = redisClient();
  const wakeups = new Wakeups(redis, redisClient());
  const orm = await openOrm({ url, entities: ENTITIES, poolSize: commandConnections, timeoutMs: commandTimeoutMs });
  const db = new Database(orm, commandTimeoutMs, (topic) => wakeups.wake(topic));
  teardown.add(() => db.close());
  // For counters and signing keys, which are read outside transactions and must not wait for one.
  const sidePool = pool(SIDE_CONNECTIONS, checkTimeoutMs);

  const secretKey = settings.secretKey ?? (await readOrCreateSecretKey(settings.dataDir));
  const keyring = new Keyring(secretKey, settings.secretKeyFallback);
  const installation = await Installation.open(db, keyring);
  await db.transaction(OPERATOR, (tx) => ensureSigningKey(tx, keyring));

  const activity = new Activity(db, settings);
  return {
    settings,
    log,
    db,
    facts: new FactsLoader(pool(checkConnections, checkTimeoutMs), settings, activity),
    activity,
    limits: createLimits({ pool: sidePool, redis }, settings),
    redis,
    wakeups,
    keyring,
    installation,
    accessTokens: new AccessTokens(sidePool, keyring, settings),
    webUrl: settings.webUrl ?? "",
  };
}
