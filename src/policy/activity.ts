import sql from "sql-template-tag";
import type { Settings } from "../platform/config/settings.js";
import type { Database } from "../platform/db/database.js";
import { OPERATOR } from "../platform/db/transaction.js";
import type { Facts, SessionFacts } from "./facts.js";

// Ids past this many are not noted. Their "last seen" time is then still old at their next check, which notes them again.
const MAX_NOTED = 1000;
const SESSION_USE_INTERVAL_MS = 60_000;

/** Collects "last seen" times in memory, so that a check never waits for a write. */
export class Activity {
  private readonly accounts = new Set<string>();
  private readonly sessions = new Set<string>();
  private readonly apiKeys = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  note({ account, apiKey }: Facts): void {
    if (account && this.accounts.size < MAX_NOTED) this.accounts.add(account.id);
    if (apiKey && this.apiKeys.size < MAX_NOTED) this.apiKeys.add(apiKey.id);
  }

  /**
   * Notes that a session was used, which matters only under an idle limit. A session can end early by as much as these
   * writes lag, which is at most a tenth of the idle limit.
   */
  noteSession({ sessionId, idleMs }: SessionFacts): void {
    const limit = this.settings.sessionIdleMs;
    if (limit && idleMs >= Math.min(limit / 10, SESSION_USE_INTERVAL_MS) && this.sessions.size < MAX_NOTED)
      this.sessions.add(sessionId);
  }

  async write(): Promise<void> {
    const accounts = [...this.accounts];
    const apiKeys = [...this.apiKeys];
    const sessions = [...this.sessions];
    if (accounts.length + sessions.length + apiKeys.length === 0) return;
    this.accounts.clear();
    this.apiKeys.clear();
    this.sessions.clear();
    // These statements skip locked rows and never wait for them, so they need not follow the lock order.
    await this.db.transaction(OPERATOR, async (tx) => {
      await tx.query(sql`update accounts set last_active_at = ${tx.now} where id in (
        select id from accounts where id = any(${accounts}) and status <> 'closed'
          and coalesce(last_active_at < ${tx.after(-this.settings.activityIntervalMs)}, true)
        for no key update skip locked)`);
      await tx.query(sql`update sessions set last_used_at = ${tx.now} where id in (
        select id from sessions where id = any(${sessions}) for no key update skip locked)`);
      await tx.query(sql`update api_keys set last_used_at = ${tx.now} where id in (
        select id from api_keys where id = any(${apiKeys}) for no key update skip locked)`);
    });
  }
}
