import type { EntityName, FilterQuery, FindOneOptions } from "@mikro-orm/core";
import type { Transaction } from "../../platform/db/transaction.js";

/**
 * A table of secrets that work once and expire: mailed codes and links, half-finished sign-ins, and round trips to a
 * provider. A row holds the secret's hash and whatever the secret is bound to, and a `where` names all of those.
 * The clean-up job deletes expired rows, so list a new table in `EXPIRED_ROWS`.
 */
export class OneTimeSecrets<Row extends { expiresAt: Date }> {
  /** `invalid` makes the one failure for a secret that is unknown, used, expired or bound to something else. */
  constructor(
    private readonly entity: EntityName<Row>,
    private readonly invalid: () => Error,
  ) {}

  /** Returns the secret's row if it has neither been used nor expired. */
  lookUp(tx: Transaction, where: FilterQuery<Row>, options: FindOneOptions<Row>): Promise<Row | null> {
    const live = { $and: [where, { expiresAt: { $gt: tx.now } }] } as FilterQuery<Row>;
    return tx.em.findOne(this.entity, live, options);
  }

  /** Returns a live secret's row without using the secret up, or fails. */
  async find(tx: Transaction, where: FilterQuery<Row>): Promise<Row> {
    const row = await this.lookUp(tx, where, { disableIdentityMap: true });
    if (!row) throw this.invalid();
    return row;
  }

  /** Uses a secret up, unless the transaction rolls back. Of parallel calls, only the one that deletes the row succeeds. */
  async redeem(tx: Transaction, where: FilterQuery<Row>): Promise<Row> {
    const row = await this.find(tx, where);
    if ((await tx.em.nativeDelete(this.entity, where)) === 0) throw this.invalid();
    return row;
  }
}
