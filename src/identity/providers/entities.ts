import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

/**
 * One round trip to a provider. Completing it takes two secrets: the token, which only the client that began it
 * holds, and the code, which only the browser that came back from the provider receives. So neither a planted
 * return URL nor a forwarded authorization URL is of any use.
 */
export const ProviderFlowEntity = defineEntity({
  name: "OAuthFlow",
  tableName: "oauth_flows",
  properties: {
    id: idColumn,
    provider: column.text(),
    stateHash: column.text(),
    tokenHash: column.text(),
    /** The hash of the flow's code. It is null until the browser reaches the callback. */
    codeHash: column.text().nullable(),
    /** The session that is linking; null for a sign-in. */
    sessionId: column.uuid().nullable(),
    returnUrl: column.text(),
    sealedDetails: column.text(),
    expiresAt: column.datetime(),
    ...timeColumns,
  },
});

export type ProviderFlowRow = InferEntity<typeof ProviderFlowEntity>;
