import type { FilterObject } from "@mikro-orm/core";
import type { Settings } from "../../platform/config/settings.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { SsoConnectionEntity } from "../sso/entities.js";
import type { SessionRow } from "./entities.js";

/**
 * The expiry of a token that is issued now: the end of its own lifetime, or the session's maximum age if that comes
 * first.
 */
export function endWithin(settings: Settings, signedInAt: Date, now: Date, lifetimeMs: number): Date {
  return new Date(Math.min(now.getTime() + lifetimeMs, signedInAt.getTime() + (settings.sessionMaxAgeMs ?? Infinity)));
}

/**
 * Holds a sign-on session to the end that its provider named and to its connection's session age, whichever is first.
 * Checks read only `expiresAt`, so that is capped too.
 */
export async function limitSignOnSession(tx: Transaction, session: SessionRow): Promise<void> {
  if (!session.ssoTenantId) return;
  const connection = await tx.em.findOne(SsoConnectionEntity, { tenantId: session.ssoTenantId, enabled: true });
  if (connection?.sessionMaxAgeSeconds) {
    const oldest = new Date(session.createdAt.getTime() + connection.sessionMaxAgeSeconds * 1000);
    session.endsAt = notAfter(oldest, session.endsAt);
  }
  session.expiresAt = notAfter(session.expiresAt, session.endsAt);
}

export function notAfter(time: Date, end: Date | null | undefined): Date {
  return end && end < time ? end : time;
}

/** A filter for the sessions that have passed neither their expiry, the maximum age nor the idle limit. */
export function liveSessions({ sessionMaxAgeMs, sessionIdleMs }: Settings, now: Date): FilterObject<SessionRow> {
  const since = (limitMs: number | undefined): Date => new Date(limitMs ? now.getTime() - limitMs : 0);
  return {
    expiresAt: { $gt: now },
    createdAt: { $gt: since(sessionMaxAgeMs) },
    lastUsedAt: { $gt: since(sessionIdleMs) },
  };
}
