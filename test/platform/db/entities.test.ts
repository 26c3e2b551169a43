import { afterAll, beforeAll, expect, test } from "vitest";
import { openOrm } from "../../../src/platform/db/database.js";
import { TABLES_WITHOUT_ENTITIES } from "../../../src/platform/db/migrate.js";
import { ENTITIES } from "../../../src/server/wiring/entities.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry({ setUp: false });
let orm;
beforeAll(async () => {
  orm = await openOrm({ url: t.database.url, entities: ENTITIES, poolSize: 1, timeoutMs: 0 });
});
afterAll(() => orm?.close());

/** Lengths and precisions are the migrations' business. */
const plainType = (type) =>
  type
    .replace(/\(\d+\)/, "")
    .replace(/^varchar/, "text")
    .replace(/^int$/, "int4")
    .replace(/^bigint$/, "int8")
    .replace(/^boolean$/, "bool")
    .replace(/^(.*)\[\]$/, "_$1");

/** Where the entities and the database differ, a line each. A column may be left out if an insert can do without it. */
async function disagreements() {
  const columns = await t.database.query(`select c.relname as table, a.attname as name, y.typname as type,
      not a.attnotnull as nullable, a.atthasdef or a.attidentity <> '' as filled,
      exists (select from pg_constraint k where k.conrelid = c.oid and k.contype = 'p' and a.attnum = any(k.conkey)) as key
    from pg_attribute a join pg_class c on c.oid = a.attrelid join pg_type y on y.oid = a.atttypid
    where c.relkind = 'r' and c.relnamespace = 'public'::regnamespace and a.attnum > 0 and not a.attisdropped`);
  const found = [];
  for (const { tableName, props } of Object.values(orm.getMetadata().getAll())) {
    const stored = columns.filter(({ table }) => table === tableName);
    for (const { fieldNames, columnTypes, nullable = false, primary = false } of props) {
      const column = stored.find(({ name }) => name === fieldNames[0]);
      const differs = (what) => found.push(`${tableName}.${fieldNames[0]}: ${what}`);
      if (!column) differs("no such column");
      else if (plainType(column.type) !== plainType(columnTypes[0])) differs(`${column.type}, not ${columnTypes[0]}`);
      else if (column.nullable !== nullable) differs(column.nullable ? "may be null" : "may not be null");
      else if (column.key !== primary) differs(column.key ? "in the primary key" : "not in the primary key");
    }
    for (const { name, nullable, filled } of stored) {
      const mapped = props.some(({ fieldNames }) => fieldNames[0] === name);
      if (!mapped && !nullable && !filled) found.push(`${tableName}.${name}: required, and not in the entity`);
    }
  }
  return found.sort();
}

test("every table is known to an upgrade, which locks them all", async () => {
  const stored = await t.database.query("select tablename from pg_tables where schemaname = 'public'");
  const mapped = Object.values(orm.getMetadata().getAll()).map(({ tableName }) => tableName);
  expect(stored.map(({ tablename }) => tablename).sort()).toEqual(
    [...mapped, ...TABLES_WITHOUT_ENTITIES, "migrations"].sort(),
  );
});

test("the entities agree with the migrated schema, and each kind of drift would show", async () => {
  expect(await disagreements()).toEqual([]);
  await t.database.query(`alter table service_keys drop secret_hint, alter name drop not null, add owner text not null,
    alter created_at type date, drop constraint service_keys_pkey cascade`);
  expect(await disagreements()).toEqual([
    "service_keys.created_at: date, not timestamptz",
    "service_keys.id: not in the primary key",
    "service_keys.name: may be null",
    "service_keys.owner: required, and not in the entity",
    "service_keys.secret_hint: no such column",
  ]);
});
