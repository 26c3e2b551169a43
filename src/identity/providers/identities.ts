import type { InferEntity } from "@mikro-orm/core";
import type { IdentitySchema } from "../../../gen/tenantry/v1/account_pb.js";
import type {
  CompleteOAuthLinkRequest,
  CompleteOAuthLinkResponseSchema,
  ListIdentitiesRequest,
  ListIdentitiesResponseSchema,
  UnlinkIdentityRequest,
} from "../../../gen/tenantry/v1/account_service_pb.js";
import { type AccountRow, IdentityEntity } from "../../core/account/entities.js";
import { asAccount, emailOf } from "../../core/account/lock-account.js";
import type { Call } from "../../core/calls/call.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import { queueMail } from "../../core/mail/queue-mail.js";
import { violatesUnique } from "../../platform/db/errors.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import type { IdentityContext } from "../context.js";
import { requireShownFactor } from "../factors/fresh-proof.js";
import type { Person } from "./person.js";
import { redeemFlow } from "./redeem-flow.js";

type IdentityRow = InferEntity<typeof IdentityEntity>;

/** Links the identity unless the account has it already, and keeps the newest token. The account is locked or new. */
export async function linkIdentity(
  app: IdentityContext,
  tx: Transaction,
  account: AccountRow,
  person: Person,
): Promise<IdentityRow> {
  const { id: accountId, language } = account;
  const { provider, openId } = person;
  let identity = await tx.em.findOne(IdentityEntity, { accountId, provider });
  if (identity && identity.openId !== openId) {
    throw failure("IDENTITY_TAKEN", `This account is linked to another identity at ${provider}. Unlink that first.`);
  }
  if (!identity) {
    identity = tx.em.create(IdentityEntity, { accountId, provider, openId });
    const after = { provider };
    recordEvent(tx, { type: "account.identity_linked", target: ["account", accountId], after, actorId: accountId });
    // At an account's first sign-in there is no earlier holder to warn.
    if (account.lastLoginAt)
      queueMail(app, tx, { to: emailOf(account), language, content: { kind: "identity_linked", provider } });
  }
  identity.sealedToken = app.keyring.seal(person.accessToken, sealContext(SEALED.providerToken, identity.id));
  await tx.em.flush().catch((error: unknown) => {
    throw violatesUnique(error, "identities_provider_open_id_key")
      ? failure("IDENTITY_TAKEN", `This identity at ${provider} is linked to another account.`)
      : error;
  });
  return identity;
}

function identityMessage({ provider, openId, createdAt, updatedAt }: IdentityRow): Reply<typeof IdentitySchema> {
  return { provider, openId, createdAt: timestampOf(createdAt), updatedAt: timestampOf(updatedAt) };
}

export async function completeOAuthLink(
  app: IdentityContext,
  call: Call,
  request: CompleteOAuthLinkRequest,
): Promise<Reply<typeof CompleteOAuthLinkResponseSchema>> {
  const { person } = await redeemFlow(app, call, request, call.credential.sessionId);
  const identity = await asAccount(app, call, (tx, account) => linkIdentity(app, tx, account, person));
  return { identity: identityMessage(identity) };
}

export async function listIdentities(
  app: IdentityContext,
  call: Call,
  request: ListIdentitiesRequest,
): Promise<Reply<typeof ListIdentitiesResponseSchema>> {
  const page = pageOf(request, keyPart.text);
  const found = await app.db.transaction(call, (tx) =>
    tx.em.find(
      IdentityEntity,
      { accountId: call.account.id, ...(page.after && { provider: { $gt: page.after } }) },
      { orderBy: { provider: "asc" }, limit: page.limit, disableIdentityMap: true },
    ),
  );
  const { rows, nextPageToken } = page.finish(found, ({ provider }) => provider);
  return { identities: rows.map(identityMessage), nextPageToken };
}

/** Whether the account could still sign in. Only methods that are switched on count. */
function canSignIn(app: IdentityContext, account: AccountRow, identities: IdentityRow[]): boolean {
  const { passwordLogin, codeLogin } = app.settings;
  if (codeLogin || (passwordLogin && account.passwordHash)) return true;
  return identities.some(({ provider }) => app.providers.names.includes(provider));
}

function removeIdentity(tx: Transaction, identity: IdentityRow): void {
  const { accountId, provider } = identity;
  tx.em.remove(identity);
  const before = { provider };
  recordEvent(tx, { type: "account.identity_unlinked", target: ["account", accountId], before, actorId: accountId });
}

/** Removes every linked provider. The account must be locked, and have another way to sign in. */
export async function unlinkAllIdentities(tx: Transaction, accountId: string): Promise<void> {
  for (const identity of await tx.em.find(IdentityEntity, { accountId })) removeIdentity(tx, identity);
}

export function unlinkIdentity(app: IdentityContext, call: Call, { provider }: UnlinkIdentityRequest): Promise<object> {
  return asAccount(app, call, async (tx, account) => {
    await requireShownFactor(tx, call, account);
    const identities = await tx.em.find(IdentityEntity, { accountId: account.id });
    const identity = identities.find((one) => one.provider === provider);
    if (!identity) throw failure("IDENTITY_NOT_FOUND", "This account has no identity at that provider.");
    const others = identities.filter((one) => one !== identity);
    if (!canSignIn(app, account, others)) {
      throw failure("LAST_SIGN_IN_METHOD", "This is the account's last way to sign in. Add another first.");
    }
    removeIdentity(tx, identity);
    return {};
  });
}
