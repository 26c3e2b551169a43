import type { GetCurrentAccountResponseSchema } from "../../gen/tenantry/v1/account_service_pb.js";
import type { App } from "../app.js";
import type { Call } from "../rpc/call.js";
import type { Reply } from "../rpc/handler.js";
import { findCurrentTenant } from "../tenants/current-tenant.js";
import { tenantMessage } from "../tenants/messages.js";
import { AccountEntity } from "./entities.js";
import { accountMessage } from "./messages.js";

export function getCurrentAccount(app: App, call: Call): Promise<Reply<typeof GetCurrentAccountResponseSchema>> {
  return app.db.transaction(call, async (tx) => {
    const account = await tx.em.findOneOrFail(AccountEntity, call.account.id);
    const current = await findCurrentTenant(tx, account.id);
    return { account: accountMessage(account), tenant: current && tenantMessage(current.tenant), role: current?.role };
  });
}
