import { createPublicKey, type KeyObject } from "node:crypto";
import type {
  BatchDecryptCredentialsRequest,
  BatchDecryptCredentialsResponseSchema,
  BatchEncryptCredentialsRequest,
  BatchEncryptCredentialsResponseSchema,
  DecryptCredentialRequest,
  DecryptCredentialResponseSchema,
  EncryptCredentialRequest,
  EncryptCredentialResponseSchema,
  TenantService,
} from "../../../gen/tenantry/v1/tenant_service_pb.js";
import type { Call } from "../../core/calls/call.js";
import type { Handlers } from "../../core/calls/handler.js";
import { invalidField, toItemError } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import type { WorkspacesContext } from "../context.js";
import { openDifyCiphertext } from "./dify-ciphertext.js";
import { credentialKeyVersion, openCredential, sealCredential } from "./envelope.js";
import { privateKeys } from "./private-keys.js";
import { currentKey, rotateTenantKey } from "./tenant-keys.js";

export const credentialHandlers: Handlers<typeof TenantService, WorkspacesContext> = {
  encryptCredential,
  decryptCredential,
  batchEncryptCredentials,
  batchDecryptCredentials,
  rotateTenantKey,
};

async function encryptCredential(
  app: WorkspacesContext,
  call: Call,
  { tenantId, plaintext }: EncryptCredentialRequest,
): Promise<Reply<typeof EncryptCredentialResponseSchema>> {
  const [ciphertext] = await encryptAll(app, call, tenantId, [plaintext]);
  return { ciphertext };
}

async function batchEncryptCredentials(
  app: WorkspacesContext,
  call: Call,
  { tenantId, plaintexts }: BatchEncryptCredentialsRequest,
): Promise<Reply<typeof BatchEncryptCredentialsResponseSchema>> {
  return { ciphertexts: await encryptAll(app, call, tenantId, plaintexts) };
}

async function encryptAll(
  app: WorkspacesContext,
  call: Call,
  tenantId: string,
  plaintexts: string[],
): Promise<string[]> {
  const key = await currentKey(app, call, tenantId);
  const under = { tenantId, keyVersion: key.version, publicKey: createPublicKey(key.publicKey) };
  const ciphertexts: string[] = [];
  // One at a time, so that a batch takes one pool thread and not all of them.
  for (const plaintext of plaintexts) ciphertexts.push(await sealCredential(plaintext, under));
  return ciphertexts;
}

function ciphertextInvalid(field: string): Error {
  return invalidField(field, "is damaged, or belongs to another workspace", "CIPHERTEXT_INVALID");
}

async function decryptCredential(
  app: WorkspacesContext,
  call: Call,
  { tenantId, ciphertext }: DecryptCredentialRequest,
): Promise<Reply<typeof DecryptCredentialResponseSchema>> {
  const [plaintext] = await decryptAll(app, call, tenantId, [ciphertext]);
  if (plaintext === undefined) throw ciphertextInvalid("ciphertext");
  return { plaintext };
}

async function batchDecryptCredentials(
  app: WorkspacesContext,
  call: Call,
  { tenantId, ciphertexts }: BatchDecryptCredentialsRequest,
): Promise<Reply<typeof BatchDecryptCredentialsResponseSchema>> {
  const plaintexts = await decryptAll(app, call, tenantId, ciphertexts);
  return {
    results: plaintexts.map((value, index) => ({
      result:
        value === undefined
          ? { case: "error", value: toItemError(ciphertextInvalid(`ciphertexts[${index}]`)) }
          : { case: "plaintext", value },
    })),
  };
}

async function decryptAll(
  app: WorkspacesContext,
  call: Call,
  tenantId: string,
  ciphertexts: string[],
): Promise<(string | undefined)[]> {
  // A ciphertext that names no version is not ours, and may be Dify's.
  const versions = ciphertexts.map(credentialKeyVersion);
  const { keys, difyKeys } = await privateKeys(app, call, tenantId, versions);
  const plaintexts: (string | undefined)[] = [];
  for (const [index, ciphertext] of ciphertexts.entries()) {
    const version = versions[index];
    const privateKey = version === undefined ? undefined : keys.get(version);
    if (version === undefined) plaintexts.push(await openWithAny(ciphertext, difyKeys));
    else if (!privateKey) plaintexts.push(undefined);
    else plaintexts.push(await openCredential(ciphertext, { tenantId, privateKey }));
  }
  return plaintexts;
}

/** A workspace has several of Dify's keys if its pair was reset there between two imports. */
async function openWithAny(ciphertext: string, keys: KeyObject[]): Promise<string | undefined> {
  for (const key of keys) {
    const plaintext = await openDifyCiphertext(ciphertext, key);
    if (plaintext !== undefined) return plaintext;
  }
  return undefined;
}
