import * as wire from "../../../gen/tenantry/v1/account_pb.js";
import { extended, type Reply } from "../../platform/reply.js";
import { timestampOf } from "../calls/wire-values.js";
import type { AccountRow, AccountStatus, SystemRole, Theme } from "./entities.js";

export const STATUSES: Record<AccountStatus, wire.AccountStatus> = {
  pending: wire.AccountStatus.PENDING,
  uninitialized: wire.AccountStatus.UNINITIALIZED,
  active: wire.AccountStatus.ACTIVE,
  banned: wire.AccountStatus.BANNED,
  closed: wire.AccountStatus.CLOSED,
};

export const SYSTEM_ROLES: Record<SystemRole, wire.SystemRole> = {
  normal: wire.SystemRole.NORMAL,
  workspace_admin: wire.SystemRole.WORKSPACE_ADMIN,
  super_admin: wire.SystemRole.SUPER_ADMIN,
};

export const THEMES: Record<Theme, wire.Theme> = {
  light: wire.Theme.LIGHT,
  dark: wire.Theme.DARK,
  system: wire.Theme.SYSTEM,
};

/** The parts of an account that members of its workspaces may see. */
export const MEMBER_ACCOUNT_FIELDS = ["id", "email", "name", "status", "avatar", "lastActiveAt"] as const;
export type MemberAccount = Pick<AccountRow, (typeof MEMBER_ACCOUNT_FIELDS)[number]>;

export function memberAccountMessage(
  account: MemberAccount,
): Reply<typeof wire.AccountSchema> & { $typeName?: undefined } {
  return {
    id: account.id,
    email: account.email ?? "",
    name: account.name,
    status: STATUSES[account.status],
    avatar: account.avatar,
    lastActiveAt: timestampOf(account.lastActiveAt),
  };
}

/** Returns the full account, which only its holder, a super admin and a provisioning service may see. */
export function accountMessage(account: AccountRow): Reply<typeof wire.AccountSchema> {
  return extended(memberAccountMessage(account), {
    externalId: account.externalId ?? "",
    language: account.language,
    theme: THEMES[account.theme],
    timeZone: account.timeZone,
    systemRole: SYSTEM_ROLES[account.systemRole],
    hasPassword: Boolean(account.passwordHash),
    hasSecondFactor: account.hasSecondFactor,
    lastLoginAt: timestampOf(account.lastLoginAt),
    lastLoginIp: account.lastLoginIp,
    initializedAt: timestampOf(account.initializedAt),
    createdAt: timestampOf(account.createdAt),
    updatedAt: timestampOf(account.updatedAt),
  });
}
