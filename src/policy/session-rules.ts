import { DecisionReason } from "../../gen/tenantry/v1/permission_pb.js";
import type { Settings } from "../platform/config/settings.js";
import type { Ceiling, Facts } from "./facts.js";
import { OWNER } from "./roles.js";

/** The ceiling of a session, from its column `sso_tenant_id`. A sign-on reaches only the workspace that it came from. */
export function ceilingOf(ssoTenantId: string | null | undefined): Ceiling | undefined {
  return ssoTenantId ? { tenantId: ssoTenantId } : undefined;
}

/** Whether a session has passed one of the install's limits. It then counts as signed out, for every call and check. */
export function hasOutlived({ sessionMaxAgeMs, sessionIdleMs }: Settings, ageMs: number, idleMs: number): boolean {
  return ageMs >= (sessionMaxAgeMs ?? Infinity) || idleMs >= (sessionIdleMs ?? Infinity);
}

/** Removes what lies above the ceiling. Other workspaces then look like none, so no answer shows where else the account is. */
export function withinCeiling(facts: Facts, ceiling: Ceiling | undefined): Facts {
  const { model, account, session, tenant } = facts;
  return !ceiling || tenant?.id === ceiling.tenantId ? facts : { model, account, session };
}

/** Why a live session does not count in this workspace. An account id or an API key has no session to judge. */
export function sessionRefusal({ account, session, tenant, role }: Facts): DecisionReason | undefined {
  if (!session) return undefined;
  if (tenant?.ssoRequired && !session.signOn) {
    // The owner must be able to mend a broken provider, and no provider signs a super admin in.
    if (role !== OWNER && !account?.superAdmin && !session.superAdminWithheld) return DecisionReason.SSO_REQUIRED;
  }
  const required = tenant?.requireSecondFactor || (!role && session.superAdminWithheld);
  return required && !session.secondFactor ? DecisionReason.SECOND_FACTOR_REQUIRED : undefined;
}
