import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, timeColumns } from "../../platform/db/columns.js";

/** Any number of workspaces may claim a domain. Only one can have it verified. */
export const DomainEntity = defineEntity({
  name: "Domain",
  tableName: "domains",
  properties: {
    tenantId: column.uuid().primary(),
    /** Spelt as in a stored email. */
    name: column.text().primary(),
    /** The random part of the DNS record. It is published, so it is no secret. */
    challenge: column.text(),
    verifiedAt: column.datetime().nullable(),
    /** When the record was last looked up, whatever came of it. */
    checkedAt: column.datetime().onCreate(() => new Date()),
    /** When a look-up last found the record. */
    foundAt: column.datetime().onCreate(() => new Date()),
    /** When a look-up first found that the verified domain's record is gone. Null while it is published. */
    recordMissingSince: column.datetime().nullable(),
    /** When the grace period ran out. From then on the domain admits nobody new. */
    lapsedAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

export type DomainRow = InferEntity<typeof DomainEntity>;
