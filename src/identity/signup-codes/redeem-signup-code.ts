import sql from "sql-template-tag";
import type { Call } from "../../core/calls/call.js";
import { recordEvent, recordWrongGuess } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Installation } from "../../platform/installation.js";
import type { IdentityContext } from "../context.js";
import { SignupCodeEntity } from "./entities.js";

function signupCodeInvalid(): Error {
  return failure("SIGNUP_CODE_INVALID", "The sign-up code is unknown, used or withdrawn.", { field: "signup_code" });
}

/** Counts a guess against the calling account's email, before the transaction that redeems. Returns the code's id. */
export async function verifySignupCode(app: IdentityContext, call: Call, email: string, code: string): Promise<string> {
  const where = { codeHash: hashSignupCode(app.installation, code), status: "unused" } as const;
  const found = await app.db.transaction(call, (tx) => tx.em.findOne(SignupCodeEntity, where));
  const guess = await app.limits.wrongCodes.guess(`signup:${email}`, () => found !== null);
  if (found) return found.id;
  await recordWrongGuess(app, call, guess, call.account.id, "signup_code");
  throw signupCodeInvalid();
}

/** Of parallel calls, only the one whose update finds the code unused goes on. */
export async function redeemSignupCode(
  tx: Transaction,
  id: string,
  accountId: string,
  tenantId: string | null,
): Promise<void> {
  const used = await tx.query(sql`update signup_codes set status = 'used', used_at = ${tx.now}, updated_at = ${tx.now},
    used_by_account_id = ${accountId}, used_by_tenant_id = ${tenantId} where id = ${id} and status = 'unused' returning id`);
  if (used.length === 0) throw signupCodeInvalid();
  recordEvent(tx, { type: "signup_code.used", target: ["signup_code", id], after: { account_id: accountId } });
}

/** `code` has passed `FORMAT_CODE`, so it has no spaces or dashes. People may type it in either letter case. */
export function hashSignupCode(installation: Installation, code: string): string {
  return installation.keyedHash("signup code", code.toUpperCase());
}
