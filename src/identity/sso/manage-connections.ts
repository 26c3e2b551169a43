import {
  type CreateSsoConnectionRequest,
  type CreateSsoConnectionResponseSchema,
  type DeleteSsoConnectionRequest,
  type ListSsoConnectionsResponseSchema,
  type RelinkSsoMemberRequest,
  type SetSsoRequiredRequest,
  type SetSsoRequiredResponseSchema,
  SsoProtocol,
} from "../../../gen/tenantry/v1/sso_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import { recordEvent } from "../../core/events/record-event.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { findMember } from "../../workspaces/members/rules.js";
import { asOwner } from "../../workspaces/tenants/as-owner.js";
import { change, saveChanges } from "../../workspaces/tenants/change-tenant.js";
import { tenantMessage } from "../../workspaces/tenants/messages.js";
import { endSsoSessions, requireSsoOptional } from "../../workspaces/tenants/sso-policy.js";
import type { IdentityContext } from "../context.js";
import { SessionEntity } from "../sessions/entities.js";
import { SsoConnectionEntity, SsoIdentityEntity } from "./entities.js";
import { connectionMessage } from "./messages.js";
import { findConnection, requireSsoAllowed, requireVerifiedDomain } from "./rules.js";

const MAX_CONNECTIONS = 5;

export function createSsoConnection(
  app: IdentityContext,
  call: Call,
  request: CreateSsoConnectionRequest,
): Promise<Reply<typeof CreateSsoConnectionResponseSchema>> {
  return asOwner(app, call, async (tx, tenant) => {
    const tenantId = tenant.id;
    requireSsoAllowed(tenant);
    if ((await tx.em.count(SsoConnectionEntity, { tenantId })) >= MAX_CONNECTIONS) {
      throw failure("LIMIT_REACHED", `A workspace has at most ${MAX_CONNECTIONS} connections. Delete one first.`);
    }
    const after = { name: request.name, protocol: request.protocol === SsoProtocol.SAML ? "saml" : "oidc" } as const;
    const connection = tx.em.create(SsoConnectionEntity, {
      ...after,
      tenantId,
      enabled: false,
      issuer: "",
      clientId: "",
      metadataUrl: "",
      signInUrl: "",
      signInBinding: "redirect",
      wantsSignedRequests: false,
      certificates: [],
      emailAttribute: "",
      autoJoin: false,
      defaultRole: "",
      sessionMaxAgeSeconds: 0,
    });
    recordEvent(tx, { type: "sso_connection.created", tenantId, target: ["sso_connection", connection.id], after });
    await tx.em.flush();
    return { connection: connectionMessage(app, connection) };
  });
}

export function listSsoConnections(
  app: IdentityContext,
  call: Call,
): Promise<Reply<typeof ListSsoConnectionsResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    const found = await tx.em.find(SsoConnectionEntity, { tenantId: call.tenantId }, { orderBy: { id: "asc" } });
    return { connections: found.map((connection) => connectionMessage(app, connection)) };
  });
}

export function deleteSsoConnection(
  app: IdentityContext,
  call: Call,
  { connectionId: id }: DeleteSsoConnectionRequest,
): Promise<object> {
  return asOwner(app, call, async (tx, tenant) => {
    const connection = await findConnection(tx, tenant.id, id);
    if (connection.enabled) {
      requireSsoOptional(tenant, "this connection");
      await endSsoSessions(tx, tenant.id);
    }
    tx.em.remove(connection);
    const before = { name: connection.name, issuer: connection.issuer };
    recordEvent(tx, { type: "sso_connection.deleted", tenantId: tenant.id, target: ["sso_connection", id], before });
    return {};
  });
}

export function relinkSsoMember(
  app: IdentityContext,
  call: Call,
  { accountId }: RelinkSsoMemberRequest,
): Promise<object> {
  return asOwner(app, call, async (tx, { id: tenantId }) => {
    await findMember(tx, tenantId, accountId);
    const links = await tx.em.find(SsoIdentityEntity, { tenantId, accountId });
    for (const link of links) {
      tx.em.remove(link);
      const after = { account_id: accountId };
      recordEvent(tx, {
        type: "sso_connection.member_relinked",
        tenantId,
        target: ["sso_connection", link.connectionId],
        after,
      });
    }
    // The sessions end too, because whoever signed in under the old id may not have been this member.
    await tx.em.nativeDelete(SessionEntity, { ssoTenantId: tenantId, accountId });
    return {};
  });
}

export function setSsoRequired(
  app: IdentityContext,
  call: Call,
  { required }: SetSsoRequiredRequest,
): Promise<Reply<typeof SetSsoRequiredResponseSchema>> {
  return asOwner(app, call, async (tx, tenant) => {
    if (required) {
      requireSsoAllowed(tenant);
      await requireVerifiedDomain(tx, tenant.id);
      if ((await tx.em.count(SsoConnectionEntity, { tenantId: tenant.id, enabled: true })) === 0) {
        throw failure("SSO_NOT_READY", "No connection is switched on, so no member could sign in.");
      }
    }
    await saveChanges(tx, tenant, "tenant.updated", { sso_required: change(tenant, "ssoRequired", required) });
    return { tenant: tenantMessage(tenant) };
  });
}
