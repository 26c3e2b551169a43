import type {
  ReauthenticateRequest,
  ReauthenticateResponseSchema,
  StartReauthenticationRequest,
  StartReauthenticationResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { asAccount, findCaller } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { type Presented, redeemChallenge, verifyCode } from "../../core/challenges/redeem-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { FRESH_MS } from "../../workspaces/tenants/as-owner.js";
import { mailOwnCode } from "../accounts/mail-code.js";
import { provePassword, wrongPassword } from "../accounts/prove-password.js";
import type { IdentityContext } from "../context.js";
import { offerFactors } from "./ask-for-factor.js";
import { endFlow, Flow } from "./flows.js";
import { callingSession, requireOwnFactor } from "./fresh-proof.js";
import { verifyPasskey, verifyRecoveryCode, verifyTotpCode } from "./verify-factor.js";

const purpose = "reauthentication";
const PASSKEY_PROOF = new Flow<{ challenge: string }>(purpose);

interface Proof {
  method: string;
  use(tx: Transaction, account: AccountRow): Promise<unknown>;
}

export async function startReauthentication(
  app: IdentityContext,
  call: Call,
  { mailCode }: StartReauthenticationRequest,
): Promise<Reply<typeof StartReauthenticationResponseSchema>> {
  const offer = await asAccount(app, call, async (tx, account) => {
    const session = await callingSession(tx, call);
    const { methods, ceremony } = await offerFactors(app, tx, account.id);
    if (ceremony) await PASSKEY_PROOF.begin(app, tx, session.id, account.id, { challenge: ceremony.challenge });
    const first = account.passwordHash && app.settings.passwordLogin ? "password" : "mailed_code";
    const factorOnly = account.hasSecondFactor && !session.secondFactor;
    return { methods: factorOnly ? methods : [first, ...methods], passkeyOptions: ceremony?.options };
  });
  if (!mailCode) return offer;
  if (!offer.methods.includes("mailed_code")) {
    throw invalidField("mail_code", `is not offered to this session, which can use ${offer.methods.join(", ")}`);
  }
  return { ...offer, token: await mailOwnCode(app, call, purpose) };
}

export async function reauthenticate(
  app: IdentityContext,
  call: Call,
  request: ReauthenticateRequest,
): Promise<Reply<typeof ReauthenticateResponseSchema>> {
  const { method, use } = await verifyProof(app, call, request);
  return await asAccount(app, call, async (tx, account) => {
    const session = await callingSession(tx, call);
    await use(tx, account);
    if (method !== "password" && method !== "mailed_code") session.secondFactor = true;
    requireOwnFactor(account, session);
    session.provedAt = tx.now;
    recordEvent(tx, {
      type: "auth.reauthenticated",
      target: ["account", account.id],
      after: { method, session_id: session.id },
    });
    return { freshUntil: timestampOf(tx.after(FRESH_MS)) };
  });
}

async function verifyProof(app: IdentityContext, call: Call, { proof, token }: ReauthenticateRequest): Promise<Proof> {
  const { accountId, sessionId } = call.credential;
  switch (proof.case) {
    case "password": {
      const proven = await provePassword(app, call, (await findCaller(app, call)).email, proof.value);
      return {
        method: "password",
        async use(_, account): Promise<void> {
          if (account.passwordHash !== proven.passwordHash) throw wrongPassword();
        },
      };
    }
    case "mailedCode": {
      const presented: Presented = { token, purpose, step: 1, accountId };
      await verifyCode(app, call, presented, proof.value);
      return { method: "mailed_code", use: (tx) => redeemChallenge(tx, presented) };
    }
    case "totpCode":
      return await verifyTotpCode(app, call, accountId, proof.value);
    case "recoveryCode":
      return await verifyRecoveryCode(app, call, accountId, proof.value);
    case "passkey": {
      const flow = await app.db.transaction(call, (tx) => PASSKEY_PROOF.find(app, tx, sessionId));
      const { method, use } = await verifyPasskey(app, call, accountId, proof.value, flow.challenge);
      return { method, use: (tx) => endFlow(tx, flow).then(() => use(tx)) };
    }
    default:
      throw invalidField("proof", "is required: one of password, mailed_code, totp_code, recovery_code and passkey");
  }
}
