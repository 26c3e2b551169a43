import type { RegistrationResponseJSON } from "@simplewebauthn/server";
import sql from "sql-template-tag";
import type { SecondFactorSchema } from "../../../gen/tenantry/v1/account_pb.js";
import type {
  ConfirmPasskeyEnrollmentRequest,
  ConfirmTotpEnrollmentRequest,
  StartPasskeyEnrollmentRequest,
  StartPasskeyEnrollmentResponseSchema,
  StartTotpEnrollmentRequest,
  StartTotpEnrollmentResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { asAccount, emailOf, lockAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import { newId } from "../../platform/db/columns.js";
import { violatesUnique } from "../../platform/db/errors.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { holdSecretKey } from "../../platform/installation.js";
import type { Reply } from "../../platform/reply.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IdentityContext } from "../context.js";
import { newTotpSecret, replaceRecoveryCodes, stepOf, totpUri } from "./codes.js";
import { type FactorKind, type FactorRow, SecondFactorEntity } from "./entities.js";
import { endFlow, Flow } from "./flows.js";
import { callingSession, requireOwnFactor, withFreshProof } from "./fresh-proof.js";
import { factorMessage } from "./manage-factors.js";
import { wrongTotpCode } from "./verify-factor.js";
import { creationCeremony, readCredential, relyingParty, verifyCreation } from "./webauthn.js";

// Each further app makes a guessed code more likely to be right.
const MOST: Record<FactorKind, number> = { totp: 2, passkey: 20 };

const TOTP_ENROLLMENT = new Flow<{ secret: string }>("totp_enrollment");
const PASSKEY_ENROLLMENT = new Flow<{ challenge: string }>("passkey_enrollment");

type NewFactor = Pick<FactorRow, "kind" | "name" | "counter"> & Partial<FactorRow>;

interface Enrolled {
  factor: Reply<typeof SecondFactorSchema>;
  recoveryCodes: string[];
}

export function startTotpEnrollment(
  app: IdentityContext,
  call: Call,
  { password }: StartTotpEnrollmentRequest,
): Promise<Reply<typeof StartTotpEnrollmentResponseSchema>> {
  return withFreshProof(app, call, password, async (tx, account) => {
    await requireRoom(tx, account.id, "totp");
    const secret = newTotpSecret();
    await TOTP_ENROLLMENT.begin(app, tx, call.credential.sessionId, account.id, { secret });
    return { secret, uri: totpUri(secret, app.settings.productName, emailOf(account)) };
  });
}

export async function confirmTotpEnrollment(
  app: IdentityContext,
  call: Call,
  { code, name }: ConfirmTotpEnrollmentRequest,
): Promise<Enrolled> {
  const flow = await app.db.transaction(call, (tx) => TOTP_ENROLLMENT.find(app, tx, call.credential.sessionId));
  await app.limits.factorChanges.take(call.account.id);
  const counter = stepOf(flow.secret, code);
  if (counter === undefined) throw wrongTotpCode("code");
  const id = newId();
  const sealedSecret = app.keyring.seal(flow.secret, sealContext(SEALED.totpSecret, id));
  return await app.db.transaction(call, async (tx) => {
    await holdSecretKey(tx, app.keyring);
    const account = await lockAccount(tx, call.account.id);
    await recheckCaller(app, tx, call);
    await endFlow(tx, flow);
    return await addFactor(app, tx, call, account, { id, kind: "totp", name, sealedSecret, counter });
  });
}

export async function startPasskeyEnrollment(
  app: IdentityContext,
  call: Call,
  { password }: StartPasskeyEnrollmentRequest,
): Promise<Reply<typeof StartPasskeyEnrollmentResponseSchema>> {
  if (!relyingParty(app).domain) {
    throw failure("FEATURE_DISABLED", "Passkeys need a domain name in TENANTRY_WEB_URL or TENANTRY_PASSKEY_DOMAIN.");
  }
  return await withFreshProof(app, call, password, async (tx, account) => {
    const { challenge, options } = await creationCeremony(app, account, await requireRoom(tx, account.id, "passkey"));
    await PASSKEY_ENROLLMENT.begin(app, tx, call.credential.sessionId, account.id, { challenge });
    return { passkeyOptions: options };
  });
}

export async function confirmPasskeyEnrollment(
  app: IdentityContext,
  call: Call,
  { passkey, name }: ConfirmPasskeyEnrollmentRequest,
): Promise<Enrolled> {
  const flow = await app.db.transaction(call, (tx) => PASSKEY_ENROLLMENT.find(app, tx, call.credential.sessionId));
  const credential = await verifyCreation(app, readCredential<RegistrationResponseJSON>(passkey), flow.challenge);
  return await asAccount(app, call, async (tx, account) => {
    await endFlow(tx, flow);
    return await addFactor(app, tx, call, account, { kind: "passkey", name, ...credential });
  });
}

/** Returns the account's factors of this kind. */
async function requireRoom(tx: Transaction, accountId: string, kind: FactorKind): Promise<FactorRow[]> {
  const factors = await tx.em.find(SecondFactorEntity, { accountId, kind });
  if (factors.length < MOST[kind]) return factors;
  const what = kind === "totp" ? "authenticator apps" : "passkeys";
  throw failure("LIMIT_REACHED", `An account has at most ${MOST[kind]} ${what}. Remove one first.`);
}

async function addFactor(
  app: IdentityContext,
  tx: Transaction,
  call: Call,
  account: AccountRow,
  fields: NewFactor,
): Promise<Enrolled> {
  const { id: accountId, language } = account;
  const session = await callingSession(tx, call);
  // Another session may have added the account's first factor since this one began.
  requireOwnFactor(account, session);
  await requireRoom(tx, accountId, fields.kind);
  const factor = tx.em.create(SecondFactorEntity, { accountId, ...fields });
  await tx.em.flush().catch((error: unknown) => {
    throw violatesUnique(error, "second_factors_credential_id_key")
      ? failure("PASSKEY_INVALID", "This passkey is registered already.", { field: "passkey" })
      : error;
  });
  const isFirst = !account.hasSecondFactor;
  account.hasSecondFactor = true;
  session.secondFactor = true;
  // A replica of 0.1.0 answers a repeated refresh without storing a token, and so without the database's guard.
  await tx.query(sql`delete from refresh_tokens where used_at is not null
    and session_id in (select id from sessions where account_id = ${accountId} and not second_factor)`);
  recordEvent(tx, {
    type: "account.second_factor_added",
    target: ["account", accountId],
    after: { factor_id: factor.id, method: factor.kind },
  });
  queueMail(app, tx, { to: emailOf(account), language, content: { kind: "second_factor_added", method: factor.kind } });
  return {
    factor: factorMessage(factor),
    recoveryCodes: isFirst ? await replaceRecoveryCodes(app, tx, accountId) : [],
  };
}
