import { Migration } from "@mikro-orm/migrations";

// The database itself notes when it first holds a rule that a release cannot apply, so no way of writing can forget to.
// A later migration that adds such a rule adds a trigger like these, and names the last release that does not know it.
const UNKNOWN_TO_0_1_0 = {
  models: "true",
  groups: "true",
  resources: "new.creator_key_id is not null",
  resource_grants: "new.expires_at is not null",
  memberships: "new.deactivated",
  tenants: "new.require_second_factor",
  sso_connections: "new.enabled",
};

const RETIRE_RELEASE = `
create function retire_release() returns trigger language plpgsql as $$
begin
  insert into retired_releases (version) values (tg_argv[0]) on conflict do nothing;
  return null;
end $$;
`;

export class RetireByTrigger extends Migration {
  override up(): void {
    const triggers = Object.entries(UNKNOWN_TO_0_1_0).map(
      ([table, condition]) => `create trigger ${table}_retire_0_1_0 after insert or update on ${table}
        for each row when (${condition}) execute function retire_release('0.1.0');`,
    );
    this.addSql(RETIRE_RELEASE + triggers.join("\n"));
  }
}
