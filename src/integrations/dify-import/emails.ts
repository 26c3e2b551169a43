import sql, { type Sql } from "sql-template-tag";
import { StartupError } from "../../platform/config/startup-error.js";
import { ACCOUNTS } from "./accounts.js";
import { duplicateRows, type StagedTable, type Staging } from "./staging.js";
import { digest } from "./sync/kinds.js";

export interface EmailChoices {
  /** Normalised emails by account id. */
  emails: ReadonlyMap<string, string>;
  renameDuplicates: boolean;
}

// No mail can reach .invalid, so nobody gains the account through a reset link.
const PLACEHOLDER = sql`s.id || '@dify.invalid'`;
const NEEDS_EMAIL = sql`is_new and status <> 'closed'`;
/** The table of accounts, set up so that each note in the report names the email that Dify has. */
const WITH_ORIGINAL: StagedTable = { ...ACCOUNTS, subject: "null::uuid, s.id, left(s.typed_email, 255)" };
const HAS_PLACEHOLDER = sql`not s.is_new and s.id in (select id from accounts where email = id || '@dify.invalid')`;

/** Gives each new account an email of its own. Returns false, with the clashes noted, if the operator must decide. */
export async function settleEmails(staging: Staging, { emails, renameDuplicates }: EmailChoices): Promise<boolean> {
  const normalized = sql`${NEEDS_EMAIL} and s.email <> s.typed_email and s.id <> all(${[...emails.keys()]})`;
  await staging.note(ACCOUNTS, "email_normalized", normalized, sql`s.email`);
  for (const [id, email] of emails) await replaceEmail(staging, id, email);
  const rename = sql`email = ${PLACEHOLDER}`;
  await staging.fix(WITH_ORIGINAL, "email_invalid", sql`${NEEDS_EMAIL} and s.email is null`, rename, PLACEHOLDER);
  await staging.note(WITH_ORIGINAL, "email_placeholder", HAS_PLACEHOLDER);
  // If Dify has no usable address for an account that was imported earlier, its address in Tenantry is used.
  await staging.db.query(sql`update dify_accounts s set mailbox = a.email from accounts a
    where a.id = s.id and s.mailbox is null and a.email <> ${PLACEHOLDER}`);
  if (staging.sync) {
    await takeEmails(
      staging,
      // Dify has deleted or closed the holder, or given it another email, and the address has gone to someone new.
      sql`exists (select from imported_facts f where f.account_id = a.id and f.kind = 'email'
          and f.source = ${staging.source} and f.value = ${digest("a.email")})
        and not exists (select from dify_accounts o
          where o.id = a.id and o.dify_email = a.email and o.status <> 'closed')`,
    );
  }

  const taken = sql`${NEEDS_EMAIL} and exists (select from accounts a where a.email = s.email)`;
  if (renameDuplicates) {
    await takeEmails(
      staging,
      sql`a.status = 'pending' and a.last_login_at is null and s.status = 'active'
        and not exists (select from dify_accounts o where o.id = a.id and o.status <> 'pending')`,
    );
    const order = sql`status = 'active' desc, status = 'pending', last_login_at desc nulls last, created_at, id`;
    await staging.fix(WITH_ORIGINAL, "email_duplicate", taken, rename, PLACEHOLDER);
    await staging.fix(
      WITH_ORIGINAL,
      "email_duplicate",
      duplicateRows(ACCOUNTS, sql`email`, order, NEEDS_EMAIL),
      rename,
      PLACEHOLDER,
    );
    return true;
  }
  const clashes = await staging.db.count(sql`insert into dify_notes (rule, account_id, item, detail)
    select 'email_clash', id, email, detail from (
      select *, count(*) over (partition by email) as holders from (
        select id, email, format('in Dify as %s, %s', typed_email, status) as detail
        from dify_accounts where ${NEEDS_EMAIL}
        union all
        select id, email, format('in Tenantry, %s', status) from accounts
        where email in (select email from dify_accounts where ${NEEDS_EMAIL})
      ) everyone
    ) counted where holders > 1`);
  return clashes === 0;
}

async function replaceEmail(staging: Staging, id: string, email: string): Promise<void> {
  const { db } = staging;
  if ((await db.count(sql`select from dify_accounts where id = ${id}`)) === 0) {
    throw new StartupError(`--email names ${id}, which is not an account in Dify. Nothing was imported.`);
  }
  const set = sql`email = ${email}, mailbox = ${email}`;
  await staging.fix(ACCOUNTS, "email_replaced", sql`${NEEDS_EMAIL} and s.id = ${id}`, set, sql`${email}::text`);
  if ((await db.count(sql`select from dify_accounts s where id = ${id} and ${HAS_PLACEHOLDER}`)) === 0) {
    const other = sql`s.id = ${id} and exists (select from accounts a where a.id = s.id and a.email <> ${email})`;
    await staging.note(ACCOUNTS, "email_not_replaced", other);
    return;
  }
  if ((await db.count(sql`select from accounts where email = ${email}`)) > 0) {
    throw new StartupError(`--email gives ${id} the email of another account. Nothing was imported.`);
  }
  await staging.note(ACCOUNTS, "email_replaced", sql`s.id = ${id}`, sql`${email}::text`);
  await setEmails(staging, sql`select ${id}::uuid, ${email}::text`);
}

/** Gives a placeholder to each account `a` of Tenantry's that should give way to a new one `s` with its email. */
async function takeEmails(staging: Staging, where: Sql): Promise<void> {
  const holders = sql`select distinct a.id, a.id || '@dify.invalid' as placeholder, a.email
    from accounts a join dify_accounts s on s.email = a.email where s.is_new and ${where}`;
  await staging.db.query(sql`insert into dify_notes (rule, account_id, item, detail)
    select 'email_duplicate', id, email, placeholder from (${holders}) h`);
  await setEmails(staging, sql`select id, placeholder from (${holders}) h`);
}

/** Changes accounts that Tenantry has already. `pairs` selects an id and an email. */
async function setEmails({ db, now }: Staging, pairs: Sql): Promise<void> {
  await db.query(sql`with changed as (
      update accounts a set email = p.email, updated_at = ${now} from (${pairs}) p(id, email)
      where a.id = p.id and a.status <> 'closed' returning a.id
    ), voided as (delete from challenges where account_id in (select id from changed))
    insert into events (id, type, actor_type, target_type, target_id, ip, created_at)
    select gen_random_uuid(), 'account.email_changed', 'operator', 'account', id, '', ${now} from changed`);
}
