import { defineEntity, type InferEntity } from "@mikro-orm/core";
import sql, { type Sql } from "sql-template-tag";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";
import { normalizeEmail, pastedEmail } from "../../platform/text/email.js";
import { containing, nameContains } from "../../platform/text/search.js";
import { isUuid } from "../calls/formats.js";

export type AccountStatus = "pending" | "uninitialized" | "active" | "banned" | "closed";
export type SystemRole = "normal" | "workspace_admin" | "super_admin";
export type Theme = "light" | "dark" | "system";

export const AccountEntity = defineEntity({
  name: "Account",
  tableName: "accounts",
  properties: {
    id: idColumn,
    /** The normalised address, or null once the account is closed. */
    email: column.text().nullable(),
    /** The account's id in the system that provisions it. Closing the account erases this. */
    externalId: column.text().nullable(),
    /** The workspace whose directory or single sign-on created the account. */
    createdByTenantId: column.uuid().nullable(),
    name: column.text(),
    passwordHash: column.text().nullable(),
    /** Whether the account has an authenticator app or a passkey. */
    hasSecondFactor: column.boolean().onCreate(() => false),
    avatar: column.text(),
    language: column.text(),
    theme: column.text().$type<Theme>(),
    timeZone: column.text(),
    status: column.text().$type<AccountStatus>(),
    systemRole: column.text().$type<SystemRole>(),
    lastLoginAt: column.datetime().nullable(),
    lastLoginIp: column.text(),
    lastActiveAt: column.datetime().nullable(),
    initializedAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

export const IdentityEntity = defineEntity({
  name: "Identity",
  tableName: "identities",
  properties: {
    id: idColumn,
    accountId: column.uuid(),
    provider: column.text(),
    openId: column.text(),
    sealedToken: column.text().nullable(),
    ...timeColumns,
  },
});

export type AccountRow = InferEntity<typeof AccountEntity>;

/** Returns a condition that matches a row of `accounts` whose id equals `query`, or whose name or email contains it. */
export function accountMatches(query: string, { byEmail } = { byEmail: true }): Sql {
  if (isUuid(query)) return sql`id = ${query}`;
  if (!byEmail) return nameContains(query);
  // The collation must match that of the trigram index, or the index is not used.
  return sql`${nameContains(query)} or email collate "default" like ${containing(asInEmail(query))}`;
}

/** Spells an address, a domain or any other piece of an address the way emails are stored. */
function asInEmail(typed: string): string {
  const folded = typed.normalize("NFKC").toLowerCase();
  const completion = folded.includes("@") ? "a" : "a@";
  return pastedEmail(typed) ?? normalizeEmail(completion + folded)?.slice(completion.length) ?? folded;
}
