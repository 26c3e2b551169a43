import type { SetSystemRoleRequest, SetSystemRoleResponseSchema } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { AccountRow, SystemRole } from "../accounts/entities.js";
import { emailOf, lockAccount } from "../accounts/lock-account.js";
import { accountMessage, SYSTEM_ROLES } from "../accounts/messages.js";
import { requireNotLastSuperAdmin } from "../accounts/super-admins.js";
import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import type { Call } from "../rpc/call.js";
import { storedName } from "../rpc/enums.js";
import { failure, invalidField } from "../rpc/failure.js";
import type { Reply } from "../rpc/handler.js";
import { asSuperAdmin } from "./as-super-admin.js";

export async function setSystemRole(
  app: App,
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

/** The installation and the account are locked. Giving the role already held changes nothing. */
export async function changeSystemRole(
  app: App,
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
