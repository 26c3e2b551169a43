import { LockMode } from "@mikro-orm/core";
import type { Logger } from "pino";
import sql from "sql-template-tag";
import { OPERATOR } from "../../platform/db/transaction.js";
import type { Wakeups } from "../../platform/redis/wakeups.js";
import { SEALED, sealContext } from "../../platform/secrets/sealed-columns.js";
import { Loop, withTimeout } from "../../platform/timers.js";
import type { CoreContext } from "../context.js";
import { explainMailFailure, isPermanentRefusal } from "./failures.js";
import { type MailContext, OutboxEntity, type QueuedMail } from "./queue-mail.js";
import { renderMail } from "./render.js";
import { createMailTransport, type MailTransport } from "./transport.js";

const PARALLEL_MAILS = 8;
const POLL_MS = 1000;
// A new code invalidates the previous one, so mails to one address are sent in order. A mail waits at most this long
// for the one before it.
const ORDER_WAIT_MS = 2000;
// If a replica dies, another takes its mail over after this long. A running replica keeps renewing its claim.
const CLAIM_MS = 30_000;
const RENEW_MS = 5000;
const LONGEST_PAUSE_MS = 5 * 60_000;
const GIVE_UP_AFTER_MS = 3 * 86_400_000;

interface SenderContext extends CoreContext, MailContext {
  readonly log: Logger;
  readonly wakeups: Wakeups;
}

interface Claimed {
  id: string;
  sealedMail: string;
  attempts: number;
  createdAt: Date;
}

/** Delivers the outbox, each mail at least once. Returns the function that stops it. */
export function startMailSender(app: SenderContext): () => Promise<void> {
  const { smtpUrl, dataDir, mailFrom } = app.settings;
  const transport = createMailTransport({ smtpUrl, dataDir, from: mailFrom });
  const send = inOrderPerAddress(transport);
  const sending = new Map<string, Promise<void>>();
  // A new mail starts as soon as any one finishes, so a slow mail holds up no other.
  const loop = new Loop("mail", POLL_MS, app.log, async () => {
    const free = PARALLEL_MAILS - sending.size;
    for (const mail of free > 0 ? await claimDueMail(app, free, [...sending.keys()]) : []) {
      const delivery = deliver(app, send, mail)
        .catch((error: unknown) => app.log.warn({ err: error, mailId: mail.id }, "a mail may be sent again"))
        .finally(() => {
          sending.delete(mail.id);
          loop.wake();
        });
      sending.set(mail.id, delivery);
    }
    return false;
  });
  const stopListening = app.wakeups.listen("mail", () => loop.wake());
  return async () => {
    stopListening();
    await loop.stop();
    await Promise.all(sending.values());
    transport.close();
  };
}

function inOrderPerAddress(transport: MailTransport): MailTransport["send"] {
  const latest = new Map<string, Promise<unknown>>();
  return (mail) => {
    const sent = withTimeout(ORDER_WAIT_MS, latest.get(mail.to) ?? Promise.resolve()).then(() => transport.send(mail));
    const turn: Promise<unknown> = sent
      .catch(() => {})
      .then(() => latest.get(mail.to) === turn && latest.delete(mail.to));
    latest.set(mail.to, turn);
    return sent;
  };
}

/**
 * Claims mails that are due, except those in `underWay`. This replica's claim on a mail that it is still sending can
 * expire if the clock jumps or the process is paused.
 */
function claimDueMail(app: SenderContext, limit: number, underWay: string[]): Promise<Claimed[]> {
  return app.db.transaction(OPERATOR, async (tx) => {
    const due = await tx.em.find(
      OutboxEntity,
      { nextAttemptAt: { $lte: tx.now }, id: { $nin: underWay } },
      { orderBy: { nextAttemptAt: "asc" }, limit, lockMode: LockMode.PESSIMISTIC_PARTIAL_WRITE },
    );
    for (const mail of due) {
      mail.attempts += 1;
      mail.nextAttemptAt = tx.after(CLAIM_MS);
    }
    return due;
  });
}

async function keepingClaim(app: SenderContext, id: string, sending: Promise<void>): Promise<void> {
  const sent = sending.then(() => true);
  while (!(await withTimeout(RENEW_MS, sent))) {
    await app.db
      .transaction(OPERATOR, (tx) =>
        tx.query(sql`update outbox set next_attempt_at = ${tx.after(CLAIM_MS)} where id = ${id}`),
      )
      .catch((error: unknown) => app.log.warn({ err: error, mailId: id }, "a mail may be sent again"));
  }
}

async function deliver(
  app: SenderContext,
  send: MailTransport["send"],
  { id, sealedMail, attempts, createdAt }: Claimed,
): Promise<void> {
  let next = sql`delete from outbox where id = ${id}`;
  try {
    const { to, language, content }: QueuedMail = JSON.parse(
      app.keyring.open(sealedMail, sealContext(SEALED.mail, id)),
    );
    const { productName, logoUrl, accentColor } = app.settings;
    const rendered = renderMail(content, { language, productName, logoUrl, accentColor });
    await keepingClaim(app, id, send({ id, to, ...rendered }));
  } catch (error) {
    const dropped = isPermanentRefusal(error) || Date.now() - createdAt.getTime() > GIVE_UP_AFTER_MS;
    const { code, responseCode } = error as { code?: string; responseCode?: number };
    app.log.warn(
      { mailId: id, attempts, code, responseCode, cause: explainMailFailure(error) },
      dropped ? "a mail was dropped" : "a mail will be retried",
    );
    const retryAt = new Date(Date.now() + Math.min(1000 * 2 ** (attempts - 1), LONGEST_PAUSE_MS));
    if (!dropped) next = sql`update outbox set next_attempt_at = ${retryAt} where id = ${id}`;
  }
  await app.db.transaction(OPERATOR, (tx) => tx.query(next));
}
