import sql, { empty, type Sql } from "sql-template-tag";
import type { Transaction } from "../../platform/db/transaction.js";
import { currentModel } from "../../policy/model/current-model.js";
import { outranks } from "../../policy/roles.js";
import type { DirectoryUserRow } from "../directory/entities.js";
import { findRoles } from "./rules.js";

// A removal or a demotion must last, though the person can close their account or give it another address. So a
// workspace remembers how each membership ended, under hashes of every name by which a provider or a directory could
// present that person again. Of the records that match someone, the newest counts.

/**
 * - `member`: they are a member, perhaps under another address by now.
 * - `left`: they may join again by signing on.
 * - `removed`: someone must let them in again, which the directory can do.
 * - `removed_while_listed`: the directory can do so only after it has deactivated or deleted them itself.
 */
type Outcome = "member" | "left" | "removed" | "removed_while_listed";

export interface History {
  outcome: Outcome;
  /** The role that they had, if they went of their own accord. */
  role: string | null;
}

export type Departure = "removed" | "left" | "account_closed";

// The oldest names are kept, so that a run of new addresses cannot push out the one that the provider knows.
const OLDEST_NAMES = sql`h.name_hashes[1:50]`;

/** The names of the stored record `h` together with those of the record that replaces it. */
const MERGED_NAMES = sql`${OLDEST_NAMES} || array(select unnest(excluded.name_hashes) except select unnest(${OLDEST_NAMES}))`;

/** In these expressions `m` is the membership, and `u` is the directory's entry for it if there is one. */
const OUTCOMES: Record<Departure | "deactivated" | "address_changed", { outcome: Sql; role: Sql }> = {
  address_changed: { outcome: sql`case when m.deactivated then 'removed' else 'member' end`, role: sql`null` },
  deactivated: { outcome: sql`'removed'`, role: sql`null` },
  removed: { outcome: sql`case when u.active then 'removed_while_listed' else 'removed' end`, role: sql`null` },
  left: { outcome: sql`'left'`, role: sql`m.role` },
  // Closing erases the entry, so whoever then joined by signing on would be out of the directory's reach.
  account_closed: {
    outcome: sql`case when m.deactivated or u.id is not null then 'removed' else 'left' end`,
    role: sql`case when not m.deactivated then m.role end`,
  },
};

function hashesOf(tenantId: Sql | string, names: Sql): Sql {
  return sql`array(select distinct name_hash(${tenantId}, name) from unnest(${names}) name where name is not null)`;
}

/** Whether a record can be about the person with this `externalId`. It can if either has none. */
function fitsExternalId(tenantId: string, externalId: string | null | undefined): Sql {
  return sql`coalesce(external_id_hash = name_hash(${tenantId}, ${externalId ?? null}), true)`;
}

/** Names one provider, so that a connection that gets another issuer or client starts afresh. `c` is the connection. */
const PROVIDER_HASH = sql`name_hash(c.tenant_id, c.id || ' ' || c.issuer || ' ' || c.client_id)`;

/** Records what is about to happen to some members. `members` selects `tenant_id, account_id`. `alias` is one more name. */
export function rememberMembers(members: Sql, cause: keyof typeof OUTCOMES, alias: string | null = null): Sql {
  const { outcome, role } = OUTCOMES[cause];
  const names = sql`array[a.email, u.email, u.user_name_key, u.external_id, ${alias}] || array(
    select subject from sso_identities where tenant_id = m.tenant_id and account_id = m.account_id)`;
  return sql`insert into member_history as h
      (person_id, tenant_id, name_hashes, external_id_hash, provider_hash, subject_hash, outcome, role)
    select m.account_id, m.tenant_id, ${hashesOf(sql`m.tenant_id`, names)}, name_hash(m.tenant_id, u.external_id),
      known.provider_hash, known.subject_hash, ${outcome}, ${role}
    from memberships m join accounts a on a.id = m.account_id
      left join lateral (select * from directory_users where account_id = m.account_id and tenant_id = m.tenant_id offset 0) u on true
      left join lateral (
        select ${PROVIDER_HASH} as provider_hash, name_hash(i.tenant_id, i.subject) as subject_hash
        from sso_identities i join sso_connections c on c.id = i.connection_id and c.enabled
        where i.tenant_id = m.tenant_id and i.account_id = m.account_id
          and i.subject not like '%@%' and lower(i.subject) is distinct from u.user_name_key
      ) known on true
    where (m.tenant_id, m.account_id) in (${members})
    on conflict (person_id, tenant_id) do update set
      name_hashes = ${MERGED_NAMES},
      external_id_hash = coalesce(
        case when h.outcome <> 'member' then h.external_id_hash end, excluded.external_id_hash, h.external_id_hash),
      provider_hash = coalesce(excluded.provider_hash, h.provider_hash),
      subject_hash = coalesce(excluded.subject_hash, h.subject_hash),
      outcome = excluded.outcome, role = excluded.role, recorded_at = excluded.recorded_at`;
}

export function oneMember({ tenantId, accountId }: { tenantId: string; accountId: string }): Sql {
  return sql`select ${tenantId}::uuid, ${accountId}::uuid`;
}

export function namesOf({ email, userNameKey, externalId }: DirectoryUserRow): string[] {
  return externalId ? [email, userNameKey, externalId] : [email, userNameKey];
}

/** Records an outcome under the names of a directory's entry, for someone who may have no account. */
export async function rememberEntry(tx: Transaction, entry: DirectoryUserRow, history: History): Promise<void> {
  const { id, tenantId, externalId } = entry;
  await tx.query(sql`insert into member_history as h (person_id, tenant_id, name_hashes, external_id_hash, outcome, role)
    values (${id}, ${tenantId}, ${hashesOf(tenantId, sql`${namesOf(entry)}::text[]`)},
      name_hash(${tenantId}, ${externalId ?? null}), ${history.outcome}, ${history.role})
    on conflict (person_id, tenant_id) do update set
      name_hashes = ${MERGED_NAMES},
      external_id_hash = excluded.external_id_hash,
      outcome = excluded.outcome, role = excluded.role, recorded_at = excluded.recorded_at`);
}

/** Records that someone who had been out is a member again. */
export async function rememberReturn(tx: Transaction, tenantId: string, accountId: string): Promise<void> {
  await tx.query(sql`update member_history set outcome = 'member', role = null, recorded_at = default
    where person_id = ${accountId} and tenant_id = ${tenantId}`);
}

/** What became of whoever had this account or one of these names. Records with another `externalId` are passed over. */
export async function historyOf(
  tx: Transaction,
  tenantId: string,
  { accountId, names, externalId }: { accountId?: string | undefined; names: string[]; externalId?: string | null },
): Promise<History | undefined> {
  const [newest] = await tx.query<History>(sql`select outcome, role from (
      select * from member_history where person_id = ${accountId ?? null} and tenant_id = ${tenantId}
      union all select * from member_history where name_hashes && ${hashesOf(tenantId, sql`${names}::text[]`)}
    ) h where ${fitsExternalId(tenantId, externalId)}
    order by recorded_at desc limit 1`);
  return newest;
}

/** Selects the accounts that were members under an entry's email or user name, unless under another `externalId`. */
export function formerHoldersOf({ tenantId, email, userNameKey, externalId }: DirectoryUserRow): Sql {
  return sql`select person_id from member_history
    where name_hashes && ${hashesOf(tenantId, sql`${[email, userNameKey]}::text[]`)}
      and ${fitsExternalId(tenantId, externalId)}`;
}

/** The role for someone who comes back uninvited: the lower of their last one and the default. Undefined if neither is. */
export async function roleOnReturn(
  tx: Transaction,
  tenantId: string,
  history: History | undefined,
  defaultRole: string,
): Promise<string | undefined> {
  if (!history?.role || history.role === defaultRole) return defaultRole;
  const roles = await findRoles(tx, tenantId, [history.role, defaultRole]);
  const model = await currentModel(tx);
  return roles.find((lower) => roles.some((higher) => higher !== lower && outranks(model, [higher], [lower])))?.key;
}

/**
 * Whether the directory knew this account under another `externalId` than the entry has, which makes it another person.
 * With `withinMs`, only a record that is so recent counts.
 */
export async function hadOtherExternalId(
  tx: Transaction,
  { tenantId, externalId }: DirectoryUserRow,
  accountId: string,
  withinMs?: number,
): Promise<boolean> {
  const recent = withinMs ? sql`and recorded_at > now() - ${withinMs} * interval '1 millisecond'` : empty;
  const found = await tx.query(sql`select from member_history where person_id = ${accountId}
    and tenant_id = ${tenantId} and external_id_hash <> name_hash(tenant_id, ${externalId ?? null}) ${recent}`);
  return found.length > 0;
}

/** Whether the connection's provider knew this account under an id that is none of `subjects`. */
export async function hadOtherSubject(
  tx: Transaction,
  connectionId: string,
  accountId: string,
  subjects: string[],
): Promise<boolean> {
  const found = await tx.query(sql`select from sso_connections c
      join member_history h on h.person_id = ${accountId} and h.tenant_id = c.tenant_id and h.provider_hash = ${PROVIDER_HASH}
    where c.id = ${connectionId} and h.subject_hash <> all(${hashesOf(sql`c.tenant_id`, sql`${subjects}::text[]`)})`);
  return found.length > 0;
}

/** For when the owner says that an account is the same person, whatever `externalId` the directory has for them now. */
export async function forgetExternalId(tx: Transaction, tenantId: string, accountId: string): Promise<void> {
  await tx.query(
    sql`update member_history set external_id_hash = null where person_id = ${accountId} and tenant_id = ${tenantId}`,
  );
}
