import type {
  ExplainPermissionRequest,
  ExplainPermissionResponseSchema,
  GetAccountRequest,
  GetAccountResponseSchema,
  ListAccountTenantsRequest,
  ListAccountTenantsResponseSchema,
  SetAccountEmailRequest,
  SetAccountEmailResponseSchema,
  SetAccountStatusRequest,
  SetAccountStatusResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { answer, queryFor } from "../access/checks/check-permission.js";
import { AccountEntity, type AccountRow } from "../core/account/entities.js";
import { accountNotFound } from "../core/account/lock-account.js";
import { accountMessage, STATUSES } from "../core/account/messages.js";
import { asSuperAdmin } from "../core/calls/as-super-admin.js";
import type { Call } from "../core/calls/call.js";
import { storedName, timestampOf } from "../core/calls/wire-values.js";
import { setBan } from "../identity/accounts/change-status.js";
import { closeAccount } from "../identity/accounts/close-account.js";
import { lockAccountWithTenants } from "../identity/accounts/lock-with-tenants.js";
import { replaceEmail } from "../identity/accounts/replace-email.js";
import type { Transaction } from "../platform/db/transaction.js";
import { failure } from "../platform/failure.js";
import type { Reply } from "../platform/reply.js";
import { pageOfTenants } from "../workspaces/tenants/list-tenants.js";
import type { AdminContext } from "./context.js";

export async function getAccount(
  app: AdminContext,
  call: Call,
  { accountId }: GetAccountRequest,
): Promise<Reply<typeof GetAccountResponseSchema>> {
  const account = await app.db.transaction(call, (tx) => findAccount(tx, accountId));
  const lockedUntil = account.email ? await app.limits.wrongPasswords.lockedUntil(account.email) : undefined;
  return { account: accountMessage(account), lockedUntil: timestampOf(lockedUntil) };
}

export async function listAccountTenants(
  app: AdminContext,
  call: Call,
  request: ListAccountTenantsRequest,
): Promise<Reply<typeof ListAccountTenantsResponseSchema>> {
  const account = await app.db.transaction(call, (tx) => findAccount(tx, request.accountId));
  return await pageOfTenants(app, call, account.id, false, request);
}

export function findAccount(tx: Transaction, id: string): Promise<AccountRow> {
  return tx.em.findOneOrFail(AccountEntity, id, { failHandler: accountNotFound });
}

export async function setAccountEmail(
  app: AdminContext,
  call: Call,
  { accountId, email }: SetAccountEmailRequest,
): Promise<Reply<typeof SetAccountEmailResponseSchema>> {
  if (accountId === call.account.id) {
    throw failure("SELF_OPERATION", "Change your own email with StartEmailChange, or ask another super admin.");
  }
  return await asSuperAdmin(app, call, async (tx) => {
    const account = await lockAccountWithTenants(tx, accountId);
    await replaceEmail(app, tx, account, email);
    return { account: accountMessage(account) };
  });
}

/** The caller is an active super admin and cannot be the target, so the install always keeps one super admin. */
export async function setAccountStatus(
  app: AdminContext,
  call: Call,
  request: SetAccountStatusRequest,
): Promise<Reply<typeof SetAccountStatusResponseSchema>> {
  const { accountId } = request;
  const status = storedName(STATUSES, request.status);
  if (status !== "active" && status !== "banned" && status !== "closed") {
    throw failure("STATUS_CHANGE_INVALID", "An administrator sets the status BANNED, ACTIVE or CLOSED.");
  }
  if (accountId === call.account.id && status !== "active") {
    throw failure("SELF_OPERATION", "Nobody bans or closes their own account here. Ask another super admin.");
  }
  const account = await asSuperAdmin(app, call, (tx) =>
    status === "closed" ? closeAccount(app, tx, accountId) : setBan(tx, accountId, status),
  );
  return { account: accountMessage(account) };
}

export async function explainPermission(
  app: AdminContext,
  call: Call,
  request: ExplainPermissionRequest,
): Promise<Reply<typeof ExplainPermissionResponseSchema>> {
  const question = { ...request, explain: true };
  const facts = await app.facts.load(queryFor({ accountId: request.accountId }, question), call.deadline);
  const { allowed = false, reason = 0, steps = [] } = answer(question, facts);
  return { allowed, reason, steps };
}
