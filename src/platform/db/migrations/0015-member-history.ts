import { Migration } from "@mikro-orm/migrations";

const AT_COMMIT = "deferrable initially deferred";

const SCHEMA = `
alter table accounts add created_by_tenant_id uuid references tenants on delete set null ${AT_COMMIT};
create index accounts_by_creating_tenant on accounts (created_by_tenant_id) where created_by_tenant_id is not null;

alter table directory_users add conflict text not null default '';

alter table scim_tokens
  add maker_id uuid,
  add foreign key (tenant_id, maker_id) references memberships on delete set null (maker_id) ${AT_COMMIT};

-- A replica of 0.2.0 stores no maker, and lets only the owner make a token.
create function default_token_maker() returns trigger language plpgsql as $$
begin
  new.maker_id := (select account_id from memberships where tenant_id = new.tenant_id and role = 'owner');
  return new;
end $$;
create trigger scim_tokens_default_maker before insert on scim_tokens
  for each row when (new.maker_id is null) execute function default_token_maker();

create function name_hash(tenant uuid, name text) returns text language sql stable strict as $$
  select encode(sha256(convert_to(tenant::text || ' ' || name, 'UTF8')), 'base64')
$$;

create table member_history (
  -- An account, or a directory's entry.
  person_id uuid not null,
  tenant_id uuid not null references tenants on delete cascade ${AT_COMMIT},
  name_hashes text[] not null,
  external_id_hash text,
  provider_hash text,
  subject_hash text,
  outcome text not null check (outcome in ('member', 'left', 'removed', 'removed_while_listed')),
  role text collate "C",
  recorded_at timestamptz not null default clock_timestamp(),
  primary key (person_id, tenant_id)
);
create index member_history_by_name on member_history using gin (name_hashes) with (fastupdate = off);
create index member_history_by_tenant on member_history (tenant_id);
`;

const STORED_DATA = `
-- A directory or a sign-on made the account if it joined in the same moment, uninvited.
update accounts a set created_by_tenant_id = m.tenant_id from memberships m
where m.account_id = a.id and m.role <> 'owner' and m.invited_by is null and a.external_id is null
  and m.created_at between a.created_at - interval '2 seconds' and a.created_at + interval '2 seconds'
  and (m.tenant_id, m.account_id) in (
    select tenant_id, account_id from directory_users union all select tenant_id, account_id from sso_identities);

-- A token whose maker is unknown or has gone counts as the owner's, so that its directory goes on working.
update scim_tokens k set maker_id = coalesce(
  (select m.account_id from events e
    join memberships m on m.tenant_id = k.tenant_id and m.account_id = e.actor_id and not m.deactivated
    join accounts a on a.id = m.account_id and a.status = 'active'
  where e.target_id = k.id::text and e.type = 'scim_token.created' limit 1),
  (select account_id from memberships where tenant_id = k.tenant_id and role = 'owner'));

-- Members who are deactivated, and members whom a provider knows by an address that their account has given up.
insert into member_history (person_id, tenant_id, name_hashes, external_id_hash, outcome)
select m.account_id, m.tenant_id,
  array(select name_hash(m.tenant_id, subject) from sso_identities where tenant_id = m.tenant_id and account_id = m.account_id),
  name_hash(m.tenant_id, u.external_id), case when m.deactivated then 'removed' else 'member' end
from memberships m left join directory_users u using (tenant_id, account_id)
where m.deactivated or (m.tenant_id, m.account_id) in (
  select i.tenant_id, i.account_id from sso_identities i join accounts a on a.id = i.account_id
  where i.subject like '%@%' and i.subject <> a.email);

-- Those who went from a workspace with sign-on, as far as the audit log still tells.
insert into member_history (person_id, tenant_id, name_hashes, outcome, role, recorded_at)
select distinct on (a.id, e.tenant_id) a.id, e.tenant_id, array[name_hash(e.tenant_id, a.email)],
  case when e.after ->> 'cause' = 'left' then 'left' else 'removed' end,
  case when e.after ->> 'cause' = 'left' then e.before ->> 'role' end, e.created_at
from events e join accounts a on a.id::text = e.target_id and a.email is not null
where e.type = 'member.removed' and e.tenant_id in (select tenant_id from sso_connections)
  and not exists (select from memberships where tenant_id = e.tenant_id and account_id = a.id)
order by a.id, e.tenant_id, e.sequence desc;

-- The tables cannot be altered by a later migration of this transaction while their checks are pending.
set constraints all immediate;
set constraints all deferred;
`;

export class MemberHistory extends Migration {
  override up(): void {
    this.addSql(SCHEMA);
    this.addSql(STORED_DATA);
  }
}
