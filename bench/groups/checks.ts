// Checks at full speed, beside the peers and the last release.
import { generateKeyPairSync, sign, verify } from "node:crypto";
import type { Bench } from "../bench.js";
import { startBetterAuth } from "../contenders/better-auth.js";
import { startCeiling } from "../contenders/ceiling.js";
import { startCerbos } from "../contenders/cerbos.js";
import { byAccount, byToken, inBatches, oneSubjectBatches, onResource } from "../contenders/checks.js";
import { DataSet } from "../data.js";
import { drive, driveCalls } from "../load/driver.js";
import { cpuMicros, ratio } from "../measure.js";
import { atLeast, type Findings, figuresTable, whole } from "../report.js";

/** The CPU time of one ES256 verification, which a token's first check cannot do without. */
function signatureMicros(): number {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const content = Buffer.alloc(400);
  const signature = sign("sha256", content, privateKey);
  return cpuMicros(() => verify("sha256", content, publicKey, signature));
}

export default async function checks(bench: Bench): Promise<Findings> {
  const tenantry = await bench.tenantry();
  const released = await bench.released();
  const small = await bench.serve(await bench.install(new DataSet(bench.data.memberships / 10)));
  const ceiling = bench.keep(await startCeiling(tenantry));
  const cerbos = bench.keep(await startCerbos(bench.folder, bench.data));
  const betterAuth = await startBetterAuth(bench);

  for (const server of [tenantry, released, small]) await drive(byAccount(server), 2);
  const firstSight = await driveCalls(byToken(tenantry, true), tenantry.sessions.length);
  const results = await bench.compare({
    cerbos: { name: "Cerbos", server: cerbos, workload: cerbos.checks },
    account: { name: "Tenantry, by account id", server: tenantry, workload: byAccount(tenantry) },
    released: { name: "The last release, by account id", server: released, workload: byAccount(released) },
    token: { name: "Tenantry, by access token", server: tenantry, workload: byToken(tenantry) },
    resource: { name: "Tenantry, on a named resource", server: tenantry, workload: onResource(tenantry) },
    small: { name: "Tenantry, by account id, a tenth of the data", server: small, workload: byAccount(small) },
    ceiling: { name: "Empty grpc-js handler", server: ceiling, workload: ceiling.checks },
    betterAuth: { name: "Better Auth", server: betterAuth, workload: betterAuth.checks },
    batches: { name: "Tenantry, batches of 50 subjects", server: tenantry, workload: inBatches(tenantry) },
    oneSubject: {
      name: "Tenantry, batches of 50 about one subject",
      server: tenantry,
      workload: oneSubjectBatches(tenantry),
    },
    cerbosBatches: { name: "Cerbos, batches of 50", server: cerbos, workload: cerbos.batches },
  });
  const { account, token } = results;
  const signature = signatureMicros();
  const firstRate = firstSight.calls / firstSight.seconds;
  return {
    title: "Checks",
    targets: [
      atLeast("By account id ÷ Cerbos", ratio(account, results.cerbos), 2.5),
      atLeast("By account id ÷ Better Auth", ratio(account, results.betterAuth), 20),
      atLeast("By account id ÷ the last release", ratio(account, results.released), 0.95),
      atLeast("By account id ÷ the empty handler", ratio(account, results.ceiling), 0.6),
      atLeast("By access token ÷ by account id", ratio(results.token, account), 0.8),
      atLeast("On a named resource ÷ by account id", ratio(results.resource, account), 0.8),
      atLeast("All the data ÷ a tenth of it", ratio(account, results.small), 0.85),
      atLeast("Batches about one subject ÷ Cerbos's batches", ratio(results.oneSubject, results.cerbosBatches), 4),
      atLeast("Batches of 50 subjects ÷ Cerbos's batches", ratio(results.batches, results.cerbosBatches), 4),
    ],
    details: [
      figuresTable(results),
      `Checks a second when every access token is new to the replica: ${whole(firstRate)}, or ` +
        `${(firstRate / token.perSecond).toFixed(2)} of the rate for known ones. One signature takes ${whole(signature)} µs, ` +
        `which alone would leave ${(token.serverMicros / (token.serverMicros + signature)).toFixed(2)}.`,
    ],
  };
}
