import type { Topic } from "../db/transaction.js";
import type { RedisClient } from "./clients.js";

export const CHANNEL = "tenantry:wake";

/**
 * Wakes the mail senders and event watchers on every replica. A lost wake-up only delays them until their next poll.
 */
export class Wakeups {
  private readonly listeners: Record<Topic, Set<() => void>> = { events: new Set(), mail: new Set() };

  constructor(
    private readonly publisher: RedisClient | undefined,
    subscriber: RedisClient | undefined,
  ) {
    subscriber?.on("ready", () => subscriber.subscribe(CHANNEL).catch(() => {}));
    subscriber?.on("message", (_channel: string, topic: string) => {
      if (topic === "events" || topic === "mail") this.notify(topic);
    });
  }

  wake(topic: Topic): void {
    this.notify(topic);
    this.publisher?.publish(CHANNEL, topic).catch(() => {});
  }

  /** Returns the function that stops listening. */
  listen(topic: Topic, listener: () => void): () => void {
    this.listeners[topic].add(listener);
    return () => this.listeners[topic].delete(listener);
  }

  private notify(topic: Topic): void {
    for (const listener of this.listeners[topic]) listener();
  }
}
