import { Migration } from "@mikro-orm/migrations";

const SCHEMA = `
alter table domains
  add checked_at timestamptz(3) not null default now(),
  add found_at timestamptz(3) not null default now(),
  add record_missing_since timestamptz(3),
  add lapsed_at timestamptz(3);
create index domains_by_check on domains (checked_at) where verified_at is not null;

alter table sso_connections
  add sign_in_binding text not null default 'redirect' check (sign_in_binding in ('redirect', 'post')),
  add wants_signed_requests boolean not null default false,
  add session_max_age_seconds integer not null default 0;

alter table sessions
  add sso_domain text collate "C",
  add ends_at timestamptz(3);

update sessions s set sso_domain = d.name from accounts a, domains d
where a.id = s.account_id and d.tenant_id = s.sso_tenant_id and d.verified_at is not null
  and d.name = split_part(a.email, '@', 2);
-- The addresses of the remaining sign-on sessions have left the workspace's domains, which may be gone by now.
delete from sessions where sso_tenant_id is not null and sso_domain is null;

-- Checks read only expires_at. Release 0.2.0 knows nothing of ends_at, and its refreshes must not pass it either.
create function cap_session_expiry() returns trigger language plpgsql as $$
begin
  new.expires_at := new.ends_at;
  return new;
end $$;
create trigger sessions_cap_expiry before insert or update of expires_at, ends_at on sessions
  for each row when (new.expires_at > new.ends_at) execute function cap_session_expiry();
`;

export class SignOnLimits extends Migration {
  override up(): void {
    // An update that leaves deferred checks pending would stop later migrations from altering the same tables.
    this.addSql(`set constraints all immediate; ${SCHEMA} set constraints all deferred;`);
  }
}
