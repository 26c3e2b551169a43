import { type CryptoKey, errors, importJWK, importPKCS8, type JWK, jwtVerify, SignJWT } from "jose";
import { LRUCache } from "lru-cache";
import type pg from "pg";
import type { Settings } from "../config/settings.js";
import { rethrowDatabaseError } from "../db/errors.js";
import type { Transaction } from "../db/transaction.js";
import { isUuid } from "../input/formats.js";
import type { Keyring } from "../secrets/keyring.js";
import { hashToken } from "../secrets/random.js";
import { SEALED, sealContext } from "../secrets/sealed-columns.js";
import { SigningKeyEntity } from "./entities.js";
import { SIGNING_ALGORITHM } from "./signing-keys.js";

const TOKEN_TYPE = "at+jwt";
const MAX_TOKEN_LENGTH = 4096;
const REMEMBERED_SIGNATURES = 100_000;

/** What a genuine, unexpired token says. Whether its session is still live is read from the database each time. */
export interface Claims {
  accountId: string;
  sessionId: string;
  /** Milliseconds since the epoch. */
  expiresAt: number;
}

export interface TokenContent {
  accountId: string;
  sessionId: string;
  /** For the token's readers. Tenantry never trusts these two. */
  tenantId: string | undefined;
  role: string | undefined;
}

export class AccessTokens {
  // A signature that verified once always will, so remembering it can make no answer stale.
  private readonly verified = new LRUCache<string, Claims>({ max: REMEMBERED_SIGNATURES });
  private readonly publicKeys = new Map<string, CryptoKey | Uint8Array>();
  private signer: { id: string; key: CryptoKey } | undefined;

  constructor(
    private readonly pool: pg.Pool,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {}

  async sign(tx: Transaction, content: TokenContent): Promise<{ token: string; expiresAt: Date }> {
    const { id, sealedPrivateKey } = await tx.em.findOneOrFail(SigningKeyEntity, { retiredAt: null });
    let signer = this.signer;
    if (signer?.id !== id) {
      const pem = this.keyring.open(sealedPrivateKey, sealContext(SEALED.signingKey, id));
      signer = { id, key: await importPKCS8(pem, SIGNING_ALGORITHM) };
      this.signer = signer;
    }
    const expiresAt = tx.after(this.settings.accessTokenMs);
    const token = await new SignJWT({ sid: content.sessionId, tenant_id: content.tenantId, role: content.role })
      .setProtectedHeader({ alg: SIGNING_ALGORITHM, kid: id, typ: TOKEN_TYPE })
      .setSubject(content.accountId)
      .setIssuer(this.settings.tokenIssuer)
      .setAudience(this.settings.tokenAudience)
      .setIssuedAt(tx.now)
      .setExpirationTime(expiresAt)
      .sign(signer.key);
    return { token, expiresAt };
  }

  /** Undefined for anything but a genuine, unexpired token. */
  async verify(token: string): Promise<Claims | undefined> {
    if (token.length > MAX_TOKEN_LENGTH) return undefined;
    const digest = hashToken(token);
    let claims = this.verified.get(digest);
    if (!claims) {
      claims = await this.verifySignature(token);
      if (claims) this.verified.set(digest, claims);
    }
    return claims && claims.expiresAt > Date.now() ? claims : undefined;
  }

  private async verifySignature(token: string): Promise<Claims | undefined> {
    try {
      const { payload } = await jwtVerify(token, ({ kid }) => this.publicKey(kid), {
        algorithms: [SIGNING_ALGORITHM],
        typ: TOKEN_TYPE,
        issuer: this.settings.tokenIssuer,
        audience: this.settings.tokenAudience,
      });
      const { sub, sid, exp } = payload;
      const whole = typeof sub === "string" && isUuid(sub) && typeof sid === "string" && isUuid(sid) && exp;
      return whole ? { accountId: sub, sessionId: sid, expiresAt: exp * 1000 } : undefined;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }

  private async publicKey(kid: unknown): Promise<CryptoKey | Uint8Array> {
    if (typeof kid !== "string" || !isUuid(kid) || kid !== kid.toLowerCase()) throw new errors.JWKSNoMatchingKey();
    const known = this.publicKeys.get(kid);
    if (known) return known;
    // Another replica or the command line may have made the key a moment ago.
    const { rows } = await this.pool
      .query<{ public_jwk: JWK }>("select public_jwk from signing_keys where id = $1", [kid])
      .catch(rethrowDatabaseError);
    if (!rows[0]) throw new errors.JWKSNoMatchingKey();
    const key = await importJWK(rows[0].public_jwk, SIGNING_ALGORITHM);
    this.publicKeys.set(kid, key);
    return key;
  }
}
