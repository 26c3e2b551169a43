import type { Settings } from "../platform/config/settings.js";
import { DEADLINE_MARGIN_MS } from "../platform/db/database.js";
import { databaseUnavailable, translateDatabaseError } from "../platform/db/errors.js";
import type { Reads } from "../platform/db/reads.js";
import { overloaded } from "../platform/failure.js";
import { Histogram } from "../platform/histogram.js";
import { hashToken } from "../platform/secrets/random.js";
import type { Activity } from "./activity.js";
import { type Facts, type FactsQuery, onlyFacts } from "./facts.js";
import type { FactsRow } from "./facts-function.js";
import { factsStatement, toFacts } from "./facts-query.js";
import { toModel } from "./model/current-model.js";
import type { Model } from "./model/model.js";

const MAX_BATCH_QUERIES = 1000;
const MAX_WAITING_QUERIES = 20_000;
// An idle database gets this many queries before the event-loop turn ends, so it reads while the other calls are parsed.
const HEAD_START_QUERIES = 24;
const SWEEP_MS = 10;

export interface ServiceKeyFacts {
  id: string;
  scopes: readonly string[];
}

interface Snapshot {
  /** The facts are in the order of the queries. */
  facts: Facts[];
  serviceKey: ServiceKeyFacts | undefined;
}

interface Waiter {
  queries: FactsQuery[];
  /** The ordinal of the result row for the waiter's first query. */
  first: number;
  /** The place of the waiter's service key in the batch, or 0 if the waiter has no key. */
  keyOrdinal: number;
  /** When the waiter stops waiting for the database, on the clock of `performance.now()`. */
  giveUpAt: number;
  resolve(snapshot: Snapshot): void;
  reject(error: unknown): void;
}

interface Batch {
  queries: FactsQuery[];
  /** Each distinct secret, with its place in the statement, from 1. */
  serviceKeys: Map<string, number>;
  waiters: Waiter[];
}

/**
 * Answers all the calls of an event-loop turn with one query. A call joins only a batch that has not been sent, so its
 * snapshot is taken after the call arrived. That alone guarantees that a check sees every change committed before it.
 */
export class FactsLoader {
  readonly batchSizes: Histogram = new Histogram([1, 2, 5, 10, 25, 50, 100, 250, 500, MAX_BATCH_QUERIES]);
  private readonly unsent: Batch[] = [];
  private readonly sent: Batch[] = [];
  private waitingQueries = 0;
  private scheduled = false;
  private sweeper: NodeJS.Timeout | undefined;

  constructor(
    private readonly reads: Reads,
    private readonly settings: Settings,
    private readonly activity: Activity,
  ) {}

  async load(query: FactsQuery, deadline: number): Promise<Facts> {
    return onlyFacts((await this.snapshot([query], undefined, deadline)).facts);
  }

  async loadServiceKey(secret: string, deadline: number): Promise<ServiceKeyFacts | undefined> {
    return (await this.snapshot([], secret, deadline)).serviceKey;
  }

  /** The facts for `queries`, and the service key with this secret, as of one moment. */
  snapshot(queries: FactsQuery[], secret: string | undefined, deadline: number): Promise<Snapshot> {
    if (this.waitingQueries + queries.length > MAX_WAITING_QUERIES) return Promise.reject(overloaded("checks"));
    const batch = this.batchWithRoom(queries.length);
    const first = batch.queries.length + 1;
    for (const query of queries) batch.queries.push(query);
    this.waitingQueries += queries.length;
    const keyOrdinal = secret === undefined ? 0 : placeOf(secret, batch.serviceKeys);
    const giveUpAt = performance.now() + databaseWaitMs(deadline - Date.now(), this.settings.checkTimeoutMs);
    return new Promise((resolve, reject) => {
      batch.waiters.push({ queries, first, keyOrdinal, giveUpAt, resolve, reject });
      this.sweeper ??= setInterval(() => this.sweep(), SWEEP_MS).unref();
      if (this.sent.length === 0 && batch.queries.length >= HEAD_START_QUERIES) this.sendWaiting();
      else this.schedule();
    });
  }

  private batchWithRoom(size: number): Batch {
    const last = this.unsent.at(-1);
    if (last && last.queries.length + size <= MAX_BATCH_QUERIES && last.serviceKeys.size < MAX_BATCH_QUERIES) {
      return last;
    }
    const batch: Batch = { queries: [], serviceKeys: new Map(), waiters: [] };
    this.unsent.push(batch);
    return batch;
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.sendWaiting();
    });
  }

  /** With every connection busy, the open batch keeps growing, and each query then serves more calls. */
  private sendWaiting(): void {
    while (this.sent.length < this.settings.checkConnections) {
      const batch = this.unsent.shift();
      if (!batch) break;
      this.waitingQueries -= batch.queries.length;
      if (batch.waiters.length > 0) void this.send(batch);
    }
  }

  private async send(batch: Batch): Promise<void> {
    this.sent.push(batch);
    this.batchSizes.observe(batch.queries.length);
    try {
      const hashes = Array.from(batch.serviceKeys.keys(), hashToken);
      this.answer(batch, await this.reads.run<FactsRow>(factsStatement(this.settings, batch.queries, hashes)));
    } catch (error) {
      const translated = translateDatabaseError(error);
      for (const waiter of batch.waiters) waiter.reject(translated);
    } finally {
      this.sent.splice(this.sent.indexOf(batch), 1);
      if (this.unsent.length > 0) this.schedule();
    }
  }

  private answer({ queries, waiters }: Batch, rows: FactsRow[]): void {
    const byOrdinal = new Array<FactsRow | undefined>(queries.length + 1);
    const serviceKeys = new Map<number, ServiceKeyFacts>();
    for (const row of rows) {
      if (row.ordinal > 0) byOrdinal[row.ordinal] = row;
      else if (row.key_id) serviceKeys.set(-row.ordinal, { id: row.key_id, scopes: row.permissions ?? [] });
    }
    const model = toModel(byOrdinal[1]?.model);
    for (const { queries, first, keyOrdinal, resolve } of waiters) {
      const facts = queries.map((query, index) => this.factsOf(model, query, byOrdinal[first + index]));
      resolve({ facts, serviceKey: serviceKeys.get(keyOrdinal) });
    }
  }

  private factsOf(model: Model, query: FactsQuery, row: FactsRow | undefined): Facts {
    const facts = toFacts(this.settings, model, query, row);
    if (row?.idle) this.activity.note(facts);
    if (facts.session) this.activity.noteSession(facts.session);
    return facts;
  }

  /** Refuses each waiter whose time has run out while the database is silent. One timer runs this for all waiters. */
  private sweep(): void {
    const batches = [...this.sent, ...this.unsent];
    if (batches.length === 0) {
      clearInterval(this.sweeper);
      this.sweeper = undefined;
    }
    const now = performance.now();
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

function placeOf(secret: string, places: Map<string, number>): number {
  const known = places.get(secret);
  return known ?? places.set(secret, places.size + 1).size;
}

/**
 * Returns how long a check waits for the database when its caller waits `leftMs`. A refusal needs time to reach the
 * caller, so a tenth of a long deadline is kept for that. At most half of a short deadline is kept, or no answer could
 * come in time.
 */
export function databaseWaitMs(leftMs: number, timeoutMs: number): number {
  return Math.min(timeoutMs, leftMs * 0.9, Math.max(leftMs - DEADLINE_MARGIN_MS, leftMs / 2));
}
