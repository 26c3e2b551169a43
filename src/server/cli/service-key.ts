import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { deleteServiceKey, issueServiceKey, ServiceKeyEntity, type ServiceKeyRow } from "../../admin/service-keys.js";
import { readFields } from "../../core/calls/bad-fields.js";
import { readText } from "../../core/calls/formats.js";
import { asSeen } from "../../platform/text/pasted.js";
import { print, table } from "./output.js";
import { asOperator } from "./with-app.js";

function described({ id, name, scopes, secretHint, createdAt }: ServiceKeyRow): object {
  return { id, name, scopes, secretHint, createdAt };
}

export async function create(options: { name: string; scopes: string }, command: Command): Promise<void> {
  const { name, scopes } = readFields({
    name: () => readText(Format.NAME, "--name", options.name),
    scopes: () => options.scopes.split(",").map((scope) => readText(Format.SCOPE, "--scopes", asSeen(scope))),
  });
  const { key, secret } = await asOperator((tx) => issueServiceKey(tx, name, scopes));
  print(command, { ...described(key), secret }, secret);
}

export async function list(command: Command): Promise<void> {
  const keys = await asOperator((tx) => tx.em.findAll(ServiceKeyEntity, { orderBy: { id: "asc" } }));
  const rows = keys.map((key) => [key.id, key.secretHint, key.createdAt.toISOString(), key.scopes.join(), key.name]);
  print(
    command,
    { serviceKeys: keys.map(described) },
    table([["ID", "ENDS IN", "CREATED", "SCOPES", "NAME"], ...rows]),
  );
}

export async function revoke(options: { id: string }, command: Command): Promise<void> {
  const id = readText(Format.UUID, "--id", options.id);
  const key = await asOperator((tx, app) => deleteServiceKey(app, tx, id));
  print(command, described(key), `The key of ${key.name} is revoked.`);
}
