import sql, { type Sql } from "sql-template-tag";
import { EXTERNAL_ID_DELIVERED } from "../../integrations/webhooks/queue.js";
import type { Settings } from "../../platform/config/settings.js";

const DAY_MS = 86_400_000;

interface Expiry {
  table: string;
  /** Returns the condition for rows that may be deleted. `ago` gives the time that many milliseconds in the past. */
  where(ago: (milliseconds: number) => Date, settings: Settings): Sql;
}

/** The rows that the clean-up deletes. No answer depends on when it runs, because readers check expiry themselves. */
export const EXPIRED_ROWS: Expiry[] = [
  // Refresh tokens come before sessions, so that deleting a session cascades to few rows.
  { table: "refresh_tokens", where: (ago, settings) => sql`used_at < ${ago(settings.refreshTokenMs)}` },
  { table: "sessions", where: (ago) => sql`expires_at < ${ago(0)}` },
  { table: "oauth_flows", where: (ago) => sql`expires_at < ${ago(0)}` },
  { table: "factor_flows", where: (ago) => sql`expires_at < ${ago(0)}` },
  { table: "devices", where: (ago) => sql`expires_at < ${ago(0)}` },
  // Challenges and invitations are kept for a while, so that someone who comes late is told "expired" and not
  // "unknown".
  { table: "challenges", where: (ago) => sql`expires_at < ${ago(DAY_MS)}` },
  { table: "invitations", where: (ago) => sql`expires_at < ${ago(30 * DAY_MS)}` },
  { table: "webhook_deliveries", where: (ago) => sql`status <> 'pending' and next_attempt_at < ${ago(30 * DAY_MS)}` },
  { table: "closed_external_ids", where: (ago) => sql`created_at < ${ago(30 * DAY_MS)} or ${EXTERNAL_ID_DELIVERED}` },
  { table: "rate_limits", where: (ago) => sql`expire < ${ago(0).getTime()}` },
  // The extra minute covers a token signed while its key was being retired.
  { table: "signing_keys", where: (ago, settings) => sql`retired_at < ${ago(settings.accessTokenMs + 60_000)}` },
];
