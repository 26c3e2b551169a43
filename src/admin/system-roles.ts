import type {
  ListSystemRolesResponseSchema,
  SetSystemRoleRequest,
  SetSystemRoleResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { AccountEntity, type AccountRow, type SystemRole } from "../core/account/entities.js";
import { emailOf, lockAccount, lockAccountByEmail } from "../core/account/lock-account.js";
import { accountMessage, SYSTEM_ROLES } from "../core/account/messages.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { storedName } from "../core/calls/wire-values.js";
import { recordEvent } from "../core/events/record-event.js";
import { requireNotLastSuperAdmin } from "../identity/accounts/change-status.js";
import { OPERATOR, type Transaction } from "../platform/db/transaction.js";
import { failure, invalidField } from "../platform/failure.js";
import { lockInstallation } from "../platform/installation.js";
import type { Reply } from "../platform/reply.js";
import type { AdminContext } from "./context.js";

type Key = keyof typeof SYSTEM_ROLES;

const DESCRIPTIONS: Record<Key, string> = {
  normal: "Has no rights beyond its roles in workspaces.",
  workspace_admin: "Is reserved, and has the rights of normal.",
  super_admin: "Administers the install, and may view every workspace.",
};

export async function listSystemRoles(): Promise<Reply<typeof ListSystemRolesResponseSchema>> {
  const keys = Object.keys(DESCRIPTIONS) as Key[];
  return { systemRoles: keys.map((key) => ({ key, systemRole: SYSTEM_ROLES[key], description: DESCRIPTIONS[key] })) };
}

export async function setSystemRole(
  app: AdminContext,
  call: Call,
  request: SetSystemRoleRequest,
): Promise<Reply<typeof SetSystemRoleResponseSchema>> {
  const role = storedName(SYSTEM_ROLES, request.systemRole);
  if (!role) throw invalidField("system_role", "is required");
  if (request.accountId === call.account.id && role !== "super_admin") {
    throw failure("SELF_OPERATION", "Nobody demotes themselves. Ask another super admin.");
  }
  return await asSuperAdmin(app, call, async (tx) => {
    const account = await lockAccount(tx, request.accountId);
    await changeSystemRole(app, tx, account, role);
    await tx.em.flush();
    return { account: accountMessage(account) };
  });
}

/** Sets an account's system role, if it differs. Lock the installation and the account first. */
export async function changeSystemRole(
  app: AdminContext,
  tx: Transaction,
  account: AccountRow,
  role: SystemRole,
): Promise<void> {
  // Refuses a closed account.
  emailOf(account);
  if (account.systemRole === role) return;
  await requireNotLastSuperAdmin(app, tx, account);
  recordEvent(tx, {
    type: "account.system_role_changed",
    target: ["account", account.id],
    before: { system_role: account.systemRole },
    after: { system_role: role },
  });
  account.systemRole = role;
}

/** Applies TENANTRY_SUPER_ADMIN_EMAIL. It acts only while there is no active super admin, so a restart undoes no demotion. */
export async function appointFirstSuperAdmin(app: AdminContext): Promise<void> {
  const { superAdminEmail, administration } = app.settings;
  if (!superAdminEmail || !administration) return;
  const settled = await app.db.transaction(OPERATOR, async (tx) => {
    await lockInstallation(tx);
    if (await tx.em.count(AccountEntity, { systemRole: "super_admin", status: "active" })) return true;
    const account = await lockAccountByEmail(tx, superAdminEmail);
    if (account?.status !== "active" && account?.status !== "pending") return false;
    await changeSystemRole(app, tx, account, "super_admin");
    return true;
  });
  if (!settled) app.log.warn("TENANTRY_SUPER_ADMIN_EMAIL names no active or pending account, so nobody was promoted");
}
