import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, idColumn, timeColumns } from "../../platform/db/columns.js";

/** A person's details as the directory spells them, to be given back to it. */
export interface DirectoryProfile {
  userName: string;
  displayName?: string | undefined;
  name?:
    | { formatted?: string | undefined; givenName?: string | undefined; familyName?: string | undefined }
    | undefined;
  emails?: { value: string; type?: string | undefined; primary?: boolean | undefined }[] | undefined;
}

/** Someone whom a workspace's directory lists. The row outlasts their membership, but not their account. */
export const DirectoryUserEntity = defineEntity({
  name: "DirectoryUser",
  tableName: "directory_users",
  properties: {
    id: idColumn,
    tenantId: column.uuid(),
    /** The order of listing in the workspace, from 1. */
    position: column.integer(),
    /** Null while the person is no member. */
    accountId: column.uuid().nullable(),
    /** The user name in lower case. */
    userNameKey: column.text(),
    externalId: column.text().nullable(),
    /** Normalised. The account of a member may have another by now. */
    email: column.text(),
    active: column.boolean(),
    /** Why the workspace does not agree with what the directory last sent; empty if it does. */
    conflict: column.text().onCreate(() => ""),
    profile: column.json<DirectoryProfile>(),
    ...timeColumns,
  },
});

export type DirectoryUserRow = InferEntity<typeof DirectoryUserEntity>;
