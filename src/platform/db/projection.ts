import { DateTimeType, type EntitySchema, Type, UnderscoreNamingStrategy } from "@mikro-orm/core";
import { PostgreSqlPlatform } from "@mikro-orm/postgresql";
import { raw, type Sql } from "sql-template-tag";

const PLATFORM = new PostgreSqlPlatform();
const NAMING = new UnderscoreNamingStrategy();

interface Field {
  property: string;
  expression: string;
  isTime: boolean;
}

/** The value of a projection's column. */
export type Packed = unknown[];

/**
 * An entity as one JSON column of a hand-written read, so that the read follows the entity when that gains a field.
 * The driver takes far longer over many columns than `JSON.parse` does over one.
 *
 *     const ACCOUNT = Projection.of(AccountEntity, "a").only("id", "name");
 *     const rows = await db.read<{ account: Packed }>(call, sql`select ${ACCOUNT.column} as account from accounts a`);
 *     const accounts = rows.map((row) => ACCOUNT.unpack(row.account));
 */
export class Projection<Row> {
  readonly column: Sql;

  private constructor(private readonly fields: Field[]) {
    this.column = raw(`json_build_array(${fields.map(({ expression }) => expression).join(", ")})`);
  }

  /** `alias` is the table's name in the statement. */
  static of<Row>(entity: EntitySchema<Row>, alias: string): Projection<Row> {
    const properties = Object.entries<{ type: unknown; fieldName?: string }>(entity.meta.properties);
    return new Projection(
      properties.map(([property, { type, fieldName }]) => {
        const column = `${alias}."${fieldName ?? NAMING.propertyToColumnName(property)}"`;
        const convert =
          typeof type === "function" && type.prototype instanceof Type && type.prototype.convertToJSValueSQL;
        const isTime = type === DateTimeType;
        // Seconds cost both sides less than a date in text does.
        const plain = isTime ? `date_part('epoch', ${column})` : column;
        return { property, expression: convert ? convert(column, PLATFORM) : plain, isTime };
      }),
    );
  }

  only<Key extends keyof Row & string>(...keys: Key[]): Projection<Pick<Row, Key>> {
    return new Projection(this.fields.filter(({ property }) => keys.includes(property as Key)));
  }

  without<Key extends keyof Row & string>(...keys: Key[]): Projection<Omit<Row, Key>> {
    return new Projection(this.fields.filter(({ property }) => !keys.includes(property as Key)));
  }

  unpack(packed: Packed): Row {
    const row: Record<string, unknown> = {};
    let place = 0;
    for (const { property, isTime } of this.fields) {
      const value = packed[place++];
      row[property] = isTime && value !== null ? new Date(Math.round((value as number) * 1000)) : value;
    }
    return row as Row;
  }
}
