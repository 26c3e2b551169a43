import type { App } from "../app.js";
import type { Transaction } from "../db/transaction.js";
import { lockInstallation } from "../installation/installation.js";
import { recheckCaller } from "../permissions/recheck-caller.js";
import type { Call } from "../rpc/call.js";
import { superAdminRequired } from "../rpc/caller-failures.js";

/**
 * Runs an administrator's command. Such commands take turns, and each looks at its caller again once it is its
 * turn, so of two super admins who demote each other at the same moment, the second is refused.
 */
export function asSuperAdmin<Result>(
  app: App,
  call: Call,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return app.db.transaction(call, async (tx) => {
    await lockInstallation(tx);
    const { account } = await recheckCaller(app, tx, call);
    if (!account?.superAdmin) throw superAdminRequired();
    return await work(tx);
  });
}
