import type { NodemailerError } from "nodemailer";
import { connectionAdvice, connectionProblem } from "../../platform/connection-error.js";
import { systemErrorInWords } from "../../platform/system-error.js";

// These RFC 3463 codes blame the recipient: an unknown mailbox or domain, a malformed or moved address, a disabled or
// full mailbox, or a non-ASCII address.
const RECIPIENT_STATUS = /^5\.(1\.([0-46]|10)|2\.[12]|6\.7)$/;
const RECIPIENT_REPLIES = [501, 550, 551, 553];
// Many servers judge the sender, its login and its quota only once they see a recipient.
const ABOUT_SENDER = /sender|\bfrom\b/i;
const ABOUT_US = /relay|auth|log ?in|quota|limit|too many|block|spam|policy|\b(ip|helo|ehlo|rcpthosts|client)\b/i;

/** The enhanced status code, such as 5.1.1. */
function statusOf({ response = "" }: NodemailerError): string | undefined {
  return /^\d{3}[ -]#?([245]\.\d{1,3}\.\d{1,3})\b/.exec(response)?.[1];
}

/** The server's text with addresses and links removed, since words in those could be mistaken for the cause. */
function wordsOf({ response = "" }: NodemailerError): string {
  return response.replace(/\S*(@|:\/\/)\S*/g, "");
}

/**
 * Returns whether the server refused this recipient permanently. Any other failure is retried, since an operator may
 * fix it.
 */
export function isPermanentRefusal(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { command, responseCode = 0 }: NodemailerError = error;
  if (responseCode < 500 || (command !== "RCPT TO" && command !== "DATA")) return false;
  const [status, words] = [statusOf(error), wordsOf(error)];
  if (ABOUT_SENDER.test(words)) return false;
  // After DATA, a full mailbox may be the sender's own.
  if (command === "DATA") return status === "5.1.1";
  if (status && status !== "5.0.0") return RECIPIENT_STATUS.test(status);
  return RECIPIENT_REPLIES.includes(responseCode) && !ABOUT_US.test(words);
}

function explainReply(error: NodemailerError): [what: string, advice: string] {
  const { command = "", responseCode = 0 } = error;
  const words = wordsOf(error);
  if (command === "STARTTLS") return ["offers no STARTTLS", "Turn it on there, or use smtps:// and its TLS port."];
  if (isPermanentRefusal(error)) return ["refused the recipient", "Check the address."];
  if (/STARTTLS|encryption/i.test(words)) return ["requires TLS", "Add ?requireTLS=true to SMTP_URL, or use smtps://."];
  if (responseCode < 500) return ["asks to try later", "If that lasts, look at its log and its sending limits."];
  if (command.startsWith("AUTH")) return ["refused the login", "Check the user and password in SMTP_URL."];
  if (statusOf(error) === "5.4.5" || /quota|limit|too many/i.test(words)) {
    return ["says that a sending limit is reached", "Raise it there, or wait until it is reset."];
  }
  if (responseCode === 530 || /relay|auth/i.test(words)) {
    return ["does not relay for this client", "Put a user and password in SMTP_URL, or allow this machine there."];
  }
  if (command === "MAIL FROM" || ABOUT_SENDER.test(words)) {
    return ["refused the sender", "Set TENANTRY_MAIL_FROM to an address that this account may send from."];
  }
  return ["refused the mail", "To see its whole answer, run: tenantry doctor --mail-to <your address>"];
}

/** Explains why a send failed and what to change. The server's own text is left out, because it may quote the mail. */
export function explainMailFailure(failure: unknown): string {
  const error = failure as NodemailerError & NodeJS.ErrnoException;
  if (error.responseCode) {
    const [what, advice] = explainReply(error);
    return `The mail server ${what} (${[error.responseCode, statusOf(error)].join(" ").trim()}). ${advice}`;
  }
  if (error.path) return `The mail folder cannot be written (${systemErrorInWords(error)}). Check TENANTRY_DATA_DIR.`;
  if (error.code === "EAUTH") return "The mail server asks for a login. Put both a user and a password in SMTP_URL.";
  if (error.code === "EPROTOCOL") return "The mail server does not answer in SMTP. Check the port in SMTP_URL.";
  const problem = connectionProblem(error);
  if (!problem) return "The mail could not be sent. To find out why, run: tenantry doctor --mail-to <your address>";
  let advice = connectionAdvice(problem, "SMTP_URL");
  if (problem.kind === "plain")
    advice = "In SMTP_URL, smtps:// is for port 465. On 587, use smtp:// with ?requireTLS=true.";
  if (/Greeting never/.test(error.message))
    advice = "If that port expects TLS at once, as 465 does, use smtps:// in SMTP_URL.";
  return `Cannot use the mail server (${problem.words}). ${advice}`;
}
