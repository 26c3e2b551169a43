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

/** A new, empty database. */
export async function createDatabase() {
  const cluster = inject("postgresUrl");
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await withConnection(cluster, (client) => client.query(`create database ${name}`));
  const address = new URL(cluster);
  address.pathname = name;
  const url = address.href;
  const query = (text, values?) => withConnection(url, async (client) => (await client.query(text, values)).rows);
  return {
    url,
    query,
    /** Every row of every table as text, by table. */
    dump: () =>
      withConnection(url, async (client) => {
        const tables = {};
        const { rows } = await client.query("select tablename from pg_tables where schemaname = 'public' order by 1");
        for (const { tablename } of rows) {
          const result = await client.query(`select to_jsonb(t)::text as row from "${tablename}" t order by 1`);
          tables[tablename] = result.rows.map(({ row }) => row);
        }
        return tables;
      }),
    drop: () => withConnection(cluster, (client) => client.query(`drop database if exists ${name} with (force)`)),
  };
}
