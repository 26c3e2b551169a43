import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import type {
  CheckPermissionRequest,
  CheckPermissionResponseSchema,
  SpendAllowanceRequest,
  SpendAllowanceResponseSchema,
} from "../../../gen/tenantry/v1/permission_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { tenantArchived, tenantNotFound } from "../../core/calls/guard.js";
import { loadFacts } from "../../core/calls/service-key.js";
import { invalidField } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { decide, isAllowed, knowsOfResource } from "../../policy/decide.js";
import { explain } from "../../policy/explain.js";
import { type Facts, type FactsQuery, onlyFacts } from "../../policy/facts.js";
import { type Permission, typeNameOf } from "../../policy/permissions.js";
import type { AccessContext } from "../context.js";
import { resolveSubject, type SubjectQuery } from "./subject.js";

type Question = Pick<CheckPermissionRequest, "tenantId" | "permission" | "resourceId" | "explain">;
export type Decision = Reply<typeof CheckPermissionResponseSchema>;

export async function checkPermission(
  app: AccessContext,
  call: Call,
  request: CheckPermissionRequest,
): Promise<Decision> {
  const subject = resolveSubject(app, call, request.subject);
  const query = queryFor(subject instanceof Promise ? await subject : subject, request);
  return answerTo(call, request, onlyFacts(await loadFacts(app, call, [query])));
}

export function queryFor(subject: SubjectQuery, { tenantId, permission, resourceId }: Question): FactsQuery {
  return {
    accountId: subject.accountId,
    externalId: subject.externalId,
    sessionId: subject.sessionId,
    apiKeyHash: subject.apiKeyHash,
    tenantId: tenantId || undefined,
    resource: resourceId ? { type: typeNameOf(permission), id: resourceId } : undefined,
  };
}

/** Only the model that came with the facts can say whether the question makes sense. */
function permissionAsked({ permission: name, resourceId }: Question, { model }: Facts): Permission {
  const permission = model.permission("permission", name);
  if (resourceId && !permission.type) {
    throw invalidField("resource_id", `must be empty, since ${name} is about the workspace itself`);
  }
  if (!resourceId && permission.needsResource) {
    throw invalidField("resource_id", `is required, since ${name} is about one ${permission.type?.name}`);
  }
  return permission;
}

/** An account that asks about a resource which it has no way to know of is told that it does not exist. */
export function answerTo({ caller }: Call, question: Question, facts: Facts): Decision {
  const hides =
    caller.type === "account" &&
    typeof facts.resource === "object" &&
    !knowsOfResource(permissionAsked(question, facts), facts);
  return answer(question, hides ? { ...facts, resource: "unregistered" } : facts);
}

/** Throws if the question does not fit the model. */
export function answer(question: Question, facts: Facts): Decision {
  const permission = permissionAsked(question, facts);
  const reason = decide(permission, facts);
  const { accountId, tenantId, role } = whoAndWhere(question.tenantId, facts);
  return {
    allowed: isAllowed(reason),
    reason,
    accountId,
    tenantId,
    role,
    apiKeyId: facts.apiKey?.id ?? "",
    steps: question.explain ? explain(permission, facts, reason) : [],
    resourceVisible: reason === DecisionReason.RESOURCE_NOT_SHARED && knowsOfResource(permission, facts),
  };
}

/** An invalid subject, such as a revoked token, learns nothing about the account that it once stood for. */
export function whoAndWhere(
  namedTenantId: string,
  facts: Facts,
): { accountId: string; tenantId: string; role: string } {
  const { account, apiKey, tenant, role } = facts;
  return {
    accountId: account?.id ?? "",
    tenantId: namedTenantId || ((account || apiKey) && tenant?.id) || "",
    role: (account && role?.key) ?? "",
  };
}

export async function spendAllowance(
  app: AccessContext,
  call: Call,
  { tenantId }: SpendAllowanceRequest,
): Promise<Reply<typeof SpendAllowanceResponseSchema>> {
  const { tenant } = await app.facts.load({ tenantId }, call.deadline);
  if (!tenant) throw tenantNotFound();
  if (tenant.archived) throw tenantArchived();
  const { requestsPerMinute } = tenant;
  if (!requestsPerMinute) return {};
  return { requestsPerMinute, remaining: await app.limits.allowance.spend(tenantId, requestsPerMinute) };
}
