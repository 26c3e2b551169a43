import { unescape as percentDecoded } from "node:querystring";
import { domainToASCII, domainToUnicode } from "node:url";
import { asSeen } from "./pasted.js";

const MAX_EMAIL_LENGTH = 255;
const MAX_TYPED_LENGTH = 4 * MAX_EMAIL_LENGTH;
// A local part is a dot-atom in any script. Quoted local parts are refused, because they can make one address look like
// two.
const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LOCAL_PART = new RegExp(`^${ATOM}(\\.${ATOM})*$`, "u");
const TYPED_DOMAIN = /^[\p{L}\p{M}\p{N}.。-]+$/u;
const ASCII_DOMAIN = /^([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]([a-z0-9-]{0,61}[a-z0-9])?$/;
const SEPARATORS = /^[\s,;、]+|[\s,;、.。]+$/g;
const QUOTED = /^["'`“‘「(](.*)["'`”’」)]$/;
const NAME_AND_ADDRESS = /^([^<>\p{Cc}]*)<([^<>]*)>$/u;
// A second address in the query, as in ?cc=, makes it a link to several people.
const MAILTO = /^mailto:([^?]*)(\?((?!%40)[^@])*)?$/i;

/** Returns the one spelling under which an address is stored, compared and mailed, or undefined if it is invalid. */
export function normalizeEmail(typed: string): string | undefined {
  if (typed.length > MAX_TYPED_LENGTH) return undefined;
  const [local = "", domain = "", ...rest] = asSeen(typed).normalize("NFKC").split("@");
  const name = local.toLowerCase().normalize("NFKC");
  const host = normalizeDomain(domain);
  if (rest.length > 0 || !LOCAL_PART.test(name) || !host) return undefined;
  const email = `${name}@${host}`;
  return [...email].length <= MAX_EMAIL_LENGTH ? email : undefined;
}

/** Returns a domain as it is spelt in stored addresses, or undefined if it is invalid. */
export function normalizeDomain(typed: string): string | undefined {
  const ascii = TYPED_DOMAIN.test(typed) ? domainToASCII(typed) : "";
  return ASCII_DOMAIN.test(ascii) ? domainToUnicode(ascii) : undefined;
}

export function domainOf(email: string): string {
  return email.slice(email.indexOf("@") + 1);
}

/**
 * Normalises an address that was copied with its surroundings: `Ann Lee <ann@example.com>`, a `mailto:` link, quotes,
 * or a list's comma. Returns undefined for text that holds two different addresses.
 */
export function pastedEmail(pasted: string): string | undefined {
  if (pasted.length > MAX_TYPED_LENGTH) return undefined;
  const text = unquoted(asSeen(pasted).normalize("NFKC").replace(SEPARATORS, ""));
  const [, name = "", address = text] = NAME_AND_ADDRESS.exec(text) ?? [];
  const email = normalizeEmail(linkTarget(address.trim()));
  // Mail programs repeat the address as the name when they know no other.
  return name.includes("@") && normalizeEmail(unquoted(name.trim())) !== email ? undefined : email;
}

function unquoted(text: string): string {
  return QUOTED.exec(text)?.[1] ?? text;
}

function linkTarget(text: string): string {
  const target = MAILTO.exec(text)?.[1];
  return target === undefined ? text : percentDecoded(target);
}
