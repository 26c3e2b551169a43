import sql from "sql-template-tag";
import type {
  CompleteOAuthLoginRequest,
  CompleteOAuthLoginResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { type AccountRow, IdentityEntity } from "../../core/account/entities.js";
import { lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { requireFeature } from "../../core/calls/caller-failures.js";
import { recordEvent } from "../../core/events/record-event.js";
import { type Transaction, withoutDeadline } from "../../platform/db/transaction.js";
import { failure, reasonOf } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { insertAccount, registerAccount } from "../accounts/insert-account.js";
import type { IdentityContext } from "../context.js";
import { loginResponse, signIn } from "../sessions/sign-in.js";
import { linkIdentity } from "./identities.js";
import type { Person } from "./person.js";
import { type Redeemed, redeemFlow } from "./redeem-flow.js";

export async function completeOAuthLogin(
  app: IdentityContext,
  call: Call,
  request: CompleteOAuthLoginRequest,
): Promise<Reply<typeof CompleteOAuthLoginResponseSchema>> {
  try {
    const redeemed = await redeemFlow(app, call, request, null);
    const { person, options } = redeemed;
    const signedIn = await signIn(app, call, `oauth:${person.provider}`, options, async (tx) => {
      const account = (await lockByIdentity(tx, person)) ?? (await lockOrCreateByEmail(app, tx, redeemed, request));
      await linkIdentity(app, tx, account, person);
      return account;
    });
    return loginResponse(signedIn);
  } catch (error) {
    const reason = reasonOf(error);
    if (reason !== "PROVIDER_REFUSED" && reason !== "EMAIL_NOT_VERIFIED") throw error;
    await app.db.transaction(withoutDeadline(call), async (tx) => {
      recordEvent(tx, { type: "auth.failed", target: ["account", ""], after: { method: "oauth", reason } });
    });
    throw error;
  }
}

async function lockByIdentity(tx: Transaction, { provider, openId }: Person): Promise<AccountRow | undefined> {
  // There may be no row to lock yet, and a person's parallel first sign-ins must still make one account.
  await tx.query(sql`select pg_advisory_xact_lock(hashtextextended(${`identity ${provider} ${openId}`}, 0))`);
  const identity = await tx.em.findOne(IdentityEntity, { provider, openId }, { disableIdentityMap: true });
  if (!identity) return undefined;
  const account = await lockAccount(tx, identity.accountId);
  // The identity may have been unlinked, or the account closed, while this waited for the lock.
  return (await tx.em.count(IdentityEntity, { id: identity.id })) > 0 ? account : undefined;
}

async function lockOrCreateByEmail(
  app: IdentityContext,
  tx: Transaction,
  { person, options }: Redeemed,
  { language, timeZone }: CompleteOAuthLoginRequest,
): Promise<AccountRow> {
  const { provider, email, avatar } = person;
  if (!email) {
    const advice = person.whyNoEmail ? `${person.whyNoEmail} Sign in` : "Verify it there, or sign in";
    throw failure(
      "EMAIL_NOT_VERIFIED",
      `${provider} does not vouch for a usable email. ${advice} another way and link ${provider}.`,
    );
  }
  const existing = await lockAccountByEmail(tx, email);
  if (existing) return existing;
  const fields = { email, name: person.name || email.slice(0, email.indexOf("@")), avatar, language, timeZone };
  // signIn rolls this back unless the invitation is for this email.
  if (options.invitationToken) return await insertAccount(tx, { ...fields, status: "active" });
  requireFeature(app.settings.registration, "Registration");
  return await registerAccount(app, tx, fields);
}
