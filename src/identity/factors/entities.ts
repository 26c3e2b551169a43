import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

export type FactorKind = "totp" | "passkey";

/** An authenticator app, which has a secret, or a passkey, which has a credential id and a public key. */
export const SecondFactorEntity = defineEntity({
  name: "SecondFactor",
  tableName: "second_factors",
  properties: {
    id: idColumn,
    accountId: column.uuid(),
    kind: column.text().$type<FactorKind>(),
    name: column.text(),
    sealedSecret: column.text().nullable(),
    credentialId: column.text().nullable(),
    publicKey: column.text().nullable(),
    /** The last accepted time step of an app, or signature count of a passkey. */
    counter: column.bigint("number"),
    /** The password was reset since this passkey was last shown, so it may be an intruder's and cannot sign in alone. */
    predatesReset: column.boolean().onCreate(() => false),
    lastUsedAt: column.datetime().nullable(),
    ...timeColumns,
  },
});

/** A used code is deleted. */
export const RecoveryCodeEntity = defineEntity({
  name: "RecoveryCode",
  tableName: "recovery_codes",
  properties: { accountId: column.uuid().primary(), codeHash: column.text().primary(), ...timeColumns },
});

export const FactorFlowEntity = defineEntity({
  name: "FactorFlow",
  tableName: "factor_flows",
  properties: {
    id: idColumn,
    keyHash: column.text(),
    accountId: column.uuid().nullable(),
    sealedDetails: column.text(),
    expiresAt: column.datetime(),
    ...timeColumns,
  },
});

export type FactorRow = InferEntity<typeof SecondFactorEntity>;
