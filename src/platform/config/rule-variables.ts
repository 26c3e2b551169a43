import { optional, variable } from "./environment.js";
import * as kind from "./kinds.js";

export const FEATURE_VARIABLES = {
  modelFile: optional(
    "TENANTRY_MODEL",
    kind.text,
    "A [model file](model.md) to apply at start. One that was in force before and has been replaced is ignored.",
  ),
  gatewayRoutesFile: optional(
    "TENANTRY_GATEWAY_ROUTES",
    kind.text,
    "The [routes file](gateways.md) of the gateway endpoints, read at start. Unset, they deny everything.",
  ),
  registration: variable("TENANTRY_REGISTRATION", kind.flag, "false", "People can register by themselves."),
  tenantCreation: variable(
    "TENANTRY_TENANT_CREATION",
    kind.flag,
    "true",
    "Accounts can create workspaces, and a self-registered one gets its own.",
  ),
  passwordLogin: variable("TENANTRY_PASSWORD_LOGIN", kind.flag, "true", "Signing in with a password works."),
  codeLogin: variable("TENANTRY_CODE_LOGIN", kind.flag, "false", "Signing in with a mailed code works."),
  signupCodes: variable("TENANTRY_SIGNUP_CODES", kind.flag, "false", "A self-registered account needs a sign-up code."),
  administration: variable("TENANTRY_ADMINISTRATION", kind.flag, "true", "AdminService and system roles are on."),
  superAdminEmail: optional(
    "TENANTRY_SUPER_ADMIN_EMAIL",
    kind.email,
    "At start, makes this existing account a super admin if the install has no active one.",
  ),
};

export const LIFETIME_VARIABLES = {
  accessTokenMs: variable("TENANTRY_ACCESS_TOKEN_LIFETIME", kind.duration, "24h", "An access token."),
  refreshTokenMs: variable(
    "TENANTRY_REFRESH_TOKEN_LIFETIME",
    kind.duration,
    "30d",
    "A refresh token, and so an idle session.",
  ),
  refreshGraceMs: variable(
    "TENANTRY_REFRESH_GRACE",
    kind.duration,
    "30s",
    "How long a used refresh token may be repeated before that ends its session.",
  ),
  invitationMs: variable("TENANTRY_INVITATION_LIFETIME", kind.duration, "24h", "An invitation."),
  mailedSecretMs: variable(
    "TENANTRY_MAILED_SECRET_LIFETIME",
    kind.duration,
    "1h",
    "A reset link, a transfer token, and every code but the sign-in code.",
  ),
  loginCodeMs: variable("TENANTRY_LOGIN_CODE_LIFETIME", kind.duration, "10m", "A sign-in code."),
  activityIntervalMs: variable(
    "TENANTRY_ACTIVITY_INTERVAL",
    kind.duration,
    "10m",
    "`last_active_at` is written at most this often.",
  ),
  watchKeepAliveMs: variable(
    "TENANTRY_WATCH_KEEP_ALIVE",
    kind.duration,
    "15s",
    "A quiet WatchEvents stream gets a keep-alive this often.",
  ),
  eventRetentionMs: variable(
    "TENANTRY_EVENT_RETENTION",
    kind.duration,
    "365d",
    "How long events stay in the audit log and the feed.",
  ),
};

export const LIMIT_VARIABLES = {
  wrongPasswords: variable(
    "TENANTRY_LIMIT_WRONG_PASSWORDS",
    kind.rate,
    "5/1h",
    "Wrong passwords per email, and how long it is then locked.",
  ),
  wrongCodes: variable(
    "TENANTRY_LIMIT_WRONG_CODES",
    kind.rate,
    "5/1h",
    "Wrong codes per purpose and email, and how long they are then locked.",
  ),
  mailPerEmail: variable(
    "TENANTRY_LIMIT_MAIL_PER_EMAIL",
    kind.rate,
    "1/1m",
    "Reset, registration, transfer, email-change and closure mail, each per email.",
  ),
  loginCodesPerEmail: variable("TENANTRY_LIMIT_LOGIN_CODES", kind.rate, "3/5m", "Sign-in code mail per email."),
  mailPerIp: variable("TENANTRY_LIMIT_MAIL_PER_IP", kind.rate, "50/1m", "Mail-sending calls per client IP."),
  mailAnswerMs: variable(
    "TENANTRY_MAIL_ANSWER_TIME",
    kind.timeout,
    "250ms",
    "The least time that a call takes if it mails a registered address differently. Keep it above the work's own time.",
  ),
  invitationsPerTenant: variable("TENANTRY_LIMIT_INVITATIONS", kind.rate, "1000/1h", "Invitations per workspace."),
  maxOwnedTenants: variable(
    "TENANTRY_MAX_OWNED_TENANTS",
    kind.integer(1, 1_000_000),
    "1000",
    "An account that owns this many workspaces cannot create another.",
  ),
  maxApiKeys: variable("TENANTRY_MAX_API_KEYS", kind.integer(1, 100_000), "100", "API keys per workspace."),
  maxCustomRoles: variable("TENANTRY_MAX_CUSTOM_ROLES", kind.integer(1, 1000), "100", "Custom roles per workspace."),
};
