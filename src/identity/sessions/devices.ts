import sql from "sql-template-tag";
import type { Call } from "../../core/calls/call.js";
import type { KnownDevice } from "../../core/challenges/redeem-challenge.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";
import { readDeviceCookie } from "./cookies.js";

// When an account has this many devices, a new one replaces the one that has gone longest without a sign-in.
const MAX_DEVICES = 50;
const LIFETIME_MS = 365 * 86_400_000;

export interface DeviceToken {
  token: string;
  expiresAt: Date;
}

/**
 * A device token is not a credential. It gives its holder a separate count of wrong guesses, which a stranger cannot
 * use up.
 */
export function deviceTokenOf(call: Call): string {
  return call.wire.header("x-device-token") || readDeviceCookie(call) || "";
}

/** The calling device, if it has signed in to an account before. */
export async function findDevice(app: IdentityContext, call: Call): Promise<KnownDevice | undefined> {
  const token = deviceTokenOf(call);
  if (!token) return undefined;
  return await app.db.readRow<KnownDevice>(
    call,
    sql`select d.token_hash as key, a.email from devices d join accounts a on a.id = d.account_id
      where d.token_hash = ${hashToken(token)} and d.expires_at > ${new Date()}`,
  );
}

/**
 * The key under which this call's wrong guesses are counted: its device's if the account knows that device, or else
 * the email.
 */
export async function guesserOf(app: IdentityContext, call: Call, email: string): Promise<string> {
  const device = await findDevice(app, call);
  return device?.email === email ? device.key : email;
}

/** All that `guesserOf` can return for this email. */
export async function guessersOf(app: IdentityContext, email: string): Promise<string[]> {
  const devices = await app.db.transaction(OPERATOR, (tx) =>
    tx.query<{ token_hash: string }>(
      sql`select token_hash from devices where account_id = (select id from accounts where email = ${email})`,
    ),
  );
  return [email, ...devices.map(({ token_hash }) => token_hash)];
}

/** Renews the calling device's token for a locked account, or issues one. */
export async function rememberDevice(tx: Transaction, call: Call, accountId: string): Promise<DeviceToken> {
  const presented = deviceTokenOf(call);
  const expiresAt = tx.after(LIFETIME_MS);
  if (presented) {
    const renewed = await tx.query(sql`update devices set expires_at = ${expiresAt}, updated_at = ${tx.now}
      where token_hash = ${hashToken(presented)} and account_id = ${accountId} returning 1`);
    if (renewed.length > 0) return { token: presented, expiresAt };
  }
  const token = randomToken();
  await tx.query(sql`
    with evicted as (delete from devices where token_hash in (
      select token_hash from devices where account_id = ${accountId} order by expires_at desc offset ${MAX_DEVICES - 1}))
    insert into devices (token_hash, account_id, expires_at) values (${hashToken(token)}, ${accountId}, ${expiresAt})`);
  return { token, expiresAt };
}

export async function forgetDevices(tx: Transaction, accountId: string, exceptToken = ""): Promise<void> {
  await tx.query(sql`delete from devices where account_id = ${accountId} and token_hash <> ${hashToken(exceptToken)}`);
}
