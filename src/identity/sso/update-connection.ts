import { isDeepStrictEqual } from "node:util";
import type { JsonObject } from "@bufbuild/protobuf";
import sql from "sql-template-tag";
import type {
  UpdateSsoConnectionRequest,
  UpdateSsoConnectionResponseSchema,
} from "../../../gen/tenantry/v1/sso_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, invalidField } from "../../platform/failure.js";
import { holdSecretKey } from "../../platform/installation.js";
import type { Reply } from "../../platform/reply.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import { findAssignableRole } from "../../workspaces/members/rules.js";
import { asOwner } from "../../workspaces/tenants/as-owner.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";
import { endSsoSessions, requireSsoOptional } from "../../workspaces/tenants/sso-policy.js";
import type { IdentityContext } from "../context.js";
import { SsoConnectionEntity, type SsoConnectionRow, SsoIdentityEntity } from "./entities.js";
import { certificateMessage, connectionMessage } from "./messages.js";
import { tryIssuer } from "./oidc.js";
import { asProblem } from "./problem.js";
import { findConnection, requireProvider, requireSsoAllowed, requireVerifiedDomain } from "./rules.js";

type Changes = Partial<SsoConnectionRow>;

const MIN_SESSION_SECONDS = 60;
const MAX_SESSION_SECONDS = 365 * 86_400;
const PROVIDER_FIELDS = { oidc: "oidc.issuer", metadataXml: "metadata_xml", metadataUrl: "metadata_url" };

export async function updateSsoConnection(
  app: IdentityContext,
  call: Call,
  request: UpdateSsoConnectionRequest,
): Promise<Reply<typeof UpdateSsoConnectionResponseSchema>> {
  const age = request.sessionMaxAgeSeconds;
  if (age && (age < MIN_SESSION_SECONDS || age > MAX_SESSION_SECONDS)) {
    throw invalidField(
      "session_max_age_seconds",
      `must be from ${MIN_SESSION_SECONDS} to ${MAX_SESSION_SECONDS}, or 0 for no limit`,
    );
  }
  function find(tx: Transaction, tenant: TenantRow): Promise<SsoConnectionRow> {
    requireSsoAllowed(tenant);
    return findConnection(tx, tenant.id, request.connectionId);
  }
  // The provider is asked between two transactions, so that no lock waits for it.
  const provider = request.provider.case && (await readProvider(app, await asOwner(app, call, find), request));
  return await asOwner(app, call, async (tx, tenant) => {
    if (provider?.sealedClientSecret) await holdSecretKey(tx, app.keyring);
    const connection = await find(tx, tenant);
    const { name = connection.name, emailAttribute = connection.emailAttribute } = request;
    const {
      autoJoin = connection.autoJoin,
      defaultRole = connection.defaultRole,
      enabled = connection.enabled,
      sessionMaxAgeSeconds = connection.sessionMaxAgeSeconds,
    } = request;
    if (request.defaultRole) await findAssignableRole(tx, tenant.id, defaultRole, "default_role");
    if (autoJoin && !defaultRole) throw invalidField("default_role", "is required with auto_join");
    if (enabled && !connection.enabled) await prepareToEnable(tx, { ...connection, ...provider });
    if (!enabled && connection.enabled) requireSsoOptional(tenant, "this connection");
    await apply(tx, connection, {
      ...provider,
      name,
      emailAttribute,
      autoJoin,
      defaultRole,
      enabled,
      sessionMaxAgeSeconds,
    });
    return { connection: connectionMessage(app, connection) };
  });
}

async function readProvider(
  app: IdentityContext,
  { id, tenantId, protocol }: SsoConnectionRow,
  { provider }: UpdateSsoConnectionRequest,
): Promise<Changes> {
  if (!provider.case) return {};
  const field = PROVIDER_FIELDS[provider.case];
  if ((provider.case === "oidc") !== (protocol === "oidc")) {
    throw invalidField(field, `does not fit the connection, whose protocol is ${protocol.toUpperCase()}`);
  }
  await app.limits.lookupsPerTenant.take(tenantId);
  try {
    if (provider.case === "oidc") {
      const { clientId, clientSecret } = provider.value;
      const issuer = provider.value.issuer.trim();
      await tryIssuer(app, { issuer, clientId, clientSecret });
      return {
        issuer,
        clientId,
        sealedClientSecret: app.keyring.seal(clientSecret, sealContext(SEALED.ssoClientSecret, id)),
      };
    }
    const { fetchMetadata, readMetadata } = await import("./saml-metadata.js");
    if (provider.case === "metadataXml") return { ...readMetadata(app, provider.value), metadataUrl: "" };
    const metadataUrl = provider.value.trim();
    return { ...(await fetchMetadata(app, metadataUrl, app.settings.oauthTimeoutMs)), metadataUrl };
  } catch (error) {
    throw failure("INVALID_FIELD", `${field} cannot be used. ${asProblem(error).message}`, { field });
  }
}

/** Checks that a connection can be switched on, and switches the workspace's other one off. */
async function prepareToEnable(tx: Transaction, connection: SsoConnectionRow): Promise<void> {
  const { tenantId } = connection;
  requireProvider(connection);
  await requireVerifiedDomain(tx, tenantId);
  const other = await tx.em.findOne(SsoConnectionEntity, { tenantId, enabled: true });
  if (other) await apply(tx, other, { enabled: false });
}

function audited(connection: SsoConnectionRow): JsonObject {
  const { name, enabled, issuer, clientId, metadataUrl, emailAttribute, autoJoin, defaultRole } = connection;
  return {
    name,
    enabled,
    issuer,
    client_id: clientId,
    metadata_url: metadataUrl,
    certificates: connection.certificates.map((one) => certificateMessage(one).fingerprint),
    email_attribute: emailAttribute,
    auto_join: autoJoin,
    default_role: defaultRole,
    session_max_age_seconds: connection.sessionMaxAgeSeconds,
  };
}

async function apply(tx: Transaction, connection: SsoConnectionRow, changes: Changes): Promise<void> {
  const { id, tenantId } = connection;
  const was = audited(connection);
  const now = audited(Object.assign(connection, changes));
  const changed = Object.keys(now).filter((key) => !isDeepStrictEqual(was[key], now[key]));
  // A new issuer or client makes the stored links meaningless. Entra ID, for one, gives each client its own subjects.
  const newSubjects = changed.includes("issuer") || changed.includes("client_id");
  if (newSubjects) await tx.em.nativeDelete(SsoIdentityEntity, { connectionId: id });
  if (was.enabled && (newSubjects || !now.enabled)) await endSsoSessions(tx, tenantId);
  if (now.enabled && connection.sessionMaxAgeSeconds && changed.includes("session_max_age_seconds")) {
    // The database brings `expires_at` down to the new end, so the next check obeys it.
    await tx.query(sql`update sessions
      set ends_at = least(ends_at, created_at + make_interval(secs => ${connection.sessionMaxAgeSeconds}))
      where sso_tenant_id = ${tenantId}`);
  }
  if (changed.length > 0 || changes.sealedClientSecret) {
    const only = (all: JsonObject): JsonObject => Object.fromEntries(changed.map((key) => [key, all[key] ?? null]));
    const after = { ...only(now), ...(changes.sealedClientSecret && { client_secret_set: true }) };
    recordEvent(tx, {
      type: "sso_connection.updated",
      tenantId,
      target: ["sso_connection", id],
      before: only(was),
      after,
    });
  }
  await tx.em.flush();
}
