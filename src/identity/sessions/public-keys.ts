import { type CryptoKey, importJWK, type JWK } from "jose";
import type pg from "pg";
import { isUuid } from "../../core/calls/formats.js";
import { rethrowDatabaseError } from "../../platform/db/errors.js";
import { SIGNING_ALGORITHM } from "./signing-keys.js";

// A sign-in that overlaps a rotation, or runs on a replica whose clock is ahead, signs just after the retirement.
const RETIREMENT_MARGIN_MS = 60_000;

export interface TrustedKey {
  key: CryptoKey | Uint8Array;
  /** The time, in milliseconds since the epoch, from which the key must be read from the database again. */
  trustedUntil: number;
}

interface KeyRow {
  public_jwk: JWK;
  retired_at: Date | null;
}

/** The keys that verify access tokens: the current one, and retired ones until their last token has expired. */
export class PublicKeys {
  private readonly known = new Map<string, TrustedKey>();

  constructor(
    private readonly pool: pg.Pool,
    private readonly tokenLifetimeMs: number,
  ) {}

  /** Returns the public keys, newest first. */
  async list(): Promise<JWK[]> {
    return (await this.read(null)).map((row) => row.public_jwk);
  }

  async find(kid: unknown): Promise<TrustedKey | undefined> {
    if (typeof kid !== "string" || !isUuid(kid) || kid !== kid.toLowerCase()) return undefined;
    const now = Date.now();
    const known = this.known.get(kid);
    if (known && known.trustedUntil > now) return known;
    this.known.delete(kid);
    const [row] = await this.read(kid);
    if (!row) return undefined;
    // A current key stays valid for a token's whole lifetime even if it is retired now, so it can be cached for that
    // long without telling replicas of a rotation.
    const signedUntil = row.retired_at ? row.retired_at.getTime() + RETIREMENT_MARGIN_MS : now;
    const key = await importJWK(row.public_jwk, SIGNING_ALGORITHM);
    const trusted = { key, trustedUntil: signedUntil + this.tokenLifetimeMs };
    this.known.set(kid, trusted);
    return trusted;
  }

  private async read(kid: string | null): Promise<KeyRow[]> {
    const { rows } = await this.pool
      .query<KeyRow>(
        `select public_jwk, retired_at from signing_keys
          where ($1::uuid is null or id = $1) and (retired_at is null or retired_at > $2) order by retired_at desc`,
        [kid, new Date(Date.now() - this.tokenLifetimeMs - RETIREMENT_MARGIN_MS)],
      )
      .catch(rethrowDatabaseError);
    return rows;
  }
}
