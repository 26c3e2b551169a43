import type pg from "pg";
import type { Settings } from "../config/settings.js";
import { DEADLINE_MARGIN_MS } from "../db/database.js";
import { databaseUnavailable, translateDatabaseError } from "../db/errors.js";
import { Histogram } from "../observability/histogram.js";
import { overloaded } from "../rpc/failure.js";
import { hashToken } from "../secrets/random.js";
import type { Activity } from "./activity.js";
import type { Facts, FactsQuery } from "./facts.js";
import { type FactsRow, factsStatement, toFacts } from "./facts-query.js";

const MAX_BATCH_QUERIES = 1000;
const MAX_WAITING_QUERIES = 20_000;
const SWEEP_MS = 20;

export interface ServiceKeyFacts {
  id: string;
  scopes: readonly string[];
}

interface Waiter {
  giveUpAt: number;
  answer(rows: BatchRows): void;
  reject(error: unknown): void;
}

interface BatchRows {
  queries: FactsRow[];
  serviceKeys: FactsRow[];
}

interface Batch {
  queries: FactsQuery[];
  /** Each distinct secret, with its place in the statement. */
  serviceKeys: Map<string, number>;
  waiters: Waiter[];
}

/**
 * Answers all the calls of an event-loop turn with one query. A call joins only a batch that has not been
 * sent, so its snapshot is taken after the call arrived: that is the whole of the freshness promise.
 */
export class FactsLoader {
  readonly batchSizes: Histogram = new Histogram([1, 2, 5, 10, 25, 50, 100, 250, 500, MAX_BATCH_QUERIES]);
  private readonly unsent: Batch[] = [];
  private readonly sent: Batch[] = [];
  private waitingQueries = 0;
  private scheduled = false;
  private sweeper: NodeJS.Timeout | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly settings: Settings,
    private readonly activity: Activity,
  ) {}

  load(query: FactsQuery, deadline: number): Promise<Facts> {
    return this.join(1, deadline, (batch) => {
      const index = batch.queries.push(query) - 1;
      return (rows) => this.factsOf(query, rows.queries[index]);
    });
  }

  /** All from one snapshot, in the order asked. */
  loadMany(queries: FactsQuery[], deadline: number): Promise<Facts[]> {
    return this.join(queries.length, deadline, (batch) => {
      const first = batch.queries.push(...queries) - queries.length;
      return (rows) => queries.map((query, index) => this.factsOf(query, rows.queries[first + index]));
    });
  }

  loadServiceKey(secret: string, deadline: number): Promise<ServiceKeyFacts | undefined> {
    return this.join(0, deadline, ({ serviceKeys }) => {
      const index = serviceKeys.get(secret) ?? serviceKeys.size;
      serviceKeys.set(secret, index);
      return (rows) => {
        const row = rows.serviceKeys[index];
        return row?.key_id ? { id: row.key_id, scopes: row.permissions ?? [] } : undefined;
      };
    });
  }

  private factsOf(query: FactsQuery, row: FactsRow | undefined): Facts {
    if (!row) return {};
    const facts = toFacts(this.settings, query, row);
    if (row.idle) this.activity.note(facts);
    return facts;
  }

  private join<Result>(
    size: number,
    deadline: number,
    add: (batch: Batch) => (rows: BatchRows) => Result,
  ): Promise<Result> {
    if (this.waitingQueries + size > MAX_WAITING_QUERIES) return Promise.reject(overloaded("checks"));
    let batch = this.unsent.at(-1);
    if (!batch || batch.queries.length + size > MAX_BATCH_QUERIES || batch.serviceKeys.size >= MAX_BATCH_QUERIES) {
      batch = { queries: [], serviceKeys: new Map(), waiters: [] };
      this.unsent.push(batch);
    }
    this.waitingQueries += size;
    const { waiters } = batch;
    const pick = add(batch);
    const giveUpAt = Math.min(deadline - DEADLINE_MARGIN_MS, Date.now() + this.settings.checkTimeoutMs);
    this.schedule();
    return new Promise((resolve, reject) => {
      waiters.push({ giveUpAt, answer: (rows) => resolve(pick(rows)), reject });
    });
  }

  private schedule(): void {
    this.sweeper ??= setInterval(() => this.sweep(), SWEEP_MS).unref();
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      // With every connection busy, the open batch keeps growing, and each query then serves more calls.
      while (this.sent.length < this.settings.checkConnections) {
        const batch = this.unsent.shift();
        if (!batch) break;
        this.waitingQueries -= batch.queries.length;
        if (batch.waiters.length > 0) void this.send(batch);
      }
    });
  }

  private async send(batch: Batch): Promise<void> {
    this.sent.push(batch);
    this.batchSizes.observe(batch.queries.length);
    try {
      const { text, values } = factsStatement(
        this.settings,
        batch.queries,
        [...batch.serviceKeys.keys()].map(hashToken),
      );
      const rows: BatchRows = { queries: [], serviceKeys: [] };
      for (const row of (await this.pool.query<FactsRow>(text, values)).rows) {
        (row.ordinal > 0 ? rows.queries : rows.serviceKeys)[Math.abs(row.ordinal) - 1] = row;
      }
      for (const waiter of batch.waiters) waiter.answer(rows);
    } catch (error) {
      const translated = translateDatabaseError(error);
      for (const waiter of batch.waiters) waiter.reject(translated);
    } finally {
      this.sent.splice(this.sent.indexOf(batch), 1);
      if (this.unsent.length > 0) this.schedule();
    }
  }

  /** One timer for all waiters, which refuses each in time while the database is silent. */
  private sweep(): void {
    const batches = [...this.sent, ...this.unsent];
    if (batches.length === 0) {
      clearInterval(this.sweeper);
      this.sweeper = undefined;
    }
    const now = Date.now();
    for (const batch of batches) {
      const late = batch.waiters.filter(({ giveUpAt }) => giveUpAt <= now);
      if (late.length === 0) continue;
      batch.waiters = batch.waiters.filter(({ giveUpAt }) => giveUpAt > now);
      const error = databaseUnavailable();
      for (const waiter of late) waiter.reject(error);
    }
    // Batches that nobody waits for must not fill the queue while the database is silent.
    while (this.unsent[0]?.waiters.length === 0) this.waitingQueries -= this.unsent.shift()?.queries.length ?? 0;
  }
}
