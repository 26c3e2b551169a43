import type { SecondFactorChallengeSchema } from "../../../gen/tenantry/v1/account_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Reply } from "../../platform/reply.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";
import type { SignInOptions } from "../sessions/sign-in.js";
import { RecoveryCodeEntity, SecondFactorEntity } from "./entities.js";
import { FLOW_MS, Flow } from "./flows.js";
import type { FactorMethod } from "./verify-factor.js";
import { type Ceremony, relyingParty, requestCeremony } from "./webauthn.js";

interface HalfSignedIn {
  accountId: string;
  /** The account's `fingerprintOf` when the first factor was shown. */
  fingerprint: string;
  method: string;
  options: SignInOptions;
  challenge: string | undefined;
}

export const HALF_SIGN_IN: Flow<HalfSignedIn> = new Flow("sign_in");

/**
 * A digest of the email and the password hash. When either changes, half-finished sign-ins no longer match it and
 * fail.
 */
export function fingerprintOf({ email, passwordHash }: AccountRow): string {
  return hashToken(`${email} ${passwordHash}`);
}

/** The factors that the account can show, with a challenge for its passkeys if it has any. */
export async function offerFactors(
  app: IdentityContext,
  tx: Transaction,
  accountId: string,
): Promise<{ methods: FactorMethod[]; ceremony: Ceremony | undefined }> {
  const factors = await tx.em.find(SecondFactorEntity, { accountId });
  const methods: FactorMethod[] = [];
  if (factors.some(({ kind }) => kind === "totp")) methods.push("totp");
  if (factors.some(({ kind }) => kind === "passkey") && relyingParty(app).domain) methods.push("passkey");
  if (await tx.em.count(RecoveryCodeEntity, { accountId })) methods.push("recovery_code");
  return { methods, ceremony: methods.includes("passkey") ? await requestCeremony(app, factors) : undefined };
}

/** Puts a sign-in aside until CompleteSecondFactor. Its token is no session, and works nowhere else. */
export async function askForFactor(
  app: IdentityContext,
  tx: Transaction,
  account: AccountRow,
  method: string,
  { useCookies, rememberMe, invitationToken, signOn, session }: SignInOptions,
): Promise<Reply<typeof SecondFactorChallengeSchema>> {
  const { methods, ceremony } = await offerFactors(app, tx, account.id);
  const token = randomToken();
  // A workspace's provider can begin sign-ons for anyone in its domains, so these never displace the account's own
  // flows.
  await HALF_SIGN_IN.begin(app, tx, token, session?.ssoTenantId ? null : account.id, {
    accountId: account.id,
    fingerprint: fingerprintOf(account),
    method,
    // The options are picked one by one, since a caller may pass its whole request, with the password.
    options: { useCookies, rememberMe, invitationToken, signOn, session },
    challenge: ceremony?.challenge,
  });
  return { token, methods, passkeyOptions: ceremony?.options, expiresAt: timestampOf(tx.after(FLOW_MS)) };
}
