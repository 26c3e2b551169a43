import { readFileSync } from "node:fs";
import pg from "pg";
import { StartupError } from "../config/startup-error.js";
import { connectionAdvice, connectionProblem, isLoopback } from "../connection-error.js";
import { type Finding, ok, warning } from "../finding.js";
import { describeError } from "../log.js";
import { systemErrorInWords } from "../system-error.js";
import { connectionOptions, parametersOf, withParameter } from "./pool.js";

const QUERY_TIMEOUT_MS = 15_000;
const CLOCK_TOLERANCE_S = 5;

// Tenantry needs these PostgreSQL settings. It parses dates as ISO, its commands must see the latest version of a row
// that they have waited to lock, and its checks send arrays with NULL in them.
const NEEDED = [
  { name: "datestyle", value: "ISO" },
  { name: "default_transaction_isolation", value: "read committed" },
  { name: "array_nulls", value: "on" },
];

const SESSION = `select quote_ident(current_user) as role, extract(epoch from clock_timestamp())::float8 as seconds,
  ${NEEDED.map(({ name }) => `current_setting('${name}') as ${name}`).join(", ")},
  least(current_setting('max_connections')::int,
    (select nullif(rolconnlimit, -1) from pg_roles where rolname = session_user),
    (select nullif(datconnlimit, -1) from pg_database where datname = current_database())) as connections`;

type Session = { role: string; seconds: number; connections: number } & Record<string, unknown>;

/** Spells libpq's TLS parameters as pg takes them, and names a file that pg would fail on. */
function withTlsParameters(given: string): string {
  const parameters = parametersOf(given);
  let url = given;
  for (const name of ["sslrootcert", "sslcert", "sslkey"]) {
    const path = parameters.get(name);
    if (name === "sslrootcert" && path === "system") {
      url = withParameter(withParameter(url, name, ""), "sslmode", parameters.get("sslmode") ?? "verify-full");
    } else if (path) {
      requireReadable(name, path);
    }
  }
  // pg treats these modes as verify-full, and prints a long warning about that on standard error unless they are
  // replaced.
  const alias = /^(prefer|require|verify-ca)$/.test(parameters.get("sslmode") ?? "");
  return alias && !parameters.has("uselibpqcompat") ? withParameter(url, "sslmode", "verify-full") : url;
}

function requireReadable(name: string, path: string): void {
  try {
    readFileSync(path);
  } catch (error) {
    throw new StartupError(`${name} in DATABASE_URL names a file that cannot be read: ${systemErrorInWords(error)}.`);
  }
}

function adviceFor(code: string, message: string): string {
  if (/no encryption|SSL (connection )?(is )?required|insecure/i.test(message)) {
    return "Add sslmode=verify-full to DATABASE_URL, or allow this address in the server's pg_hba.conf.";
  }
  if (/does not support SSL/.test(message)) return "Turn TLS on there, or put sslmode=disable in DATABASE_URL.";
  if (/client certificate/.test(message)) return "Add sslcert and sslkey to DATABASE_URL.";
  if (/pg_hba/.test(message)) return "Allow this address and role in the server's pg_hba.conf or firewall.";
  if (code === "3D000") return "Create that database, or correct its name in DATABASE_URL.";
  if (code === "53300") return "Raise the server's limit, or lower TENANTRY_COMMAND_CONNECTIONS.";
  if (code === "57P03") return "Try again once it is up.";
  if (code === "42501") return "Grant that to the role in DATABASE_URL.";
  if (code.startsWith("28") || /password/i.test(message)) return "Check the user and password in DATABASE_URL.";
  return "Check DATABASE_URL.";
}

/** One line on why the database cannot be used, and what to change. */
export function cannotUseDatabase(error: unknown): StartupError {
  const refuse = (cause: string, advice: string): StartupError =>
    new StartupError(`Cannot use the database (${cause}). ${advice}`);
  if (error instanceof StartupError) return error;
  if (error instanceof URIError) return refuse("its URL has a stray %", "Write % as %25 in DATABASE_URL.");
  const { code = "", message } = error as NodeJS.ErrnoException;
  const problem = "severity" in (error as Error) ? undefined : connectionProblem(error);
  if (problem?.kind === "untrusted") {
    return refuse(
      problem.words,
      "Get the authority's certificate from your database's host, and add sslrootcert=/path/to/ca.pem to DATABASE_URL.",
    );
  }
  if (problem) return refuse(problem.words, connectionAdvice(problem, "DATABASE_URL"));
  if (/client password must be/.test(message)) return refuse("it asks for a password", "Put one in DATABASE_URL.");
  // A refused connection has run no statement, so its message can quote no user's data.
  const cause = (error as pg.DatabaseError).severity === "FATAL" ? message : describeError(error)?.message;
  return refuse(cause ?? "it does not answer like PostgreSQL", adviceFor(code, message));
}

/** Runs `work` on a connection of its own. Every failure becomes a `StartupError`. */
export async function onDatabase<Result>(url: string, work: (client: pg.Client) => Promise<Result>): Promise<Result> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({ ...connectionOptions(url, 0), query_timeout: QUERY_TIMEOUT_MS });
    // pg would throw for a bad port now, and again from its timer, where nothing can catch that.
    if (!(client.port >= 0 && client.port <= 65_535)) throw new Error("its port is not a number up to 65535");
    await client.on("error", () => {}).connect();
    return await work(client);
  } catch (error) {
    throw cannotUseDatabase(error);
  } finally {
    // The close is not awaited, because a frozen server would never answer it.
    client?.end().catch(() => {});
  }
}

function checkPlace({ database, host }: pg.Client, url: string): Finding {
  // Other libraries choose the schema with these.
  const ignored = ["schema", "currentSchema", "search_path"].find((name) => parametersOf(url).has(name));
  return ignored
    ? warning("database", `${ignored}= in DATABASE_URL is ignored. The role's search_path chooses the schema.`)
    : ok("database", `Connected to ${database} on ${host}.`);
}

function checkTls({ ssl, host }: pg.Client, url: string): Finding {
  const check = "database TLS";
  if (ssl) {
    // `ssl` holds the TLS options, whatever its declared type says.
    return Object(ssl).rejectUnauthorized === false
      ? warning(check, "The database's certificate is not verified. Use sslmode=verify-full in DATABASE_URL.")
      : ok(check, "On, with a verified certificate.");
  }
  if (host.startsWith("/") || isLoopback(host)) return ok(check, "Off, on this machine.");
  if (parametersOf(url).get("sslmode") === "disable") return ok(check, "Off, as sslmode=disable asks.");
  return warning(
    check,
    "The connection to the database is not encrypted. Add sslmode=verify-full to DATABASE_URL, or sslmode=disable on a private network.",
  );
}

/** The database read its clock at some time between `asked` and now, so a slow answer is not taken for a wrong clock. */
function checkClock({ seconds }: Session, asked: number): Finding {
  const [ahead, behind] = [asked / 1000 - seconds, seconds - Date.now() / 1000];
  const apart = Math.max(ahead, behind);
  if (apart <= CLOCK_TOLERANCE_S) return ok("clock", `Within ${CLOCK_TOLERANCE_S} s of the database's.`);
  return warning(
    "clock",
    `This machine's clock is ${Math.round(apart)} s ${ahead > 0 ? "ahead of" : "behind"} the database's. ` +
      "Tokens, codes and sign-ins at providers need the right time: turn on NTP on both.",
  );
}

function checkConnections({ connections }: Session, wanted: number): Finding {
  const counts = `The database allows this role ${connections} connections, and each replica opens up to ${wanted}.`;
  return connections >= wanted
    ? ok("database connections", counts)
    : warning("database connections", `${counts} Raise that limit, or lower TENANTRY_COMMAND_CONNECTIONS.`);
}

export interface TestedConnection {
  /**
   * The URL to use for all later connections. It overrides any default of the database that Tenantry cannot work with.
   */
  url: string;
  findings: Finding[];
}

/** Connects once, and changes nothing. `connections` is how many a replica may open. */
export async function testConnection(given: string, connections: number): Promise<TestedConnection> {
  const url = withTlsParameters(given);
  const { session, findings } = await onDatabase(url, async (client) => {
    const asked = Date.now();
    const session = await readSession(client);
    const others = [checkTls(client, url), checkConnections(session, connections), checkClock(session, asked)];
    return { session, findings: [checkPlace(client, url), ...others] };
  });
  return { url: await withNeededSettings(url, session), findings };
}

async function readSession(client: pg.Client): Promise<Session> {
  return (await client.query(SESSION)).rows[0];
}

function unmet(session: Session): typeof NEEDED {
  return NEEDED.filter(({ name, value }) => !String(session[name]).startsWith(value));
}

/** Adds `options` to the URL only if a default of the database is wrong, since poolers refuse or ignore them. */
async function withNeededSettings(url: string, session: Session): Promise<string> {
  const missing = unmet(session);
  if (missing.length === 0) return url;
  const own = parametersOf(url).get("options") ?? process.env.PGOPTIONS ?? "";
  const options = missing.map(({ name, value }) => `-c ${name}=${value.replace(" ", "\\ ")}`);
  const adjusted = withParameter(url, "options", [own, ...options].join(" ").trim());
  if (unmet(await onDatabase(adjusted, readSession).catch(() => session)).length === 0) return adjusted;
  const statements = missing.map(({ name, value }) => `alter role ${session.role} set ${name} = '${value}';`);
  throw new StartupError(
    "The database has defaults that Tenantry cannot work with, and a pooler keeps it from choosing its own. " +
      `Run this, and have the pooler reconnect: ${statements.join(" ")}`,
  );
}
