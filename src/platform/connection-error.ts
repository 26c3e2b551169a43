import { systemErrorInWords } from "./system-error.js";

export interface ConnectionProblem {
  /** `plain` is a TLS handshake that was answered in clear text. */
  kind: "untrusted" | "name" | "dates" | "plain" | "handshake" | "network";
  /** A clause about the server, such as "it closed the connection". It never quotes what the server said. */
  words: string;
}

// Errors are recognised by their text, since nodemailer and fetch replace the error code.
const PROBLEMS: [RegExp, ConnectionProblem["kind"], string][] = [
  [
    /self[- ]signed certificate|unable to (verify the first|get (local )?issuer) certificate/i,
    "untrusted",
    "its certificate is self-signed, or from an authority that is not trusted",
  ],
  [/does not match certificate's/i, "name", "its certificate is for another host name"],
  [/certificate (has expired|is not yet valid)/i, "dates", "its certificate has expired or is not valid yet"],
  [/wrong version number|packet length too long|record layer failure/i, "plain", "it does not speak TLS on that port"],
  [/SSL routines|before secure TLS connection/i, "handshake", "it broke off the TLS handshake"],
  [/timeout|timed out|No whole answer|ETIMEDOUT|Greeting never received/i, "network", "it does not answer in time"],
  [/connection (is )?(closed|terminated|ended)|socket hang up/i, "network", "it closed the connection"],
];
const SYSTEM_CODE = /\bE(CONN[A-Z]+|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH|ADDRNOTAVAIL|PIPE|NOENT|ACCES)\b/;

/**
 * Explains why a connection to another server failed. Returns undefined if the cause is neither the network nor TLS.
 */
export function connectionProblem(error: unknown): ConnectionProblem | undefined {
  if (!(error instanceof Error)) return undefined;
  const text = `${(error as NodeJS.ErrnoException).code} ${error.message}`;
  const known = PROBLEMS.find(([pattern]) => pattern.test(text));
  if (known) return { kind: known[1], words: known[2] };
  const code = SYSTEM_CODE.exec(text)?.[0];
  if (code) return { kind: "network", words: `${systemErrorInWords({ code, message: "unreachable" })}, ${code}` };
  // A name with several addresses fails with one error for each.
  return connectionProblem(error instanceof AggregateError ? error.errors[0] : error.cause);
}

/** Returns general advice for a connection problem. `variable` names the setting that holds the server's address. */
export function connectionAdvice({ kind }: ConnectionProblem, variable: string): string {
  if (kind === "untrusted") return "Set NODE_EXTRA_CA_CERTS to a PEM file with its authority's certificate.";
  if (kind === "name") return `Put the host name that the certificate has in ${variable}.`;
  if (kind === "dates") return "Renew it, or correct this machine's clock.";
  if (kind === "network") return `Check the host and port in ${variable}, and any firewall on the way.`;
  return `Check the scheme and port in ${variable}, and whether the server wants a client certificate.`;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|\[?::1]?|127(\.\d+){3})$/.test(host);
}
