import type {
  ReleaseDomainRequest,
  ReleaseDomainResponseSchema,
  RemoveDomainRequest,
} from "../../../gen/tenantry/v1/domain_service_pb.js";
import { asSuperAdmin } from "../../core/calls/as-super-admin.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { asOwner } from "../tenants/as-owner.js";
import { change, saveChanges } from "../tenants/change-tenant.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { endSsoSessions, requireSsoOptional } from "../tenants/sso-policy.js";
import type { DomainRow } from "./entities.js";
import { findDomain } from "./rules.js";
import { countVerifiedDomains, findVerifiedDomain } from "./verified-domains.js";

export function removeDomain(app: WorkspacesContext, call: Call, request: RemoveDomainRequest): Promise<object> {
  return asOwner(app, call, async (tx, tenant) => {
    await deleteDomain(tx, await findDomain(tx, tenant.id, request.domain));
    if ((await countVerifiedDomains(tx, tenant.id)) === 0) requireSsoOptional(tenant, "its last verified domain");
    return {};
  });
}

export function releaseDomain(
  app: WorkspacesContext,
  call: Call,
  { domain: name }: ReleaseDomainRequest,
): Promise<Reply<typeof ReleaseDomainResponseSchema>> {
  return asSuperAdmin(app, call, async (tx) => {
    const held = await findVerifiedDomain(tx, name);
    if (!held) throw failure("DOMAIN_NOT_FOUND", "No workspace has verified this domain.");
    const tenant = await lockTenant(tx, held.tenantId);
    await deleteDomain(tx, await findDomain(tx, tenant.id, name));
    // With no domain nobody could sign in through the provider, and every member would be locked out.
    if ((await countVerifiedDomains(tx, tenant.id)) === 0) {
      await saveChanges(tx, tenant, "tenant.updated", { sso_required: change(tenant, "ssoRequired", false) });
    }
    return { tenantId: tenant.id };
  });
}

async function deleteDomain(tx: Transaction, domain: DomainRow): Promise<void> {
  const { tenantId, name, verifiedAt } = domain;
  tx.em.remove(domain);
  recordEvent(tx, { type: "domain.removed", tenantId, target: ["domain", name], before: { verified: !!verifiedAt } });
  if (verifiedAt) await endSsoSessions(tx, tenantId, name);
}
