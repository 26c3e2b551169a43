import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import sql from "sql-template-tag";
import { OPERATOR } from "../../platform/db/transaction.js";
import { Loop, withTimeout } from "../../platform/timers.js";
import type { IntegrationsContext } from "../context.js";
import { attemptDelivery } from "./attempt-delivery.js";
import { type Claimed, claimDeliveries, type Outcome, queueDeliveries, saveOutcomes } from "./queue.js";

/**
 * How many requests a webhook may have under way at once. Each webhook has its own places, so a webhook that hangs
 * holds up no other.
 */
const PLACES_PER_WEBHOOK = 32;
const POLL_MS = 1000;
/** The pause between rounds of queueing, so that a burst of commits costs one transaction. */
const SETTLE_MS = 25;
// Permission checks share the database, so a backlog is worked off at a limited pace. Queueing rests this many times as
// long as it worked. Sending fills a webhook's places once a round, which makes 320 requests a second.
const REST_FACTOR = 9;
const ROUND_MS = 100;
const STOP_GRACE_MS = 1000;

/** Queues events for the webhooks and delivers them, each at least once. Returns the function that stops it. */
export function startWebhooks(app: IntegrationsContext): () => Promise<void> {
  if (!app.settings.webhookDelivery) return async () => {};
  const sender = new Sender(app);
  let inUse = false;
  const queueing = new Loop("webhook queue", POLL_MS, app.log, async () => {
    inUse = Boolean(await app.db.readRow(OPERATOR, sql`select 1 from webhooks where status = 'enabled'`));
    if (!inUse) return false;
    const started = performance.now();
    const more = await queueDeliveries(app);
    sender.wake();
    await sleep(more ? Math.min(REST_FACTOR * (performance.now() - started), POLL_MS) : SETTLE_MS);
    return more;
  });
  // An install with no webhook pays for one small query a second, and nothing for each event.
  const stopListening = app.wakeups.listen("events", () => inUse && queueing.wake());
  return async () => {
    stopListening();
    await Promise.all([queueing.stop(), sender.stop()]);
  };
}

/**
 * Sends the due deliveries whenever it is woken. Each round saves the outcomes that have come in, and starts new
 * deliveries in the places that they free.
 */
class Sender {
  /** A delivery keeps its place until its outcome is saved, which bounds memory while the database is away. */
  private readonly underWay = new Map<Claimed, Promise<void>>();
  private readonly outcomes: Outcome[] = [];
  private readonly stopping = new AbortController();
  private readonly loop: Loop;
  private mayBeDue = false;
  private nextRoundAt = 0;

  constructor(private readonly app: IntegrationsContext) {
    setMaxListeners(0, this.stopping.signal);
    this.loop = new Loop("webhooks", POLL_MS, app.log, () => this.round());
  }

  wake(): void {
    this.mayBeDue = true;
    this.loop.wake();
  }

  async stop(): Promise<void> {
    await this.loop.stop();
    const finished = Promise.all(this.underWay.values());
    await withTimeout(STOP_GRACE_MS, finished);
    this.stopping.abort();
    await finished;
    if (this.outcomes.length === 0) return;
    await this.app.db
      .transaction(OPERATOR, (tx) => saveOutcomes(this.app, tx, this.outcomes))
      .catch((error: unknown) => this.app.log.warn({ err: error }, "some webhook deliveries may be sent again"));
  }

  private async round(): Promise<boolean> {
    if (!this.mayBeDue && this.outcomes.length === 0) return false;
    await sleep(Math.max(0, this.nextRoundAt - performance.now()));
    this.nextRoundAt = performance.now() + ROUND_MS;
    this.mayBeDue = false;
    const outcomes = [...this.outcomes];
    const done = new Set(outcomes.map(({ claimed }) => claimed));
    const busy = [...this.underWay.keys()].filter((claimed) => !done.has(claimed));
    const due = await this.app.db.transaction(OPERATOR, async (tx) => {
      if (outcomes.length > 0) await saveOutcomes(this.app, tx, outcomes);
      return await claimDeliveries(tx, busy, PLACES_PER_WEBHOOK, 2 * this.app.settings.webhookTimeoutMs);
    });
    this.outcomes.splice(0, outcomes.length);
    for (const claimed of done) this.underWay.delete(claimed);
    for (const claimed of due) this.underWay.set(claimed, this.send(claimed));
    return false;
  }

  private async send(claimed: Claimed): Promise<void> {
    this.outcomes.push(await attemptDelivery(this.app, claimed, this.stopping.signal));
    this.loop.wake();
  }
}
