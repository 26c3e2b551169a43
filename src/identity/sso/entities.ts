import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

/** A workspace's link to its identity provider. The fields that its protocol does not use are empty. */
export const SsoConnectionEntity = defineEntity({
  name: "SsoConnection",
  tableName: "sso_connections",
  properties: {
    id: idColumn,
    tenantId: column.uuid(),
    name: column.text(),
    protocol: column.text().$type<"oidc" | "saml">(),
    enabled: column.boolean(),
    /** The issuer is empty until the provider is set up. */
    issuer: column.text(),
    clientId: column.text(),
    sealedClientSecret: column.text().nullable(),
    metadataUrl: column.text(),
    signInUrl: column.text(),
    /** How the browser carries a SAML request to `signInUrl`. */
    signInBinding: column.text().$type<"redirect" | "post">(),
    /** Whether the SAML metadata asks for signed requests, which Tenantry does not send. */
    wantsSignedRequests: column.boolean(),
    /** The SAML provider's signing certificates, each in DER form as base64. */
    certificates: column.array(),
    emailAttribute: column.text(),
    autoJoin: column.boolean(),
    defaultRole: column.text(),
    /** How long after its sign-in a session ends; 0 for no limit of the connection's own. */
    sessionMaxAgeSeconds: column.integer(),
    ...timeColumns,
  },
});

/** Links a member to the id (the subject) by which a connection's provider knows them. */
export const SsoIdentityEntity = defineEntity({
  name: "SsoIdentity",
  tableName: "sso_identities",
  properties: {
    connectionId: column.uuid().primary(),
    subject: column.text().primary(),
    tenantId: column.uuid(),
    accountId: column.uuid(),
    ...timeColumns,
  },
});

export type SsoConnectionRow = InferEntity<typeof SsoConnectionEntity>;
