import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { readFields } from "../../core/calls/bad-fields.js";
import { readText } from "../../core/calls/formats.js";
import { hashNewPassword } from "../../identity/accounts/passwords.js";
import { setUpInstall } from "../../identity/accounts/setup.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { MembershipEntity } from "../../workspaces/members/entities.js";
import { describedAccount } from "./account.js";
import { print } from "./output.js";
import { readNewPassword } from "./read-password.js";
import { withApp } from "./with-app.js";

interface SetupOptions {
  email: string;
  name: string;
  tenantName?: string;
  language?: string;
}

export async function migrate(command: Command): Promise<void> {
  const applied = await withApp(async ({ migrated }) => migrated);
  print(command, { applied }, applied.length > 0 ? `Applied ${applied.join(", ")}.` : "The database is up to date.");
}

/** Sets the install up. No setup token is needed: whoever can run this already has the database and the secret key. */
export async function setup(options: SetupOptions, command: Command): Promise<void> {
  const typed = readFields({
    email: () => readText(Format.EMAIL, "--email", options.email),
    name: () => readText(Format.NAME, "--name", options.name),
    tenantName: () => (options.tenantName ? readText(Format.NAME, "--tenant-name", options.tenantName) : ""),
    language: () => (options.language ? readText(Format.LANGUAGE, "--language", options.language) : ""),
  });
  const password = await readNewPassword();
  const result = await withApp(async ({ app }) => {
    const first = { ...typed, passwordHash: await hashNewPassword(app, "The password", password, typed.email) };
    return await app.db.transaction(OPERATOR, async (tx) => {
      const account = await setUpInstall(tx, first);
      const { tenantId } = await tx.em.findOneOrFail(MembershipEntity, { accountId: account.id });
      return { account: describedAccount(account), tenantId };
    });
  });
  print(command, result, `${typed.email} is the super admin, and owns workspace ${result.tenantId}.`);
}
