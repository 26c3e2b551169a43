import { hash, randomBytes, timingSafeEqual } from "node:crypto";

/** 32 random bytes as URL-safe text. */
export function randomToken(): string {
  return randomBytes(32).toString("base64url");
}

/**
 * Returns the hash that is stored in place of a token or key. These are too random to guess, so a plain hash is enough.
 */
export function hashToken(token: string): string {
  return hash("sha256", token, "base64url");
}

export function sameSecret(one: string, other: string): boolean {
  return timingSafeEqual(hash("sha256", one, "buffer"), hash("sha256", other, "buffer"));
}

/** The part of a secret that a list may show. */
export function hintOf(secret: string): string {
  return secret.slice(-4);
}
