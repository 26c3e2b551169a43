import pLimit from "p-limit";
import { OPERATOR } from "../../platform/db/transaction.js";
import { invalidField, overloaded } from "../../platform/failure.js";
import { hasStrictDefaults } from "../../platform/installation.js";
import { randomToken } from "../../platform/secrets/random.js";
import type { IdentityContext } from "../context.js";
import { hash, THREADS, verify } from "./argon2.js";
import { isDifyPassword, verifyDifyPassword } from "./dify-password.js";

const MAX_WAITING_HASHES = 200;
// This prefix marks a temporary password, and holds the time when the password expires. It is part of the stored hash,
// so that it disappears when the password is replaced, and so that an earlier release, which would not ask for a
// replacement, cannot verify the password.
const TEMPORARY = /^\$temporary=(\d+)/;
// Someone who only ever uses a workspace's sign-on never replaces the password, and the administrator must not keep it.
const TEMPORARY_MS = 7 * 24 * 60 * 60_000;

const limit = pLimit(THREADS);
let decoy: Promise<string> | undefined;

function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  return limit.pendingCount >= MAX_WAITING_HASHES ? Promise.reject(overloaded("passwords")) : limit(work);
}

/** Hashes with Argon2id. It is slow, so call it outside any transaction. */
export function hashPassword(typed: string): Promise<string> {
  return inTurn(() => hash(typed.normalize("NFKC")));
}

/** Marks the hash of a password that an administrator chose, and that must be replaced at the next sign-in. */
export function markTemporary(passwordHash: string): string {
  return `$temporary=${Date.now() + TEMPORARY_MS}${passwordHash}`;
}

export function isTemporary(stored: string | null | undefined): boolean {
  return TEMPORARY.test(stored ?? "");
}

/**
 * Checks a password. It takes the time of one Argon2id hash whatever is stored, so the time does not tell whether an
 * account exists.
 */
export function verifyPassword(stored: string | null | undefined, typed: string): Promise<boolean> {
  return inTurn(async () => {
    const password = typed.normalize("NFKC");
    if (stored && !isDifyPassword(stored)) {
      const hasExpired = Number(TEMPORARY.exec(stored)?.[1]) <= Date.now();
      return (await verify(stored.replace(TEMPORARY, ""), password)) && !hasExpired;
    }
    decoy ??= hash(randomToken());
    const [right] = await Promise.all([
      stored ? verifyDifyPassword(stored, typed) : false,
      verify(await decoy, password),
    ]);
    return right;
  });
}

let common: Promise<Set<string>> | undefined;

/**
 * Loads the list of common passwords. This happens at first use, so that a replica which only answers checks never
 * holds the list.
 */
async function loadCommonPasswords(): Promise<Set<string>> {
  const { dictionary } = await import("@zxcvbn-ts/language-common");
  return new Set(dictionary["passwords-common"]);
}

/** Hashes a password that someone has chosen, unless a guesser would try it first. `field` names it in the refusal. */
export async function hashNewPassword(
  app: IdentityContext,
  field: string,
  password: string,
  email: string,
): Promise<string> {
  if (app.settings.refuseCommonPasswords ?? (await app.db.transaction(OPERATOR, hasStrictDefaults))) {
    const plain = password.normalize("NFKC").toLowerCase().trim();
    if (plain === email || plain === email.split("@")[0])
      throw invalidField(field, "must not be the email", "PASSWORD_TOO_COMMON");
    common ??= loadCommonPasswords();
    if ((await common).has(plain)) {
      throw invalidField(field, "is one of the most common passwords; choose another", "PASSWORD_TOO_COMMON");
    }
  }
  return await hashPassword(password);
}
