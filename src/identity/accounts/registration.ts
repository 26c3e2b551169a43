import type {
  CompleteRegistrationRequest,
  CompleteRegistrationResponseSchema,
  StartRegistrationRequest,
  StartRegistrationResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { requireFeature } from "../../core/calls/caller-failures.js";
import { issueChallenge, takeMailAllowance, withMinimumDuration } from "../../core/challenges/issue-challenge.js";
import { type Presented, redeemChallenge, verifyCode } from "../../core/challenges/redeem-challenge.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { shownToSession, tenantMessage } from "../../workspaces/tenants/messages.js";
import type { IdentityContext } from "../context.js";
import { signIn } from "../sessions/sign-in.js";
import { registerAccount } from "./insert-account.js";
import { mailCodeIfFree } from "./mail-code.js";
import { hashNewPassword } from "./passwords.js";

const FEATURE = "Registration";
const STEP = { purpose: "registration", step: 1 } as const;

export async function startRegistration(
  app: IdentityContext,
  call: Call,
  { email, language }: StartRegistrationRequest,
): Promise<Reply<typeof StartRegistrationResponseSchema>> {
  const { registration, mailedSecretMs: lifetimeMs } = app.settings;
  requireFeature(registration, FEATURE);
  await takeMailAllowance(app, call, STEP.purpose, email);
  return await withMinimumDuration(app, call, () =>
    app.db.transaction(call, async (tx) => {
      const { token, code } = await issueChallenge(app, tx, { ...STEP, email, lifetimeMs });
      const content = { kind: "registration_code", code, validSeconds: lifetimeMs / 1000 } as const;
      await mailCodeIfFree(app, tx, { to: email, language, content });
      return { token };
    }),
  );
}

export async function completeRegistration(
  app: IdentityContext,
  call: Call,
  request: CompleteRegistrationRequest,
): Promise<Reply<typeof CompleteRegistrationResponseSchema>> {
  const { token, code, name, password, language, timeZone } = request;
  requireFeature(app.settings.registration, FEATURE);
  if (!password && app.settings.passwordLogin) throw invalidField("password", "is required");
  const presented: Presented = { ...STEP, token };
  const { email } = await verifyCode(app, call, presented, code);
  const passwordHash = password ? await hashNewPassword(app, "password", password, email) : null;
  const { account, current, session, tokens } = await signIn(app, call, "registration", request, async (tx) => {
    await redeemChallenge(tx, presented);
    return await registerAccount(app, tx, { email, name, passwordHash, language, timeZone });
  });
  return {
    account: accountMessage(account),
    tenant: current && (await shownToSession(app, call, tenantMessage(current.tenant), session)),
    tokens,
  };
}
