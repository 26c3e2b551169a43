import { stat } from "node:fs/promises";
import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { readText } from "../../core/calls/formats.js";
import { importDify } from "../../integrations/dify-import/import-dify.js";
import { invalidField } from "../../platform/failure.js";
import { withApp } from "./with-app.js";

interface Flags {
  from: string;
  storage?: string;
  dryRun?: boolean;
  sync?: boolean;
  renameDuplicates?: boolean;
  email?: string[];
}

export async function run(flags: Flags, command: Command): Promise<void> {
  const options = {
    from: readUrl(flags.from),
    storage: flags.storage === undefined ? undefined : await readFolder(flags.storage),
    emails: readEmails(flags.email ?? []),
    renameDuplicates: flags.renameDuplicates === true,
    dryRun: flags.dryRun === true,
    sync: flags.sync === true,
    json: command.optsWithGlobals<{ json?: boolean }>().json === true,
    progress: (line: string): void => void process.stderr.write(`${line}\n`),
    output: process.stdout,
  };
  const outcome = await withApp(({ app, databaseUrl }) => importDify(app, databaseUrl, options));
  if (outcome !== "stopped") return;
  process.stderr.write("Some accounts share an email, so nothing was imported. The report names them.\n");
  process.exitCode = 1;
}

/** The URL may hold a password, so the refusal does not repeat it. */
function readUrl(url: string): string {
  if (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url)) return url;
  if (/^(jdbc:)?(mysql|mariadb|oceanbase|seekdb)\b/i.test(url)) {
    throw invalidField(
      "--from",
      "must be PostgreSQL, the only database that is read. Copy Dify's MySQL into a scratch PostgreSQL first, " +
        "for example with pgloader, and import from that",
    );
  }
  throw invalidField("--from", "must be a URL such as postgres://user@host:5432/dify");
}

async function readFolder(path: string): Promise<string> {
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return path;
  throw invalidField("--storage", "must be Dify's storage folder, the one that holds privkeys");
}

function readEmails(pairs: string[]): Map<string, string> {
  const emails = new Map<string, string>();
  for (const pair of pairs) {
    const [, typedId, email] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (typedId === undefined || email === undefined) throw invalidField("--email", "must be <account id>=<email>");
    const id = readText(Format.UUID, "--email's account id", typedId);
    if (emails.has(id)) throw invalidField("--email", `names ${id} twice`);
    emails.set(id, readText(Format.EMAIL, "--email's address", email));
  }
  return emails;
}
