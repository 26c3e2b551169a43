import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { failure, invalidField } from "../../platform/failure.js";
import { decide, knowsOfResource } from "../../policy/decide.js";
import type { Facts } from "../../policy/facts.js";
import type { Permission } from "../../policy/permissions.js";
import type { CoreContext } from "../context.js";
import type { Call } from "./call.js";
import { accountUninitialized, credentialInvalid, secondFactorRequired } from "./caller-failures.js";

export function tenantNotFound(): Error {
  return failure("TENANT_NOT_FOUND", "No such workspace exists, or the caller is not a member of it.");
}

export function tenantArchived(): Error {
  return failure("TENANT_ARCHIVED", "The workspace is archived. Its owner can restore it.");
}

export function refuseArchived({ status }: { status: string }): void {
  if (status === "archive") throw tenantArchived();
}

export function resourceNotFound(): Error {
  return failure("RESOURCE_NOT_FOUND", "The workspace has no such resource, or the caller does not reach it.");
}

/** Throws unless the facts allow the caller this permission. It uses the same `decide` as a check. */
export function requireAllowed(permission: Permission, facts: Facts): void {
  switch (decide(permission, facts)) {
    case DecisionReason.ALLOWED:
    case DecisionReason.ALLOWED_AS_SUPER_ADMIN:
      return;
    case DecisionReason.ACCOUNT_NOT_ACTIVE:
      throw facts.account?.status === "uninitialized" ? accountUninitialized() : credentialInvalid();
    case DecisionReason.NOT_A_MEMBER:
      throw tenantNotFound();
    case DecisionReason.SECOND_FACTOR_REQUIRED:
      throw secondFactorRequired();
    case DecisionReason.SSO_REQUIRED:
      throw failure("SSO_REQUIRED", "The workspace requires its own single sign-on. Sign in with your work email.");
    case DecisionReason.TENANT_ARCHIVED:
      throw tenantArchived();
    case DecisionReason.PERMISSION_MISSING:
      throw failure("PERMISSION_MISSING", `This needs the permission ${permission.name} in the workspace.`);
    case DecisionReason.NOT_RESOURCE_CREATOR:
      throw failure("PERMISSION_MISSING", `The caller's role has ${permission.name} only on what they created.`);
    case DecisionReason.RESOURCE_NOT_SHARED:
      if (!knowsOfResource(permission, facts)) throw resourceNotFound();
      throw failure(
        "PERMISSION_MISSING",
        `The resource is not shared with the caller at a level with ${permission.name}.`,
      );
    case DecisionReason.RESOURCE_NOT_FOUND:
      throw resourceNotFound();
    default:
      throw credentialInvalid();
  }
}

/** Resolves the request's workspace, and holds an account to the permission that the RPC declares. */
export async function authorize(app: CoreContext, call: Call, namedTenantId: string): Promise<void> {
  const { caller, access } = call;
  if (caller.type !== "account") {
    if (!namedTenantId) throw invalidField("tenant_id", "is required, since a service has no current workspace");
    call.tenantId = namedTenantId;
    return;
  }
  const query = { accountId: caller.id, sessionId: caller.credential.sessionId, tenantId: namedTenantId || undefined };
  const facts = await app.facts.load(query, call.deadline);
  if (access.permission) requireAllowed(facts.model.guard(access.permission), facts);
  if (!facts.tenant) throw tenantNotFound();
  call.tenantId = facts.tenant.id;
}
