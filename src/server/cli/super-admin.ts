import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { changeSystemRole } from "../../admin/system-roles.js";
import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import { readText } from "../../core/calls/formats.js";
import { lockInstallation } from "../../platform/installation.js";
import { caveat, describedAccount, lockNamedAccount } from "./named-account.js";
import { print, table } from "./output.js";
import { asOperator } from "./with-app.js";

export async function set(options: { email: string }, command: Command): Promise<void> {
  const { account, changed } = await appoint(options.email, true);
  const text = `${account.email} is ${changed ? "now" : "already"} a super admin.${caveat(account)}`;
  print(command, { account: describedAccount(account), changed }, text);
}

export async function remove(options: { email: string }, command: Command): Promise<void> {
  const { account, changed } = await appoint(options.email, false);
  const text = `${account.email} ${changed ? "is no longer" : "was not"} a super admin.`;
  print(command, { account: describedAccount(account), changed }, text);
}

export async function list(command: Command): Promise<void> {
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
