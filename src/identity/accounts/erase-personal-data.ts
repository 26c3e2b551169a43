import sql from "sql-template-tag";
import type { AccountRow } from "../../core/account/entities.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { eraseDirectoryEntries } from "../../workspaces/directory/link.js";
import { ownTenantName } from "../../workspaces/tenants/create-tenant.js";
import type { TenantRow } from "../../workspaces/tenants/entities.js";

const PERSONAL_FIELDS = ["email", "name", "avatar"];

const BLANK = {
  email: null,
  externalId: null,
  name: "",
  passwordHash: null,
  avatar: "",
  language: "",
  timeZone: "",
  lastLoginIp: "",
  lastLoginAt: null,
  lastActiveAt: null,
} satisfies Partial<AccountRow>;

/** The last step of closing, so that it covers the events of the closing itself. Ids stay, for the audit log. */
export async function erasePersonalData(tx: Transaction, account: AccountRow, owned: TenantRow[]): Promise<void> {
  const { id, email, externalId } = account;
  Object.assign(account, BLANK);
  // A webhook's receiver needs the external id to erase its own records, so it is kept apart until it is delivered.
  if (externalId) {
    await tx.query(sql`insert into closed_external_ids (event_id, external_id, created_at)
      select id, ${externalId}, ${tx.now} from events where target_id = ${id} and type = 'account.closed'
        and exists (select from webhooks where tenant_id is null and (types = '{}' or 'account.closed' = any(types)))`);
  }

  // A workspace with the default name is named after the person.
  const suffix = ownTenantName(account);
  const named = owned.filter(({ name }) => name.endsWith(suffix));
  for (const tenant of named) tenant.name = `Closed account${suffix}`;
  const dissolved = await tx.query<{ id: string }>(sql`select target_id as id from events
    where actor_id = ${id} and type = 'tenant.deleted' and right(before ->> 'name', ${suffix.length}) = ${suffix}`);

  // An invitation that the account accepted may have gone to an earlier address.
  const accepted = await tx.query<{ target_id: string }>(sql`
    select target_id from events where actor_id = ${id} and type = 'invitation.accepted'`);
  const invitationIds = accepted.map(({ target_id }) => target_id);
  await tx.query(sql`update invitations set email = '', updated_at = ${tx.now}
    where (email = ${email} or id = any(${invitationIds})) and status <> 'open'`);

  // An import from Dify keeps digests of the account's email, password, profile and linked identities.
  await tx.query(sql`delete from imported_facts
    where account_id = ${id} and kind in ('email', 'password', 'profile', 'identity')`);
  await eraseDirectoryEntries(tx, id, email ?? "");
  const ownedIds = owned.map((tenant) => tenant.id);
  await tx.query(sql`delete from sso_identities where tenant_id = any(${ownedIds}) and account_id = ${id}`);

  const targets = [id, ...invitationIds, ...[...named, ...dissolved].map((tenant) => tenant.id)];
  await tx.query(sql`
    update events set before = before - ${PERSONAL_FIELDS}::text[], after = after - ${PERSONAL_FIELDS}::text[]
    where (target_id = any(${targets}) or after ->> 'email' = ${email})
      and (jsonb_exists_any(before, ${PERSONAL_FIELDS}) or jsonb_exists_any(after, ${PERSONAL_FIELDS}))`);
  // A wrong password, a reset request and a replayed refresh token name no actor, but may well be the person's own.
  await tx.query(sql`update events set ip = '' where ip <> '' and (actor_id = ${id}
    or (actor_type = 'anonymous' and target_id = ${id})
    or (actor_type = 'anonymous' and type = 'session.ended' and after ->> 'account_id' = ${id}))`);
}
