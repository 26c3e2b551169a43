import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import sql from "sql-template-tag";
import { DEADLINE_MARGIN_MS } from "../../platform/db/database.js";
import type { Origin, Transaction } from "../../platform/db/transaction.js";
import { deadlineExceeded } from "../../platform/failure.js";
import type { Installation } from "../../platform/installation.js";
import type { Limits } from "../../platform/limits/limits.js";
import { hashToken, randomToken } from "../../platform/secrets/random.js";
import type { CoreContext } from "../context.js";
import type { Purpose } from "./entities.js";

/** What mailed codes and links need: they are counted, and stored as keyed hashes. */
export interface ChallengeContext extends CoreContext {
  readonly limits: Limits;
  readonly installation: Installation;
}

export interface NewChallenge {
  purpose: Purpose;
  /** Counts from 1 within the flow. */
  step: number;
  /** The address that the flow belongs to. */
  email: string;
  accountId?: string | undefined;
  tenantId?: string;
  newEmail?: string;
  lifetimeMs: number;
}

export function hashCode(app: ChallengeContext, token: string, code: string): string {
  return app.installation.keyedHash("code", `${token}:${code}`);
}

/**
 * Stores a new step of a flow, and voids every earlier token of that flow. A code is always made, but it is not mailed
 * if the step needs none or the email is unknown. A caller then cannot tell an unknown email from a known one.
 */
export async function issueChallenge(
  app: ChallengeContext,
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

/**
 * Counts one mail against the rate limits. Call it before the transaction, and for unknown emails too, so that the
 * limit does not reveal who is registered.
 */
export async function takeMailAllowance(
  app: ChallengeContext,
  origin: Origin,
  purpose: Purpose,
  email: string,
): Promise<void> {
  await app.limits.mailPerIp.take(origin.ip);
  if (purpose === "login") await app.limits.loginCodesPerEmail.take(email);
  else await app.limits.mailPerEmail.take(`${purpose}:${email}`);
}

/** Ends every flow of a locked account. With `email`, also whatever anyone else had mailed to that address. */
export async function voidChallenges(tx: Transaction, accountId: string, email: string | null = null): Promise<void> {
  await tx.query(
    sql`delete from challenges where account_id = ${accountId} or email = ${email} or new_email = ${email}`,
  );
}

/** Holds the outcome back until a fixed time has passed, for work that is shorter when an email is not registered. */
export async function withMinimumDuration<Result>(
  app: CoreContext,
  origin: Origin,
  work: () => Promise<Result>,
): Promise<Result> {
  const { mailAnswerMs } = app.settings;
  // A deadline shorter than the fixed time is refused. A caller could otherwise time the work, by seeing whether it
  // committed before the deadline.
  if (origin.deadline - DEADLINE_MARGIN_MS < Date.now() + mailAnswerMs) throw deadlineExceeded();
  const floor = sleep(mailAnswerMs);
  try {
    return await work();
  } finally {
    await floor;
  }
}
