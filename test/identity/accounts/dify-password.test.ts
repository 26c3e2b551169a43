import { describe, expect, test } from "vitest";
import {
  encodeDifyPassword,
  isDifyPassword,
  verifyDifyPassword,
} from "../../../src/identity/accounts/dify-password.js";
import vectors from "../../integrations/dify-import/vectors.json" with { type: "json" };

function imported(name: string) {
  const vector = vectors.passwords.find((candidate) => candidate.name === name);
  const stored = vector && encodeDifyPassword(vector.password, vector.salt);
  if (!vector || !stored) throw new Error(`No usable password vector named "${name}"`);
  return { ...vector, stored };
}

const base64 = (text: string) => Buffer.from(text, "latin1").toString("base64");

describe("a password hashed by Python's hashlib", () => {
  test.each(vectors.passwords)("$name: is accepted, and a near miss is not", async ({ name }) => {
    const { stored, typed } = imported(name);
    expect(isDifyPassword(stored)).toBe(true);
    expect(await verifyDifyPassword(stored, typed)).toBe(true);
    for (const miss of ["", `${typed} `, typed.slice(1), typed.toUpperCase()]) {
      expect(await verifyDifyPassword(stored, miss)).toBe(false);
    }
  });

  test("is compared as typed, not normalised", async () => {
    const composed = imported("composed accents");
    const decomposed = imported("decomposed accents");
    expect(decomposed.typed.normalize("NFC")).toBe(composed.typed);
    expect(await verifyDifyPassword(composed.stored, decomposed.typed)).toBe(false);
    expect(await verifyDifyPassword(decomposed.stored, composed.typed)).toBe(false);
  });
});

describe("malformed input", () => {
  const { password, salt, stored, typed } = imported("ascii");

  test.each([
    ["an empty hash", "", salt],
    ["an empty salt", password, ""],
    ["swapped columns", salt, password],
    ["a hash that is not base64", `*${password}`, salt],
    ["a salt that is not base64", password, `*${salt}`],
    ["a short hash", base64("ab".repeat(31)), salt],
    ["a hash that is not hex text", base64("z".repeat(64)), salt],
    ["a hash in upper case, which Dify would never match", base64("AB".repeat(32)), salt],
    ["a short salt", password, base64("s".repeat(15))],
  ])("%s is not encoded", (_name, badPassword, badSalt) => {
    expect(encodeDifyPassword(badPassword, badSalt)).toBeUndefined();
  });

  test("a damaged stored hash accepts nothing", async () => {
    const withoutHash = stored.slice(0, -64);
    for (const damaged of ["", withoutHash, stored.slice(0, -2), `${stored}00`, stored.replace("i=10000", "i=1")]) {
      expect(await verifyDifyPassword(damaged, typed)).toBe(false);
    }
  });

  test("an Argon2id hash is not taken for Dify's", () => {
    expect(isDifyPassword("$argon2id$v=19$m=19456,t=2,p=1$c2FsdA$aGFzaA")).toBe(false);
  });
});
