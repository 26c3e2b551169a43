import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { Format } from "../../gen/tenantry/v1/options_pb.js";
import type { AccountRow } from "../accounts/entities.js";
import { hashPassword } from "../accounts/passwords.js";
import { liftLockouts, replacePassword } from "../accounts/replace-password.js";
import { liftLockoutOf } from "../admin/lift-lockout.js";
import type { App } from "../app.js";
import { StartupError } from "../config/startup-error.js";
import { OPERATOR } from "../db/transaction.js";
import { readText } from "../input/formats.js";
import { caveat, describedAccount, lockNamedAccount } from "./named-account.js";
import { print } from "./output.js";
import { readNewPassword } from "./read-password.js";
import { withInstall } from "./with-app.js";

const REDIS_WAIT_MS = 5000;
const REDIS_POLL_MS = 20;

export async function resetPassword(options: { email: string }, command: Command): Promise<void> {
  const email = readText(Format.EMAIL, "--email", options.email);
  const account = await withAccount(email, async (app) => {
    const passwordHash = await hashPassword(await readNewPassword());
    await app.db.transaction(OPERATOR, async (tx) =>
      replacePassword(app, tx, await lockNamedAccount(tx, email), passwordHash),
    );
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

/** Finds the account first, so that nobody types a password for a mistyped email. */
function withAccount(email: string, work: (app: App, account: AccountRow) => Promise<void>): Promise<AccountRow> {
  return withInstall(async ({ app }) => {
    const account = await app.db.transaction(OPERATOR, (tx) => lockNamedAccount(tx, email));
    await waitForRedis(app);
    await work(app, account);
    return account;
  });
}

/** Until it is connected, counters fall back on PostgreSQL, and the wrong guesses in Redis would stay. */
async function waitForRedis({ redis }: App): Promise<void> {
  const end = performance.now() + REDIS_WAIT_MS;
  while (redis && redis.status !== "ready") {
    if (performance.now() > end) {
      throw new StartupError(
        "Redis is out of reach, so nothing was changed. Check REDIS_URL, or unset it to go on without.",
      );
    }
    await sleep(REDIS_POLL_MS);
  }
}
