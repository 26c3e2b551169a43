import type { CreateAccountRequest, CreateAccountResponseSchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import { accountMessage } from "../core/account/messages.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { insertAccount } from "../identity/accounts/insert-account.js";
import { hashNewPassword, markTemporary } from "../identity/accounts/passwords.js";
import type { Reply } from "../platform/reply.js";
import type { AdminContext } from "./context.js";

export async function createAccount(
  app: AdminContext,
  call: Call,
  { email, name, password, language, requirePasswordChange }: CreateAccountRequest,
): Promise<Reply<typeof CreateAccountResponseSchema>> {
  const chosen = password ? await hashNewPassword(app, "password", password, email) : null;
  const passwordHash = chosen && requirePasswordChange ? markTemporary(chosen) : chosen;
  const account = await asSuperAdmin(app, call, (tx) =>
    insertAccount(tx, { email, name, passwordHash, language, status: "pending" }),
  );
  return { account: accountMessage(account) };
}
