import type { SetupRequest, SetupResponseSchema } from "../../gen/tenantry/v1/account_service_pb.js";
import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { lockInstallation, markSetUp } from "../installation/installation.js";
import type { Call } from "../rpc/call.js";
import { failure } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { sameSecret } from "../secrets/random.js";
import { signIn } from "../sessions/sign-in.js";
import { foundTenant, ownTenantName } from "../tenants/found-tenant.js";
import { tenantMessage } from "../tenants/messages.js";
import type { AccountRow } from "./entities.js";
import { insertAccount } from "./insert-account.js";
import { accountMessage } from "./messages.js";
import { hashPassword } from "./passwords.js";

export interface FirstAccount {
  email: string;
  name: string;
  passwordHash: string;
  language: string;
  /** Empty for the default. */
  tenantName: string;
}

/** Derived rather than drawn, so that every replica prints the same one. */
export function setupTokenOf(app: App): string {
  return app.settings.setupToken?.trim() || app.installation.keyedHash("setup", "token");
}

function alreadySetUp(): Error {
  return failure("ALREADY_SET_UP", "This install is set up already. Sign in instead.");
}

export async function setUpInstall(tx: Transaction, { tenantName, ...fields }: FirstAccount): Promise<AccountRow> {
  if ((await lockInstallation(tx)).setup_at) throw alreadySetUp();
  await markSetUp(tx);
  const account = await insertAccount(tx, { ...fields, status: "active", systemRole: "super_admin" });
  await foundTenant(tx, account, tenantName || ownTenantName(account));
  recordEvent(tx, { type: "installation.set_up", target: ["installation", ""], actorId: account.id });
  return account;
}

export async function setup(app: App, call: Call, request: SetupRequest): Promise<Reply<typeof SetupResponseSchema>> {
  if (await app.installation.isSetUp(call)) throw alreadySetUp();
  if (!sameSecret(request.setupToken, setupTokenOf(app))) {
    throw failure("SETUP_TOKEN_INVALID", "The setup token is wrong. The server prints it at start.");
  }
  const { email, name, language, tenantName } = request;
  const passwordHash = await hashPassword(request.password);
  const { account, current, tokens } = await signIn(app, call, "setup", request, (tx) =>
    setUpInstall(tx, { email, name, passwordHash, language, tenantName }),
  );
  return { account: accountMessage(account), tenant: current && tenantMessage(current.tenant), tokens };
}
