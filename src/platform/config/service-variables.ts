import { optional, variable } from "./environment.js";
import * as kind from "./kinds.js";

/** The addresses that the service listens on, and the servers that it depends on. */
export const SERVICE_VARIABLES = {
  host: variable("TENANTRY_HOST", kind.text, "127.0.0.1", "The address that both ports listen on."),
  grpcPort: variable("TENANTRY_GRPC_PORT", kind.integer(0, 65535), "50051", "The gRPC port; 0 picks a free one."),
  httpPort: variable("TENANTRY_HTTP_PORT", kind.integer(0, 65535), "8080", "The HTTP port; 0 picks a free one."),
  dataDir: variable(
    "TENANTRY_DATA_DIR",
    kind.text,
    ".tenantry",
    "Holds the embedded database, its secret key and `.eml` files.",
  ),
  databaseUrl: optional(
    "DATABASE_URL",
    kind.databaseUrl,
    "PostgreSQL 15 or later. Unset, an embedded one runs in the data folder.",
  ),
  postgresBin: optional(
    "TENANTRY_POSTGRES_BIN",
    kind.text,
    "The folder of `postgres` and `initdb` for the embedded database. Unset, [one is looked for](installing.md#the-embedded-database).",
  ),
  redisUrl: optional(
    "REDIS_URL",
    kind.redisUrl,
    "Redis, for rate limits and wake-ups: `redis://`, `redis+sentinel://` or `redis+cluster://`. Unset, rate limits are counted in PostgreSQL.",
  ),
  smtpUrl: optional(
    "SMTP_URL",
    kind.smtpUrl,
    "The mail server: `smtps://`, or `smtp://` with `?requireTLS=true`. Unset, each mail becomes an `.eml` file in `mail/` in the data folder.",
  ),
  secretKey: optional(
    "TENANTRY_SECRET_KEY",
    kind.secretKey,
    "Encrypts stored keys and queued mail; 32 characters or more. Required with `DATABASE_URL`, otherwise made and kept in the data folder.",
  ),
  secretKeyFallback: optional(
    "TENANTRY_SECRET_KEY_FALLBACK",
    kind.secretKey,
    "A second secret key, which only decrypts. Used during a rotation.",
  ),
  setupToken: optional(
    "TENANTRY_SETUP_TOKEN",
    kind.text,
    "The token that Setup asks for. Unset, one is made and printed until setup is done.",
  ),
  webUrl: optional(
    "TENANTRY_WEB_URL",
    kind.url("http", "https"),
    "Where mailed links lead. Unset, the HTTP port's own address.",
  ),
  invitationPath: variable(
    "TENANTRY_INVITATION_PATH",
    kind.path,
    "/console/invitation",
    "The page under the web URL that an invitation opens, with `token=` in its query.",
  ),
  resetPath: variable(
    "TENANTRY_RESET_PATH",
    kind.path,
    "/console/reset-password",
    "The page under the web URL that a reset link opens, with `token=` in its query.",
  ),
  productName: variable("TENANTRY_PRODUCT_NAME", kind.text, "Tenantry", "The name used in mail and pages."),
  mailFrom: variable("TENANTRY_MAIL_FROM", kind.sender, "Tenantry <tenantry@localhost>", "The sender of all mail."),
  tokenIssuer: variable("TENANTRY_TOKEN_ISSUER", kind.text, "tenantry", "The `iss` of access tokens."),
  tokenAudience: variable("TENANTRY_TOKEN_AUDIENCE", kind.text, "tenantry", "The `aud` of access tokens."),
  trustedProxies: variable(
    "TENANTRY_TRUSTED_PROXIES",
    kind.networks,
    "",
    "Addresses or CIDR ranges whose `x-forwarded-for` is believed.",
  ),
  logLevel: variable(
    "TENANTRY_LOG_LEVEL",
    kind.oneOf("debug", "info", "warn", "error", "silent"),
    "info",
    "At `debug`, successful checks are logged too.",
  ),
  commandConnections: variable(
    "TENANTRY_COMMAND_CONNECTIONS",
    kind.integer(2, 500),
    "10",
    "Database connections for commands and searches.",
  ),
  readConnections: variable(
    "TENANTRY_READ_CONNECTIONS",
    kind.integer(1, 100),
    "4",
    "Database connections for everyday reads, such as `GetCurrentAccount` and `ListMembers`.",
  ),
  checkConnections: variable(
    "TENANTRY_CHECK_CONNECTIONS",
    kind.integer(1, 100),
    "2",
    "Database connections kept for checks.",
  ),
  commandTimeoutMs: variable(
    "TENANTRY_COMMAND_TIMEOUT",
    kind.timeout,
    "15s",
    "The longest a transaction may take, where the caller's deadline is not sooner.",
  ),
  checkTimeoutMs: variable(
    "TENANTRY_CHECK_TIMEOUT",
    kind.timeout,
    "3s",
    "The longest a check waits for the database, where the caller's deadline is not sooner.",
  ),
  maxMessageBytes: variable(
    "TENANTRY_MAX_MESSAGE_BYTES",
    kind.integer(1024, 64 * 1024 * 1024),
    "1048576",
    "The largest request.",
  ),
};

// The logo's origin goes into the console's content security policy, where `;` and `*` have special meanings.
const logoUrl = kind
  .url("https", "http")
  .refine((text) => /^https?:\/\/[a-z\d.-]+(:\d+)?\/\S*$/i.test(text), "must be a host name and a path, with no user");

const color = kind.text.refine(
  (text) => /^#?[\da-f]{6}$/i.test(text),
  "must be six hexadecimal digits, such as #0f6b5c or 0f6b5c",
);

export const BRAND_VARIABLES = {
  logoUrl: optional("TENANTRY_LOGO_URL", logoUrl, "An image shown beside the product's name, in mail and pages."),
  accentColor: optional(
    "TENANTRY_ACCENT_COLOR",
    color,
    "The colour of links and buttons in mail and pages, such as `0f6b5c`. It is darkened or lightened until text is readable.",
  ),
  returnOrigins: variable(
    "TENANTRY_RETURN_ORIGINS",
    kind.origins,
    "",
    "Origins, with commas between, to which the console's `return_to` may lead.",
  ),
};
