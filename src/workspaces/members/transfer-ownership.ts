import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { lockAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { credentialInvalid } from "../../core/calls/caller-failures.js";
import type { Handlers } from "../../core/calls/handler.js";
import { recheckCaller } from "../../core/calls/recheck-caller.js";
import { issueChallenge, type NewChallenge, takeMailAllowance } from "../../core/challenges/issue-challenge.js";
import { findChallenge, type Presented, redeemChallenge, verifyCode } from "../../core/challenges/redeem-challenge.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { WorkspacesContext } from "../context.js";
import type { TenantRow } from "../tenants/entities.js";
import { asMember } from "../tenants/lock-tenant.js";
import { passOwnership } from "./pass-ownership.js";

const PURPOSE = "ownership_transfer";
const CODE_MAILED = 1;
const VERIFIED = 2;

export const ownershipHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  async startOwnershipTransfer(app, call, request) {
    // Rate limits are counted outside transactions. This first transaction checks the plan, so that a refused call does
    // not count against the limit.
    const owner = await asTransferringOwner(app, call, (tx) => lockMailbox(tx, call));
    await takeMailAllowance(app, call, PURPOSE, owner.email);
    return await asTransferringOwner(app, call, async (tx, tenant) => {
      const { email, language } = await lockMailbox(tx, call);
      const { token, code } = await issueChallenge(app, tx, challengeFor(app, call, CODE_MAILED, email));
      const validSeconds = app.settings.mailedSecretMs / 1000;
      queueMail(app, tx, {
        to: email,
        language: request.language || language,
        content: { kind: "transfer_code", tenantName: tenant.name, code, validSeconds },
      });
      recordEvent(tx, {
        type: "auth.secret_requested",
        tenantId: tenant.id,
        target: ["account", call.account.id],
        after: { purpose: PURPOSE },
      });
      return { token };
    });
  },

  async verifyOwnershipTransfer(app, call, request) {
    const started = presented(call, CODE_MAILED, request.token);
    await verifyCode(app, call, started, request.code);
    return await asTransferringOwner(app, call, async (tx) => {
      const { email } = await lockMailbox(tx, call);
      await redeemChallenge(tx, started);
      const { token } = await issueChallenge(app, tx, challengeFor(app, call, VERIFIED, email));
      return { token };
    });
  },

  transferOwnership(app, call, { token, newOwnerId }) {
    return asTransferringOwner(app, call, async (tx, tenant) => {
      // The token is only checked here. `passOwnership` deletes it after locking the accounts, as the lock order
      // requires.
      await findChallenge(tx, presented(call, VERIFIED, token));
      if (newOwnerId === call.account.id) throw failure("SELF_OPERATION", "Name another member as the new owner.");
      await passOwnership(app, tx, tenant, newOwnerId);
      // The caller's account was not locked until now, so a ban or a password reset may have happened in the meantime.
      await recheckCaller(app, tx, call);
      return {};
    });
  },
};

function asTransferringOwner<Result>(
  app: WorkspacesContext,
  call: Call,
  work: (tx: Transaction, tenant: TenantRow) => Promise<Result>,
): Promise<Result> {
  return asMember(app, call, (tx, { tenant }) => {
    if (!tenant.ownershipTransferAllowed) {
      throw failure("FORBIDDEN_BY_POLICY", "This workspace's plan allows no transfer of ownership.");
    }
    return work(tx, tenant);
  });
}

/**
 * Locks the caller's account and returns its address. The lock keeps a code from going to an address that is being
 * changed.
 */
async function lockMailbox(tx: Transaction, call: Call): Promise<{ email: string; language: string }> {
  const { email, language } = await lockAccount(tx, call.account.id);
  if (!email) throw credentialInvalid();
  return { email, language };
}

function presented(call: Call, step: number, token: string): Presented {
  return { token, purpose: PURPOSE, step, accountId: call.account.id, tenantId: call.tenantId };
}

function challengeFor(app: WorkspacesContext, call: Call, step: number, email: string): NewChallenge {
  const lifetimeMs = app.settings.mailedSecretMs;
  return { purpose: PURPOSE, step, email, accountId: call.account.id, tenantId: call.tenantId, lifetimeMs };
}
