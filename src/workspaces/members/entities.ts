import { defineEntity, type InferEntity } from "@mikro-orm/core";
import { column, timeColumns } from "../../platform/db/columns.js";

export const MembershipEntity = defineEntity({
  name: "Membership",
  tableName: "memberships",
  properties: {
    tenantId: column.uuid().primary(),
    accountId: column.uuid().primary(),
    role: column.text(),
    current: column.boolean(),
    /**
     * Whether the workspace's directory deactivated the member, who then keeps their role, groups and grants but has no
     * access.
     */
    deactivated: column.boolean().onCreate(() => false),
    invitedBy: column.uuid().nullable(),
    ...timeColumns,
  },
});

export type MembershipRow = InferEntity<typeof MembershipEntity>;

/** A role that a workspace defines for its members, beside those of the model. */
export const CustomRoleEntity = defineEntity({
  name: "CustomRole",
  tableName: "custom_roles",
  properties: {
    tenantId: column.uuid().primary(),
    key: column.text().primary(),
    name: column.text(),
    permissions: column.array(),
    ...timeColumns,
  },
});

export type CustomRoleRow = InferEntity<typeof CustomRoleEntity>;
