import { randomUUID } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";

export async function withConnection(url, work) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** The address of the database `name` in the run's PostgreSQL. */
export function databaseUrl(name) {
  return Object.assign(new URL(inject("postgresUrl")), { pathname: name }).href;
}

/** A new database, which is empty unless it is a copy of `template`. */
export async function createDatabase(template = "template1") {
  const cluster = inject("postgresUrl");
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await withConnection(cluster, (client) => client.query(`create database ${name} template ${template}`));
  const url = databaseUrl(name);
  // Tests poll with `query`, and a new connection costs PostgreSQL far more than such a query does.
  // The fixed time zone keeps old and new connections alike when a test changes the database's own.
  const pool = new pg.Pool({ connectionString: url, options: "-c timezone=UTC", max: 50, idleTimeoutMillis: 1000 });
  pool.on("error", () => {});
  const query = async (text, values?) => (await pool.query(text, values)).rows;
  return {
    url,
    /** Runs on any of a few connections. Use `withConnection` for what must stay in one session. */
    query,
    /** Every row of every table as text, by table. */
    async dump() {
      const tables = await query("select tablename from pg_tables where schemaname = 'public' order by 1");
      const columns = tables.map(
        ({ tablename }) => `array(select to_jsonb(t)::text from "${tablename}" t order by 1) as "${tablename}"`,
      );
      return (await query(`select ${columns.join(", ")}`))[0];
    },
    drop: () => withConnection(cluster, (client) => client.query(`drop database if exists ${name} with (force)`)),
  };
}
