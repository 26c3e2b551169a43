import sql from "sql-template-tag";
import type { SecondFactorChallengeSchema, TokensSchema } from "../../../gen/tenantry/v1/account_pb.js";
import type { LoginResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import { type Transaction, withoutDeadline } from "../../platform/db/transaction.js";
import { failure, reasonOf } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { randomToken } from "../../platform/secrets/random.js";
import { domainOf } from "../../platform/text/email.js";
import { joinByInvitation, lockInvitation } from "../../workspaces/invitations/join-by-invitation.js";
import type { CurrentTenant } from "../../workspaces/tenants/current-tenant.js";
import { lockTenantRow } from "../../workspaces/tenants/lock-tenant.js";
import { changeStatus } from "../accounts/change-status.js";
import { isTemporary } from "../accounts/passwords.js";
import type { IdentityContext } from "../context.js";
import { askForFactor } from "../factors/ask-for-factor.js";
import { admit, type SignOn } from "../sso/admission.js";
import { requireCookieSupport, setDeviceCookie } from "./cookies.js";
import { rememberDevice } from "./devices.js";
import { SessionEntity, type SessionRow } from "./entities.js";
import { deliverTokens, type Issued, issueTokens, storeRefreshToken } from "./issue-tokens.js";
import { endWithin } from "./lifetime.js";

// When an account has this many sessions, a new one ends the session that has been idle longest.
const MAX_SESSIONS = 1000;
const MAX_USER_AGENT_LENGTH = 255;

export interface SignInOptions {
  useCookies: boolean;
  rememberMe: boolean;
  /** An invitation to accept in the same transaction. */
  invitationToken?: string;
  /** The person whom a workspace's provider vouched for. It is set only for a sign-in through such a provider. */
  signOn?: SignOn;
  /** Columns of the new session that depend on the way in. Plain JSON, since they may wait for a second factor. */
  session?: Partial<Pick<SessionRow, "secondFactor" | "ssoTenantId">>;
}

type LoginReply = Pick<Reply<typeof LoginResponseSchema> & { $typeName?: undefined }, "account" | "result">;

/** Either `tokens` or `secondFactor` is set. */
export interface SignedIn {
  account: AccountRow;
  current?: CurrentTenant | undefined;
  session?: SessionRow;
  tokens?: Reply<typeof TokensSchema>;
  secondFactor?: Reply<typeof SecondFactorChallengeSchema>;
}

/**
 * The last step of every sign-in method. `identify` uses up the proof and returns the account, locked or new.
 * Everything commits together, so a refusal here leaves the proof unused. An account with a second factor gets no
 * session, and joins no workspace, until CompleteSecondFactor calls this function again.
 */
export async function signIn(
  app: IdentityContext,
  call: Call,
  method: string,
  options: SignInOptions,
  identify: (tx: Transaction) => Promise<AccountRow>,
): Promise<SignedIn> {
  if (options.useCookies) requireCookieSupport(call);
  const ssoTenantId = options.session?.ssoTenantId;
  let accountId = "";
  try {
    const outcome = await app.db.transaction(call, async (tx) => {
      const invitation = options.invitationToken ? await lockInvitation(app, tx, options.invitationToken) : undefined;
      if (ssoTenantId) await lockTenantRow(tx, ssoTenantId, "change");
      const account = await identify(tx);
      accountId = account.id;
      refuseBannedOrClosed(account);
      if (account.hasSecondFactor && !options.session?.secondFactor) {
        return { account, secondFactor: await askForFactor(app, tx, account, method, options) };
      }
      if (ssoTenantId) await admit(app, tx, options.signOn, account);
      if (account.status === "pending") changeStatus(tx, account, "active");
      if (invitation) await joinByInvitation(tx, invitation, account);
      // The person has come in another way, so the password that an administrator gave them has done its job.
      if (!ssoTenantId && isTemporary(account.passwordHash)) account.passwordHash = null;
      // A device token comes with its own count of wrong passwords, which a customer's provider must not be able to
      // hand out.
      const device = ssoTenantId ? undefined : await rememberDevice(tx, call, account.id);
      return { account, device, issued: await startSession(app, tx, call, account, method, options) };
    });
    if (!outcome.issued) return outcome;
    const { account, device, issued } = outcome;
    const tokens = deliverTokens(app, call, issued, options.useCookies);
    if (device && options.useCookies) setDeviceCookie(call, device.token, device.expiresAt);
    else if (device) tokens.deviceToken = device.token;
    return { account, current: issued.current, session: issued.session, tokens };
  } catch (error) {
    if (reasonOf(error) !== "ACCOUNT_BANNED") throw error;
    await app.db.transaction(withoutDeadline(call), async (tx) => {
      recordEvent(tx, { type: "auth.failed", target: ["account", accountId], after: { method, status: "banned" } });
    });
    throw error;
  }
}

/** The response of Login, and of every other way in that an existing account can take. */
export function loginResponse({ account, tokens, secondFactor }: SignedIn): LoginReply {
  if (!tokens) return { result: { case: "secondFactor", value: secondFactor ?? {} } };
  return { account: accountMessage(account), result: { case: "tokens", value: tokens } };
}

function refuseBannedOrClosed(account: AccountRow): void {
  if (account.status === "banned") throw failure("ACCOUNT_BANNED", "This account is banned. Ask an administrator.");
  if (account.status === "closed") throw failure("ACCOUNT_CLOSED", "This account is closed.");
}

async function startSession(
  app: IdentityContext,
  tx: Transaction,
  call: Call,
  account: AccountRow,
  method: string,
  options: SignInOptions,
): Promise<Issued> {
  // A workspace's sign-on has a count of its own, so that its provider cannot end the account's other sessions.
  await tx.query(sql`delete from sessions where id in (
    select id from sessions
    where account_id = ${account.id} and sso_tenant_id is not distinct from ${options.session?.ssoTenantId ?? null}::uuid
    order by expires_at desc offset ${MAX_SESSIONS - 1})`);
  const person = options.signOn?.person;
  const session = tx.em.create(SessionEntity, {
    accountId: account.id,
    ip: call.ip,
    userAgent: (call.wire.header("user-agent") ?? "").replace(/\p{Cc}/gu, " ").slice(0, MAX_USER_AGENT_LENGTH),
    rememberMe: options.rememberMe,
    secondFactor: false,
    ...options.session,
    ssoDomain: person ? domainOf(person.email) : null,
    endsAt: person?.sessionEndsAt ? new Date(person.sessionEndsAt) : null,
    lastUsedAt: tx.now,
    expiresAt: endWithin(app.settings, tx.now, tx.now, app.settings.refreshTokenMs),
  });
  const refreshToken = randomToken();
  storeRefreshToken(tx, session.id, refreshToken);
  account.lastLoginAt = tx.now;
  account.lastLoginIp = session.ip;
  account.lastActiveAt = tx.now;
  const after = { method, session_id: session.id };
  recordEvent(tx, { type: "auth.signed_in", target: ["account", account.id], after, actorId: account.id });
  return await issueTokens(app, tx, session, refreshToken);
}
