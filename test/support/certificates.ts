// @peculiar/x509 needs this before it loads.
import "reflect-metadata";
import { KeyObject } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BasicConstraintsExtension, SubjectAlternativeNameExtension, X509CertificateGenerator } from "@peculiar/x509";
import { DAY } from "./clock.js";

const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };

/** Without an `issuer`, the certificate signs itself and is an authority. */
async function issue(name, issuer?, ...extensions) {
  const { publicKey, privateKey } = await crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
  const certificate = await X509CertificateGenerator.create({
    subject: `CN=${name}`,
    issuer: `CN=${issuer?.name ?? name}`,
    notBefore: new Date(Date.now() - DAY),
    notAfter: new Date(Date.now() + 2 * DAY),
    publicKey,
    signingKey: issuer?.privateKey ?? privateKey,
    signingAlgorithm: ALGORITHM,
    extensions: [new BasicConstraintsExtension(!issuer), ...extensions],
  });
  return { name, certificate, privateKey };
}

const LOOPBACK = new SubjectAlternativeNameExtension([
  { type: "dns", value: "localhost" },
  { type: "ip", value: "127.0.0.1" },
]);
const ca = await issue("ca");
const issued = [ca, await issue("server", ca, LOOPBACK), await issue("client", ca), await issue("stranger")];

/** Files for `ca`, a `server` and a `client` certificate from it, and a `stranger` who signed their own. */
export function makeCertificates() {
  const folder = mkdtempSync(join(tmpdir(), "tenantry-tls-"));
  const files = issued.map(({ name, certificate, privateKey }) => {
    const [certFile, keyFile] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
    writeFileSync(certFile, `${certificate.toString("pem")}\n`);
    writeFileSync(keyFile, KeyObject.from(privateKey).export({ type: "pkcs8", format: "pem" }), { mode: 0o600 });
    return [name, { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) }];
  });
  return { ...Object.fromEntries(files), remove: () => rmSync(folder, { recursive: true }) };
}
