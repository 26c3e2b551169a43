import type { Rate } from "../config/kinds.js";
import type { Settings } from "../config/settings.js";
import { Allowance } from "./allowance.js";
import type { Stores } from "./counters.js";
import { GuessBudget } from "./guess-budget.js";
import { Lockout } from "./lockout.js";
import { IpRateLimit, RateLimit } from "./rate-limit.js";

const LOOKUPS: Rate = { count: 30, windowMs: 60_000 };

export interface FeatureLimit {
  /** The name is part of the stored key, so every replica and release must use the same name. */
  name: string;
  rate: Rate;
  /** The words that complete the refusal "Too many …". */
  what: string;
}

export interface Limits {
  allowance: Allowance;
  /** Wrong passwords are counted by email, or by device if the account knows the device. */
  wrongPasswords: Lockout;
  /** Wrong codes are counted by purpose, and by email, known device or (for a second factor) account. */
  wrongCodes: Lockout;
  /** This budget is counted by the client's network, as `networkOf` gives it. */
  wrongPasswordsPerIp: GuessBudget;
  /** This budget is counted like `wrongCodes`, except that the known devices of an email share one count. */
  wrongCodesOverDays: GuessBudget;
  /** Changes to second factors are counted by account. */
  factorChanges: RateLimit;
  passkeyLoginsPerIp: IpRateLimit;
  /** Mails are counted by `<purpose>:<email>`. */
  mailPerEmail: RateLimit;
  loginCodesPerEmail: RateLimit;
  mailPerIp: IpRateLimit;
  invitationsPerTenant: RateLimit;
  /** This limits the DNS records and providers' documents that an owner can make Tenantry fetch. */
  lookupsPerTenant: RateLimit;
  /** The counter of a limit that a feature declares for itself. */
  of(limit: FeatureLimit): RateLimit;
}

export function createLimits(stores: Stores, settings: Settings): Limits {
  const declared = new Map<FeatureLimit, RateLimit>();
  return {
    of(limit): RateLimit {
      const counter = declared.get(limit) ?? new RateLimit(stores, limit.name, limit.rate, limit.what);
      declared.set(limit, counter);
      return counter;
    },
    allowance: new Allowance(stores),
    wrongPasswords: new Lockout(stores.pool, "passwords", settings.wrongPasswords, "wrong passwords"),
    wrongCodes: new Lockout(stores.pool, "codes", settings.wrongCodes, "wrong codes"),
    wrongPasswordsPerIp: new GuessBudget(
      stores.pool,
      "passwords-ip",
      settings.wrongPasswordsPerIp,
      "RATE_LIMITED",
      "wrong guesses from this IP address",
    ),
    wrongCodesOverDays: new GuessBudget(
      stores.pool,
      "codes-days",
      settings.wrongCodesOverDays,
      "LOCKED_OUT",
      "wrong codes",
    ),
    factorChanges: new RateLimit(stores, "factors", settings.factorChanges, "changes to second factors"),
    passkeyLoginsPerIp: new IpRateLimit(
      stores,
      "passkey-ip",
      settings.passkeyLoginsPerIp,
      "sign-ins from this IP address",
    ),
    mailPerEmail: new RateLimit(stores, "mail", settings.mailPerEmail, "mails to this address"),
    loginCodesPerEmail: new RateLimit(
      stores,
      "login-codes",
      settings.loginCodesPerEmail,
      "sign-in codes for this address",
    ),
    mailPerIp: new IpRateLimit(stores, "mail-ip", settings.mailPerIp, "mail-sending calls from this IP address"),
    lookupsPerTenant: new RateLimit(stores, "lookups", LOOKUPS, "look-ups for this workspace"),
    invitationsPerTenant: new RateLimit(
      stores,
      "invitations",
      settings.invitationsPerTenant,
      "invitations from this workspace",
    ),
  };
}
