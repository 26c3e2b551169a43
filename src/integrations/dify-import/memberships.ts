import sql from "sql-template-tag";
import { DEFAULT_MODEL } from "../../policy/model/read-model.js";
import { OWNER } from "../../policy/roles.js";
import { duplicateRows, type StagedTable, type Staging } from "./staging.js";
import { keepLiveTenants, TENANTS } from "./tenants.js";

/** A closed account, which nobody can sign in to. It owns the workspaces that came without an owner. */
export const PLACEHOLDER_OWNER = "00000000-0000-4000-8000-00000000d1f1";
const HIGHEST_FIRST = [...DEFAULT_MODEL.roles.keys()];

/** `standing` is the account's status. */
export const MEMBERSHIPS: StagedTable = {
  name: "tenant_account_joins",
  presence: "always",
  required: ["tenant_id", "account_id", "role"],
  optional: ["current", "invited_by", "created_at", "updated_at"],
  columns: "tenant_id uuid, account_id uuid, role text, current boolean, invited_by uuid, standing text",
  subject: "s.tenant_id, s.account_id, null",
};

export async function repairMemberships(staging: Staging): Promise<void> {
  const role = sql`s.role`;
  await keepLiveTenants(staging, MEMBERSHIPS);
  await staging.db.query(sql`update dify_tenant_account_joins s set standing = a.status
    from dify_accounts a where a.id = s.account_id`);
  await staging.analyze(MEMBERSHIPS);
  await staging.dropOrphans(MEMBERSHIPS, sql`coalesce(s.standing, 'closed') = 'closed'`);
  // A role from a fork of Dify is not mapped, because even the lowest built-in role might allow more than it did.
  await staging.drop(MEMBERSHIPS, "role_unknown", sql`coalesce(s.role, '') <> all(${HIGHEST_FIRST})`, role);
  const lowestFirst = sql`array_position(${HIGHEST_FIRST}::text[], role) desc, created_at, n`;
  const repeated = duplicateRows(MEMBERSHIPS, sql`tenant_id, account_id`, lowestFirst);
  await staging.drop(MEMBERSHIPS, "membership_duplicate", repeated, role);
  await settleOwners(staging);
  await staging.fix(
    MEMBERSHIPS,
    "inviter_missing",
    sql`s.invited_by is not null and not exists (select from dify_accounts a where a.id = s.invited_by)`,
    sql`invited_by = null`,
    sql`s.invited_by`,
  );
}

/** Leaves each workspace with one owner, who is named in its `owner_id`. */
async function settleOwners(staging: Staging): Promise<void> {
  const order = sql`standing = 'active' desc, standing = 'pending', created_at, account_id`;
  const extra = duplicateRows(MEMBERSHIPS, sql`tenant_id`, order, sql`role = ${OWNER.key}`);
  await staging.fix(MEMBERSHIPS, "owner_extra", extra, sql`role = ${DEFAULT_MODEL.definition.formerOwnerRole}`);
  await staging.db.query(sql`update dify_tenants t set owner_id = m.account_id
    from dify_tenant_account_joins m where m.tenant_id = t.id and m.role = ${OWNER.key}`);
  // An owner reaches every private dataset, so promoting an admin would widen access.
  const ownerless = sql`s.owner_id is null and (s.is_new or s.id in (select id from dify_earlier))`;
  await staging.fix(TENANTS, "owner_missing", ownerless, sql`owner_id = ${PLACEHOLDER_OWNER}`);
  await staging.db.query(sql`insert into dify_tenant_account_joins (tenant_id, account_id, role, standing)
    select id, owner_id, ${OWNER.key}, 'closed' from dify_tenants where owner_id = ${PLACEHOLDER_OWNER}`);
}

/** Clears the "current workspace" marks that cannot be kept. Call this after the invitations are set aside. */
export async function settleCurrent(staging: Staging): Promise<void> {
  const cleared = [
    sql`s.current and s.account_id in (select id from dify_accounts where not is_new)`,
    sql`s.current and s.tenant_id in (select id from dify_tenants where status = 'archive')`,
    duplicateRows(MEMBERSHIPS, sql`account_id`, sql`updated_at desc nulls last, tenant_id`, sql`current`),
  ];
  for (const where of cleared) await staging.fix(MEMBERSHIPS, "current_cleared", where, sql`current = false`);
}

export async function insertMemberships({ db, times, now }: Staging): Promise<number> {
  await db.query(sql`insert into accounts (id, name, status, created_at, updated_at)
    select ${PLACEHOLDER_OWNER}, 'No owner in Dify', 'closed', ${now}, ${now}
    where exists (select from dify_tenant_account_joins where account_id = ${PLACEHOLDER_OWNER})
    on conflict do nothing`);
  return await db.count(sql`insert into memberships
      (tenant_id, account_id, role, current, invited_by, created_at, updated_at)
    select tenant_id, account_id, role, coalesce(current, false), invited_by, ${times}
    from dify_tenant_account_joins s order by tenant_id, account_id`);
}

/**
 * In Dify an invitee is a member already. Here a first sign-in by any means would activate that membership,
 * so it becomes an invitation. Nobody is invited as owner: a pending owner's workspace is their own.
 */
export async function setInvitationsAside({ db }: Staging): Promise<void> {
  await db.query(sql`create temporary table dify_invitations (id uuid, tenant_id uuid, account_id uuid, role text,
    email text collate "C", kept boolean, created_at timestamptz, updated_at timestamptz) on commit drop`);
  await db.query(sql`with invited as (
      delete from dify_tenant_account_joins where standing = 'pending' and role <> ${OWNER.key} returning *)
    insert into dify_invitations
    select gen_random_uuid(), i.tenant_id, i.account_id, i.role, a.mailbox, a.mailbox is not null
        and row_number() over (partition by i.tenant_id, a.mailbox order by i.created_at desc, i.account_id) = 1,
      i.created_at, i.updated_at
    from invited i join dify_accounts a on a.id = i.account_id`);
  await db.query(sql`analyze dify_invitations`);
  await db.query(sql`update dify_invitations i set kept = false
    from dify_tenant_account_joins m join dify_accounts a on a.id = m.account_id
    where m.tenant_id = i.tenant_id and a.email = i.email`);
  await db.query(sql`insert into dify_notes
    select case when kept then 'invitation_unaccepted' else 'invitation_dropped' end,
      tenant_id, account_id, case when kept then id end, email
    from dify_invitations`);
}

/** Invitations are imported as expired, ready to be resent. No mail goes out, and no token matches their `token_hash`. */
export function insertInvitations({ db, times, now }: Staging): Promise<number> {
  return db.count(sql`insert into invitations
      (id, tenant_id, email, role, inviter_id, token_hash, expires_at, created_at, updated_at)
    select s.id, s.tenant_id, s.email, s.role, o.account_id, 'imported ' || s.id,
      ${now}, ${times}
    from dify_invitations s join memberships o on o.tenant_id = s.tenant_id and o.role = ${OWNER.key}
    where s.kept on conflict do nothing`);
}
