import { createDecipheriv, createPrivateKey, createPublicKey, privateDecrypt } from "node:crypto";
import fc from "fast-check";
import { CompactEncrypt } from "jose";
import { describe, expect, test } from "vitest";
import { openDifyCiphertext } from "../../../src/workspaces/credentials/dify-ciphertext.js";
import { credentialKeyVersion, openCredential, sealCredential } from "../../../src/workspaces/credentials/envelope.js";
import vectors from "../../integrations/dify-import/vectors.json" with { type: "json" };

const [ours, theirs] = vectors.keys;
if (!ours || !theirs) throw new Error("vectors.json must hold two keys");

const PREFIX = "tenantry1:";
const OTHER_TENANT = "22222222-2222-4222-8222-222222222222";
const key = {
  tenantId: "11111111-1111-4111-8111-111111111111",
  keyVersion: 3,
  publicKey: createPublicKey(ours.publicKey),
  privateKey: createPrivateKey(ours.privateKey),
};
const otherPrivateKey = createPrivateKey(theirs.privateKey);

const partsOf = (sealed: string) =>
  sealed
    .slice(PREFIX.length)
    .split(".")
    .map((part) => Buffer.from(part, "base64url"));
const joined = (parts: Buffer[]) => PREFIX + parts.map((part) => part.toString("base64url")).join(".");

/** The text once per position, with that character's lowest base64 bit flipped: the change a lax decoder misses. */
function everyChange(text: string, lastTwoDigits: string) {
  const digits = `ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789${lastTwoDigits}`;
  return [...text].map((old, at) => text.slice(0, at) + (digits[digits.indexOf(old) ^ 1] ?? "A") + text.slice(at + 1));
}

async function thoseThatOpen(candidates: string[], open: (text: string) => Promise<string | undefined>) {
  const results = await Promise.all(candidates.map(open));
  return candidates.filter((_candidate, index) => results[index] !== undefined);
}

describe("Tenantry's ciphertext", () => {
  const open = (text: string) => openCredential(text, key);

  test("gives back any text unchanged", async () => {
    const roundTrip = fc.asyncProperty(fc.string({ unit: "binary" }), async (plaintext) => {
      expect(await open(await sealCredential(plaintext, key))).toBe(plaintext);
    });
    await fc.assert(roundTrip, { seed: 1, numRuns: 40, examples: [[""], ["\ufeff\0"], ["密钥🔑".repeat(30_000)]] });
  });

  test("differs each time", async () => {
    expect(await sealCredential("secret", key)).not.toBe(await sealCredential("secret", key));
  });

  test("is RSA-OAEP-SHA256 wrapping AES-256-GCM, as node:crypto reads it", async () => {
    const [header, wrappedKey, iv, body, tag] = partsOf(await sealCredential("secret", key));
    const aesKey = privateDecrypt({ key: key.privateKey, oaepHash: "sha256" }, wrappedKey);
    const decipher = createDecipheriv("aes-256-gcm", aesKey, iv, { authTagLength: 16 });
    decipher.setAAD(Buffer.from(header.toString("base64url"))).setAuthTag(tag);
    expect(Buffer.concat([decipher.update(body), decipher.final()]).toString()).toBe("secret");
  });

  test("names its key version", async () => {
    expect(credentialKeyVersion(await sealCredential("secret", key))).toBe(3);
    await expect(sealCredential("secret", { ...key, keyVersion: 1.5 })).rejects.toThrow(RangeError);
  });

  test("other text names no key version and does not open", async () => {
    const [, ...rest] = partsOf(await sealCredential("secret", key));
    const forged = [3, "03", "-1", "1e3", "9".repeat(10), null].map((kid) =>
      joined([Buffer.from(JSON.stringify({ kid })), ...rest]),
    );
    for (const text of ["", PREFIX, `${PREFIX}....`, ours.ciphertexts[0].ciphertext, ...forged]) {
      expect(credentialKeyVersion(text)).toBeUndefined();
      expect(await open(text)).toBeUndefined();
    }
  });

  test("does not open with another key, or in another workspace that has the same key", async () => {
    const sealed = await sealCredential("secret", key);
    expect(await openCredential(sealed, { ...key, privateKey: otherPrivateKey })).toBeUndefined();
    expect(await openCredential(sealed, { ...key, tenantId: OTHER_TENANT })).toBeUndefined();
  });

  test("cannot be moved to another workspace by rewriting its header", async () => {
    const [header, ...rest] = partsOf(await sealCredential("secret", key));
    const moved = joined([Buffer.from(header.toString().replace(key.tenantId, OTHER_TENANT)), ...rest]);
    expect(await openCredential(moved, { ...key, tenantId: OTHER_TENANT })).toBeUndefined();
  });

  test("does not open with any one character changed, or with any added", async () => {
    const sealed = await sealCredential("a secret", key);
    const padded = ["=", "==", " ", "\n", ".", ".A"].map((extra) => sealed + extra);
    expect(await thoseThatOpen([sealed, ...everyChange(sealed, "-_"), ...padded], open)).toEqual([sealed]);
  });

  test("does not open with a short tag, or with bytes moved between body and tag", async () => {
    const [header, wrappedKey, iv, body, tag] = partsOf(await sealCredential("a secret", key));
    const whole = Buffer.concat([body, tag]);
    const endings = [0, 4, 8, 12, 15, 17].flatMap((size) => [
      [body, whole.subarray(body.length, body.length + Math.min(size, 15))],
      [whole.subarray(0, whole.length - size), whole.subarray(whole.length - size)],
    ]);
    const candidates = endings.map((ending) => joined([header, wrappedKey, iv, ...ending]));
    expect(await thoseThatOpen(candidates, open)).toEqual([]);
  });

  test.each([{ alg: "RSA-OAEP" }, { enc: "A128GCM" }, { zip: "DEF" }, { tid: undefined }])(
    "made with the public key but with the header %o does not open",
    async (change) => {
      const header = { alg: "RSA-OAEP-256", enc: "A256GCM", kid: "3", tid: key.tenantId };
      const seal = (fields: typeof header) =>
        new CompactEncrypt(Buffer.from("secret")).setProtectedHeader(fields).encrypt(key.publicKey);
      expect(await open(PREFIX + (await seal(header)))).toBe("secret");
      expect(await open(PREFIX + (await seal({ ...header, ...change })))).toBeUndefined();
    },
  );
});

describe("Dify's ciphertext, made by PyCryptodome", () => {
  const open = (text: string) => openDifyCiphertext(text, key.privateKey);

  test.each(ours.ciphertexts)("$name: opens with its own key only", async ({ plaintext, ciphertext }) => {
    expect(await open(ciphertext)).toBe(plaintext);
    expect(await openDifyCiphertext(ciphertext, otherPrivateKey)).toBeUndefined();
  });

  test.each(ours.ciphertexts.filter(({ name }) => name.endsWith("api key")))(
    "$name: does not open with any one character changed, or cut short",
    async ({ ciphertext }) => {
      const bytes = Buffer.from(ciphertext, "base64");
      const cut = [0, 7, 100, -1, -31, -32, -40].map((end) => bytes.subarray(0, end).toString("base64"));
      expect(await thoseThatOpen([ciphertext, ...everyChange(ciphertext, "+/"), ...cut], open)).toEqual([ciphertext]);
    },
  );

  test("bytes that are not text, and other formats, do not open", async () => {
    expect(await thoseThatOpen([ours.notText, "HYBRID:", await sealCredential("secret", key)], open)).toEqual([]);
  });
});
