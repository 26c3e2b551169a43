import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { NodemailerError } from "nodemailer";
import { parseConnectionUrl } from "nodemailer/lib/shared";
import type { Settings } from "../../platform/config/settings.js";
import { isLoopback } from "../../platform/connection-error.js";
import { type Finding, failed, ok, warning } from "../../platform/finding.js";
import { explainMailFailure } from "./failures.js";
import { oneLine } from "./render.js";
import { createMailTransport, type MailTransport } from "./transport.js";

const TIMEOUT_MS = 15_000;
const TEST_TEXT = "This mail was sent by the command tenantry doctor. The mail settings work.";

/** Checks the mail settings without connecting to the server. */
export function checkMailSettings({ smtpUrl, mailFrom, dataDir }: Settings): Finding[] {
  if (!smtpUrl) return [ok("mail", `SMTP_URL is unset, so each mail becomes a file in ${join(dataDir, "mail")}.`)];
  const { auth, secure, requireTLS, host } = parseConnectionUrl(smtpUrl);
  const findings: Finding[] = [];
  if (auth && !secure && !requireTLS) {
    findings.push(
      warning(
        "mail TLS",
        "The password in SMTP_URL is sent in clear whenever the server offers no STARTTLS. Add ?requireTLS=true, or use smtps://.",
      ),
    );
  }
  if (/@localhost>?$/.test(mailFrom) && !isLoopback(host ?? "localhost")) {
    findings.push(warning("mail sender", "Most servers refuse mail from @localhost. Set TENANTRY_MAIL_FROM."));
  }
  return findings;
}

async function tryTransport(settings: Settings, work: (transport: MailTransport) => Promise<void>): Promise<void> {
  const { smtpUrl, dataDir, mailFrom: from } = settings;
  const transport = createMailTransport({ smtpUrl, dataDir, from, timeoutMs: TIMEOUT_MS });
  await work(transport).finally(transport.close);
}

/** Connects to the mail server and logs in, without sending a mail. */
export async function checkMailServer(settings: Settings): Promise<Finding[]> {
  if (!settings.smtpUrl) return [];
  try {
    await tryTransport(settings, (transport) => transport.verify());
    return [
      ok("mail", "The mail server takes the connection. Only a real mail shows whether it relays: see --mail-to."),
    ];
  } catch (error) {
    return [failed("mail", explainMailFailure(error))];
  }
}

export async function sendTestMail(settings: Settings, to: string): Promise<Finding> {
  if (!settings.smtpUrl) return failed("mail", "No mail can be sent. Set SMTP_URL.");
  const mail = {
    id: randomUUID(),
    to,
    subject: `A test from ${settings.productName}`,
    text: TEST_TEXT,
    html: TEST_TEXT,
  };
  try {
    await tryTransport(settings, (transport) => transport.send(mail));
    return ok("mail", `The mail server accepted a mail for ${to}. See that it arrives.`);
  } catch (error) {
    // The server's answer may quote what it was sent. That is safe to show for the test mail, but not for the login.
    const { response, command = "" } = error as NodemailerError;
    const said = response && /^(MAIL|RCPT|DATA)/.test(command) && oneLine(response).slice(0, 300);
    const explained = explainMailFailure(error);
    return failed("mail", said ? `${explained.replace(/ To see its whole.*/, "")} It said: ${said}` : explained);
  }
}
