import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function derive(secret: string, label: string, bytes: number): Buffer {
  return Buffer.from(hkdfSync("sha256", secret, "", `tenantry ${label}`, bytes));
}

function idOf(secret: string): string {
  return derive(secret, "key id", 6).toString("hex");
}

/**
 * Returns the key with each trailing white space that `echo`, an editor or a secret store may have added. Stored data
 * may have been encrypted under any of these variants.
 */
function variantsOf(secret: string): string[] {
  return [secret, ...["", "\n", "\r\n", "\r", " ", "\n\n"].map((ending) => secret.trim() + ending)];
}

/**
 * Encrypts stored values with AES-256-GCM under the install's secret key, as `v1.<key id>.<nonce, text, tag>`.
 * `context` names the row, so that a value cannot be moved to another.
 */
export class Keyring {
  readonly currentId: string;
  private readonly keys: Map<string, Buffer>;

  /**
   * If `storedIds` shows that a variant of the current key is already in use, new values are encrypted under that
   * variant, which every other replica can decrypt.
   */
  constructor(current: string, fallback: string | undefined, storedIds: string[] = []) {
    const stored = variantsOf(current).find((secret) => storedIds.includes(idOf(secret)));
    this.currentId = idOf(stored ?? current.trim());
    const secrets = [current, fallback ?? current].flatMap(variantsOf);
    this.keys = new Map(secrets.map((secret) => [idOf(secret), derive(secret, "sealing", 32)]));
  }

  /** The prefix of every value that is encrypted under the current key. */
  get currentPrefix(): string {
    return `v1.${this.currentId}.`;
  }

  has(keyId: string): boolean {
    return this.keys.has(keyId);
  }

  seal(plaintext: string, context: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.key(this.currentId), nonce).setAAD(Buffer.from(context));
    const body = Buffer.concat([nonce, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
    return this.currentPrefix + body.toString("base64url");
  }

  open(sealed: string, context: string): string {
    const [, keyId = "", encoded = ""] = sealed.split(".");
    const body = Buffer.from(encoded, "base64url");
    const nonce = body.subarray(0, NONCE_BYTES);
    const decipher = createDecipheriv("aes-256-gcm", this.key(keyId), nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(context)).setAuthTag(body.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(body.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
  }

  private key(keyId: string): Buffer {
    const key = this.keys.get(keyId);
    if (!key) throw new Error(`A value is sealed under secret key ${keyId}, which this process was not given.`);
    return key;
  }
}
