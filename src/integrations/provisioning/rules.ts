import { ConnectError } from "@connectrpc/connect";
import sql from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField, isInvalidField, type Reason, reasonOf } from "../../platform/failure.js";

/** Serialises the calls about one external id, even before it has a row to lock. Take this lock before any other. */
export async function lockExternalId(tx: Transaction, kind: "account" | "tenant", externalId: string): Promise<void> {
  await tx.query(sql`select pg_advisory_xact_lock(hashtextextended(${`external ${kind} ${externalId}`}, 0))`);
}

/** Refuses an adoption if another record has the external id, or if this record already has a different one. */
export function requireAdoptable(record: { externalId?: string | null }, holders: number, noun: string): void {
  const field = "external_id";
  if (holders > 0) throw failure("EXTERNAL_ID_TAKEN", `Another ${noun} has this external id.`, { field });
  if (record.externalId) throw failure("ALREADY_ADOPTED", `The ${noun} has another external id.`, { field });
}

/** Refuses a request that does not set exactly one of these fields, which are given by their names in the proto. */
export function requireOneOf(fields: Record<string, string>): void {
  const names = Object.keys(fields);
  const [first, second] = names.filter((name) => fields[name]);
  if (second) throw invalidField(second, `must be empty if ${first} is set`);
  if (!first) throw invalidField(names[0] ?? "", `or ${names.slice(1).join(" or ")} is required`);
}

/**
 * Returns a `.catch` handler that adds a field's name to a refusal. `fields` maps each reason to the field of the
 * request that causes it, which the shared operations do not know.
 */
export function attributeToField(fields: Partial<Record<Reason, string>>): (error: unknown) => never {
  return (error) => {
    const reason = reasonOf(error);
    const field = reason && fields[reason];
    if (!field || !(error instanceof ConnectError)) throw error;
    const { rawMessage } = error;
    throw isInvalidField(error) ? error : failure(reason, `${field}: ${rawMessage}`, { field });
  };
}
