import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { invalidField, type Reason } from "../../platform/failure.js";
import { normalizeDomain, pastedEmail } from "../../platform/text/email.js";
import { normalizeLanguage, normalizeTimeZone } from "../../platform/text/locale.js";
import { asSeen } from "../../platform/text/pasted.js";
import { SCOPES } from "./scopes.js";

interface FormatRule {
  maxLength: number;
  /** Returns the stored spelling, or undefined to refuse. */
  normalize(text: string): string | undefined;
  problem: string;
  reason?: Reason;
}

const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/i;
const CONTROL = /[\p{Cc}\p{Cs}\u2028\u2029]/u;
const NO_CONTROL = "must not contain NUL, line breaks or other control characters";

export function isUuid(text: string): boolean {
  return UUID.test(text);
}

function line(text: string): string | undefined {
  return CONTROL.test(text) ? undefined : text;
}

function matching(pattern: RegExp, text: string): string | undefined {
  return pattern.test(text) ? text : undefined;
}

function oneOf(values: readonly string[]): FormatRule {
  return {
    maxLength: 64,
    normalize: (text) => values.find((value) => value === text),
    problem: `must be one of ${values.join(", ")}`,
  };
}

function newPassword(text: string): string | undefined {
  const password = text.normalize("NFKC");
  const length = [...password].length;
  const mixed = length >= 8 && /\p{L}/u.test(password) && /\p{Nd}/u.test(password);
  // A passphrase needs no digit, but one key held down is not a passphrase.
  const passphrase = length >= 15 && new Set(password).size >= 5;
  return (mixed || passphrase) && length <= 256 && text.isWellFormed() ? text : undefined;
}

const RULES: Record<Format, FormatRule> = {
  [Format.UNSPECIFIED]: { maxLength: 255, normalize: line, problem: NO_CONTROL },
  [Format.NAME]: {
    maxLength: 255,
    normalize: (text) => (asSeen(text) ? line(text)?.trim() : undefined),
    problem: `must not be blank, and ${NO_CONTROL}`,
  },
  [Format.UUID]: {
    maxLength: 255,
    normalize: (text) => (matching(UUID, text) ?? matching(UUID, asSeen(text)))?.toLowerCase(),
    problem: "must be a UUID",
  },
  [Format.EMAIL]: {
    maxLength: 1024,
    normalize: pastedEmail,
    problem: "must be an email address of at most 255 characters",
  },
  [Format.DOMAIN]: {
    maxLength: 200,
    normalize: (text) => normalizeDomain(asSeen(text).normalize("NFKC")),
    problem: "must be a domain such as acme.example, with no @, scheme or wildcard",
  },
  // Decomposed accents make the longest password longer as typed.
  [Format.PASSWORD]: { maxLength: 1024, normalize: (text) => text, problem: "" },
  [Format.NEW_PASSWORD]: {
    maxLength: 1024,
    normalize: newPassword,
    problem: "must have 8 to 256 characters, with a letter and a digit, or be a phrase of 15 or more",
  },
  [Format.TOKEN]: { maxLength: 4096, normalize: (text) => line(asSeen(text)), problem: NO_CONTROL },
  [Format.SUBJECT_SECRET]: { maxLength: Number.POSITIVE_INFINITY, normalize: (text) => text, problem: "" },
  [Format.CODE]: {
    maxLength: 128,
    normalize: (text) =>
      line(
        asSeen(text)
          .normalize("NFKC")
          .replace(/[\s\p{Pd}]/gu, ""),
      ) || undefined,
    problem: `must not be blank, and ${NO_CONTROL}`,
  },
  [Format.ROLE]: {
    maxLength: 64,
    normalize: (text) => matching(/^[a-z][\w-]*$/i, asSeen(text))?.toLowerCase(),
    problem: "must be a role's key: a letter, then letters, digits, _ or -",
  },
  [Format.PERMISSION]: {
    maxLength: 255,
    // Only the spelling is checked here. The handler checks that the model has the permission or the resource type.
    normalize: line,
    problem: "is not a known permission; GetCatalog lists them all",
    reason: "UNKNOWN_PERMISSION",
  },
  [Format.RESOURCE_TYPE]: { maxLength: 64, normalize: line, problem: NO_CONTROL },
  [Format.RESOURCE_ID]: {
    maxLength: 255,
    normalize: (text) => (isUuid(text) ? text.toLowerCase() : line(text)),
    problem: NO_CONTROL,
  },
  [Format.LANGUAGE]: {
    maxLength: 255,
    normalize: normalizeLanguage,
    problem: "must be a BCP 47 language tag, such as en-US",
  },
  [Format.TIME_ZONE]: {
    maxLength: 255,
    normalize: normalizeTimeZone,
    problem: "must be an IANA time zone, such as Europe/Lisbon",
  },
  [Format.SCOPE]: oneOf(SCOPES),
  [Format.OPAQUE]: {
    maxLength: 255,
    normalize: (text) => (text.isWellFormed() ? text : undefined),
    problem: "must be valid Unicode",
  },
};

/** Checks and normalises what a person typed. Every entry point uses it, the command line included. */
export function readText(format: Format, field: string, text: string, maxLength?: number): string {
  const rule = RULES[format];
  const most = maxLength || rule.maxLength;
  // A character takes one or two UTF-16 units, so only lengths in between need counting.
  if (text.length > most && (text.length > 2 * most || [...text].length > most)) {
    throw invalidField(field, `must have at most ${most} characters`);
  }
  const normalized = rule.normalize(text);
  if (normalized === undefined) throw invalidField(field, rule.problem, rule.reason);
  return normalized;
}
