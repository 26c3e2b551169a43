import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import { clearSessionCookies, isCookieCall } from "./cookies.js";
import { endSession } from "./end-sessions.js";

export async function logout(app: App, call: Call): Promise<object> {
  await app.db.transaction(call, (tx) => endSession(tx, call.account.id, call.account.sessionId, "logout"));
  if (isCookieCall(call)) clearSessionCookies(call);
  return {};
}
