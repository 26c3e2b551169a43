import sql from "sql-template-tag";
import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { emailOf, lockAccount } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import type { Handlers } from "../../core/calls/handler.js";
import { issueChallenge, takeMailAllowance } from "../../core/challenges/issue-challenge.js";
import { type Presented, redeemChallenge, verifyCode } from "../../core/challenges/redeem-challenge.js";
import type { CoreContext } from "../../core/context.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { WorkspacesContext } from "../context.js";
import type { TenantRow } from "./entities.js";
import { asMember } from "./lock-tenant.js";

/** How long after a person has proved their identity the proof still counts as recent. */
export const FRESH_MS = 5 * 60_000;
const purpose = "owner_proof";

type OwnerCommand<Result> = (tx: Transaction, tenant: TenantRow) => Promise<Result>;

/**
 * Runs a command that decides who can enter the workspace, such as a change to its domains, connections or directory.
 * Only the owner may run it, whatever permissions other roles have. The workspace's identity provider can open a
 * session in the owner's name, so a single sign-on session must also have entered a mailed code in the last few
 * minutes.
 */
export function asOwner<Result>(app: CoreContext, call: Call, work: OwnerCommand<Result>): Promise<Result> {
  return asOwnerInAnySession(app, call, async (tx, tenant) => {
    if (call.credential.signOn) await requireOwnerProof(tx, call.credential.sessionId);
    return await work(tx, tenant);
  });
}

/** Runs an owner's command that lets nobody in, such as a test or a revocation. No mailed code is needed. */
export function asOwnerInAnySession<Result>(app: CoreContext, call: Call, work: OwnerCommand<Result>): Promise<Result> {
  return asMember(app, call, (tx, { tenant, role }) => {
    if (role.key !== "owner") throw failure("OWNER_REQUIRED", "Only the workspace's owner may do this.");
    return work(tx, tenant);
  });
}

async function requireOwnerProof(tx: Transaction, sessionId: string): Promise<void> {
  const proved = await tx.query(
    sql`select from sessions where id = ${sessionId} and proved_at > ${tx.after(-FRESH_MS)}`,
  );
  if (proved.length > 0) return;
  throw failure(
    "OWNER_PROOF_REQUIRED",
    "A session from the workspace's sign-on is not enough for this. Sign in another way, or call StartOwnerProof.",
  );
}

export const ownerProofHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  async startOwnerProof(app, call) {
    const accountId = call.account.id;
    const owner = await asOwnerInAnySession(app, call, (tx) => lockAccount(tx, accountId));
    await takeMailAllowance(app, call, purpose, emailOf(owner));
    return await asOwnerInAnySession(app, call, async (tx, { id: tenantId, name: tenantName }) => {
      const account = await lockAccount(tx, accountId);
      const email = emailOf(account);
      const lifetimeMs = app.settings.mailedSecretMs;
      const { token, code } = await issueChallenge(app, tx, {
        purpose,
        step: 1,
        email,
        accountId,
        tenantId,
        lifetimeMs,
      });
      const content = { kind: "owner_proof_code", tenantName, code, validSeconds: lifetimeMs / 1000 } as const;
      queueMail(app, tx, { to: email, language: account.language, content });
      recordEvent(tx, { type: "auth.secret_requested", tenantId, target: ["account", accountId], after: { purpose } });
      return { token };
    });
  },

  async completeOwnerProof(app, call, { token, code }) {
    const { accountId, sessionId } = call.credential;
    const presented: Presented = { token, purpose, step: 1, accountId, tenantId: call.tenantId };
    await verifyCode(app, call, presented, code);
    return await asOwnerInAnySession(app, call, async (tx) => {
      await lockAccount(tx, accountId);
      await redeemChallenge(tx, presented);
      // Only an SSO session gets this mark. In any other session the mark would also allow changes to second
      // factors, and access to a mailbox is not enough for those.
      if (call.credential.signOn)
        await tx.query(sql`update sessions set proved_at = ${tx.now} where id = ${sessionId}`);
      const after = { method: "mailed_code", session_id: sessionId };
      recordEvent(tx, { type: "auth.reauthenticated", target: ["account", accountId], after });
      return {};
    });
  },
};
