import pg from "pg";
import sql, { raw, type Sql } from "sql-template-tag";
import { StartupError } from "../../platform/config/startup-error.js";

const CONNECT_TIMEOUT_MS = 15_000;

// Dify's times carry no zone and mean UTC. An import outlasts the time limits that suit a command.
const SESSION = `set local time zone 'UTC'; set local datestyle = 'ISO';
  set local statement_timeout = 0; set local idle_in_transaction_session_timeout = 0`;

/** One transaction on a connection of its own. Closing it without a commit rolls it back. */
export class Connection {
  private constructor(
    private readonly client: pg.Client,
    private readonly label: string,
  ) {}

  /** `label` names the database in errors, which never show the URL. */
  static async begin(url: string, label: string, mode: string): Promise<Connection> {
    const client = new pg.Client({
      connectionString: url,
      application_name: "tenantry import-dify",
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
    });
    // A connection that is lost while idle fails its next query.
    client.on("error", () => {});
    try {
      await client.connect();
      await client.query(`begin ${mode}; ${SESSION}`);
      return new Connection(client, label);
    } catch (error) {
      await client.end();
      throw new StartupError(`Cannot connect to ${label}: ${describe(error)}. Nothing was imported.`);
    }
  }

  async query<Row extends object>(statement: Sql): Promise<Row[]> {
    return (await this.send<Row>(statement, "Nothing was imported.")).rows;
  }

  /** Returns how many rows the statement wrote or selected. */
  async count(statement: Sql): Promise<number> {
    return (await this.send(statement, "Nothing was imported.")).rowCount ?? 0;
  }

  /** Reads through a cursor, so that one batch at a time is in memory. */
  async *batches<Row extends object>(select: Sql, size: number): AsyncGenerator<Row[]> {
    await this.query(sql`declare batches no scroll cursor for ${select}`);
    for (;;) {
      const rows = await this.query<Row>(raw(`fetch ${size} from batches`));
      if (rows.length === 0) break;
      yield rows;
    }
    await this.query(sql`close batches`);
  }

  async commit(): Promise<void> {
    await this.send(sql`commit`, "Either all of it was imported or none. Run the command again.");
  }

  close(): Promise<void> {
    return this.client.end();
  }

  private async send<Row extends object>({ text, values }: Sql, consequence: string): Promise<pg.QueryResult<Row>> {
    try {
      return await this.client.query<Row>(text, values);
    } catch (error) {
      throw new StartupError(`The import failed in ${this.label}: ${describe(error)}. ${consequence}`);
    }
  }
}

/** Returns only the message, because an error's detail may quote a row with its password hash. */
function describe(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return message || code || "unknown error";
}
