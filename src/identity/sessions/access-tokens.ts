import { type CryptoKey, errors, importPKCS8, type JWTVerifyGetKey, jwtVerify, SignJWT } from "jose";
import { LRUCache } from "lru-cache";
import type pg from "pg";
import sql from "sql-template-tag";
import { isUuid } from "../../core/calls/formats.js";
import type { Settings } from "../../platform/config/settings.js";
import type { Transaction } from "../../platform/db/transaction.js";
import type { Keyring } from "../../platform/secrets/keyring.js";
import { hashToken } from "../../platform/secrets/random.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import { endWithin, notAfter } from "./lifetime.js";
import { PublicKeys } from "./public-keys.js";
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
  signedInAt: Date;
  /** The session's fixed end, if it has one. */
  endsAt?: Date | null | undefined;
  /**
   * The workspace and the role are for other services that read the token. Tenantry itself reads both from the
   * database.
   */
  tenantId: string | undefined;
  role: string | undefined;
}

interface Verified {
  claims: Claims;
  keyTrustedUntil: number;
}

function claimsOf({ sub, sid, exp }: { sub: string; sid: string; exp: number }): Claims {
  return { accountId: sub, sessionId: sid, expiresAt: exp * 1000 };
}

export class AccessTokens {
  readonly publicKeys: PublicKeys;
  // A signature holds for as long as its key is trusted, so remembering it can make no answer stale.
  // Only the time until which each token is good is kept. Its claims would take twice the memory again.
  private readonly goodUntil = new LRUCache<string, number>({ max: REMEMBERED_SIGNATURES });
  private signer: { id: string; key: CryptoKey } | undefined;

  constructor(
    pool: pg.Pool,
    private readonly keyring: Keyring,
    private readonly settings: Settings,
  ) {
    this.publicKeys = new PublicKeys(pool, settings.accessTokenMs);
  }

  async sign(tx: Transaction, content: TokenContent): Promise<{ token: string; expiresAt: Date }> {
    const [current] = await tx.query<{ id: string; sealed: string }>(
      sql`select id, sealed_private_key as sealed from signing_keys where retired_at is null`,
    );
    if (!current) throw new Error("No signing key is current.");
    const { id, sealed } = current;
    let signer = this.signer;
    if (signer?.id !== id) {
      const pem = this.keyring.open(sealed, sealContext(SEALED.signingKey, id));
      signer = { id, key: await importPKCS8(pem, SIGNING_ALGORITHM) };
      this.signer = signer;
    }
    const ownEnd = endWithin(this.settings, content.signedInAt, tx.now, this.settings.accessTokenMs);
    const expiresAt = notAfter(ownEnd, content.endsAt);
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

  /** Returns the token's claims, or undefined unless the token is genuine and unexpired. */
  async verify(token: string): Promise<Claims | undefined> {
    const remembered = this.remembered(token);
    if (remembered || token.length > MAX_TOKEN_LENGTH) return remembered;
    const verified = await this.verifySignature(token);
    if (!verified || verified.claims.expiresAt <= Date.now()) return undefined;
    this.forgetExpired();
    this.goodUntil.set(hashToken(token), Math.min(verified.claims.expiresAt, verified.keyTrustedUntil));
    return verified.claims;
  }

  /**
   * What `verify` would return, if it is known without checking the signature. Undefined means unknown: call
   * `verify`.
   */
  remembered(token: string): Claims | undefined {
    const until = token.length > MAX_TOKEN_LENGTH ? undefined : this.goodUntil.get(hashToken(token));
    if (until === undefined || until <= Date.now()) return undefined;
    const payload = Buffer.from(token.slice(token.indexOf(".") + 1, token.lastIndexOf(".")), "base64url");
    return claimsOf(JSON.parse(payload.toString()));
  }

  /**
   * Drops expired tokens from the cache. Every refresh leaves one behind, so even a small install would fill it in
   * time.
   */
  private forgetExpired(): void {
    const now = Date.now();
    // Each new token removes up to two expired ones, so the cache shrinks without one long pause to sweep it.
    for (let turn = 0; turn < 2; turn++) {
      const until = this.goodUntil.rvalues().next().value;
      if (until !== undefined && until <= now) this.goodUntil.pop();
    }
  }

  private async verifySignature(token: string): Promise<Verified | undefined> {
    let keyTrustedUntil = 0;
    const keyOf: JWTVerifyGetKey = async ({ kid }) => {
      const trusted = await this.publicKeys.find(kid);
      if (!trusted) throw new errors.JWKSNoMatchingKey();
      keyTrustedUntil = trusted.trustedUntil;
      return trusted.key;
    };
    try {
      const { payload } = await jwtVerify(token, keyOf, {
        algorithms: [SIGNING_ALGORITHM],
        typ: TOKEN_TYPE,
        issuer: this.settings.tokenIssuer,
        audience: this.settings.tokenAudience,
      });
      const { sub, sid, exp } = payload;
      const whole = typeof sub === "string" && isUuid(sub) && typeof sid === "string" && isUuid(sid) && exp;
      return whole ? { claims: claimsOf({ sub, sid, exp }), keyTrustedUntil } : undefined;
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }
}
