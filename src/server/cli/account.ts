import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { clearFactorsOf, liftLockoutOf } from "../../admin/account-recovery.js";
import { changeSystemRole } from "../../admin/system-roles.js";
import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import { lockAccountByEmail } from "../../core/account/lock-account.js";
import { readText } from "../../core/calls/formats.js";
import { lockAccountWithTenants } from "../../identity/accounts/lock-with-tenants.js";
import { hashNewPassword, markTemporary } from "../../identity/accounts/passwords.js";
import { replaceEmail } from "../../identity/accounts/replace-email.js";
import { liftLockouts, replacePassword } from "../../identity/accounts/replace-password.js";
import { liftFactorLockouts } from "../../identity/factors/verify-factor.js";
import { forgetDevices } from "../../identity/sessions/devices.js";
import { signOutEverywhere } from "../../identity/sessions/end-sessions.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { lockInstallation } from "../../platform/installation.js";
import { createTenantFor } from "../../workspaces/tenants/create-tenant.js";
import type { App } from "../app.js";
import { print, table } from "./output.js";
import { readNewPassword } from "./read-password.js";
import { asOperator, withInstall } from "./with-app.js";

export async function resetPassword(
  options: { email: string; requireChange?: boolean },
  command: Command,
): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  const account = await withAccount(email, async (app) => {
    const passwordHash = await hashNewPassword(app, "The password", await readNewPassword(), email);
    await app.db.transaction(OPERATOR, async (tx) => {
      const locked = await lockNamedAccount(tx, email);
      await replacePassword(app, tx, locked, options.requireChange ? markTemporary(passwordHash) : passwordHash);
      await forgetDevices(tx, locked.id);
    });
    await liftLockouts(app, email);
  });
  const text = `${email} has the new password, and is signed out everywhere.${caveat(account)}`;
  print(command, { account: describedAccount(account) }, text);
}

export async function liftLockout(options: { email: string }, command: Command): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  const account = await withAccount(email, (app, found) => liftLockoutOf(app, OPERATOR, found));
  print(command, { account: describedAccount(account) }, `${email} has all its tries again.${caveat(account)}`);
}

export async function setEmail(options: { email: string; newEmail: string }, command: Command): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  const newEmail = readText(Format.EMAIL, "--new-email", options.newEmail);
  const account = await withAccount(email, (app, { id }) =>
    app.db.transaction(OPERATOR, async (tx) => replaceEmail(app, tx, await lockAccountWithTenants(tx, id), newEmail)),
  );
  const text = `${email} is now ${newEmail}.${caveat(account)}`;
  print(command, { account: describedAccount({ ...account, email: newEmail }) }, text);
}

export async function revokeSessions(options: { email: string }, command: Command): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  const account = await asOperator(async (tx) => {
    const found = await lockNamedAccount(tx, email);
    await signOutEverywhere(tx, found.id);
    return found;
  });
  print(command, { account: describedAccount(account) }, `${email} is signed out everywhere.`);
}

export async function createTenant(options: { email: string; name: string }, command: Command): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  const name = readText(Format.NAME, "--name", options.name);
  const { id } = await asOperator(async (tx, app) => createTenantFor(app, tx, await lockNamedAccount(tx, email), name));
  print(command, { tenant: { id, name } }, id);
}

export async function clearSecondFactors(options: { email: string }, command: Command): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  let changed = false;
  const account = await withAccount(email, async (app, { id }) => {
    changed = await app.db.transaction(OPERATOR, async (tx) =>
      clearFactorsOf(app, tx, await lockNamedAccount(tx, email)),
    );
    await liftFactorLockouts(app, id);
  });
  const text = changed
    ? `${email} has no second factor now, and is signed out everywhere.`
    : `${email} had no second factor.`;
  print(command, { account: describedAccount(account), changed }, text + caveat(account));
}

/** Finds the account first, so that nobody types a password for a mistyped email. */
function withAccount(email: string, work: (app: App, account: AccountRow) => Promise<void>): Promise<AccountRow> {
  return withInstall(async ({ app }) => {
    const account = await app.db.transaction(OPERATOR, (tx) => lockNamedAccount(tx, email));
    await work(app, account);
    return account;
  });
}

export async function setSuperAdmin(options: { email: string }, command: Command): Promise<void> {
  const { account, changed } = await appoint(options.email, true);
  const text = `${account.email} is ${changed ? "now" : "already"} a super admin.${caveat(account)}`;
  print(command, { account: describedAccount(account), changed }, text);
}

export async function removeSuperAdmin(options: { email: string }, command: Command): Promise<void> {
  const { account, changed } = await appoint(options.email, false);
  const text = `${account.email} ${changed ? "is no longer" : "was not"} a super admin.`;
  print(command, { account: describedAccount(account), changed }, text);
}

export async function listSuperAdmins(command: Command): Promise<void> {
  const accounts = await asOperator((tx) =>
    tx.em.find(AccountEntity, { systemRole: "super_admin" }, { orderBy: { email: "asc" } }),
  );
  const rows = accounts.map(({ id, status, email, name }) => [id, status, email ?? "", name]);
  print(command, { superAdmins: accounts.map(describedAccount) }, table([["ID", "STATUS", "EMAIL", "NAME"], ...rows]));
}

function appoint(typedEmail: string, superAdmin: boolean): Promise<{ account: AccountRow; changed: boolean }> {
  const email = readText(Format.EMAIL, "--email", typedEmail);
  return asOperator(async (tx, app) => {
    await lockInstallation(tx);
    const account = await lockNamedAccount(tx, email);
    const changed = (account.systemRole === "super_admin") !== superAdmin;
    if (changed) await changeSystemRole(app, tx, account, superAdmin ? "super_admin" : "normal");
    return { account, changed };
  });
}

/** The account that --email names. */
async function lockNamedAccount(tx: Transaction, email: string): Promise<AccountRow> {
  const account = await lockAccountByEmail(tx, email);
  if (!account) throw failure("ACCOUNT_NOT_FOUND", `No account has the email ${email}.`);
  return account;
}

/** An account as --json prints it. */
export function describedAccount({ id, email, name, status, systemRole }: AccountRow): object {
  return { id, email, name, status, systemRole };
}

/** Returns a sentence to append to a command's report if the account's status still keeps it from signing in. */
function caveat({ status }: AccountRow): string {
  return status === "banned" || status === "uninitialized" ? ` The account is still ${status}.` : "";
}
