import { once } from "node:events";
import { domainToUnicode } from "node:url";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { until } from "./wait.js";

/** A real SMTP server on loopback. `refuse(address)` may return an SMTP code to turn a recipient down. */
export async function startMailbox({ port = 0, refuse = (_address) => undefined } = {}) {
  const all = [];
  const read = new Set();
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _session, done) {
      const responseCode = refuse(address);
      done(responseCode ? Object.assign(new Error("Refused"), { responseCode }) : undefined);
    },
    onData(stream, session, done) {
      simpleParser(stream, { skipTextToHtml: true, skipTextLinks: true, skipImageLinks: true }).then((parsed) => {
        const text = parsed.text ?? "";
        const link = /^https?:\/\/\S+token=\S+$/m.exec(text)?.[0];
        for (const { address } of session.envelope.rcptTo) {
          const [local, domain] = address.split("@");
          all.push({
            to: `${local}@${domainToUnicode(domain)}`,
            subject: parsed.subject,
            text,
            html: parsed.html,
            headers: parsed.headers,
            link,
            token: link && new URL(link).searchParams.get("token"),
            code: /^\d{6}$/m.exec(text)?.[0],
          });
        }
        done();
      }, done);
    },
  });
  server.on("error", () => {});
  await once(server.listen(port, "127.0.0.1"), "listening");
  const bound = server.server.address().port;
  return {
    url: `smtp://127.0.0.1:${bound}`,
    port: bound,
    all,
    to: (email) => all.filter((mail) => mail.to === email),
    /** Waits for the oldest mail to this address that `next` has not returned yet. */
    async next(email, timeoutMs?) {
      const mail = await until(
        `mail to ${email}`,
        () => all.find((one) => one.to === email && !read.has(one)),
        timeoutMs,
      );
      read.add(mail);
      return mail;
    },
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}
