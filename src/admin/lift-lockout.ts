import type { LiftLockoutRequest } from "../../gen/tenantry/v1/admin_service_pb.js";
import type { AccountRow } from "../accounts/entities.js";
import { emailOf } from "../accounts/lock-account.js";
import { liftLockouts } from "../accounts/replace-password.js";
import type { App } from "../app.js";
import type { Origin } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import type { Call } from "../rpc/call.js";
import { asSuperAdmin } from "./as-super-admin.js";
import { findAccount } from "./get-account.js";

export async function liftLockout(app: App, call: Call, { accountId }: LiftLockoutRequest): Promise<object> {
  await liftLockoutOf(app, call, await asSuperAdmin(app, call, (tx) => findAccount(tx, accountId)));
  return {};
}

/** Counters are outside transactions. The event comes first, so that no lockout is lifted unrecorded. */
export async function liftLockoutOf(app: App, origin: Origin, account: AccountRow): Promise<void> {
  const email = emailOf(account);
  await app.db.transaction(origin, async (tx) => {
    recordEvent(tx, { type: "auth.lockout_lifted", target: ["account", account.id] });
  });
  await liftLockouts(app, email);
}
