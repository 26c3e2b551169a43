import type { RevokeSessionRequest } from "../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../accounts/lock-account.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import { clearSessionCookies, isCookieCall } from "./cookies.js";
import { endSession } from "./end-sessions.js";

export async function revokeSession(app: App, call: Call, { sessionId }: RevokeSessionRequest): Promise<object> {
  const ended = await asAccount(app, call, (tx, account) => endSession(tx, account.id, sessionId, "revoked"));
  if (!ended) throw failure("SESSION_NOT_FOUND", "This account has no such session.");
  if (sessionId === call.account.sessionId && isCookieCall(call)) clearSessionCookies(call);
  return {};
}
