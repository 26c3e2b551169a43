import type { InferEntity } from "@mikro-orm/core";
import { IdentityEntity } from "../accounts/entities.js";
import type { App } from "../app.js";
import { violatesUnique } from "../db/errors.js";
import type { Transaction } from "../db/transaction.js";
import { recordEvent } from "../events/record-event.js";
import { failure } from "../rpc/failure.js";
import { SEALED, sealContext } from "../secrets/sealed-columns.js";
import type { Person } from "./person.js";

export type IdentityRow = InferEntity<typeof IdentityEntity>;

/** Links the identity unless the account has it already, and keeps the newest token. The account is locked or new. */
export async function linkIdentity(app: App, tx: Transaction, accountId: string, person: Person): Promise<IdentityRow> {
  const { provider, openId } = person;
  let identity = await tx.em.findOne(IdentityEntity, { accountId, provider });
  if (identity && identity.openId !== openId) {
    throw failure("IDENTITY_TAKEN", `This account is linked to another identity at ${provider}. Unlink that first.`);
  }
  if (!identity) {
    identity = tx.em.create(IdentityEntity, { accountId, provider, openId });
    const after = { provider };
    recordEvent(tx, { type: "account.identity_linked", target: ["account", accountId], after, actorId: accountId });
  }
  identity.sealedToken = app.keyring.seal(person.accessToken, sealContext(SEALED.providerToken, identity.id));
  await tx.em.flush().catch((error: unknown) => {
    throw violatesUnique(error, "identities_provider_open_id_key")
      ? failure("IDENTITY_TAKEN", `This identity at ${provider} is linked to another account.`)
      : error;
  });
  return identity;
}
