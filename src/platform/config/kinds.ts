import { isIP } from "node:net";
import addressparser from "nodemailer/lib/addressparser";
import proxyAddr from "proxy-addr";
import { z } from "zod";
import { parseRedisUrl } from "../redis/address.js";
import { normalizeEmail } from "../text/email.js";
import { usableCores } from "./cores.js";

const ENCODE =
  "has a character in its user or password that must be percent-encoded: write / as %2F, # as %23, ? as %3F, @ as %40 and % as %25";

/** Whether a raw `/`, `#` or `?` ends the host early, so that a piece of the password would be taken for it. */
function splitsPassword(url: string): boolean {
  const [, authority = "", path = "", query = "", fragment = ""] =
    /^[^/]*\/\/([^/?#]*)([^?#]*)([^#]*)(.*)$/s.exec(url) ?? [];
  // A database's name and a parameter's value may hold an @.
  const inPath = authority.includes("@") ? /@.*[/:]/.test(path) : authority.includes(":") && path.includes("@");
  return inPath || /^[^=]*@/.test(query) || fragment.includes("@");
}

function hasStrayPercent(url: string): boolean {
  return /\/\/[^/]*%(?![0-7][\da-f])[^/]*@/i.test(url);
}

/** The URL of a server, which may hold a password. `expected` is the message for one that `isValid` refuses. */
function serverUrl(expected: string, isValid: (url: string) => boolean): z.ZodString {
  return z.string().superRefine((url, context) => {
    if (splitsPassword(url)) context.addIssue(ENCODE);
    else if (!isValid(url)) context.addIssue(hasStrayPercent(url) ? ENCODE : expected);
  });
}

/**
 * Parses a variable's text into its value. An error message follows the variable's name, and never repeats the text.
 */
export type Kind<Value> = z.ZodType<Value, string>;

/** At most `count` in each window. */
export interface Rate {
  count: number;
  windowMs: number;
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const MOST_WORKERS = 64;
const LONGEST_MS = 3650 * 86_400_000;

function parsed<Value>(problem: string, parse: (text: string) => Value | undefined): Kind<Value> {
  return z.string().transform((text, context) => {
    const value = parse(text);
    if (value !== undefined) return value;
    context.addIssue(problem);
    return z.NEVER;
  });
}

function parseDuration(text: string, least: number, most: number): number | undefined {
  const [, amount, unit = ""] = /^(\d+)(ms|s|m|h|d)$/.exec(text) ?? [];
  const milliseconds = Number(amount) * (UNIT_MS[unit] ?? Number.NaN);
  return milliseconds >= least && milliseconds <= most ? milliseconds : undefined;
}

function splitList(text: string): string[] {
  return text.split(",").flatMap((item) => item.trim() || []);
}

export const text: Kind<string> = parsed("must be one line of text", (value) =>
  /\p{Cc}/u.test(value) ? undefined : value,
);

export const list: Kind<string[]> = z.string().transform(splitList);

export const flag: Kind<boolean> = z.stringbool("must be true or false");

export const email: Kind<string> = parsed("must be an email address", normalizeEmail);

export const workers: Kind<number> = parsed(`must be auto, or a whole number from 1 to ${MOST_WORKERS}`, (value) => {
  if (value.toLowerCase() === "auto") return Math.min(usableCores(), MOST_WORKERS);
  return /^[1-9]\d*$/.test(value) && Number(value) <= MOST_WORKERS ? Number(value) : undefined;
});

export const secretKey: Kind<string> = z.string().min(32, "must have 32 characters or more");

export const duration: Kind<number> = parsed(
  "must be a duration from 1s to 3650d, such as 30s, 10m, 24h or 30d",
  (value) => parseDuration(value, 1000, LONGEST_MS),
);

/** A duration that a timer waits for. */
export const timeout: Kind<number> = parsed("must be a duration of at most 1d, such as 500ms or 10s", (value) =>
  parseDuration(value, 0, 86_400_000),
);

/** The time between two rounds of a job. */
export const pause: Kind<number> = parsed("must be a duration from 100ms to 1d, such as 30s or 10m", (value) =>
  parseDuration(value, 100, 86_400_000),
);

const ORIGINS = "must list origins such as https://app.example.com, with no path or wildcard and with commas between";

function isWebOrigin(item: string): boolean {
  return /^https?:[^*]+$/.test(item) && URL.parse(item)?.origin === item;
}

export const origins: Kind<string[]> = parsed(ORIGINS, (value) => {
  const items = splitList(value);
  return items.every(isWebOrigin) ? items : undefined;
});

/** An Android app's origin is the SHA-256 of its signing certificate. Devices send that in base64url with no padding. */
export const passkeyOrigins: Kind<string[]> = parsed(
  `${ORIGINS}; an Android app's is android:apk-key-hash: and its certificate's SHA-256 in base64url`,
  (value) => {
    const items = splitList(value).map((item) => item.replace(/=$/, ""));
    return items.every((item) => isWebOrigin(item) || /^android:apk-key-hash:[\w-]+$/.test(item)) ? items : undefined;
  },
);

/** A mail sender. It is validated with the parser that the mail library will use. */
export const sender: Kind<string> = text.refine((value) => {
  const addresses = addressparser(value, { flatten: true }).flatMap(({ address }) => address || []);
  return addresses.length > 0 && addresses.every((address) => /^[^\s<>@]+@[^\s<>@"']+$/.test(address));
}, "must be a sender such as Acme <no-reply@example.com>");

// The host is empty where the query names a Unix socket, which the URL class does not take after a user.
export const databaseUrl: Kind<string> = serverUrl(
  "must be a URL that starts with postgres:// or postgresql://, with one host",
  (value) => /^postgres(ql)?:\/\//.test(value) && URL.canParse(value.replace("@/", "@localhost/")),
);

export const smtpUrl: Kind<string> = serverUrl(
  "must be a URL that starts with smtp:// or smtps://",
  (value) => /^smtps?:\/\//.test(value) && URL.canParse(value),
);

export const redisUrl: Kind<string> = serverUrl(
  "must look like redis://host, redis+sentinel://host/master or redis+cluster://host, or the same with rediss, and any timeout_ms must be from 50 to 60000",
  (value) => parseRedisUrl(value) !== undefined,
);

export const rate: Kind<Rate> = parsed("must be a count per duration, such as 5/1h", (value) => {
  const [, count, window = ""] = /^([1-9]\d{0,8})\/(.+)$/.exec(value) ?? [];
  const windowMs = parseDuration(window, 1000, LONGEST_MS);
  return windowMs === undefined ? undefined : { count: Number(count), windowMs };
});

export const path: Kind<string> = z.string().regex(/^\/[^\s?#]*$/, "must be a path that starts with /");

export const networks: Kind<string[]> = parsed(
  "must list IP addresses or CIDR ranges, with commas between",
  (value) => {
    try {
      proxyAddr.compile(splitList(value));
      return splitList(value);
    } catch {
      return undefined;
    }
  },
);

export const dnsServers: Kind<string[]> = parsed(
  "must list IP addresses, each with or without a port, such as 10.0.0.2,[fd00::2]:5353",
  (value) => (splitList(value).every(isDnsServer) ? splitList(value) : undefined),
);

function isDnsServer(server: string): boolean {
  const [, ipv6, ipv4 = "", port] = /^(?:\[(.+)\]|([\d.]+)):([1-9]\d*)$/.exec(server) ?? [];
  return isIP(server) > 0 || (isIP(ipv6 ?? ipv4) > 0 && Number(port) <= 65_535);
}

export function integer(least: number, most: number): Kind<number> {
  return parsed(`must be a whole number from ${least} to ${most}`, (value) =>
    /^\d+$/.test(value) && Number(value) >= least && Number(value) <= most ? Number(value) : undefined,
  );
}

export function oneOf<const Value extends string>(...values: Value[]): Kind<Value> {
  return parsed(`must be one of ${values.join(", ")}`, (value) => values.find((known) => known === value));
}

export function url(...schemes: string[]): Kind<string> {
  return parsed(`must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(" or ")}`, (value) =>
    schemes.some((scheme) => value.startsWith(`${scheme}://`)) && URL.canParse(value) ? value : undefined,
  );
}
