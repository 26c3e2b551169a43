import { defineEntity, type InferEntity } from "@mikro-orm/core";
import type { JWK } from "jose";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

/** A session that has ended is deleted. */
export const SessionEntity = defineEntity({
  name: "Session",
  tableName: "sessions",
  properties: {
    id: idColumn,
    accountId: column.uuid(),
    ip: column.text(),
    userAgent: column.text(),
    rememberMe: column.boolean(),
    /** Whether Tenantry itself verified one of the account's second factors in this session. */
    secondFactor: column.boolean(),
    /**
     * The time of the session's sign-in or last refresh. Under an idle limit, calls and checks also update this time.
     */
    lastUsedAt: column.datetime(),
    /** When the person last proved again who they are in this session. */
    provedAt: column.datetime().nullable(),
    /** The one workspace in which the session works, if the session came from that workspace's sign-on. */
    ssoTenantId: column.uuid().nullable(),
    /** The domain of the address that the workspace's provider named. The session ends when that domain goes. */
    ssoDomain: column.text().nullable(),
    /** An end that the provider or its connection has set. No refresh moves `expiresAt` past it. */
    endsAt: column.datetime().nullable(),
    expiresAt: column.datetime(),
    ...timeColumns,
  },
});

/** Used tokens are kept, so that a replay is recognised. */
export const RefreshTokenEntity = defineEntity({
  name: "RefreshToken",
  tableName: "refresh_tokens",
  properties: {
    tokenHash: column.text().primary(),
    sessionId: column.uuid(),
    successorSalt: column.text(),
    usedAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

export const SigningKeyEntity = defineEntity({
  name: "SigningKey",
  tableName: "signing_keys",
  properties: {
    id: idColumn,
    publicJwk: column.json<JWK>(),
    sealedPrivateKey: column.text(),
    retiredAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

export type SessionRow = InferEntity<typeof SessionEntity>;
