// Times `tenantry import-dify` at a tenth and at full size.
import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { promisify } from "node:util";
import { table } from "../../scripts/reference/markdown.js";
import type { Bench } from "../bench.js";
import { CURRENT_CLI } from "../contenders/builds.js";
import { AS_THE_IMAGE } from "../contenders/tenantry.js";
import { generateDify, MEMBERSHIPS_PER_ACCOUNT } from "../dify-source.js";
import { BOTH_CORES } from "../processes.js";
import { atMost, type Findings, whole } from "../report.js";
import { connected, createDatabase } from "../seed.js";

const MAX_REPORT_BYTES = 1024 ** 3;
// Loaded into the command's process, which then tells its own peak, in KiB, as it exits.
const TELL_PEAK = `data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))`;

interface ImportRun {
  accounts: number;
  memberships: number;
  repairs: number;
  /** The whole command, start-up included. */
  seconds: number;
  /** Of the command's process, without PostgreSQL. */
  peakMegabytes: number;
}

async function measure(cluster: string, folder: string, accounts: number): Promise<ImportRun> {
  const from = await createDatabase(cluster, `dify_${accounts}`);
  const storage = join(folder, `storage-${accounts}`);
  await connected(from, (client) => generateDify(client, storage, accounts));
  const env = {
    ...AS_THE_IMAGE,
    DATABASE_URL: await createDatabase(cluster, `tenantry_${accounts}`),
    TENANTRY_SECRET_KEY: randomBytes(32).toString("hex"),
  };
  const started = performance.now();
  const { stdout, stderr } = await promisify(execFile)(
    "taskset",
    [
      "--cpu-list",
      BOTH_CORES,
      process.execPath,
      "--import",
      TELL_PEAK,
      CURRENT_CLI,
      "import-dify",
      "--from",
      from,
      "--storage",
      storage,
      "--json",
    ],
    { env, cwd: folder, maxBuffer: MAX_REPORT_BYTES },
  );
  const seconds = (performance.now() - started) / 1000;
  const { counts, repairs } = JSON.parse(stdout) as { counts: Record<string, number>; repairs: unknown[] };
  const memberships = accounts * MEMBERSHIPS_PER_ACCOUNT;
  if (counts.accounts !== accounts || counts.memberships !== memberships || counts.private_keys !== counts.workspaces) {
    throw new Error(`The import left rows out: ${JSON.stringify(counts)}`);
  }
  const peakMegabytes = (Number(/^peak (\d+)$/m.exec(stderr)?.[1]) * 1024) / 1e6;
  return { accounts, memberships, repairs: repairs.length, seconds, peakMegabytes };
}

export default async function importFromDify({ postgres, folder, options }: Bench): Promise<Findings> {
  const accounts = options.quick ? 1000 : 10_000;
  const tenth = await measure(postgres.url, folder, accounts);
  const full = await measure(postgres.url, folder, accounts * 10);
  const rows = [tenth, full].map((run) => [
    whole(run.accounts),
    whole(run.memberships),
    run.seconds.toFixed(1),
    whole(run.peakMegabytes),
  ]);
  return {
    title: "Importing from Dify",
    targets: [
      atMost("Highest memory, MB", full.peakMegabytes, 300),
      atMost("Time for ten times the rows ÷ time", full.seconds / tenth.seconds, 12),
    ],
    details: [table(["Imported accounts", "Memberships", "Seconds", "MB"], rows)],
  };
}
