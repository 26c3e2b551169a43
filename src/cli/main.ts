#!/usr/bin/env node
import { ConnectError } from "@connectrpc/connect";
import { Command } from "commander";
import { StartupError } from "../config/startup-error.js";
import { serve } from "./serve.js";
import { addServiceKeyCommands } from "./service-key.js";

const program = new Command("tenantry")
  .description("Accounts, workspaces and permission checks. Settings are environment variables.")
  .option("--json", "print results as JSON");
program.command("serve").description("migrate the database and serve gRPC and HTTP").action(serve);
addServiceKeyCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof StartupError || error instanceof ConnectError)) throw error;
  process.stderr.write(`${error instanceof ConnectError ? error.rawMessage : error.message}\n`);
  process.exitCode = 1;
}
