import { randomInt } from "node:crypto";
import sql from "sql-template-tag";
import type { App } from "../app.js";
import type { Origin, Transaction } from "../db/transaction.js";
import { hashToken, randomToken } from "../secrets/random.js";
import type { Purpose } from "./entities.js";

export interface NewChallenge {
  purpose: Purpose;
  /** Counts from 1 within the flow. */
  step: number;
  /** Whose flow it is. */
  email: string;
  accountId?: string | undefined;
  tenantId?: string;
  newEmail?: string;
  lifetimeMs: number;
}

export function hashCode(app: App, token: string, code: string): string {
  return app.installation.keyedHash("code", `${token}:${code}`);
}

/**
 * Voids every earlier token of the flow, whatever its step. A step that needs no code simply never sends it.
 * Nor does a decoy for an unknown email, which from outside then behaves like any other challenge.
 */
export async function issueChallenge(
  app: App,
  tx: Transaction,
  { purpose, step, email, accountId, tenantId, newEmail, lifetimeMs }: NewChallenge,
): Promise<{ token: string; code: string }> {
  const token = randomToken();
  const code = String(randomInt(1_000_000)).padStart(6, "0");
  await tx.query(sql`
    insert into challenges (token_hash, purpose, step, email, account_id, tenant_id, new_email, code_hash, expires_at)
    values (${hashToken(token)}, ${purpose}, ${step}, ${email}, ${accountId ?? null}, ${tenantId ?? null},
      ${newEmail ?? null}, ${hashCode(app, token, code)}, ${tx.after(lifetimeMs)})
    on conflict (email, purpose, tenant_id) do update set
      (token_hash, step, account_id, new_email, code_hash, expires_at, updated_at) = (excluded.token_hash,
        excluded.step, excluded.account_id, excluded.new_email, excluded.code_hash, excluded.expires_at, ${tx.now})`);
  return { token, code };
}

/** Call it before the transaction that mails a challenge, and whether or not the email is known. */
export async function takeMailAllowance(app: App, origin: Origin, purpose: Purpose, email: string): Promise<void> {
  await app.limits.mailPerIp.take(origin.ip);
  if (purpose === "login") await app.limits.loginCodesPerEmail.take(email);
  else await app.limits.mailPerEmail.take(`${purpose}:${email}`);
}
