import type pg from "pg";
import type { Logger } from "pino";
import { Providers } from "../../identity/providers/providers.js";
import { AccessTokens } from "../../identity/sessions/access-tokens.js";
import { ensureSigningKey } from "../../identity/sessions/signing-keys.js";
import type { Settings } from "../../platform/config/settings.js";
import { cannotUseDatabase, testConnection } from "../../platform/db/connect.js";
import { Database, openOrm } from "../../platform/db/database.js";
import { type EmbeddedPostgres, openEmbeddedPostgres } from "../../platform/db/embedded/open.js";
import { translateDatabaseError } from "../../platform/db/errors.js";
import { migrate } from "../../platform/db/migrate.js";
import { openPool, type PoolUse, Sockets, useOf } from "../../platform/db/pool.js";
import { Reads } from "../../platform/db/reads.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { type Finding, ok } from "../../platform/finding.js";
import { Installation, STORED_KEY_IDS } from "../../platform/installation.js";
import { createLimits } from "../../platform/limits/limits.js";
import { Outbound } from "../../platform/outbound/outbound.js";
import type { RedisLink } from "../../platform/redis/connect.js";
import { Wakeups } from "../../platform/redis/wakeups.js";
import { readOrCreateSecretKey } from "../../platform/secrets/key-file.js";
import { Keyring } from "../../platform/secrets/keyring.js";
import { withTimeout } from "../../platform/timers.js";
import { Activity } from "../../policy/activity.js";
import { FACTS_FUNCTION } from "../../policy/facts-function.js";
import { FactsLoader } from "../../policy/facts-loader.js";
import type { App } from "../app.js";
import { ENTITIES } from "./entities.js";
import { Teardown } from "./teardown.js";

const SIDE_CONNECTIONS = 3;
const PROBE_CONNECTIONS = 2;
/** These extra connections are for the command line and for other servers on the same data folder. */
const SPARE_EMBEDDED_CONNECTIONS = 80;
const CLOSE_TIMEOUT_MS = 1000;

interface Parts {
  app: App;
  redis: RedisLink | undefined;
  /** The pool for readiness probes and metrics, which must not queue behind calls. */
  probePool: pg.Pool;
  poolUse(): Record<string, PoolUse>;
}

export interface OpenApp extends Parts {
  /** DATABASE_URL, or the embedded database's address. */
  databaseUrl: string;
  /** The migrations that this start applied. */
  migrated: string[];
  /** What the start found out about the connection to the database. None of these findings stops a start. */
  findings: Finding[];
  close(): Promise<void>;
}

/** How many connections to the database a server opens at most. */
export function connectionsOf({ workers, commandConnections, readConnections, checkConnections }: Settings): number {
  return workers * (commandConnections + readConnections + checkConnections + SIDE_CONNECTIONS + PROBE_CONNECTIONS);
}

/** Connects to everything and migrates, but listens on nothing. The server and the command line both start here. */
export async function openApp(settings: Settings, log: Logger): Promise<OpenApp> {
  const teardown = new Teardown(log);
  try {
    const given = settings.databaseUrl ? { url: settings.databaseUrl } : await startEmbedded(settings, teardown);
    const { url: databaseUrl, findings } = await testConnection(given.url, connectionsOf(settings));
    if ("description" in given) findings.push(ok("embedded database", given.description));
    const migrated = await migrateDatabase(databaseUrl);
    const parts = await assemble(settings, log, databaseUrl, teardown);
    return { ...parts, databaseUrl, migrated, findings, close: () => teardown.run() };
  } catch (error) {
    await teardown.run();
    const fromDatabase = translateDatabaseError(error) !== error || (error instanceof Error && "severity" in error);
    throw fromDatabase ? cannotUseDatabase(error) : error;
  }
}

async function startEmbedded(settings: Settings, teardown: Teardown): Promise<EmbeddedPostgres> {
  const most = connectionsOf(settings) + SPARE_EMBEDDED_CONNECTIONS;
  const embedded = await openEmbeddedPostgres(settings.dataDir, {
    bin: settings.postgresBin,
    settings: { max_connections: String(most) },
  });
  teardown.add(() => embedded.close());
  return embedded;
}

/** Migrates on separate connections with no time limit, since this replica's migration, or another's, may take long. */
async function migrateDatabase(url: string): Promise<string[]> {
  const orm = await openOrm({ url, entities: ENTITIES, poolSize: 3, timeoutMs: 0 });
  try {
    return await migrate(orm, [FACTS_FUNCTION]);
  } finally {
    await orm.close(true);
  }
}

async function assemble(settings: Settings, log: Logger, url: string, teardown: Teardown): Promise<Parts> {
  const sockets = new Sockets();
  const closers: (() => Promise<void>)[] = [];
  teardown.add(async () => {
    await withTimeout(CLOSE_TIMEOUT_MS, Promise.allSettled(closers.map((close) => close())));
    sockets.cut();
  });
  function pool(size: number, timeoutMs: number): pg.Pool {
    const opened = openPool({ url, size, timeoutMs, sockets, log });
    closers.push(() => opened.end());
    return opened;
  }
  const { commandConnections: poolSize, commandTimeoutMs, checkConnections, checkTimeoutMs } = settings;
  // An install without Redis does not pay for its client's memory.
  const redis = settings.redisUrl
    ? new (await import("../../platform/redis/connect.js")).RedisLink(settings.redisUrl, log)
    : undefined;
  teardown.add(() => redis?.close());
  const wakeups = new Wakeups(redis?.commands, redis?.subscriber);
  const orm = await openOrm({ url, entities: ENTITIES, poolSize, timeoutMs: commandTimeoutMs, sockets });
  const readPool = pool(settings.readConnections, commandTimeoutMs);
  const db = new Database(orm, readPool, commandTimeoutMs, (topic) => wakeups.wake(topic));
  closers.push(() => db.close());
  const checkPool = pool(checkConnections, checkTimeoutMs);
  // This pool is for counters and signing keys, which are read outside transactions and must not wait for one.
  const sidePool = pool(SIDE_CONNECTIONS, checkTimeoutMs);

  const secretKey = settings.secretKey ?? (await readOrCreateSecretKey(settings.dataDir));
  const stored = await db.readRow<{ ids: string[] }>(OPERATOR, STORED_KEY_IDS);
  const keyring = new Keyring(secretKey, settings.secretKeyFallback, stored?.ids);
  const installation = await Installation.open(db, keyring);
  await db.transaction(OPERATOR, (tx) => ensureSigningKey(tx, keyring));

  await redis?.settle();

  const stores = { pool: sidePool, redis: redis?.commands };
  const activity = new Activity(db, settings);
  const outbound = new Outbound(settings);
  teardown.add(() => outbound.close());
  const app: App = {
    settings,
    log,
    db,
    facts: new FactsLoader(new Reads(checkPool), settings, activity),
    activity,
    limits: createLimits(stores, settings),
    wakeups,
    outbound,
    keyring,
    installation,
    accessTokens: new AccessTokens(sidePool, keyring, settings),
    providers: new Providers(stores, settings, outbound),
    webUrl: settings.webUrl ?? "",
  };
  return {
    app,
    redis,
    probePool: pool(PROBE_CONNECTIONS, checkTimeoutMs),
    poolUse: () => ({ commands: db.use(), reads: useOf(readPool), checks: useOf(checkPool), side: useOf(sidePool) }),
  };
}
