import { NIL } from "uuid";
import type { Call } from "../../core/calls/call.js";
import {
  accountUninitialized,
  credentialInvalid,
  secondFactorRequired,
  superAdminRequired,
} from "../../core/calls/caller-failures.js";
import { admitKey, isServiceKey } from "../../core/calls/service-key.js";
import { readAccessCookie, requireCsrfToken } from "../../identity/sessions/cookies.js";
import { failure, reasonOf } from "../../platform/failure.js";
import type { App } from "../app.js";

/** Sets `call.caller`, and refuses a kind of caller that the RPC does not admit. */
export async function authenticate(app: App, call: Call, bearer: string | undefined): Promise<void> {
  const { access } = call;
  if (access.anyone && !access.account) return;
  if (bearer !== undefined) {
    if (!isServiceKey(bearer)) return admitAccount(app, call, bearer, false);
    return admitKey(call, await app.facts.loadServiceKey(bearer, call.deadline));
  }
  const cookie = readAccessCookie(call);
  if (cookie === undefined) {
    if (access.anyone) return;
    throw failure("CREDENTIAL_MISSING", "Send the header `authorization: Bearer <access token or service key>`.");
  }
  try {
    await admitAccount(app, call, cookie, true);
  } catch (error) {
    // A browser cannot drop a dead HttpOnly cookie, so it must not bar the way to a public RPC.
    if (!access.anyone || reasonOf(error) !== "CREDENTIAL_INVALID") throw error;
  }
}

async function admitAccount(app: App, call: Call, token: string, fromCookie: boolean): Promise<void> {
  const { access } = call;
  const claims = await app.accessTokens.verify(token);
  // No workspace has this id. With none named, the database would search for the account's current one.
  const query = claims && { accountId: claims.accountId, sessionId: claims.sessionId, tenantId: NIL };
  const { account, session } = query ? await app.facts.load(query, call.deadline) : {};
  if (!session || !account || !["active", "uninitialized"].includes(account.status)) throw credentialInvalid();
  if (fromCookie) requireCsrfToken(app, call, session.sessionId);
  if (account.status === "uninitialized" && !access.uninitialized) throw accountUninitialized();
  if (!access.account && !access.permission) {
    if (!access.superAdmin) {
      throw failure("CALLER_NOT_ALLOWED", `This RPC takes a service key with the scope "${access.scope}".`);
    }
    if (!account.superAdmin) throw session.superAdminWithheld ? secondFactorRequired() : superAdminRequired();
  }
  // An RPC that needs a permission is safe, since the permission's check applies the ceiling.
  if (session.ceiling && !access.permission && !access.ssoSession) {
    throw failure("SESSION_CONFINED", "A session from a workspace's sign-on works only there. Sign in another way.");
  }
  call.caller = { type: "account", id: account.id, superAdmin: account.superAdmin, credential: session };
}
