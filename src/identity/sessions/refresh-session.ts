import { createHmac } from "node:crypto";
import { LockMode } from "@mikro-orm/core";
import type {
  RefreshSessionRequest,
  RefreshSessionResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import type { Call } from "../../core/calls/call.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { hashToken } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";
import { readRefreshCookie, requireCsrfToken } from "./cookies.js";
import { endSession } from "./end-sessions.js";
import { RefreshTokenEntity, SessionEntity, type SessionRow } from "./entities.js";
import { deliverTokens, issueTokens, storeRefreshToken } from "./issue-tokens.js";
import { endWithin, liveSessions } from "./lifetime.js";

// When a refresh is repeated after later ones, this is the most successor tokens that are followed to find the live one.
const MAX_CHAIN_STEPS = 100;

export async function refreshSession(
  app: IdentityContext,
  call: Call,
  request: RefreshSessionRequest,
): Promise<Reply<typeof RefreshSessionResponseSchema>> {
  const useCookies = !request.refreshToken;
  const token = request.refreshToken || readRefreshCookie(call) || "";
  // The failure is thrown after the commit, since a rollback would bring back a session that was ended for a replay.
  const issued = await app.db.transaction(call, async (tx) => {
    const session = await lockLiveSession(app, tx, token);
    if (!session) return undefined;
    if (useCookies) requireCsrfToken(app, call, session.id);
    const successor = await rotate(app, tx, session, token);
    if (successor) return await issueTokens(app, tx, session, successor);
    await endSession(tx, session.accountId, session.id, "replay");
    return undefined;
  });
  if (!issued) throw failure("REFRESH_TOKEN_INVALID", "The refresh token is unknown, expired or used. Sign in again.");
  return { tokens: deliverTokens(app, call, issued, useCookies) };
}

async function lockLiveSession(app: IdentityContext, tx: Transaction, token: string): Promise<SessionRow | undefined> {
  const presented = await tx.em.findOne(RefreshTokenEntity, hashToken(token), { disableIdentityMap: true });
  if (!presented) return undefined;
  const live = { id: presented.sessionId, ...liveSessions(app.settings, tx.now) };
  const session = await tx.em.findOne(SessionEntity, live, { lockMode: LockMode.PESSIMISTIC_WRITE });
  if (!session) return undefined;
  const { status, hasSecondFactor } = await tx.em.findOneOrFail(AccountEntity, session.accountId);
  if (hasSecondFactor && !session.secondFactor) {
    const message = "The account has gained a second factor. Give it to Reauthenticate, or sign in again.";
    throw failure("REFRESH_TOKEN_INVALID", message);
  }
  return status === "active" || status === "uninitialized" ? session : undefined;
}

/**
 * Returns the chain's live token, or undefined for a replay. A successor is an HMAC of a random stored salt under
 * the token before it. So a repeat gets the same one, yet neither the database nor an old token reveals it alone.
 */
async function rotate(
  app: IdentityContext,
  tx: Transaction,
  session: SessionRow,
  presented: string,
): Promise<string | undefined> {
  let token = presented;
  for (let step = 0; step < MAX_CHAIN_STEPS; step++) {
    const row = await tx.em.findOne(RefreshTokenEntity, hashToken(token));
    if (!row || (row.usedAt && row.usedAt < tx.after(-app.settings.refreshGraceMs))) return undefined;
    if (!row.usedAt && step > 0) return token;
    token = createHmac("sha256", token).update(row.successorSalt).digest("base64url");
    if (row.usedAt) continue;
    row.usedAt = tx.now;
    session.lastUsedAt = tx.now;
    session.expiresAt = endWithin(app.settings, session.createdAt, tx.now, app.settings.refreshTokenMs);
    // The old token must be marked before the new one is written: a session has one live token.
    await tx.em.flush();
    storeRefreshToken(tx, session.id, token);
    return token;
  }
  return undefined;
}
