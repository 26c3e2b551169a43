import type { Command } from "commander";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { rotateSecretKey } from "../../admin/rotate-secret-key.js";
import { readText } from "../../core/calls/formats.js";
import { rotateSigningKey } from "../../identity/sessions/signing-keys.js";
import { OPERATOR } from "../../platform/db/transaction.js";
import { rotateKeyOf } from "../../workspaces/credentials/tenant-keys.js";
import { print } from "./output.js";
import { asOperator, withInstall } from "./with-app.js";

export async function signingKey(command: Command): Promise<void> {
  const kid = await asOperator((tx, app) => rotateSigningKey(tx, app.keyring));
  print(command, { kid }, `New access tokens are signed with key ${kid}.`);
}

export async function tenantKey(options: { tenantId: string }, command: Command): Promise<void> {
  const tenantId = readText(Format.UUID, "--tenant-id", options.tenantId);
  const key = await withInstall(({ app }) => rotateKeyOf(app, OPERATOR, tenantId));
  print(command, { tenantId, ...key }, `The workspace now encrypts with key version ${key.keyVersion}.`);
}

export async function secretKey(command: Command): Promise<void> {
  const rotation = await withInstall(({ app }) => rotateSecretKey(app, showProgress));
  const text =
    rotation.retiredKeys > 0
      ? `Encrypted ${rotation.resealed} values anew. TENANTRY_SECRET_KEY_FALLBACK can now be unset.`
      : "Everything is encrypted under the current key already. To change it, put the new key in " +
        "TENANTRY_SECRET_KEY and the old one in TENANTRY_SECRET_KEY_FALLBACK first.";
  print(command, rotation, text);
}

function showProgress(resealed: number): void {
  if (process.stderr.isTTY) process.stderr.write(`${resealed} values\r`);
}
