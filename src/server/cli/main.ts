#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command } from "commander";
import { addCommands } from "./commands.js";
import { reportError } from "./output.js";

const { version } = createRequire(import.meta.url)("tenantry/package.json") as { version: string };

const program = new Command("tenantry")
  .description("Accounts, workspaces and permission checks. Settings are environment variables.")
  .version(version)
  .option("--json", "print results and errors as JSON")
  .configureHelp({ showGlobalOptions: true })
  // Every failure, a usage mistake included, goes through reportError.
  .configureOutput({ outputError: () => {} })
  .exitOverride();
addCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = await reportError(error, program.opts<{ json?: boolean }>().json === true);
}
