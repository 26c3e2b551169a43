import { X509Certificate } from "node:crypto";
import type { Timestamp } from "@bufbuild/protobuf/wkt";
import { timestampFromDate } from "@bufbuild/protobuf/wkt";
import { type SsoConnectionSchema, SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import type { SsoConnectionRow } from "./entities.js";
import { connectionUrl } from "./protocol.js";

const SIGNED_REQUESTS = {
  cause: "signed_requests",
  message:
    'The metadata has WantAuthnRequestsSigned="true", and sign-in requests are never signed. If the provider refuses ' +
    'them, switch that off for this application: "Client signature required" in Keycloak, "Signed Requests" in Okta, ' +
    '"Require verification certificates" in Entra ID.',
};

export function certificateMessage(base64: string): { fingerprint: string; expiresAt: Timestamp | undefined } {
  const { fingerprint256, validTo } = new X509Certificate(Buffer.from(base64, "base64"));
  const end = new Date(validTo);
  return { fingerprint: fingerprint256, expiresAt: Number.isNaN(end.getTime()) ? undefined : timestampFromDate(end) };
}

export function connectionMessage(
  app: IdentityContext,
  connection: SsoConnectionRow,
): Reply<typeof SsoConnectionSchema> {
  const { id, name, protocol, enabled, issuer, clientId, metadataUrl, emailAttribute, autoJoin, defaultRole } =
    connection;
  return {
    id,
    name,
    protocol: protocol === "saml" ? SsoProtocol.SAML : SsoProtocol.OIDC,
    enabled,
    callbackUrl: connectionUrl(app, id, "callback"),
    entityId: protocol === "saml" ? connectionUrl(app, id, "metadata") : "",
    issuer,
    clientId,
    metadataUrl,
    certificates: connection.certificates.map(certificateMessage),
    emailAttribute,
    autoJoin,
    defaultRole,
    startUrl: connectionUrl(app, id, "start"),
    sessionMaxAgeSeconds: connection.sessionMaxAgeSeconds,
    warnings: connection.wantsSignedRequests ? [SIGNED_REQUESTS] : [],
    createdAt: timestampOf(connection.createdAt),
    updatedAt: timestampOf(connection.updatedAt),
  };
}
