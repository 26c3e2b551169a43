import sql, { type Sql } from "sql-template-tag";
import { unlinking } from "../../../workspaces/directory/link.js";
import { rememberMembers } from "../../../workspaces/members/history.js";
import type { Staging } from "../staging.js";
import { changesOf } from "./differences.js";
import { KINDS, NIL } from "./kinds.js";

/** Revokes the open invitations `i` that match. */
async function revokeInvitations({ db, now }: Staging, where: Sql, cause = "revoked"): Promise<void> {
  await db.query(sql`with revoked as (
      update invitations i set status = 'revoked', updated_at = ${now} where status = 'open' and ${where} returning *)
    insert into events (id, type, tenant_id, actor_type, target_type, target_id, before, after, ip, created_at)
    select gen_random_uuid(), 'invitation.revoked', tenant_id, 'operator', 'invitation', id,
      jsonb_build_object('role', role), jsonb_build_object('cause', ${cause}::text), '', ${now} from revoked`);
}

/** Makes the changes and removals. Rows to add are written with the new ones, and `finishSync` comes after those. */
export async function applyChanges(staging: Staging): Promise<void> {
  await changeAccounts(staging);
  await changeTenants(staging);
  await changeMembers(staging);
  await changeResources(staging);
}

async function changeAccounts(staging: Staging): Promise<void> {
  const { db, now } = staging;
  async function set(kind: string, columns: Sql): Promise<void> {
    await db.query(sql`update accounts a set ${columns}, updated_at = ${now}
      from ${changesOf(kind)} c left join dify_accounts s on s.id = c.account_id where a.id = c.account_id`);
  }
  const moved = sql`select a.email from accounts a join ${changesOf("email")} c on c.account_id = a.id`;
  await revokeInvitations(staging, sql`i.email in (${moved})`);
  const moving = sql`select m.tenant_id, m.account_id from memberships m join ${changesOf("email")} c using (account_id)`;
  await db.query(rememberMembers(moving, "address_changed"));
  await set("email", sql`email = s.email`);
  await set("password", sql`password_hash = s.password_hash`);
  await set("system_role", sql`system_role = c.dify`);
  await set(
    "profile",
    sql`name = s.name, avatar = s.avatar, language = s.language, theme = s.theme, time_zone = s.time_zone`,
  );
  // An account that Dify closed is banned here. `closeAccounts` closes it after the commit, under the usual rules.
  await set(
    "status",
    sql`status = case c.dify when 'closed' then 'banned' else c.dify end,
      initialized_at = coalesce(a.initialized_at, case when c.dify = 'active' then ${now}::timestamptz end)`,
  );
  const stopped = sql`select account_id from ${changesOf("status")} c where dify <> 'active'`;
  const signedOut = sql`${stopped} union select account_id from ${changesOf("password")} c`;
  await db.query(sql`delete from sessions where account_id in (${signedOut})`);
  await db.query(sql`delete from factor_flows where account_id in (${signedOut})`);
  await db.query(sql`delete from challenges
    where account_id in (${signedOut} union select account_id from ${changesOf("email")} c)`);
  await revokeInvitations(staging, sql`i.inviter_id in (${stopped}) and i.expires_at > ${now}`, "inviter_lost_right");
  await db.query(sql`delete from identities i using ${changesOf("identity")} c
    where i.account_id = c.account_id and i.provider = c.item`);
}

async function changeTenants({ db, now }: Staging): Promise<void> {
  await db.query(sql`update tenants t set name = s.name, plan = s.plan, custom_config = s.custom_config::jsonb,
      updated_at = ${now}
    from ${changesOf("workspace_settings")} c join dify_tenants s on s.id = c.tenant_id where t.id = c.tenant_id`);
  await db.query(sql`update tenants t set status = c.dify, updated_at = ${now}
    from ${changesOf("workspace_status")} c where t.id = c.tenant_id`);
  await db.query(sql`update memberships set current = false, updated_at = ${now}
    where current and tenant_id in (select tenant_id from ${changesOf("workspace_status")} c where dify = 'archive')`);
}

async function changeMembers(staging: Staging): Promise<void> {
  const { db, now } = staging;
  const changes = changesOf("membership");
  const same = sql`m.tenant_id = c.tenant_id and m.account_id = c.account_id`;
  const transferred = sql`select tenant_id from ${changes} c where dify = 'owner'`;
  // An owner in Tenantry who is not the owner in Dify is demoted too.
  await db.query(sql`insert into dify_changes (kind, tenant_id, account_id, item, here, dify)
    select 'membership', tenant_id, account_id, '', role, 'admin' from memberships m
    where role = 'owner' and tenant_id in (${transferred}) and not exists (select from ${changes} c where ${same})`);
  await db.query(sql`delete from challenges where tenant_id in (${transferred})`);
  const gone = sql`select tenant_id, account_id from ${changes} c where dify is null`;
  await db.query(rememberMembers(gone, "removed"));
  await db.query(unlinking(gone));
  await db.query(sql`delete from memberships m using ${changes} c where ${same} and c.dify is null`);
  // As with any change of role but a transfer, a former owner's SCIM tokens now need confirming.
  await db.query(sql`update scim_tokens k set maker_id = null from ${changes} c
    where c.tenant_id = k.tenant_id and c.account_id = k.maker_id and c.here <> 'owner'`);
  // The index that allows one owner is checked row by row, so the new one comes last.
  for (const turn of [sql`c.dify <> 'owner'`, sql`c.dify = 'owner'`]) {
    await db.query(
      sql`update memberships m set role = c.dify, updated_at = ${now} from ${changes} c where ${same} and ${turn}`,
    );
  }
  await revokeInvitations(
    staging,
    sql`i.expires_at > ${now} and exists (select from ${changes} c
      where c.tenant_id = i.tenant_id and c.account_id = i.inviter_id
        and (c.dify is null or c.dify not in ('owner', 'admin') or (c.dify = 'admin' and i.role = 'admin')))`,
    "inviter_lost_right",
  );
  const addressed = (among: Sql): Sql => sql`(i.tenant_id, i.email) in (
    select c.tenant_id, a.email from ${among} c join accounts a on a.id = c.account_id)`;
  await revokeInvitations(staging, addressed(sql`(select * from ${changes} m where here is null)`), "member_added");
  await revokeInvitations(staging, addressed(changesOf("invitation")));
}

async function changeResources({ db, now }: Staging): Promise<void> {
  await db.query(sql`delete from resource_grants g using ${changesOf("grant")} c where g.tenant_id = c.tenant_id
    and g.resource_type = 'dataset' and g.resource_id = c.item and g.account_id = c.account_id`);
  // An API key whose resources changed is deleted here, and inserted again with the new rows.
  await db.query(sql`delete from api_keys where id in (select item::uuid from ${changesOf("api_key")} c)`);
  for (const type of ["app", "dataset"]) {
    const same = sql`r.tenant_id = c.tenant_id and r.type = ${type} and r.id = c.item`;
    await db.query(sql`delete from resources r using ${changesOf(type)} c where ${same} and c.dify is null`);
    await db.query(sql`update resources r set visibility = c.dify, updated_at = ${now}
      from ${changesOf(type)} c where ${same}`);
    await db.query(sql`update resources r set creator_id = c.dify::uuid, creator_key_id = null, updated_at = ${now}
      from ${changesOf(`${type}_creator`)} c where ${same}`);
  }
}

/** Passes to the owner what a member or key that is gone had created, and writes an event for each change. */
export async function finishSync({ db, now }: Staging): Promise<void> {
  await db.query(sql`update resources r set creator_id = o.account_id, creator_key_id = null, updated_at = ${now}
    from memberships o where o.tenant_id = r.tenant_id and o.role = 'owner'
      and r.tenant_id in (select tenant_id from dify_changes)
      and not exists (select from api_keys k where k.id = r.creator_key_id)
      and not exists (select from memberships m where m.tenant_id = r.tenant_id and m.account_id = r.creator_id)`);
  for (const { name, field, target, events } of KINDS) {
    const { added = null, changed = null, removed = null } = events;
    const state = (value: Sql): Sql =>
      name === "grant"
        ? sql`case when ${value} is not null then jsonb_build_object('account_id', account_id) end`
        : sql`case when ${value} is not null and ${field !== undefined}
            then jsonb_build_object(${field ?? ""}::text, ${value}) end`;
    await db.query(sql`insert into events
        (id, type, tenant_id, actor_type, target_type, target_id, before, after, ip, created_at)
      select gen_random_uuid(), type, nullif(tenant_id, ${NIL}), 'operator', ${target[0]}, ${target[1]},
        ${state(sql`here`)}, ${state(sql`dify`)}, '', ${now}
      from (
        select *, case when here is null then ${added} when dify is null then ${removed} else ${changed} end as type
        from ${changesOf(name)} c
      ) c where type is not null and not (kind = 'status' and dify = 'closed')`);
  }
}
