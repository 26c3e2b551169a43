import type {
  DeprecateSignupCodesRequest,
  DeprecateSignupCodesResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import { recordEvent } from "../events/record-event.js";
import type { Call } from "../rpc/call.js";
import { invalidField } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { SignupCodeEntity } from "../signup-codes/entities.js";
import { asSuperAdmin } from "./as-super-admin.js";

export async function deprecateSignupCodes(
  app: App,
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
