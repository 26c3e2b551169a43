import type {
  CompleteSecondFactorRequest,
  CompleteSecondFactorResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { lockAccount } from "../../core/account/lock-account.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { signIn } from "../sessions/sign-in.js";
import { asProblem } from "../sso/problem.js";
import { fingerprintOf, HALF_SIGN_IN } from "./ask-for-factor.js";
import { endFlow, flowInvalid } from "./flows.js";
import { verifyPasskey, verifyRecoveryCode, verifyTotpCode } from "./verify-factor.js";

export async function completeSecondFactor(
  app: IdentityContext,
  call: Call,
  { token, proof }: CompleteSecondFactorRequest,
): Promise<Reply<typeof CompleteSecondFactorResponseSchema>> {
  if (!proof.case) throw invalidField("proof", "is required: one of totp_code, recovery_code and passkey");
  const flow = await app.db.transaction(call, async (tx) => {
    const flow = await HALF_SIGN_IN.find(app, tx, token);
    // This is checked before the guess is counted, so that whoever had the old password cannot use up the owner's tries.
    if (fingerprintOf(await lockAccount(tx, flow.accountId)) !== flow.fingerprint) throw flowInvalid();
    return flow;
  });
  const { accountId } = flow;
  const afterSignOn = Boolean(flow.options.session?.ssoTenantId);
  const verifyCode = proof.case === "totpCode" ? verifyTotpCode : verifyRecoveryCode;
  const factor =
    proof.case === "passkey"
      ? await verifyPasskey(app, call, accountId, proof.value, flow.challenge, afterSignOn)
      : await verifyCode(app, call, accountId, proof.value, afterSignOn);
  const options = { ...flow.options, session: { ...flow.options.session, secondFactor: true } };
  const { account, tokens } = await signIn(app, call, `${flow.method}+${factor.method}`, options, async (tx) => {
    const account = await lockAccount(tx, accountId);
    if (fingerprintOf(account) !== flow.fingerprint) throw flowInvalid();
    await endFlow(tx, flow);
    await factor.use(tx);
    return account;
  }).catch((error: unknown) => {
    throw asProblem(error).toFailure();
  });
  return { account: accountMessage(account), tokens };
}
