import type { ProvisioningService } from "../../../gen/tenantry/v1/provisioning_service_pb.js";
import { AccountEntity, type AccountRow } from "../../core/account/entities.js";
import { accountNotFound, emailOf, lockAccount, lockAccountByEmail } from "../../core/account/lock-account.js";
import { accountMessage } from "../../core/account/messages.js";
import type { Call } from "../../core/calls/call.js";
import type { Handlers } from "../../core/calls/handler.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { recordEvent } from "../../core/events/record-event.js";
import { changeStatus, setBan } from "../../identity/accounts/change-status.js";
import { closeAccount } from "../../identity/accounts/close-account.js";
import { insertAccount } from "../../identity/accounts/insert-account.js";
import { lockAccountWithTenants } from "../../identity/accounts/lock-with-tenants.js";
import { replaceEmail } from "../../identity/accounts/replace-email.js";
import type { IdentityContext } from "../../identity/context.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, reasonOf } from "../../platform/failure.js";
import { attributeToField, lockExternalId, requireAdoptable, requireOneOf } from "./rules.js";

export const accountProvisioning: Handlers<typeof ProvisioningService, IdentityContext> = {
  upsertAccount(app, call, { externalId, email, name }) {
    return app.db
      .transaction(call, async (tx) => {
        await lockExternalId(tx, "account", externalId);
        const seen = await tx.em.findOne(AccountEntity, { externalId });
        // Most calls come at a sign-in and change nothing, so they lock no row.
        if (seen?.email === email && seen.name === name) return { account: accountMessage(seen) };
        const account = seen && (await (seen.email === email ? lockAccount : lockAccountWithTenants)(tx, seen.id));
        if (account?.email !== email) refuseReservedEmail(app, email);
        // If the account was closed while this call waited for the lock, it no longer has the external id.
        if (!account?.externalId) {
          const created = await insertAccount(tx, { externalId, email, name, status: "active" });
          return { account: accountMessage(created), created: true };
        }
        refuseSuperAdmin(account);
        await replaceEmail(app, tx, account, email);
        if (account.name !== name) recordUpdate(tx, account, "name");
        account.name = name;
        await tx.em.flush();
        return { account: accountMessage(account) };
      })
      .catch((error: unknown) => {
        if (reasonOf(error) !== "EMAIL_TAKEN") throw error;
        const advice = "If it is the same person, and has no external id, AdoptAccount gives it yours.";
        throw failure("EMAIL_TAKEN", `Another account has this email. ${advice}`, { field: "email" });
      });
  },

  adoptAccount(app, call, { externalId, email }) {
    return app.db.transaction(call, async (tx) => {
      await lockExternalId(tx, "account", externalId);
      const account = await lockAccountByEmail(tx, email);
      if (!account) throw failure("ACCOUNT_NOT_FOUND", "No account has this email.", { field: "email" });
      if (account.externalId === externalId) return { account: accountMessage(account) };
      refuseSuperAdmin(account);
      refuseReservedEmail(app, email);
      requireAdoptable(account, await tx.em.count(AccountEntity, { externalId }), "account");
      account.externalId = externalId;
      recordUpdate(tx, account, "external_id");
      if (account.status === "pending" || account.status === "uninitialized") changeStatus(tx, account, "active");
      // Without this time, lifting a ban would make the account pending again instead of active.
      account.initializedAt ??= tx.now;
      await tx.em.flush();
      return { account: accountMessage(account) };
    });
  },

  async findAccount(app, call, { accountId, externalId, email }) {
    requireOneOf({ account_id: accountId, external_id: externalId, email });
    const where = accountId ? { id: accountId } : externalId ? { externalId } : { email };
    const account = await app.db.transaction(call, (tx) =>
      tx.em.findOneOrFail(AccountEntity, where, { failHandler: accountNotFound }),
    );
    return { account: accountMessage(account) };
  },

  async listAccounts(app, call, request) {
    const page = pageOf(request, keyPart.uuid);
    const where = page.after ? { id: { $gt: page.after } } : {};
    const found = await app.db.transaction(call, (tx) =>
      tx.em.find(AccountEntity, where, { orderBy: { id: "asc" }, limit: page.limit, disableIdentityMap: true }),
    );
    const { rows, nextPageToken } = page.finish(found, ({ id }) => id);
    return { accounts: rows.map((account) => accountMessage(account)), nextPageToken };
  },

  async banAccount(app, call, { accountId }) {
    return { account: accountMessage(await changeBan(app, call, accountId, true)) };
  },

  async unbanAccount(app, call, { accountId }) {
    return { account: accountMessage(await changeBan(app, call, accountId, false)) };
  },

  async closeAccount(app, call, { accountId }) {
    await app.db
      .transaction(call, (tx) =>
        closeAccount(app, tx, accountId, async () => refuseSuperAdmin(await lockAccount(tx, accountId))),
      )
      .catch(
        (error: unknown) =>
          reasonOf(error) === "ACCOUNT_CLOSED" || attributeToField({ ACCOUNT_NOT_FOUND: "account_id" })(error),
      );
    return {};
  },
};

function changeBan(app: IdentityContext, call: Call, accountId: string, banned: boolean): Promise<AccountRow> {
  return app.db
    .transaction(call, async (tx) => {
      const account = await lockAccount(tx, accountId);
      emailOf(account);
      refuseSuperAdmin(account);
      if ((account.status === "banned") === banned) return account;
      return await setBan(tx, accountId, banned ? "banned" : "active");
    })
    .catch(attributeToField({ ACCOUNT_NOT_FOUND: "account_id", ACCOUNT_CLOSED: "account_id" }));
}

/** Whoever can set an account's email can take the account over, so a service key may not change a super admin. */
function refuseSuperAdmin({ systemRole }: AccountRow): void {
  if (systemRole !== "super_admin") return;
  throw failure("SUPER_ADMIN_PROTECTED", "The account is a super admin's, which provisioning never changes.");
}

/**
 * Refuses the address in TENANTRY_SUPER_ADMIN_EMAIL. If the install has no super admin at start, the account with that
 * address becomes one.
 */
function refuseReservedEmail({ settings }: IdentityContext, email: string): void {
  if (email !== settings.superAdminEmail) return;
  throw failure("SUPER_ADMIN_PROTECTED", "This email is reserved by TENANTRY_SUPER_ADMIN_EMAIL.", { field: "email" });
}

/**
 * Records which field changed, but not its value. The value is personal data, and events are copied to systems where
 * closing the account cannot erase it.
 */
function recordUpdate(tx: Transaction, { id }: AccountRow, field: string): void {
  recordEvent(tx, { type: "account.updated", target: ["account", id], after: { fields: [field] } });
}
