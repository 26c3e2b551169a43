// The everyday calls around the check, beside Better Auth's and beside the check itself.
import { generateKeyPairSync, privateDecrypt, publicEncrypt } from "node:crypto";
import type { Bench } from "../bench.js";
import { startBetterAuth } from "../contenders/better-auth.js";
import { byAccount } from "../contenders/checks.js";
import { betterAuthReads, jsonChecks, seedEverydayWorkspace, tenantryReads } from "../contenders/reads.js";
import { cpuMicros, ratio } from "../measure.js";
import { atLeast, type Findings, figuresTable, whole } from "../report.js";

/** The CPU time of unwrapping one key with RSA-2048, which no decryption can do without. */
function unwrapMicros(): number {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const wrapped = publicEncrypt(publicKey, Buffer.alloc(32));
  return cpuMicros(() => privateDecrypt(privateKey, wrapped));
}

export default async function reads(bench: Bench): Promise<Findings> {
  const server = await bench.tenantry();
  const peer = await startBetterAuth(bench);
  await seedEverydayWorkspace(server, peer);
  const ours = await tenantryReads(server);
  const theirs = betterAuthReads(peer);
  const results = await bench.compare({
    account: { name: "`GetCurrentAccount`", server, workload: ours.account },
    peerAccount: { name: "Better Auth, `get-session`", server: peer, workload: theirs.account },
    tenants: { name: "`ListTenants`", server, workload: ours.tenants },
    peerTenants: { name: "Better Auth, `organization/list`", server: peer, workload: theirs.tenants },
    members: { name: "`ListMembers`, 100", server, workload: ours.members },
    peerMembers: { name: "Better Auth, `list-members`, 100", server: peer, workload: theirs.members },
    json: { name: "`CheckPermission` as JSON on the HTTP port", server, workload: jsonChecks(server) },
    check: { name: "`CheckPermission` over gRPC", server, workload: byAccount(server) },
    resources: { name: "`ListAccessibleResources`, 100", server, workload: ours.resources },
    profiles: { name: "`BatchGetProfiles`, 20", server, workload: ours.profiles },
    decrypt: { name: "`DecryptCredential`", server, workload: ours.decrypt },
  });
  const { check } = results;
  return {
    title: "Everyday calls",
    targets: [
      atLeast("`GetCurrentAccount` ÷ Better Auth's", ratio(results.account, results.peerAccount), 5),
      atLeast("`ListTenants` ÷ Better Auth's", ratio(results.tenants, results.peerTenants), 5),
      atLeast("`ListMembers` ÷ Better Auth's", ratio(results.members, results.peerMembers), 3),
      atLeast("A check as JSON ÷ over gRPC", ratio(results.json, check), 0.8),
      atLeast("`ListAccessibleResources` ÷ a check", ratio(results.resources, check), 0.2),
      atLeast("`BatchGetProfiles` ÷ a check", ratio(results.profiles, check), 0.2),
      atLeast("`DecryptCredential` ÷ a check", ratio(results.decrypt, check), 0.1),
    ],
    details: [figuresTable(results), `Of a decryption, RSA alone takes ${whole(unwrapMicros())} µs.`],
  };
}
