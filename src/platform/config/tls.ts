import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Settings } from "./settings.js";
import { StartupError } from "./startup-error.js";

export interface Tls {
  cert: Buffer;
  key: Buffer;
  /** The authorities of client certificates, for mutual TLS. */
  clientCa: Buffer | undefined;
}

const CERT = "TENANTRY_TLS_CERT_FILE";
const KEY = "TENANTRY_TLS_KEY_FILE";
const CLIENT_CA = "TENANTRY_TLS_CLIENT_CA_FILE";

function parseCertificate(pem: Buffer): X509Certificate {
  // The certificate is passed as text, because the class would also accept DER bytes, which a TLS server does not.
  return new X509Certificate(pem.toString());
}

/** Reads the PEM files, and reports all their mistakes at once. Returns undefined if TLS is off. */
export function readTls({ tlsCertFile, tlsKeyFile, tlsClientCaFile }: Settings): Tls | undefined {
  if (!(tlsCertFile || tlsKeyFile || tlsClientCaFile)) return undefined;
  const mistakes: string[] = [];
  function read(name: string, path: string | undefined, what: string, parse: (pem: Buffer) => unknown): Buffer {
    let pem: Buffer | undefined;
    try {
      pem = readFileSync(path ?? "");
      parse(pem);
    } catch (error) {
      const unreadable = `names a file that cannot be read (${(error as NodeJS.ErrnoException).code})`;
      mistakes.push(`${name} ${pem ? `must name a file with ${what}` : path ? unreadable : "is required for TLS"}.`);
    }
    return pem ?? Buffer.alloc(0);
  }
  const cert = read(CERT, tlsCertFile, "a PEM certificate", parseCertificate);
  const key = read(KEY, tlsKeyFile, "an unencrypted PEM private key", (pem) =>
    createPrivateKey({ key: pem, passphrase: "" }),
  );
  if (mistakes.length === 0 && !parseCertificate(cert).checkPrivateKey(createPrivateKey(key))) {
    mistakes.push(`${KEY} is not the key of the certificate in ${CERT}.`);
  }
  const clientCa = tlsClientCaFile ? read(CLIENT_CA, tlsClientCaFile, "PEM certificates", parseCertificate) : undefined;
  if (mistakes.length > 0) throw new StartupError(mistakes.join("\n"));
  return { cert, key, clientCa };
}
