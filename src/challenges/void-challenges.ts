import sql from "sql-template-tag";
import type { Transaction } from "../db/transaction.js";

/** Ends every flow of a locked account. With `email`, also whatever anyone else had mailed to that address. */
export async function voidChallenges(tx: Transaction, accountId: string, email: string | null = null): Promise<void> {
  await tx.query(
    sql`delete from challenges where account_id = ${accountId} or email = ${email} or new_email = ${email}`,
  );
}
