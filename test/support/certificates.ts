import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** An authority, a server and a client certificate from it, and a stranger's self-signed one. Needs openssl. */
export function makeCertificates() {
  const folder = mkdtempSync(join(tmpdir(), "tenantry-tls-"));
  function make(name, ...more) {
    const [certFile, keyFile] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ");
    execFileSync("openssl", [...request, "-subj", `/CN=${name}`, "-out", certFile, "-keyout", keyFile, ...more], {
      stdio: "pipe",
    });
    return { certFile, keyFile, cert: readFileSync(certFile), key: readFileSync(keyFile) };
  }
  const ca = make("ca");
  const signed = ["-CA", ca.certFile, "-CAkey", ca.keyFile, "-addext", "basicConstraints=CA:FALSE"];
  return {
    ca,
    server: make("server", ...signed, "-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"),
    client: make("client", ...signed),
    stranger: make("stranger"),
    remove: () => rmSync(folder, { recursive: true }),
  };
}
