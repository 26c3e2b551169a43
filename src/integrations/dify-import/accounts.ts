import { isIP } from "node:net";
import { LRUCache } from "lru-cache";
import sql from "sql-template-tag";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { encodeDifyPassword } from "../../identity/accounts/dify-password.js";
import { normalizeEmail } from "../../platform/text/email.js";
import { normalizeLanguage, normalizeTimeZone } from "../../platform/text/locale.js";
import { accepted, Fields } from "./fields.js";
import type { SourceRow } from "./source.js";
import { duplicateRows, type StagedTable, type Staging } from "./staging.js";

const MAX_AVATAR_LENGTH = 1024;
const THEMES = ["light", "dark", "system"];

// Each look-up builds an ICU formatter, which is slow and holds memory outside the heap.
const timeZones = new LRUCache<string, string>({ max: 1000, memoMethod: (name) => normalizeTimeZone(name) ?? "" });

function firstAddress(list: string): string | undefined {
  const first = list.split(",")[0]?.trim() ?? "";
  return isIP(first) ? first : undefined;
}

function convert(row: SourceRow): object {
  const fields = new Fields(row);
  const email = normalizeEmail(row.email ?? "");
  const passwordHash = encodeDifyPassword(row.password ?? "", row.password_salt ?? "");
  return {
    id: row.id,
    typed_email: row.email,
    dify_email: email ?? row.email,
    mailbox: email,
    email,
    name: fields.name("name", email?.split("@")[0] ?? "Unnamed"),
    password_hash: passwordHash,
    password_unreadable: Boolean(row.password) && !passwordHash,
    avatar: fields.read("avatar", (text) => accepted(Format.UNSPECIFIED, text, MAX_AVATAR_LENGTH)),
    language: fields.read("interface_language", normalizeLanguage),
    theme: fields.read("interface_theme", (text) => THEMES.find((theme) => theme === text), "system"),
    time_zone: fields.read("timezone", (text) => timeZones.memo(text)),
    last_login_ip: fields.read("last_login_ip", firstAddress),
    status: row.status ?? "",
    system_role: row.system_role || "normal",
    last_login_at: row.last_login_at,
    last_active_at: row.last_active_at,
    initialized_at: row.initialized_at,
    cleaned: fields.cleaned,
    is_new: true,
  };
}

/**
 * `mailbox` is where the person gets mail. `email` differs from it only where it is a placeholder.
 * `dify_email` stays as Dify has it.
 */
export const ACCOUNTS: StagedTable = {
  name: "accounts",
  presence: "always",
  required: ["id", "name", "email", "password", "password_salt", "status"],
  optional: [
    ...["avatar", "interface_language", "interface_theme", "timezone", "system_role"],
    ...["last_login_at", "last_login_ip", "last_active_at", "initialized_at", "created_at", "updated_at"],
  ],
  columns: `id uuid primary key, typed_email text, dify_email text, mailbox text collate "C", email text collate "C",
    name text,
    password_hash text, password_unreadable boolean, avatar text, language text, theme text, time_zone text,
    last_login_ip text, status text, system_role text, last_login_at timestamptz, last_active_at timestamptz,
    initialized_at timestamptz, cleaned text[], is_new boolean`,
  subject: "null::uuid, s.id, null",
  convert,
};

/** `intoEmpty` says that the install was not set up before. */
export async function repairAccounts(staging: Staging, intoEmpty: boolean): Promise<void> {
  // Accounts are closed but never deleted, so the table itself remembers which were imported.
  await staging.db.query(sql`update dify_accounts s
    set is_new = false, status = case when a.status = 'closed' then a.status else s.status end
    from accounts a where a.id = s.id`);
  await staging.fix(
    ACCOUNTS,
    "account_closed",
    sql`s.is_new and s.status = 'closed'`,
    sql`mailbox = null, email = null, name = '', password_hash = null, password_unreadable = false, avatar = '',
      language = '', theme = 'system', time_zone = '', last_login_ip = '', last_login_at = null,
      last_active_at = null, system_role = 'normal', cleaned = '{}'`,
  );
  await staging.fix(
    ACCOUNTS,
    "account_status_unknown",
    sql`s.status not in ('pending', 'uninitialized', 'active', 'banned', 'closed')`,
    sql`status = 'banned'`,
    sql`s.status`,
  );
  const keptRoles = intoEmpty ? ["normal", "workspace_admin", "super_admin"] : ["normal"];
  await staging.fix(
    ACCOUNTS,
    "system_role_dropped",
    sql`s.is_new and s.system_role <> all(${keptRoles})`,
    sql`system_role = 'normal'`,
    sql`s.system_role`,
  );
  await staging.note(ACCOUNTS, "password_unreadable", sql`s.is_new and s.password_unreadable`);
  await staging.noteCleaned(ACCOUNTS, sql`s.is_new`);
}

export function insertAccounts({ db, times, now }: Staging): Promise<number> {
  // Dify sets initialized_at on invitees too. Here it means that the account has been active.
  return db.count(sql`insert into accounts (id, email, name, password_hash, avatar, language, theme, time_zone, status,
      system_role, last_login_at, last_login_ip, last_active_at, initialized_at, created_at, updated_at)
    select id, email, name, password_hash, avatar, language, theme, time_zone, status,
      system_role, last_login_at, last_login_ip, last_active_at,
      case when status = 'active' then coalesce(initialized_at, created_at, ${now})
        when status in ('banned', 'closed') then initialized_at end,
      ${times}
    from dify_accounts s where is_new order by id`);
}

export const IDENTITIES: StagedTable = {
  name: "account_integrates",
  presence: "usual",
  required: ["id", "account_id", "provider", "open_id"],
  optional: ["created_at", "updated_at"],
  columns: "id uuid, account_id uuid, provider text, open_id text",
  subject: "null::uuid, s.account_id, s.id",
};

export async function repairIdentities(staging: Staging): Promise<void> {
  const provider = sql`s.provider`;
  await staging.dropOrphans(
    IDENTITIES,
    sql`not exists (select from dify_accounts a where a.id = s.account_id and a.status <> 'closed')`,
  );
  const ambiguous = [
    sql`coalesce(trim(s.provider), '') = '' or coalesce(trim(s.open_id), '') = ''`,
    sql`exists (select from identities i
      where i.provider = s.provider and i.open_id = s.open_id and i.account_id <> s.account_id)`,
    sql`(s.provider, s.open_id) in (
      select provider, open_id from dify_account_integrates group by 1, 2 having count(distinct account_id) > 1)`,
  ];
  for (const where of ambiguous) await staging.drop(IDENTITIES, "identity_ambiguous", where, provider);
  const older = duplicateRows(IDENTITIES, sql`account_id, provider`, sql`updated_at desc nulls last, id`);
  await staging.drop(IDENTITIES, "identity_duplicate", older, provider);
}

export function insertIdentities({ db, times }: Staging): Promise<number> {
  return db.count(sql`insert into identities (id, account_id, provider, open_id, created_at, updated_at)
    select id, account_id, provider, open_id, ${times} from dify_account_integrates s`);
}
