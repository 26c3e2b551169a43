import type {
  GetAccountRequest,
  GetAccountResponseSchema,
  ListAccountTenantsRequest,
  ListAccountTenantsResponseSchema,
} from "../../gen/tenantry/v1/admin_service_pb.js";
import { AccountEntity, type AccountRow } from "../accounts/entities.js";
import { accountNotFound } from "../accounts/lock-account.js";
import { accountMessage } from "../accounts/messages.js";
import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { timestampOf } from "../rpc/timestamps.js";
import { pageOfTenants } from "../tenants/list-tenants.js";

export async function getAccount(
  app: App,
  call: Call,
  { accountId }: GetAccountRequest,
): Promise<Reply<typeof GetAccountResponseSchema>> {
  const account = await app.db.transaction(call, (tx) => findAccount(tx, accountId));
  const lockedUntil = account.email ? await app.limits.wrongPasswords.lockedUntil(account.email) : undefined;
  return { account: accountMessage(account), lockedUntil: timestampOf(lockedUntil) };
}

export function listAccountTenants(
  app: App,
  call: Call,
  request: ListAccountTenantsRequest,
): Promise<Reply<typeof ListAccountTenantsResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    const account = await findAccount(tx, request.accountId);
    return await pageOfTenants(tx, account.id, false, request);
  });
}

export function findAccount(tx: Transaction, id: string): Promise<AccountRow> {
  return tx.em.findOneOrFail(AccountEntity, id, { failHandler: accountNotFound });
}
