import sql from "sql-template-tag";
import type { RevokeAllSessionsRequest, RevokeSessionRequest } from "../../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { IdentityContext } from "../context.js";
import { clearSessionCookies, isCookieCall } from "./cookies.js";
import { forgetDevices } from "./devices.js";
import { SessionEntity } from "./entities.js";

/** Returns false if the account has no such session. */
export async function endSession(
  tx: Transaction,
  accountId: string,
  sessionId: string,
  cause: "logout" | "revoked" | "replay",
): Promise<boolean> {
  if ((await tx.em.nativeDelete(SessionEntity, { id: sessionId, accountId })) === 0) return false;
  recordEvent(tx, { type: "session.ended", target: ["session", sessionId], after: { account_id: accountId, cause } });
  return true;
}

/**
 * Ends an account's sessions. Lock the account first, so that no sign-in slips past, and record an event that says
 * why.
 */
export async function endAllSessions(tx: Transaction, accountId: string, exceptSessionId?: string): Promise<void> {
  await tx.em.nativeDelete(SessionEntity, { accountId, ...(exceptSessionId && { id: { $ne: exceptSessionId } }) });
}

export async function logout(app: IdentityContext, call: Call): Promise<object> {
  await app.db.transaction(call, (tx) => endSession(tx, call.account.id, call.credential.sessionId, "logout"));
  if (isCookieCall(call)) clearSessionCookies(call);
  return {};
}

export async function revokeSession(
  app: IdentityContext,
  call: Call,
  { sessionId }: RevokeSessionRequest,
): Promise<object> {
  const ended = await asAccount(app, call, (tx, account) => endSession(tx, account.id, sessionId, "revoked"));
  if (!ended) throw failure("SESSION_NOT_FOUND", "This account has no such session.");
  if (sessionId === call.credential.sessionId && isCookieCall(call)) clearSessionCookies(call);
  return {};
}

/** Ends a locked account's sessions, and voids all else that a lost device may hold: codes, links and tokens. */
export async function signOutEverywhere(tx: Transaction, accountId: string, keptSessionId?: string): Promise<void> {
  await endAllSessions(tx, accountId, keptSessionId);
  await voidChallenges(tx, accountId);
  await tx.query(sql`delete from factor_flows where account_id = ${accountId}`);
  await forgetDevices(tx, accountId);
  const after = keptSessionId ? { kept_session_id: keptSessionId } : undefined;
  recordEvent(tx, { type: "account.sessions_revoked", target: ["account", accountId], after });
}

export async function revokeAllSessions(
  app: IdentityContext,
  call: Call,
  { keepCurrent }: RevokeAllSessionsRequest,
): Promise<object> {
  const kept = keepCurrent ? call.credential.sessionId : undefined;
  await asAccount(app, call, (tx, account) => signOutEverywhere(tx, account.id, kept));
  if (!keepCurrent && isCookieCall(call)) clearSessionCookies(call);
  return {};
}
