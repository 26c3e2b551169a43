const TIME = "timestamp default '2024-03-10 02:30:00'";
const ID = "id uuid primary key default gen_random_uuid()";

/**
 * Dify's tables, with no foreign key and nothing unique but the ids. "newer" adds maintainers, a fork's system roles
 * and key bindings. "older" confines a key by a column, and has grants that name no workspace.
 */
export function difySchema(columnSet: string): string {
  const older = (text: string): string => (columnSet === "older" ? text : "");
  const newer = (text: string): string => (columnSet === "newer" ? text : "");
  return `
    create table accounts (${ID}, name varchar not null, email varchar not null, password varchar,
      password_salt varchar, avatar varchar, interface_language varchar, interface_theme varchar, timezone varchar,
      last_login_at timestamp, last_login_ip varchar, last_active_at ${TIME}, status varchar not null default 'active',
      initialized_at ${TIME}, created_at ${TIME}, updated_at ${TIME} ${newer(", system_role varchar default 'normal'")});
    create table tenants (${ID}, name varchar not null, encrypt_public_key text, plan varchar default 'basic',
      status varchar default 'normal', custom_config text, created_at ${TIME}, updated_at ${TIME});
    create table tenant_account_joins (${ID}, tenant_id uuid not null, account_id uuid not null,
      current boolean default false, role varchar, invited_by uuid, created_at ${TIME}, updated_at ${TIME});
    create table account_integrates (${ID}, account_id uuid not null, provider varchar, open_id varchar,
      encrypted_token varchar default '', created_at ${TIME}, updated_at ${TIME});
    create table invitation_codes (id serial primary key, batch varchar default 'launch', code varchar,
      status varchar default 'unused', used_at timestamp, used_by_tenant_id uuid, used_by_account_id uuid,
      deprecated_at timestamp, created_at ${TIME});
    create table apps (${ID}, tenant_id uuid not null, name varchar, created_by uuid, created_at ${TIME},
      enable_api boolean default true ${newer(", maintainer uuid")});
    create table datasets (${ID}, tenant_id uuid not null, name varchar, permission varchar, created_by uuid,
      created_at ${TIME} ${newer(", maintainer uuid, enable_api boolean default true")});
    create table dataset_permissions (${ID}, dataset_id uuid not null, account_id uuid not null,
      has_permission boolean default true, created_at ${TIME} ${newer(", tenant_id uuid")});
    create table api_tokens (${ID}, app_id uuid, tenant_id uuid, type varchar, token varchar, last_used_at timestamp,
      created_at ${TIME} ${older(", dataset_id uuid")});
    ${newer(`create table dataset_api_token_bindings (${ID}, api_token_id uuid, dataset_id uuid);`)}`;
}
