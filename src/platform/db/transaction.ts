import type { EntityManager, Knex } from "@mikro-orm/postgresql";
import type { Sql } from "sql-template-tag";

export type Actor = { type: "anonymous" | "operator" } | { type: "account" | "service_key" | "scim_token"; id: string };

/** Who asked for a piece of work, and how long they will wait. */
export interface Origin {
  readonly actor: Actor;
  readonly ip: string;
  /** The deadline is in milliseconds since the epoch, or Infinity if there is none. */
  readonly deadline: number;
}

/** The origin of work that the command line, start-up or a background job does. */
export const OPERATOR: Origin = { actor: { type: "operator" }, ip: "", deadline: Number.POSITIVE_INFINITY };

/** For work that must be done whether or not its caller still waits. */
export function withoutDeadline({ actor, ip }: Origin): Origin {
  return { actor, ip, deadline: Number.POSITIVE_INFINITY };
}

export type Topic = "events" | "mail";

/** One unit of work. It may run twice after a deadlock, so it must have no effect outside the database. */
export class Transaction {
  readonly now: Date = new Date();
  /** The topics whose listeners are woken once the transaction has committed. */
  readonly wakes: Set<Topic> = new Set();

  constructor(
    readonly em: EntityManager,
    readonly origin: Origin,
  ) {}

  /** Runs SQL with bound values, after writing pending entity changes so that it sees them. */
  async query<Row = Record<string, never>>(statement: Sql): Promise<Row[]> {
    await this.em.flush();
    const connection = this.em.getTransactionContext<Knex.Transaction>();
    if (!connection) throw new Error("The transaction has ended.");
    const result = await connection.raw<{ rows: Row[] }>(statement.sql, statement.values as Knex.RawBinding[]);
    return result.rows;
  }

  after(milliseconds: number): Date {
    return new Date(this.now.getTime() + milliseconds);
  }
}
