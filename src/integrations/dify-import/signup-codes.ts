import sql from "sql-template-tag";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { hashSignupCode } from "../../identity/signup-codes/redeem-signup-code.js";
import { accepted, Fields, safeHint } from "./fields.js";
import { duplicateRows, type StagedTable, type Staging } from "./staging.js";

export const SIGNUP_CODES: StagedTable = {
  name: "invitation_codes",
  presence: "usual",
  required: ["id", "batch", "code", "status"],
  optional: ["used_at", "used_by_tenant_id", "used_by_account_id", "created_at"],
  columns: `id text, batch text, code_hash text collate "C", code_hint text, status text, used_at timestamptz,
    used_by_tenant_id uuid, used_by_account_id uuid, cleaned text[]`,
  subject: "null::uuid, null::uuid, s.id",
  convert({ code: typed, ...row }, { app }) {
    const fields = new Fields(row);
    const code = accepted(Format.CODE, typed ?? "");
    return {
      ...row,
      batch: fields.name("batch", "dify"),
      code_hash: code && hashSignupCode(app.installation, code),
      code_hint: safeHint(code ?? ""),
      status: row.status ?? "",
      cleaned: fields.cleaned,
    };
  },
};

/** Repairs the copied sign-up codes. Call this after the accounts and workspaces are written. */
export async function repairSignupCodes(staging: Staging): Promise<void> {
  const spent = sql`(s.status <> 'unused' or s.used_at is not null)
    and s.code_hash in (select code_hash from signup_codes where status = 'unused')`;
  await staging.note(SIGNUP_CODES, "changed_in_dify", spent, sql`'signup_code'`);
  if (staging.sync) {
    await staging.db.query(sql`update signup_codes c set updated_at = ${staging.now},
        status = case s.status when 'used' then 'used' else 'deprecated' end
      from dify_invitation_codes s where c.code_hash = s.code_hash and c.status = 'unused' and ${spent}`);
  }
  // Codes are withdrawn but never deleted, so the table itself remembers which were imported.
  await staging.skip(SIGNUP_CODES, sql`s.code_hash in (select code_hash from signup_codes)`);
  await staging.drop(SIGNUP_CODES, "code_unusable", sql`s.code_hash is null`);
  const hasUse = sql`num_nonnulls(s.used_at, s.used_by_account_id, s.used_by_tenant_id) > 0`;
  const status = sql`s.status`;
  await staging.fix(
    SIGNUP_CODES,
    "code_status_changed",
    sql`s.status <> 'used' and ${hasUse}`,
    sql`status = 'used'`,
    status,
  );
  const unknown = sql`s.status not in ('unused', 'used', 'deprecated')`;
  await staging.fix(SIGNUP_CODES, "code_status_changed", unknown, sql`status = 'deprecated'`, status);
  const spentFirst = sql`status = 'used' desc, status = 'unused', n`;
  await staging.drop(SIGNUP_CODES, "code_duplicate", duplicateRows(SIGNUP_CODES, sql`code_hash`, spentFirst));
  for (const [column, table] of [
    [sql`used_by_account_id`, sql`accounts`],
    [sql`used_by_tenant_id`, sql`tenants`],
  ] as const) {
    const gone = sql`s.${column} is not null and not exists (select from ${table} t where t.id = s.${column})`;
    await staging.fix(SIGNUP_CODES, "code_user_missing", gone, sql`${column} = null`, sql`s.${column}`);
  }
  await staging.noteCleaned(SIGNUP_CODES, sql`true`);
}

export function insertSignupCodes({ db, times }: Staging): Promise<number> {
  return db.count(sql`insert into signup_codes
      (id, batch, code_hash, code_hint, status, used_at, used_by_account_id, used_by_tenant_id, created_at, updated_at)
    select gen_random_uuid(), batch, code_hash, code_hint, status, used_at, used_by_account_id, used_by_tenant_id,
      ${times}
    from dify_invitation_codes s`);
}
