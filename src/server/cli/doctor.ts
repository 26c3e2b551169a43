import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { readText } from "../../core/calls/formats.js";
import { examine } from "../doctor/examine.js";
import { print, table } from "./output.js";

const LINGER_MS = 1000;

export async function doctor(options: { mailTo?: string }, command: Command): Promise<void> {
  const mailTo = options.mailTo === undefined ? undefined : readText(Format.EMAIL, "--mail-to", options.mailTo);
  const findings = await examine(process.env, mailTo);
  const healthy = findings.every(({ status }) => status !== "failed");
  print(command, { healthy, findings }, table(findings.map(({ status, check, message }) => [status, check, message])));
  process.exitCode = healthy ? 0 : 1;
  // An open socket to a server that does not answer must not keep the process alive.
  setTimeout(() => process.exit(), LINGER_MS).unref();
}
