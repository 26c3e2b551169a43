import { createRequire } from "node:module";
import { domainToASCII } from "node:url";
import type {
  AddDomainRequest,
  AllowDomainRequest,
  DomainSchema,
  ListDomainsResponseSchema,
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
import { randomToken } from "../../platform/secrets/random.js";
import type { WorkspacesContext } from "../context.js";
import { asOwner } from "../tenants/as-owner.js";
import { change, saveChanges } from "../tenants/change-tenant.js";
import type { TenantRow } from "../tenants/entities.js";
import { lockTenant } from "../tenants/lock-tenant.js";
import { endSsoSessions, requireSsoOptional } from "../tenants/sso-policy.js";
import { DomainEntity, type DomainRow } from "./entities.js";
import { domainMessage } from "./messages.js";
import {
  countVerifiedDomains,
  domainTaken,
  findDomain,
  findVerifiedDomain,
  requireDomainsAllowed,
} from "./verified-domains.js";

export function listDomains(app: WorkspacesContext, call: Call): Promise<Reply<typeof ListDomainsResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    const domains = await tx.em.find(DomainEntity, { tenantId: call.tenantId }, { orderBy: { name: "asc" } });
    return { domains: domains.map(domainMessage) };
  });
}

type Claimed = { domain: Reply<typeof DomainSchema> };

const MAX_DOMAINS = 100;

const require = createRequire(import.meta.url);

/** The list is loaded on first use, since most installs never need it. */
function isPublicMailDomain(name: string): boolean {
  const listed: string[] = require("email-providers/all.json");
  return listed.includes(name) || listed.includes(domainToASCII(name));
}

export function addDomain(app: WorkspacesContext, call: Call, { domain: name }: AddDomainRequest): Promise<Claimed> {
  return asOwner(app, call, async (tx, tenant) => {
    // A claim to a listed domain exists only if a super admin has allowed it.
    if (isPublicMailDomain(name) && (await tx.em.count(DomainEntity, { tenantId: tenant.id, name })) === 0) {
      requireDomainsAllowed(tenant);
      throw failure(
        "DOMAIN_PUBLIC",
        "This domain is listed as a public mail provider's. If it is your organisation's own, a super admin can allow it.",
      );
    }
    return await claimDomain(tx, tenant, name);
  });
}

/** The list of public mail providers also names some universities and companies. Their owners still prove the claim. */
export function allowDomain(app: WorkspacesContext, call: Call, request: AllowDomainRequest): Promise<Claimed> {
  return asSuperAdmin(app, call, async (tx) => claimDomain(tx, await lockTenant(tx, request.tenantId), request.domain));
}

async function claimDomain(tx: Transaction, tenant: TenantRow, name: string): Promise<Claimed> {
  const tenantId = tenant.id;
  requireDomainsAllowed(tenant);
  const holder = await findVerifiedDomain(tx, name);
  if (holder && holder.tenantId !== tenantId) throw domainTaken();
  const existing = await tx.em.findOne(DomainEntity, { tenantId, name });
  if (existing) return { domain: domainMessage(existing) };
  if ((await tx.em.count(DomainEntity, { tenantId })) >= MAX_DOMAINS) {
    throw failure("LIMIT_REACHED", `A workspace has at most ${MAX_DOMAINS} domains. Remove one first.`);
  }
  const domain = tx.em.create(DomainEntity, { tenantId, name, challenge: randomToken() });
  recordEvent(tx, { type: "domain.added", tenantId, target: ["domain", name] });
  await tx.em.flush();
  return { domain: domainMessage(domain) };
}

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
