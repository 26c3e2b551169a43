import { z } from "zod";
import { optional, variable } from "./environment.js";
import * as kind from "./kinds.js";

const ON_IF_NEW = "Unset, it is on unless the install was set up by release 0.1.0.";

/** Second factors, passkeys, and the limits on guesses and sessions. */
export const SIGN_IN_VARIABLES = {
  passkeyLogin: optional(
    "TENANTRY_PASSKEY_LOGIN",
    kind.flag,
    "A passkey alone signs in. Unset, it is on while signing in with a password or a mailed code is.",
  ),
  passkeyDomain: optional(
    "TENANTRY_PASSKEY_DOMAIN",
    kind.text.pipe(
      z.string().regex(/^([a-z\d-]+\.)*[a-z][a-z\d-]*$/, "must be a lower-case domain name, such as example.com"),
    ),
    "The domain that passkeys are bound to; the host of `TENANTRY_WEB_URL` if unset. A change voids every passkey.",
  ),
  passkeyOrigins: variable(
    "TENANTRY_PASSKEY_ORIGINS",
    kind.passkeyOrigins,
    "",
    "Origins, with commas between, whose pages may use passkeys, besides that of `TENANTRY_WEB_URL`. An Android app's is `android:apk-key-hash:…`.",
  ),
  superAdminSecondFactor: variable(
    "TENANTRY_SUPER_ADMIN_SECOND_FACTOR",
    kind.flag,
    "false",
    "A session has a super admin's powers only once it has shown a second factor.",
  ),
  sessionMaxAgeMs: optional(
    "TENANTRY_SESSION_MAX_AGE",
    kind.duration,
    "A session ends this long after its sign-in, however it is used.",
  ),
  sessionIdleMs: optional(
    "TENANTRY_SESSION_IDLE_LIMIT",
    kind.duration,
    "A session ends after this long with no call, check or refresh.",
  ),
  freshProof: optional(
    "TENANTRY_FRESH_PROOF",
    kind.flag,
    `Linking a provider and setting a first password need fresh proof. ${ON_IF_NEW}`,
  ),
  refuseCommonPasswords: optional(
    "TENANTRY_REFUSE_COMMON_PASSWORDS",
    kind.flag,
    `A new password must not be a common one, or the email. ${ON_IF_NEW}`,
  ),
  wrongPasswordsPerIp: variable(
    "TENANTRY_LIMIT_WRONG_PASSWORDS_PER_IP",
    kind.rate,
    "100/10m",
    "Wrong passwords and setup tokens per client IP.",
  ),
  wrongCodesOverDays: variable(
    "TENANTRY_LIMIT_WRONG_CODES_OVER_DAYS",
    kind.rate,
    "30/30d",
    "Wrong six-digit codes per purpose and email. A right one does not clear this count.",
  ),
  factorChanges: variable(
    "TENANTRY_LIMIT_FACTOR_CHANGES",
    kind.rate,
    "60/10m",
    "Calls that add or remove second factors or replace recovery codes, per account.",
  ),
  passkeyLoginsPerIp: variable(
    "TENANTRY_LIMIT_PASSKEY_LOGINS_PER_IP",
    kind.rate,
    "600/1m",
    "Passkey sign-ins begun per client IP.",
  ),
};
