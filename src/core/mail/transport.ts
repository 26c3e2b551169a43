import { createHash, randomBytes } from "node:crypto";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { createTransport, type SendMailOptions } from "nodemailer";
import addressparser from "nodemailer/lib/addressparser";
import MailComposer from "nodemailer/lib/mail-composer";
import type { RenderedMail } from "./render.js";

type OutgoingMail = RenderedMail & { id: string; to: string };

export interface MailTransport {
  send(mail: OutgoingMail): Promise<void>;
  /** Connects to the mail server and logs in. Does nothing when mail is written to files. */
  verify(): Promise<void>;
  close(): void;
}

// These timeouts come from RFC 5321, 4.5.3.2. Giving up sooner on the answer to a mail's body would send the mail
// twice.
const GREETING_MS = 5 * 60_000;
const ANSWER_MS = 10 * 60_000;
// This bounds a whole send, for a server that answers so slowly that the other timeouts never fire.
const WHOLE_MAIL_MS = 30 * 60_000;

/** Sends through `smtpUrl`, or without one writes each mail to `<dataDir>/mail/`. */
export function createMailTransport(options: {
  smtpUrl: string | undefined;
  dataDir: string;
  from: string;
  /**
   * The time to wait for the server's greeting and for each answer, in place of the minutes that the standard allows.
   */
  timeoutMs?: number;
}): MailTransport {
  const { smtpUrl, dataDir, from, timeoutMs } = options;
  if (!smtpUrl) {
    return {
      send: (mail: OutgoingMail): Promise<void> => writeMailFile(join(dataDir, "mail"), toMessage(mail, from)),
      verify: (): Promise<void> => Promise.resolve(),
      close: (): void => undefined,
    };
  }
  const smtp = createTransport({
    url: smtpUrl,
    connectionTimeout: timeoutMs ?? GREETING_MS,
    greetingTimeout: timeoutMs ?? GREETING_MS,
    socketTimeout: timeoutMs ?? ANSWER_MS,
  });
  return {
    async send(mail: OutgoingMail): Promise<void> {
      await smtp.sendMail({ ...toMessage(mail, from), signal: AbortSignal.timeout(WHOLE_MAIL_MS) });
    },
    async verify(): Promise<void> {
      await smtp.verify();
    },
    close: (): void => smtp.close(),
  };
}

function toMessage(mail: OutgoingMail, from: string): SendMailOptions {
  return {
    from,
    // A string here would be parsed as a list of addresses.
    to: { name: "", address: mail.to },
    subject: mail.subject,
    text: mail.text,
    html: mail.html,
    messageId: messageId(mail.id, from),
    headers: { "Auto-Submitted": "auto-generated" },
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}

/**
 * Returns the same Message-ID for every attempt, so that a mailbox can drop the duplicate when a send is repeated after
 * a crash.
 */
function messageId(id: string, from: string): string {
  const sender = addressparser(from, { flatten: true })[0]?.address ?? "";
  const domain = /@([a-z0-9.-]+)$/i.exec(sender)?.[1] ?? "tenantry.invalid";
  return `<${createHash("sha256").update(id).digest("hex").slice(0, 32)}@${domain}>`;
}

let lastFileTime = 0;

async function writeMailFile(folder: string, message: SendMailOptions): Promise<void> {
  // Mails of the same millisecond must still sort in the order they were sent.
  lastFileTime = Math.max(Date.now(), lastFileTime + 1);
  const name = `${new Date(lastFileTime).toISOString().replaceAll(":", "")}-${randomBytes(4).toString("hex")}`;
  const bytes = await new MailComposer({ ...message, newline: "windows" }).compile().build();
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `.${name}.tmp`);
  try {
    await writeFile(draft, bytes, { mode: 0o600, flag: "wx", flush: true });
    await rename(draft, join(folder, `${name}.eml`));
  } finally {
    await rm(draft, { force: true });
  }
}
