import type {
  InitializeAccountRequest,
  InitializeAccountResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { asAccount, findCaller } from "../../core/account/lock-account.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { tenantMessage } from "../../workspaces/tenants/messages.js";
import type { IdentityContext } from "../context.js";
import { redeemSignupCode, verifySignupCode } from "../signup-codes/redeem-signup-code.js";
import { changeStatus } from "./change-status.js";
import { foundOwnTenant } from "./insert-account.js";

function requireUninitialized({ status }: AccountRow): void {
  if (status !== "uninitialized") throw failure("ALREADY_INITIALIZED", "This account needs no sign-up code.");
}

export async function initializeAccount(
  app: IdentityContext,
  call: Call,
  { signupCode, language, timeZone }: InitializeAccountRequest,
): Promise<Reply<typeof InitializeAccountResponseSchema>> {
  const caller = await findCaller(app, call);
  requireUninitialized(caller.account);
  const codeId = await verifySignupCode(app, call, caller.email, signupCode);
  return await asAccount(app, call, async (tx, account) => {
    requireUninitialized(account);
    Object.assign(account, { language, timeZone });
    changeStatus(tx, account, "active");
    const tenant = await foundOwnTenant(app, tx, account);
    await redeemSignupCode(tx, codeId, account.id, tenant?.id ?? null);
    return { account: accountMessage(account), tenant: tenant && tenantMessage(tenant) };
  });
}
