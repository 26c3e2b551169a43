import { createReadStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import sql from "sql-template-tag";
import { StartupError } from "../../platform/config/startup-error.js";
import type { IntegrationsContext } from "../context.js";
import { ACCOUNTS, IDENTITIES, repairAccounts } from "./accounts.js";
import { API_KEYS, BINDINGS } from "./api-keys.js";
import { closeAccounts, commitImport, listClosed, requireDifyModel } from "./commit-import.js";
import { Connection } from "./connection.js";
import { type EmailChoices, settleEmails } from "./emails.js";
import { MEMBERSHIPS } from "./memberships.js";
import { jsonReport, type Summary, textReport } from "./report.js";
import { APPS, DATASETS, GRANTS } from "./resources.js";
import { SIGNUP_CODES } from "./signup-codes.js";
import { openSource } from "./source.js";
import { copyTable, type Progress, Staging } from "./staging.js";
import { findSource, listEarlier } from "./sync/baseline.js";
import { countChanges } from "./sync/differences.js";
import { TENANTS } from "./tenants.js";
import { writeRecords } from "./write-records.js";

const TABLES = [ACCOUNTS, TENANTS, MEMBERSHIPS, IDENTITIES, SIGNUP_CODES, APPS, DATASETS, GRANTS, API_KEYS, BINDINGS];

const CLASH_ADVICE = [
  "Accounts are never merged. Give all but one of each group another email with --email <account id>=<email>,",
  "or pass --rename-duplicates to give them placeholders. Each keeps its own password and workspaces.",
];
const SYNC_ADVICE =
  "Dify has changed since the last import, and those changes are not applied. Apply them with --sync.";
const SUPER_ADMIN_ADVICE = "The install has no super admin. Name one: tenantry super-admin set --email <email>";

export interface ImportOptions extends EmailChoices {
  from: string;
  storage: string | undefined;
  dryRun: boolean;
  sync: boolean;
  json: boolean;
  progress: Progress;
  output: Writable;
}

/** Copies Dify's tables into temporary ones, repairs them there and writes the result, all in one transaction. */
export async function importDify(
  app: IntegrationsContext,
  databaseUrl: string,
  options: ImportOptions,
): Promise<Summary["outcome"]> {
  // The report is read inside the transaction but shown only after it: a slow reader must hold no lock.
  const folder = await mkdtemp(join(tmpdir(), "tenantry-import-"));
  const reportFile = join(folder, "report");
  try {
    const db = await Connection.begin(databaseUrl, "Tenantry's database", "isolation level read committed");
    const outcome = await run(app, db, options, reportFile).finally(() => db.close());
    await pipeline(createReadStream(reportFile), options.output, { end: false });
    return outcome;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function run(
  app: IntegrationsContext,
  db: Connection,
  options: ImportOptions,
  reportFile: string,
): Promise<Summary["outcome"]> {
  const { progress } = options;
  await waitForOtherImports(db, progress);
  await requireDifyModel(db);
  const staging = await Staging.create(db, options.sync);
  const source = await openSource(options.from);
  try {
    for (const table of TABLES) await copyTable(source, staging, table, { app, storage: options.storage }, progress);
  } finally {
    await source.close();
  }
  // An import with no accounts would leave the install marked as set up, with nobody who can sign in.
  if ((await db.count(sql`select from dify_accounts limit 1`)) === 0) {
    throw new StartupError("Dify's database has no accounts. Nothing was imported.");
  }

  staging.source = await findSource(db);
  await listEarlier(staging);
  const intoEmpty = (await db.count(sql`select from installation where setup_at is null`)) > 0;
  await repairAccounts(staging, intoEmpty);
  const summary: Summary = (await settleEmails(staging, options))
    ? await summarize(staging, await writeRecords(staging, progress), options.dryRun)
    : { outcome: "stopped", counts: {}, advice: CLASH_ADVICE };
  if (summary.outcome === "stopped") await db.query(sql`delete from dify_notes where rule <> 'email_clash'`);
  await writeFile(reportFile, (options.json ? jsonReport : textReport)(db, summary));
  if (summary.outcome === "imported") {
    // Fresh statistics let the first queries be planned for the tables' new sizes. This blocks no read or write.
    await db.query(sql`analyze (skip_locked) accounts, tenants, memberships, resources, resource_grants, api_keys`);
    progress("Committing");
    const closed = options.sync ? await listClosed(db) : [];
    await commitImport(app, staging, intoEmpty, summary);
    await closeAccounts(app, closed, progress);
  } else if (summary.outcome === "unchanged" && options.sync) {
    // Dify and Tenantry may have made the same change. The commit records that, or the next sync would see it as new.
    await db.commit();
  }
  return summary.outcome;
}

async function waitForOtherImports(db: Connection, progress: Progress): Promise<void> {
  const key = sql`hashtext('tenantry import-dify')`;
  if ((await db.count(sql`select where pg_try_advisory_xact_lock(${key})`)) > 0) return;
  progress("Waiting for another import to end");
  await db.query(sql`select pg_advisory_xact_lock(${key})`);
}

async function summarize({ db, sync }: Staging, counts: Summary["counts"], dryRun: boolean): Promise<Summary> {
  const superAdmins = await db.count(
    sql`select from accounts where system_role = 'super_admin' and status = 'active' limit 1`,
  );
  const emails = await db.count(sql`select from dify_notes where rule = 'email_replaced' limit 1`);
  const changed = emails > 0 || Object.values(counts).some((count) => count > 0) ? "imported" : "unchanged";
  const advice = superAdmins > 0 ? [] : [SUPER_ADMIN_ADVICE];
  if (!sync && (await countChanges(db)) > 0) advice.push(SYNC_ADVICE);
  return { outcome: dryRun ? "dry_run" : changed, counts, advice };
}
