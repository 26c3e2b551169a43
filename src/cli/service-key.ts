import type { Command } from "commander";
import { Format } from "../../gen/tenantry/v1/options_pb.js";
import { OPERATOR } from "../db/transaction.js";
import { readText } from "../input/formats.js";
import { issueServiceKey } from "../service-keys/issue-service-key.js";
import { SCOPES } from "../service-keys/scopes.js";
import { print } from "./output.js";
import { withApp } from "./with-app.js";

export function addServiceKeyCommands(program: Command): void {
  const group = program.command("service-key").description("manage the keys with which your services call Tenantry");
  group
    .command("create")
    .description("create a key and print its secret, which is shown only this once")
    .requiredOption("--name <name>", "the service's name")
    .requiredOption("--scopes <scopes>", `any of ${SCOPES.join(", ")}, with commas between`)
    .action(async (options: { name: string; scopes: string }, command: Command) => {
      const name = readText(Format.NAME, "--name", options.name);
      const scopes = options.scopes.split(",").map((scope) => readText(Format.SCOPE, "--scopes", scope.trim()));
      const { key, secret } = await withApp(({ app }) =>
        app.db.transaction(OPERATOR, (tx) => issueServiceKey(tx, name, scopes)),
      );
      print(command, { id: key.id, name, scopes: key.scopes, secret }, secret);
    });
}
