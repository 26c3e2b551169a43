import type {
  CompleteEmailChangeRequest,
  CompleteEmailChangeResponseSchema,
  StartEmailChangeResponseSchema,
  VerifyEmailChangeRequest,
  VerifyEmailChangeResponseSchema,
} from "../../gen/tenantry/v1/account_service_pb.js";
import type { App } from "../app.js";
import { atEvenPace } from "../challenges/at-even-pace.js";
import { issueChallenge, takeMailAllowance } from "../challenges/issue-challenge.js";
import { type Presented, redeemChallenge, tokenInvalid, verifyCode } from "../challenges/redeem-challenge.js";
import { voidChallenges } from "../challenges/void-challenges.js";
import { recordEvent } from "../events/record-event.js";
import { revokeInvitations } from "../invitations/revoke-invitations.js";
import { queueMail } from "../mail/queue-mail.js";
import { MembershipEntity } from "../members/entities.js";
import { recheckCaller } from "../permissions/recheck-caller.js";
import type { Call } from "../rpc/call.js";
import { invalidField } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { flushEmail } from "./insert-account.js";
import { asAccount } from "./lock-account.js";
import { lockAccountWithTenants } from "./lock-with-tenants.js";
import { mailCodeIfFree } from "./mail-code-if-free.js";
import { mailOwnCode } from "./mail-own-code.js";
import { accountMessage } from "./messages.js";
import { recordSecretRequest } from "./record-secret-request.js";

const purpose = "email_change";

export async function startEmailChange(app: App, call: Call): Promise<Reply<typeof StartEmailChangeResponseSchema>> {
  return { token: await mailOwnCode(app, call, purpose) };
}

export async function verifyEmailChange(
  app: App,
  call: Call,
  request: VerifyEmailChangeRequest,
): Promise<Reply<typeof VerifyEmailChangeResponseSchema>> {
  const { newEmail } = request;
  const accountId = call.account.id;
  const lifetimeMs = app.settings.mailedSecretMs;
  const presented: Presented = { token: request.token, purpose, step: 1, accountId };
  const { email } = await verifyCode(app, call, presented, request.code);
  if (newEmail === email) throw invalidField("new_email", "must differ from the present address");
  await takeMailAllowance(app, call, purpose, newEmail);
  return await atEvenPace(app, call, () =>
    asAccount(app, call, async (tx, account) => {
      await redeemChallenge(tx, presented);
      const { token, code } = await issueChallenge(app, tx, {
        purpose,
        step: 2,
        email,
        accountId,
        newEmail,
        lifetimeMs,
      });
      const content = { kind: "email_change_new_code", code, validSeconds: lifetimeMs / 1000 } as const;
      await mailCodeIfFree(app, tx, { to: newEmail, language: account.language, content });
      recordSecretRequest(tx, accountId, purpose);
      return { token };
    }),
  );
}

export async function completeEmailChange(
  app: App,
  call: Call,
  { token, code }: CompleteEmailChangeRequest,
): Promise<Reply<typeof CompleteEmailChangeResponseSchema>> {
  const accountId = call.account.id;
  const presented: Presented = { token, purpose, step: 2, accountId };
  await verifyCode(app, call, presented, code);
  return await app.db.transaction(call, async (tx) => {
    const account = await lockAccountWithTenants(tx, accountId);
    await recheckCaller(app, tx, call);
    const { email: oldEmail, newEmail } = await redeemChallenge(tx, presented);
    if (!newEmail || account.email !== oldEmail) throw tokenInvalid();
    account.email = newEmail;
    await flushEmail(tx);

    // The old mailbox may be in other hands by now.
    await voidChallenges(tx, accountId, oldEmail);
    await revokeInvitations(tx, { email: oldEmail }, "revoked");
    // An invitation to what is now a member's address would only hold a seat.
    const tenantIds = (await tx.em.find(MembershipEntity, { accountId })).map(({ tenantId }) => tenantId);
    await revokeInvitations(tx, { email: newEmail, tenantId: { $in: tenantIds } }, "member_added");

    queueMail(app, tx, { to: oldEmail, language: account.language, content: { kind: "email_changed", newEmail } });
    recordEvent(tx, { type: "account.email_changed", target: ["account", accountId] });
    return { account: accountMessage(account) };
  });
}
