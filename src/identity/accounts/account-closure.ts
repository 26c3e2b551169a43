import type {
  CloseAccountRequest,
  StartAccountClosureResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { asAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { type Presented, redeemChallenge, verifyCode } from "../../core/challenges/redeem-challenge.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { requireShownFactor } from "../factors/fresh-proof.js";
import { closeAccount, requireClosable } from "./close-account.js";
import { mailOwnCode } from "./mail-code.js";

const purpose = "account_closure";

export async function startAccountClosure(
  app: IdentityContext,
  call: Call,
): Promise<Reply<typeof StartAccountClosureResponseSchema>> {
  // An account that cannot be closed is refused before a code is mailed. The closing itself checks again under its
  // locks.
  await asAccount(app, call, (tx, account) => requireClosable(app, tx, account));
  return { token: await mailOwnCode(app, call, purpose) };
}

export async function closeOwnAccount(
  app: IdentityContext,
  call: Call,
  { token, code }: CloseAccountRequest,
): Promise<object> {
  const accountId = call.account.id;
  const presented: Presented = { token, purpose, step: 1, accountId };
  await verifyCode(app, call, presented, code);
  await app.db.transaction(call, (tx) =>
    closeAccount(app, tx, accountId, async (account) => {
      await recheckCaller(app, tx, call);
      await requireShownFactor(tx, call, account);
      await redeemChallenge(tx, presented);
    }),
  );
  return {};
}
