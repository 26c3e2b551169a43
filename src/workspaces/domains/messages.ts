import { domainToASCII } from "node:url";
import type { DomainSchema } from "../../../gen/tenantry/v1/domain_service_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Reply } from "../../platform/reply.js";
import type { DomainRow } from "./entities.js";

/** The TXT record that proves a claim. */
export function recordOf({ name, challenge }: DomainRow): { recordName: string; recordValue: string } {
  return {
    recordName: `_tenantry-challenge.${domainToASCII(name)}`,
    recordValue: `tenantry-domain-verification=${challenge}`,
  };
}

/** How long a verified domain keeps admitting people after its record has gone. */
export const GRACE_DAYS = 14;

/** When a domain whose record is gone lapsed, or the earliest time at which it will. */
export function lapseTimeOf({ lapsedAt, recordMissingSince }: DomainRow): Date | undefined {
  return (
    lapsedAt ?? (recordMissingSince ? new Date(recordMissingSince.getTime() + GRACE_DAYS * 86_400_000) : undefined)
  );
}

export function domainMessage(domain: DomainRow): Reply<typeof DomainSchema> {
  return {
    name: domain.name,
    verified: Boolean(domain.verifiedAt),
    ...recordOf(domain),
    verifiedAt: timestampOf(domain.verifiedAt),
    lapsed: Boolean(domain.lapsedAt),
    lapsesAt: timestampOf(lapseTimeOf(domain)),
    createdAt: timestampOf(domain.createdAt),
  };
}
