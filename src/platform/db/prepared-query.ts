import { createRequire } from "node:module";
import pg from "pg";

type Text = string | null;
type Done = (error: Error | undefined, rows: Text[][]) => void;

// The driver's own conversion of parameters, which its types leave out.
const utils: { prepareValue(value: unknown): Text | Buffer } = createRequire(import.meta.url)("pg/lib/utils.js");

interface Shape {
  columns: { name: string; parse(text: string): unknown }[];
  /** A row of nulls. */
  blank: object;
}

/**
 * A statement that returns rows, on one connection, which must be closed if a run fails.
 * The driver's own query asks for the columns on every run, at about a tenth of the cost of a read. This one asks once:
 * PostgreSQL refuses to run a prepared statement whose columns have changed.
 */
export class PreparedQuery {
  shape: Shape | undefined;

  /** With no name, it is good for one run. */
  constructor(
    private readonly client: pg.Client,
    readonly text: string,
    readonly name: string = "",
  ) {}

  async run<Row>(values: unknown[]): Promise<Row[]> {
    const parameters = values.map((value) => utils.prepareValue(value));
    const rows = await new Promise<Text[][]>((resolve, reject) => {
      this.client.query(new Exchange(this, parameters, (error, rows) => (error ? reject(error) : resolve(rows))));
    }).catch((error: Error) => {
      // Its own stack leads only to the socket.
      Error.captureStackTrace(error);
      throw error;
    });
    return rows.map((texts) => toRow(this.shape as Shape, texts) as Row);
  }
}

function shapeOf(fields: pg.FieldDef[]): Shape {
  return {
    columns: fields.map(({ name, dataTypeID }) => ({ name, parse: pg.types.getTypeParser(dataTypeID) })),
    blank: Object.fromEntries(fields.map(({ name }) => [name, null])),
  };
}

function toRow({ columns, blank }: Shape, texts: Text[]): object {
  const row: Record<string, unknown> = { ...blank };
  let place = 0;
  for (const { name, parse } of columns) {
    const text = texts[place++];
    if (typeof text === "string") row[name] = parse(text);
  }
  return row;
}

/** One run's messages. The driver calls these methods, and wraps `callback` if the URL sets a `query_timeout`. */
class Exchange implements pg.Submittable {
  private readonly rows: Text[][] = [];

  constructor(
    private readonly query: PreparedQuery,
    private readonly values: (Text | Buffer)[],
    public callback: Done,
  ) {}

  submit(connection: pg.Connection): void {
    const { name, text, shape } = this.query;
    connection.stream.cork();
    if (!shape) connection.parse({ name, text, types: [] }, true);
    connection.bind({ statement: name, values: this.values }, true);
    if (!shape) connection.describe({ type: "P" }, true);
    connection.execute(null, true);
    connection.sync();
    connection.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.query.shape = shapeOf(fields);
  }

  handleDataRow({ fields }: { fields: Text[] }): void {
    this.rows.push(fields);
  }

  handleCommandComplete(): void {}

  handleReadyForQuery(): void {
    this.callback(undefined, this.rows);
  }

  handleError(error: Error): void {
    this.callback(error, []);
  }
}
