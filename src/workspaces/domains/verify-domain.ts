import sql from "sql-template-tag";
import type { VerifyDomainRequest, VerifyDomainResponseSchema } from "../../../gen/tenantry/v1/domain_service_pb.js";
import { AccountEntity } from "../../core/account/entities.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { MailContent } from "../../core/mail/content.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import { violatesUnique } from "../../platform/db/errors.js";
import { OPERATOR, type Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { MembershipEntity } from "../members/entities.js";
import { asOwner } from "../tenants/as-owner.js";
import { TenantEntity, type TenantRow } from "../tenants/entities.js";
import { lockTenantRow } from "../tenants/lock-tenant.js";
import { DomainEntity, type DomainRow } from "./entities.js";
import { domainMessage, GRACE_DAYS, lapseTimeOf, recordOf } from "./messages.js";
import { domainTaken, findDomain, requireDomainsAllowed } from "./verified-domains.js";

const RECHECK_INTERVAL_MS = 86_400_000;
const RECHECK_BATCH = 20;
const MAX_OUTAGE_MS = 30 * 86_400_000;

function isProven({ verifiedAt, recordMissingSince }: DomainRow): boolean {
  return Boolean(verifiedAt) && !recordMissingSince;
}

function isPublished(domain: DomainRow, txtRecords: string[]): boolean {
  return txtRecords.some((text) => text.trim() === recordOf(domain).recordValue);
}

function markVerified(tx: Transaction, domain: DomainRow): void {
  Object.assign(domain, {
    verifiedAt: tx.now,
    checkedAt: tx.now,
    foundAt: tx.now,
    recordMissingSince: null,
    lapsedAt: null,
  });
  recordEvent(tx, { type: "domain.verified", tenantId: domain.tenantId, target: ["domain", domain.name] });
}

export async function verifyDomain(
  app: WorkspacesContext,
  call: Call,
  { domain: name }: VerifyDomainRequest,
): Promise<Reply<typeof VerifyDomainResponseSchema>> {
  function findClaim(tx: Transaction, tenant: TenantRow): Promise<DomainRow> {
    requireDomainsAllowed(tenant);
    return findDomain(tx, tenant.id, name);
  }
  const seen = await asOwner(app, call, findClaim);
  if (isProven(seen)) return { domain: domainMessage(seen) };
  await app.limits.lookupsPerTenant.take(call.tenantId);
  const { recordName } = recordOf(seen);
  const published = await app.outbound.dns.txt(recordName).catch(({ code }: NodeJS.ErrnoException) => {
    throw failure("DOMAIN_NOT_VERIFIED", `The look-up of ${recordName} failed (${code}). Try again later.`);
  });

  return await asOwner(app, call, async (tx, tenant) => {
    const domain = await findClaim(tx, tenant);
    if (isProven(domain)) return { domain: domainMessage(domain) };
    const { recordValue } = recordOf(domain);
    if (!isPublished(domain, published)) {
      const found = published.length > 0 ? "has TXT records, but not" : "has no TXT record. It needs";
      const message = `${recordName} ${found} "${recordValue}". A new record can take some minutes to show.`;
      throw failure("DOMAIN_NOT_VERIFIED", message);
    }
    markVerified(tx, domain);
    await tx.em.flush().catch((error: unknown) => {
      throw violatesUnique(error, "domains_one_holder") ? domainTaken() : error;
    });
    return { domain: domainMessage(domain) };
  });
}

/** Looks up a batch of the verified domains that were last looked up a day ago. Returns whether more are due. */
export async function recheckDomains(app: WorkspacesContext): Promise<boolean> {
  const due = await app.db.transaction(OPERATOR, async (tx) => {
    // Setting the time first gives each domain to one replica, and no lock is held while DNS is asked.
    const claimed = await tx.query<{ name: string }>(sql`update domains set checked_at = ${tx.now}
      where ctid = any(array(
        select ctid from domains where verified_at is not null and checked_at < ${tx.after(-RECHECK_INTERVAL_MS)}
        order by checked_at limit ${RECHECK_BATCH} for update skip locked)) returning name`);
    if (claimed.length === 0) return [];
    return await tx.em.find(DomainEntity, { name: claimed.map(({ name }) => name), verifiedAt: { $ne: null } });
  });
  const answers = await Promise.all(due.map((one) => app.outbound.dns.txt(recordOf(one).recordName).catch(() => null)));
  for (const [index, domain] of due.entries()) {
    const txtRecords = answers[index];
    // A failed look-up says nothing about the record at first. But a zone that was deleted often fails for ever.
    if (!txtRecords && isProven(domain) && Date.now() - domain.foundAt.getTime() < MAX_OUTAGE_MS) continue;
    await app.db.transaction(OPERATOR, (tx) => applyRecheck(app, tx, domain, isPublished(domain, txtRecords ?? [])));
  }
  return due.length === RECHECK_BATCH;
}

async function applyRecheck(
  app: WorkspacesContext,
  tx: Transaction,
  seen: DomainRow,
  published: boolean,
): Promise<void> {
  const { tenantId, name, checkedAt } = seen;
  if (published && isProven(seen)) {
    await tx.em.nativeUpdate(DomainEntity, { tenantId, name }, { foundAt: tx.now });
    return;
  }
  await lockTenantRow(tx, tenantId, "change");
  // The owner may have verified or removed the domain while DNS was asked.
  const domain = await tx.em.findOne(DomainEntity, { tenantId, name, checkedAt });
  if (!domain) return;
  if (published) return markVerified(tx, domain);
  const lapseTime = lapseTimeOf(domain);
  if (domain.lapsedAt || (lapseTime && lapseTime > tx.now)) return;
  const lapsed = lapseTime !== undefined;
  if (lapsed) domain.lapsedAt = tx.now;
  else domain.recordMissingSince = tx.now;
  recordEvent(tx, { type: lapsed ? "domain.lapsed" : "domain.record_missing", tenantId, target: ["domain", name] });

  const tenant = await tx.em.findOneOrFail(TenantEntity, tenantId);
  const { accountId } = await tx.em.findOneOrFail(MembershipEntity, { tenantId, role: OWNER.key });
  const owner = await tx.em.findOneOrFail(AccountEntity, accountId);
  if (!owner.email) return;
  const facts = { tenantName: tenant.name, domain: name, ...recordOf(domain) };
  const content: MailContent = lapsed
    ? { kind: "domain_lapsed", ...facts }
    : { kind: "domain_record_missing", ...facts, graceDays: GRACE_DAYS };
  queueMail(app, tx, { to: owner.email, language: owner.language, content });
}
