import type {
  LoginWithPasskeyRequest,
  LoginWithPasskeyResponseSchema,
  StartPasskeyLoginResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { lockAccount } from "../../core/account/lock-account.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { requireFeature } from "../../core/calls/caller-failures.js";
import type { Reply } from "../../platform/reply.js";
import { randomToken } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";
import { signIn } from "../sessions/sign-in.js";
import { endFlow, Flow } from "./flows.js";
import { verifyPasskey } from "./verify-factor.js";
import { isPasskeyLoginOn, requestCeremony } from "./webauthn.js";

const FEATURE = "Signing in with a passkey";
const LOGIN = new Flow<{ challenge: string }>("passkey_login");

export async function startPasskeyLogin(
  app: IdentityContext,
  call: Call,
): Promise<Reply<typeof StartPasskeyLoginResponseSchema>> {
  requireFeature(isPasskeyLoginOn(app), FEATURE);
  await app.limits.passkeyLoginsPerIp.take(call.ip);
  const { challenge, options } = await requestCeremony(app);
  const token = randomToken();
  await app.db.transaction(call, (tx) => LOGIN.begin(app, tx, token, null, { challenge }));
  return { token, passkeyOptions: options };
}

export async function loginWithPasskey(
  app: IdentityContext,
  call: Call,
  request: LoginWithPasskeyRequest,
): Promise<Reply<typeof LoginWithPasskeyResponseSchema>> {
  requireFeature(isPasskeyLoginOn(app), FEATURE);
  const flow = await app.db.transaction(call, (tx) => LOGIN.find(app, tx, request.token));
  const passkey = await verifyPasskey(app, call, undefined, request.passkey, flow.challenge);
  // The device and the PIN or fingerprint that unlocked it are two factors.
  const { account, tokens } = await signIn(
    app,
    call,
    "passkey",
    { ...request, session: { secondFactor: true } },
    async (tx) => {
      const account = await lockAccount(tx, passkey.accountId);
      await endFlow(tx, flow);
      await passkey.use(tx);
      return account;
    },
  );
  return { account: accountMessage(account), tokens };
}
