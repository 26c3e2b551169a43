import type { SecondFactorSchema } from "../../../gen/tenantry/v1/account_pb.js";
import type {
  ListSecondFactorsResponseSchema,
  RegenerateRecoveryCodesRequest,
  RegenerateRecoveryCodesResponseSchema,
  RemoveSecondFactorRequest,
  RenameSecondFactorRequest,
  RenameSecondFactorResponseSchema,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import type { AccountRow } from "../../core/account/entities.js";
import { asAccount, emailOf } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { IdentityContext } from "../context.js";
import { SessionEntity } from "../sessions/entities.js";
import { replaceRecoveryCodes } from "./codes.js";
import { FactorFlowEntity, type FactorRow, RecoveryCodeEntity, SecondFactorEntity } from "./entities.js";
import { requireShownFactor, withFreshProof } from "./fresh-proof.js";

function findFactor(tx: Transaction, accountId: string, id: string): Promise<FactorRow> {
  const failHandler = (): Error => failure("SECOND_FACTOR_NOT_FOUND", "This account has no such second factor.");
  return tx.em.findOneOrFail(SecondFactorEntity, { id, accountId }, { failHandler });
}

export function listSecondFactors(
  app: IdentityContext,
  call: Call,
): Promise<Reply<typeof ListSecondFactorsResponseSchema>> {
  const where = { accountId: call.account.id };
  return app.db.transaction(call, async (tx) => ({
    factors: (await tx.em.find(SecondFactorEntity, where, { orderBy: { id: "asc" } })).map(factorMessage),
    recoveryCodesLeft: await tx.em.count(RecoveryCodeEntity, where),
  }));
}

export function renameSecondFactor(
  app: IdentityContext,
  call: Call,
  { factorId, name }: RenameSecondFactorRequest,
): Promise<Reply<typeof RenameSecondFactorResponseSchema>> {
  return asAccount(app, call, async (tx, account) => {
    const factor = await findFactor(tx, account.id, factorId);
    await requireShownFactor(tx, call, account);
    factor.name = name;
    return { factor: factorMessage(factor) };
  });
}

export function removeSecondFactor(
  app: IdentityContext,
  call: Call,
  { factorId, password }: RemoveSecondFactorRequest,
): Promise<object> {
  return withFreshProof(app, call, password, async (tx, account) => {
    const { id, kind: method } = await findFactor(tx, account.id, factorId);
    await tx.em.nativeDelete(SecondFactorEntity, id);
    if ((await tx.em.count(SecondFactorEntity, { accountId: account.id })) === 0) await eraseFactors(tx, account);
    recordEvent(tx, {
      type: "account.second_factor_removed",
      target: ["account", account.id],
      before: { factor_id: id, method },
    });
    queueMail(app, tx, {
      to: emailOf(account),
      language: account.language,
      content: { kind: "second_factor_removed", method },
    });
    return {};
  });
}

export function regenerateRecoveryCodes(
  app: IdentityContext,
  call: Call,
  { password }: RegenerateRecoveryCodesRequest,
): Promise<Reply<typeof RegenerateRecoveryCodesResponseSchema>> {
  return withFreshProof(app, call, password, async (tx, account) => {
    if (!account.hasSecondFactor) {
      throw failure("SECOND_FACTOR_NOT_FOUND", "Recovery codes stand in for a second factor. Add one first.");
    }
    recordEvent(tx, { type: "account.recovery_codes_replaced", target: ["account", account.id] });
    queueMail(app, tx, {
      to: emailOf(account),
      language: account.language,
      content: { kind: "recovery_codes_replaced" },
    });
    return { recoveryCodes: await replaceRecoveryCodes(app, tx, account.id) };
  });
}

/** Leaves a locked account with no factor, recovery code or half-done step, and no session that counts as having one. */
export async function eraseFactors(tx: Transaction, account: AccountRow): Promise<void> {
  const where = { accountId: account.id };
  await tx.em.nativeDelete(SecondFactorEntity, where);
  await tx.em.nativeDelete(RecoveryCodeEntity, where);
  await tx.em.nativeDelete(FactorFlowEntity, where);
  await tx.em.nativeUpdate(SessionEntity, where, { secondFactor: false });
  account.hasSecondFactor = false;
}

export function factorMessage({ id, kind, name, createdAt, lastUsedAt }: FactorRow): Reply<typeof SecondFactorSchema> {
  return { id, method: kind, name, createdAt: timestampOf(createdAt), lastUsedAt: timestampOf(lastUsedAt) };
}
