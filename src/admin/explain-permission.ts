import type {
  ExplainPermissionRequest,
  ExplainPermissionResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import type { App } from "../app.js";
import { answer, queryFor } from "../permissions/check-permission.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";

export async function explainPermission(
  app: App,
  call: Call,
  request: ExplainPermissionRequest,
): Promise<Reply<typeof ExplainPermissionResponseSchema>> {
  const question = { ...request, explain: true };
  const facts = await app.facts.load(queryFor({ accountId: request.accountId }, question), call.deadline);
  const { allowed = false, reason = 0, steps = [] } = answer(question, facts);
  return { allowed, reason, steps };
}
