import sql, { type Sql } from "sql-template-tag";
import { insertAccounts, insertIdentities, repairIdentities } from "./accounts.js";
import { insertApiKeys, placeApiKeys, repairApiKeys } from "./api-keys.js";
import {
  insertInvitations,
  insertMemberships,
  repairMemberships,
  setInvitationsAside,
  settleCurrent,
} from "./memberships.js";
import { insertPrivateKeys } from "./private-keys.js";
import {
  APPS,
  DATASETS,
  insertGrants,
  insertResources,
  placeGrants,
  repairGrants,
  repairResources,
} from "./resources.js";
import { REPAIRS } from "./rules.js";
import { insertSignupCodes, repairSignupCodes } from "./signup-codes.js";
import type { Progress, Staging } from "./staging.js";
import { applyChanges, finishSync } from "./sync/apply.js";
import { gatherFacts, saveBase } from "./sync/baseline.js";
import { changesOf, countChanges, findDifferences } from "./sync/differences.js";
import { insertTenants, repairTenants } from "./tenants.js";

/** Repairs and writes everything, once the accounts are settled. Each step relies on those before it. */
export async function writeRecords(staging: Staging, progress: Progress): Promise<Record<string, number>> {
  progress("Repairing");
  await repairIdentities(staging);
  await repairTenants(staging);
  await repairMemberships(staging);
  await setInvitationsAside(staging);
  await placeGrants(staging);
  await placeApiKeys(staging);
  await repairResources(staging, APPS);
  await repairResources(staging, DATASETS);
  await repairGrants(staging);
  await repairApiKeys(staging);

  progress("Comparing");
  await gatherFacts(staging);
  await findDifferences(staging);
  await keepNewRows(staging);
  await settleCurrent(staging);
  if (staging.sync) {
    await saveBase(staging);
    await applyChanges(staging);
  }

  const counts: Record<string, number> = {};
  async function write(name: string, written: Promise<number>): Promise<void> {
    counts[name] = await written;
    progress(`Prepared ${name.replaceAll("_", " ")}: ${counts[name]}`);
  }
  await write("accounts", insertAccounts(staging));
  await write("identities", insertIdentities(staging));
  await write("workspaces", insertTenants(staging));
  await write("private_keys", insertPrivateKeys(staging));
  await write("memberships", insertMemberships(staging));
  await write("invitations", insertInvitations(staging));
  await write("apps", insertResources(staging, APPS, "app"));
  await write("datasets", insertResources(staging, DATASETS, "dataset"));
  await write("grants", insertGrants(staging));
  await write("api_keys", insertApiKeys(staging));
  await repairSignupCodes(staging);
  await write("signup_codes", insertSignupCodes(staging));
  if (staging.sync) {
    await finishSync(staging);
    await write("synced", countChanges(staging.db));
  }

  // Constraints are checked now, so that the commit holds its locks briefly and a dry run is checked too.
  progress("Checking references");
  await staging.db.query(sql`set constraints all immediate`);
  return counts;
}

const OLD_TENANTS = sql`select id from dify_tenants where not is_new`;
const OLD_ACCOUNTS = sql`select id from dify_accounts where not is_new`;

/** Leaves in the copies only the rows to write: those of new workspaces and accounts, and what a sync adds. */
async function keepNewRows({ db, sync }: Staging): Promise<void> {
  async function keep(copy: Sql, kind: string, wanted: Sql, old = sql`s.tenant_id in (${OLD_TENANTS})`): Promise<void> {
    await db.query(sql`delete from ${copy} s where ${old}
      and not exists (select from ${changesOf(kind)} c where ${sync} and c.dify is not null and ${wanted})`);
  }
  const member = sql`c.tenant_id = s.tenant_id and c.account_id = s.account_id`;
  const item = sql`c.tenant_id = s.tenant_id and c.item = s.id::text`;
  await keep(
    sql`dify_account_integrates`,
    "identity",
    sql`c.account_id = s.account_id and c.item = s.provider`,
    sql`s.account_id in (${OLD_ACCOUNTS})`,
  );
  await keep(sql`dify_tenant_account_joins`, "membership", sql`${member} and c.here is null`);
  await keep(sql`dify_invitations`, "invitation", member);
  await keep(sql`dify_apps`, "app", sql`${item} and c.here is null`);
  await keep(sql`dify_datasets`, "dataset", sql`${item} and c.here is null`);
  await keep(sql`dify_dataset_permissions`, "grant", sql`${member} and c.item = s.dataset_id::text`);
  await keep(sql`dify_api_tokens`, "api_key", item);
  await db.query(sql`delete from dify_dataset_api_token_bindings b
    where not exists (select from dify_api_tokens k where k.id = b.api_token_id)`);

  await db.query(sql`delete from dify_notes n where rule = 'invitation_unaccepted'
    and not exists (select from dify_invitations i where i.id::text = n.item)`);
  if (sync) return;
  // Rows of earlier imports were repaired only to be compared, so those repairs are left out of the report.
  // Notes about emails stay, because the operator can replace the email of an earlier account too.
  const repairs = Object.keys(REPAIRS).filter((rule) => !rule.startsWith("email_"));
  await db.query(sql`delete from dify_notes where rule = any(${repairs})
    and coalesce(tenant_id, account_id) in (${OLD_TENANTS} union all ${OLD_ACCOUNTS})`);
}
