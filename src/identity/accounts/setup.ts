import type { SetupRequest, SetupResponseSchema } from "../../../gen/tenantry/v1/account_service_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { lockInstallation, markSetUp } from "../../platform/installation.js";
import { networkOf } from "../../platform/limits/rate-limit.js";
import type { Reply } from "../../platform/reply.js";
import { sameSecret } from "../../platform/secrets/random.js";
import { asSeen } from "../../platform/text/pasted.js";
import { insertTenant, ownTenantName } from "../../workspaces/tenants/create-tenant.js";
import { tenantMessage } from "../../workspaces/tenants/messages.js";
import type { IdentityContext } from "../context.js";
import { signIn } from "../sessions/sign-in.js";
import { insertAccount } from "./insert-account.js";
import { hashNewPassword } from "./passwords.js";

export interface FirstAccount {
  email: string;
  name: string;
  passwordHash: string;
  language: string;
  /** If this is empty, the default is used. */
  tenantName: string;
}

/** The setup token. It is derived from the install's key, not random, so that every replica prints the same one. */
export function setupTokenOf(app: IdentityContext): string {
  return asSeen(app.settings.setupToken ?? "") || app.installation.keyedHash("setup", "token");
}

function alreadySetUp(): Error {
  return failure("ALREADY_SET_UP", "This install is set up already. Sign in instead.");
}

export async function setUpInstall(tx: Transaction, { tenantName, ...fields }: FirstAccount): Promise<AccountRow> {
  if ((await lockInstallation(tx)).setup_at) throw alreadySetUp();
  await markSetUp(tx);
  const account = await insertAccount(tx, { ...fields, status: "active", systemRole: "super_admin" });
  await insertTenant(tx, account, tenantName || ownTenantName(account));
  recordEvent(tx, { type: "installation.set_up", target: ["installation", ""], actorId: account.id });
  return account;
}

export async function setup(
  app: IdentityContext,
  call: Call,
  request: SetupRequest,
): Promise<Reply<typeof SetupResponseSchema>> {
  if (await app.installation.isSetUp(call)) throw alreadySetUp();
  const guess = await app.limits.wrongPasswordsPerIp.spend(networkOf(call.ip), async () =>
    sameSecret(request.setupToken, setupTokenOf(app)) ? "right" : "wrong",
  );
  if (guess !== "right") {
    throw failure("SETUP_TOKEN_INVALID", "The setup token is wrong. The server prints it at start.");
  }
  const { email, name, language, tenantName } = request;
  const passwordHash = await hashNewPassword(app, "password", request.password, email);
  const { account, current, tokens } = await signIn(app, call, "setup", request, (tx) =>
    setUpInstall(tx, { email, name, passwordHash, language, tenantName }),
  );
  return { account: accountMessage(account), tenant: current && tenantMessage(current.tenant), tokens };
}
