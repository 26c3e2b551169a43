import { randomInt } from "node:crypto";
import sql from "sql-template-tag";
import {
  type CreateSignupCodesRequest,
  type CreateSignupCodesResponseSchema,
  type DeprecateSignupCodesRequest,
  type DeprecateSignupCodesResponseSchema,
  type ListSignupCodesRequest,
  type ListSignupCodesResponseSchema,
  type SignupCodeSchema,
  SignupCodeStatus as WireStatus,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { storedName, timestampOf } from "../core/calls/wire-values.js";
import { recordEvent } from "../core/events/record-event.js";
import { SignupCodeEntity, type SignupCodeRow, type SignupCodeStatus } from "../identity/signup-codes/entities.js";
import { hashSignupCode } from "../identity/signup-codes/redeem-signup-code.js";
import { invalidField } from "../platform/failure.js";
import type { Reply } from "../platform/reply.js";
import { hintOf } from "../platform/secrets/random.js";
import type { AdminContext } from "./context.js";
import { newestFirst } from "./search.js";

const MAX_CODES = 1000;
const CODE_LENGTH = 32;
// Without I, O, 0 and 1, which people mix up.
const ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789";

function newCode(): string {
  return Array.from({ length: CODE_LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
}

export async function createSignupCodes(
  app: AdminContext,
  call: Call,
  { batch, count }: CreateSignupCodesRequest,
): Promise<Reply<typeof CreateSignupCodesResponseSchema>> {
  if (count < 1 || count > MAX_CODES) throw invalidField("count", `must be from 1 to ${MAX_CODES}`);
  const codes = Array.from({ length: count }, newCode);
  await asSuperAdmin(app, call, async (tx) => {
    for (const code of codes) {
      const codeHash = hashSignupCode(app.installation, code);
      tx.em.create(SignupCodeEntity, { batch, codeHash, codeHint: hintOf(code), status: "unused" });
    }
    recordEvent(tx, { type: "signup_code.created", target: ["signup_code", ""], after: { batch, count } });
  });
  return { codes };
}

const STATUSES: Record<SignupCodeStatus, WireStatus> = {
  unused: WireStatus.UNUSED,
  used: WireStatus.USED,
  deprecated: WireStatus.DEPRECATED,
};

export function listSignupCodes(
  app: AdminContext,
  call: Call,
  request: ListSignupCodesRequest,
): Promise<Reply<typeof ListSignupCodesResponseSchema>> {
  const status = storedName(STATUSES, request.status);
  const conditions = [request.batch && sql`batch = ${request.batch}`, status && sql`status = ${status}`];
  return app.db.transaction(call, async (tx) => {
    const { rows, nextPageToken } = await newestFirst(tx, sql`select * from signup_codes`, conditions, request);
    return { signupCodes: rows.map((row) => signupCodeMessage(tx.em.map(SignupCodeEntity, row))), nextPageToken };
  });
}

function signupCodeMessage(code: SignupCodeRow): Reply<typeof SignupCodeSchema> {
  return {
    id: code.id,
    batch: code.batch,
    status: STATUSES[code.status],
    codeHint: code.codeHint,
    usedAt: timestampOf(code.usedAt),
    usedByAccountId: code.usedByAccountId ?? "",
    usedByTenantId: code.usedByTenantId ?? "",
    createdAt: timestampOf(code.createdAt),
  };
}

export async function deprecateSignupCodes(
  app: AdminContext,
  call: Call,
  { batch, signupCodeIds }: DeprecateSignupCodesRequest,
): Promise<Reply<typeof DeprecateSignupCodesResponseSchema>> {
  if (Boolean(batch) === signupCodeIds.length > 0) {
    throw invalidField("batch", "or signup_code_ids is required, but not both");
  }
  return await asSuperAdmin(app, call, async (tx) => {
    const count = await tx.em.nativeUpdate(
      SignupCodeEntity,
      { status: "unused", ...(batch ? { batch } : { id: { $in: signupCodeIds } }) },
      { status: "deprecated", updatedAt: tx.now },
    );
    if (count > 0) {
      const after = { batch, signup_code_ids: signupCodeIds, count };
      recordEvent(tx, { type: "signup_code.deprecated", target: ["signup_code", ""], after });
    }
    return { deprecatedCount: count };
  });
}
