import { createConnectTransport } from "@connectrpc/connect-node";
import { afterAll, beforeAll, expect } from "vitest";
import { readSettings } from "../../src/platform/config/settings.js";
import { createLogger } from "../../src/platform/log.js";
import { startServer } from "../../src/server/server.js";
import "./clock.js";
import { clientsOf } from "./clients.js";
import { grpcJsTransport } from "./grpc-transport.js";
import { startMailbox } from "./mailbox.js";
import { createMigratedDatabase } from "./migrated-database.js";
import { castOf, SETUP_TOKEN } from "./people.js";
import { PATIENT } from "./process.js";
import { secretLedger } from "./secrets.js";
import { until } from "./wait.js";

export const SECRET_KEY = "a secret key for the tests, and for nothing else";

const isError = (line) => line.startsWith('{"level":"error"');

export function environmentFor(database, mail) {
  return {
    ...PATIENT,
    DATABASE_URL: database.url,
    SMTP_URL: mail.url,
    TENANTRY_SECRET_KEY: SECRET_KEY,
    TENANTRY_SETUP_TOKEN: SETUP_TOKEN,
    TENANTRY_GRPC_PORT: "0",
    TENANTRY_HTTP_PORT: "0",
    TENANTRY_MAIL_ANSWER_TIME: "1ms",
    // Every test calls from one address.
    TENANTRY_CLIENT_SHARE_PERCENT: "100",
    TENANTRY_LIMIT_MAIL_PER_IP: "100000/1m",
    TENANTRY_LIMIT_WRONG_PASSWORDS_PER_IP: "100000/1m",
  };
}

/**
 * The real server in this process, with a database and a mailbox of its own, or as a replica `beside` another.
 * Stopping it fails the test if a secret reached its log or its database, or if it answered INTERNAL.
 */
export async function startTenantry({ env = {}, setUp = true, via = "grpc", beside = undefined } = {}) {
  const database = beside?.database ?? (await createMigratedDatabase());
  const mail = beside?.mail ?? (await startMailbox());
  const environment = { ...environmentFor(database, mail), ...env };
  const logs = [];
  const log = createLogger("debug", {
    write(line) {
      logs.push(line);
      if (isError(line)) process.stderr.write(line);
    },
  });
  const server = await startServer(readSettings(environment), log);

  const ledger = secretLedger();
  const transports = {
    grpc: grpcJsTransport(server.grpcAddress),
    connect: createConnectTransport({ baseUrl: server.httpUrl, httpVersion: "1.1" }),
  };
  const as = (credential?, headers?) => clientsOf(transports[via], credential, headers, ledger.observe);
  const tenantry = Object.assign(castOf(as, mail), {
    as,
    transports,
    database,
    mail,
    logs,
    environment,
    grpcAddress: server.grpcAddress,
    httpUrl: server.httpUrl,
    /** Waits until every queued mail has been sent, after which a mail that is missing was never queued. */
    mailSent: () => until("an empty outbox", async () => (await database.query("select from outbox")).length === 0),
    /** Stops the server only; its database and mailbox stay for a server `beside` it. */
    async halt() {
      transports.grpc.close();
      await server.stop();
    },
    async stop() {
      await tenantry.halt();
      const stored = Object.values(await database.dump()).flat();
      if (!beside) await Promise.all([database.drop(), mail.stop()]);
      expect(ledger.leaksIn([...logs, ...stored].join("\n"), mail.all), "secrets in the log or database").toEqual([]);
      expect(logs.filter(isError), "errors in the log").toEqual([]);
    },
  });
  if (beside?.root) tenantry.root = { ...beside.root, ...as(beside.root.accessToken) };
  else if (setUp) await tenantry.setUp();
  return tenantry;
}

/** One server for the enclosing file or `describe`. `options` may be a function, called when it starts. */
export function useTenantry(options = {}) {
  let tenantry: Awaited<ReturnType<typeof startTenantry>>;
  beforeAll(async () => {
    tenantry = await startTenantry(typeof options === "function" ? await options() : options);
  });
  afterAll(() => tenantry?.stop());
  return new Proxy({} as typeof tenantry, { get: (_, name) => tenantry[name] });
}
