import type { InferEntity } from "@mikro-orm/core";
import sql from "sql-template-tag";
import { OneTimeSecrets } from "../../core/challenges/one-time-secrets.js";
import { newId } from "../../platform/db/columns.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { hashToken } from "../../platform/secrets/random.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IdentityContext } from "../context.js";
import { FactorFlowEntity } from "./entities.js";

export const FLOW_MS = 10 * 60_000;
// When an account has this many flows, a new one replaces its oldest.
const MAX_FLOWS = 50;
const FLOWS = new OneTimeSecrets<InferEntity<typeof FactorFlowEntity>>(FactorFlowEntity, flowInvalid);

/**
 * One kind of flow that takes two calls, such as adding a passkey. The first call stores encrypted details, which the
 * second can use once.
 */
export class Flow<Details extends object> {
  constructor(private readonly purpose: string) {}

  /** `key` is a new token, or the session that the flow belongs to. It replaces an earlier flow with that key. */
  async begin(
    app: IdentityContext,
    tx: Transaction,
    key: string,
    accountId: string | null,
    details: Details,
  ): Promise<void> {
    const id = newId();
    const keyHash = this.hash(key);
    if (accountId) {
      await tx.query(sql`delete from factor_flows where key_hash = ${keyHash}`);
      await tx.query(sql`delete from factor_flows where id in (
        select id from factor_flows where account_id = ${accountId} order by expires_at desc offset ${MAX_FLOWS - 1})`);
    }
    const sealedDetails = app.keyring.seal(JSON.stringify(details), sealContext(SEALED.factorFlow, id));
    tx.em.create(FactorFlowEntity, { id, keyHash, accountId, sealedDetails, expiresAt: tx.after(FLOW_MS) });
  }

  /** Looks the flow up without using it. */
  async find(app: IdentityContext, tx: Transaction, key: string): Promise<Details & { flowId: string }> {
    const row = await FLOWS.find(tx, { keyHash: this.hash(key) });
    const details: Details = JSON.parse(app.keyring.open(row.sealedDetails, sealContext(SEALED.factorFlow, row.id)));
    return { ...details, flowId: row.id };
  }

  private hash(key: string): string {
    return hashToken(`${this.purpose}:${key}`);
  }
}

export async function endFlow(tx: Transaction, { flowId }: { flowId: string }): Promise<void> {
  await FLOWS.redeem(tx, { id: flowId });
}

export function flowInvalid(): Error {
  return failure("TOKEN_INVALID", "This step was never begun, is finished or has expired. Start again.");
}
