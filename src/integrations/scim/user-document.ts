import { normalizeEmail } from "../../platform/text/email.js";
import type { DirectoryProfile, DirectoryUserRow } from "../../workspaces/directory/entities.js";
import {
  type Document,
  isAbsent,
  isDocument,
  itemsOf,
  metaOf,
  optionalFlag,
  optionalText,
  parseDocument,
  requiredName,
} from "./document.js";
import { invalidValue } from "./errors.js";
import type { Equalities } from "./filter.js";
import type { Operation } from "./patch.js";

export const USER_SCHEMA = "urn:ietf:params:scim:schemas:core:2.0:User";

const MAX_EMAILS = 10;
/** The attributes that are kept beside `active`, in lower case. */
export const ATTRIBUTES: string[] = ["emails", "username", "externalid", "displayname", "name"];
const SINGLE_VALUED = ["username", "externalid", "displayname", "active"];

export type UserFields = Pick<DirectoryUserRow, "userNameKey" | "externalId" | "email" | "active" | "profile">;

export function userResource(baseUrl: string, user: DirectoryUserRow): Document {
  const { id, externalId, active, profile } = user;
  const meta = metaOf("User", `${baseUrl}/Users/${id}`, user);
  return { schemas: [USER_SCHEMA], id, externalId: externalId ?? undefined, ...profile, active, meta };
}

/** What is kept of a user. Any other attribute, a password included, is ignored. `stored` fills in what must not be lost. */
export function readUser(user: Document, stored?: DirectoryUserRow): UserFields {
  const profile: DirectoryProfile = {
    userName: requiredName(user.username, "userName"),
    displayName: optionalText(user.displayname, "displayName"),
    name: readName(user.name),
    emails: readEmails(user.emails),
  };
  const { userName, emails = [] } = profile;
  const chosen =
    emails.find(({ primary }) => primary) ?? emails.find(({ type }) => type?.toLowerCase() === "work") ?? emails[0];
  const given = chosen?.value ?? userName;
  const email =
    stored && isMarkedDeleted(given, stored) ? stored.email : (normalizeEmail(given) ?? (!chosen && stored?.email));
  if (!email) throw invalidValue("A user needs a valid email address: in emails, or else as the userName.");
  return {
    userNameKey: userName.toLowerCase(),
    externalId: optionalText(user.externalid, "externalId") ?? null,
    email,
    active: optionalFlag(user.active, "active") ?? stored?.active ?? true,
    profile,
  };
}

/** Entra ID marks a deleted person by putting 32 hex digits before their user name. That is no new address. */
function isMarkedDeleted(name: string, { email, userNameKey }: DirectoryUserRow): boolean {
  const marked = name.toLowerCase();
  return /^[0-9a-f]{32}./.test(marked) && (marked === userNameKey || [email, userNameKey].includes(marked.slice(32)));
}

function readName(name: unknown): DirectoryProfile["name"] {
  if (isAbsent(name)) return undefined;
  if (!isDocument(name)) throw invalidValue("name must be an object.");
  return {
    formatted: optionalText(name.formatted, "name.formatted"),
    givenName: optionalText(name.givenname, "name.givenName"),
    familyName: optionalText(name.familyname, "name.familyName"),
  };
}

function emailsIn(value: unknown): Document[] {
  const emails = itemsOf(value, "emails");
  if (emails.length > MAX_EMAILS) throw invalidValue(`A user has at most ${MAX_EMAILS} emails.`);
  return emails;
}

function readEmails(given: unknown): DirectoryProfile["emails"] {
  const emails = emailsIn(given).flatMap((email) => {
    const value = optionalText(email.value, "emails.value");
    const [type, primary] = [optionalText(email.type, "emails.type"), optionalFlag(email.primary, "emails.primary")];
    return value ? { value, type, primary } : [];
  });
  return emails.length > 0 ? emails : undefined;
}

/** The name for the person's account; empty if the directory gave none. */
export function accountNameOf({ displayName, name }: DirectoryProfile): string {
  const whole = `${name?.givenName ?? ""} ${name?.familyName ?? ""}`;
  const [best = ""] = [displayName, name?.formatted, whole].flatMap((text) => text?.trim() || []);
  return [...best].slice(0, 255).join("").trim();
}

/** The user as the operations leave it, for `readUser` to check. */
export function patchedUser(stored: DirectoryUserRow, operations: Operation[]): Document {
  const user = parseDocument(JSON.stringify(userResource("", stored)));
  for (const operation of operations) {
    const { attribute, sub } = operation.path;
    const value = operation.op === "remove" ? undefined : operation.value;
    if (SINGLE_VALUED.includes(attribute)) user[attribute] = value;
    else if (attribute === "emails") user.emails = patchedEmails(emailsIn(user.emails), operation);
    else if (attribute === "name") user.name = merged(user.name, sub ? { [sub]: value } : value);
  }
  return user;
}

function merged(stored: unknown, given: unknown): unknown {
  return isDocument(stored) && isDocument(given) ? { ...stored, ...given } : given;
}

function sameText(one: unknown, other: unknown): boolean {
  return String(one).toLowerCase() === String(other).toLowerCase();
}

function matches(email: Document, where: Equalities | undefined): boolean {
  return [...(where ?? [])].every(([name, value]) => sameText(email[name], value));
}

/** An email that an operation makes primary takes that mark from the others (RFC 7644, section 3.5.2). */
function patchedEmails(emails: Document[], operation: Operation): unknown[] {
  const patched = changedEmails(emails, operation);
  const isKept = (email: unknown): boolean => emails.some((stored) => stored === email);
  const newPrimary = patched.some((email) => !isKept(email) && isDocument(email) && sameText(email.primary, true));
  return patched.map((email) => (newPrimary && isKept(email) ? merged(email, { primary: false }) : email));
}

function changedEmails(emails: Document[], { op, path: { where, sub }, value }: Operation): unknown[] {
  if (!where && !sub) {
    const given = emailsIn(value);
    const others = emails.filter((email) => !given.some((one) => sameText(one.value, email.value)));
    if (op === "remove") return given.length > 0 ? others : [];
    return op === "replace" ? given : [...others, ...given];
  }
  if (op === "remove" && !sub) return emails.filter((email) => !matches(email, where));
  const change = sub ? { [sub]: op === "remove" ? undefined : value } : value;
  // Entra ID adds, and also replaces, a work address that the user does not have yet.
  const all = emails.some((email) => matches(email, where)) ? emails : [...emails, Object.fromEntries(where ?? [])];
  return all.map((email) => (matches(email, where) ? merged(email, change) : email));
}
