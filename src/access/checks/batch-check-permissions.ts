import type { ItemError } from "../../../gen/tenantry/v1/errors_pb.js";
import {
  type BatchCheckPermissionsRequest,
  type BatchCheckPermissionsResponseSchema,
  CheckPermissionRequestSchema,
  type CheckResultSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { validatorFor } from "../../core/calls/validate.js";
import { toItemError } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { FactsQuery } from "../../policy/facts.js";
import type { AccessContext } from "../context.js";
import { answerTo, queryFor } from "./check-permission.js";
import { resolveSubject } from "./subject.js";

const validateCheck = validatorFor(CheckPermissionRequestSchema);

export async function batchCheckPermissions(
  app: AccessContext,
  call: Call,
  { checks }: BatchCheckPermissionsRequest,
): Promise<Reply<typeof BatchCheckPermissionsResponseSchema>> {
  const queries: FactsQuery[] = [];
  /** This holds each check's index in `queries`. Checks that differ only in the action share one query. */
  const places: number[] = [];
  const known = new Map<string, number>();
  const errors = new Map<number, ItemError>();
  // Subjects are resolved one at a time, so that a batch of new tokens does not fill the thread pool with signature
  // checks.
  for (const [index, check] of checks.entries()) {
    try {
      validateCheck(check);
      const subject = resolveSubject(app, call, check.subject);
      const query = queryFor(subject instanceof Promise ? await subject : subject, check);
      const key = keyOf(query);
      if (!known.has(key)) known.set(key, queries.push(query) - 1);
      places[index] = known.get(key) ?? -1;
    } catch (error) {
      errors.set(index, toItemError(error));
    }
  }
  const { facts } = await app.facts.snapshot(queries, undefined, call.deadline);
  const results = checks.map((check, index): Reply<typeof CheckResultSchema> => {
    const error = errors.get(index);
    const own = facts[places[index] ?? -1];
    if (error || !own) return { result: { case: "error", value: error ?? {} } };
    try {
      return { result: { case: "decision", value: answerTo(call, check, own) } };
    } catch (misfit) {
      return { result: { case: "error", value: toItemError(misfit) } };
    }
  });
  return { results };
}

/**
 * Returns a map key that is the same for equal queries. The parts are joined by a null character, which no part can
 * hold.
 */
function keyOf({ accountId, externalId, sessionId, apiKeyHash, tenantId, resource }: FactsQuery): string {
  return [accountId, externalId, sessionId, apiKeyHash, tenantId, resource?.type, resource?.id].join("\0");
}
