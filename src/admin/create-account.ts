import type { CreateAccountRequest, CreateAccountResponseSchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import { insertAccount } from "../accounts/insert-account.js";
import { accountMessage } from "../accounts/messages.js";
import { hashPassword } from "../accounts/passwords.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { asSuperAdmin } from "./as-super-admin.js";

export async function createAccount(
  app: App,
  call: Call,
  { email, name, password, language }: CreateAccountRequest,
): Promise<Reply<typeof CreateAccountResponseSchema>> {
  const passwordHash = password ? await hashPassword(password) : null;
  const account = await asSuperAdmin(app, call, (tx) =>
    insertAccount(tx, { email, name, passwordHash, language, status: "pending" }),
  );
  return { account: accountMessage(account) };
}
