import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import type {
  AcceptInvitationRequest,
  AcceptInvitationResponseSchema,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import { accountMessage } from "../../core/account/messages.js";
import { readFields } from "../../core/calls/bad-fields.js";
import type { Call } from "../../core/calls/call.js";
import { readText } from "../../core/calls/formats.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { voidChallenges } from "../../core/challenges/issue-challenge.js";
import { failure, invalidField, reasonOf } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import {
  getInvitation,
  joinByInvitation,
  lockInvitation,
  mustSignIn,
} from "../../workspaces/invitations/join-by-invitation.js";
import { shownToSession, tenantMessage } from "../../workspaces/tenants/messages.js";
import type { IdentityContext } from "../context.js";
import { signIn } from "../sessions/sign-in.js";
import { insertAccount } from "./insert-account.js";
import { hashNewPassword } from "./passwords.js";

type Accepted = Reply<typeof AcceptInvitationResponseSchema>;

function signInRequired(): Error {
  return failure("SIGN_IN_REQUIRED", "This email has an account. Sign in to it, then accept the invitation.");
}

export function acceptInvitation(
  app: IdentityContext,
  call: Call,
  request: AcceptInvitationRequest,
): Promise<Accepted> {
  return call.caller.type === "account"
    ? acceptSignedIn(app, call, request.token)
    : acceptAsNewPerson(app, call, request);
}

async function acceptSignedIn(app: IdentityContext, call: Call, token: string): Promise<Accepted> {
  const accepted = await app.db.transaction(call, async (tx) => {
    const live = await lockInvitation(app, tx, token);
    const account = await lockAccount(tx, call.account.id);
    await recheckCaller(app, tx, call);
    await joinByInvitation(tx, live, account);
    return { account: accountMessage(account), tenant: tenantMessage(live.tenant), role: live.invitation.role };
  });
  return { ...accepted, tenant: await shownToSession(app, call, accepted.tenant) };
}

async function acceptAsNewPerson(
  app: IdentityContext,
  call: Call,
  request: AcceptInvitationRequest,
): Promise<Accepted> {
  const { token, name, password, language, timeZone, useCookies, rememberMe } = request;
  // An invalid link is reported first, so that nobody is asked for a name or a password in vain.
  const found = await getInvitation(app, call, request);
  if (found.signInRequired) throw signInRequired();
  const withPassword = password !== "" || app.settings.passwordLogin;
  readFields({
    name() {
      if (!name) throw invalidField("name", "is required for a new account");
    },
    password: () => withPassword && readText(Format.NEW_PASSWORD, "password", password),
  });
  const { email = "", inviterId = "" } = found.invitation ?? {};
  const passwordHash = withPassword ? await hashNewPassword(app, "password", password, email) : null;

  const options = { useCookies, rememberMe, invitationToken: token };
  const { account, current, session, tokens } = await signIn(app, call, "invitation", options, async (tx) => {
    const pending = await lockAccountByEmail(tx, email);
    if (await mustSignIn(app, tx, pending, inviterId)) throw signInRequired();
    if (!pending) return await insertAccount(tx, { email, name, passwordHash, language, timeZone, status: "active" });
    // A reset link that was mailed earlier must not be able to replace the new password.
    await voidChallenges(tx, pending.id);
    return Object.assign(pending, {
      name,
      passwordHash,
      language: language || pending.language,
      timeZone: timeZone || pending.timeZone,
    });
  }).catch((error: unknown) => {
    throw reasonOf(error) === "EMAIL_TAKEN" ? signInRequired() : error;
  });
  return {
    account: accountMessage(account),
    tenant: current && (await shownToSession(app, call, tenantMessage(current.tenant), session)),
    role: current?.role,
    tokens,
  };
}
