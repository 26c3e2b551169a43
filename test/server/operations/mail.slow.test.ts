import { once } from "node:events";
import { SMTPServer } from "smtp-server";
import { expect, test } from "vitest";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { times } from "../../support/failures.js";
import { fullMetricsOf, untilMetric } from "../../support/probes.js";
import { startTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

test("a mail that hangs, one refused for now and one refused for good hold up no other, and none goes twice", async () => {
  const delivered = [];
  const refusals = { "later@example.com": 451, "never@example.com": 550 };
  const hanging = [];
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _session, done) {
      if (address === "slow@example.com") return hanging.push(done);
      done(refusals[address] && Object.assign(new Error("Refused"), { responseCode: refusals[address] }));
    },
    onData(stream, { envelope }, done) {
      stream.resume().on("end", () => {
        delivered.push(envelope.rcptTo[0].address);
        done();
      });
    },
  }).on("error", () => {});
  await once(smtp.listen(0, "127.0.0.1"), "listening");
  const t = await startTenantry({
    env: { SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}` },
  });
  const invite = (emails) => t.root.tenants.inviteMembers({ tenantId: t.root.tenantId, emails, role: "normal" });
  const others = times(3, (index) => `other-${index}@example.com`);

  await invite(["slow@example.com"]);
  await invite(Object.keys(refusals));
  await until("the slow mail", () => hanging.length === 1);
  // Its claim runs out, and the replica that is still sending it must not take it up a second time.
  await advanceClock(MINUTE);
  await invite(others);
  await untilMetric(t, "tenantry_outbox_depth", 2);
  expect(delivered.toSorted()).toEqual(others.toSorted());
  expect((await fullMetricsOf(t)).tenantry_outbox_oldest_seconds).toBeGreaterThan(0);

  const [slow] = await t.database.query("select attempts from outbox order by id limit 1");
  expect(slow.attempts).toBe(1);

  // Its first attempt is still open, so the others did not wait for that to time out.
  expect(t.logs.join()).not.toContain("ETIMEDOUT");
  hanging[0]();
  delete refusals["later@example.com"];
  await t.mailSent();
  expect(delivered.slice(others.length).toSorted()).toEqual(["later@example.com", "slow@example.com"]);
  await t.stop();
  smtp.close();
});

test("mail outlasts a quota, and goes once to a server that takes a quarter of a minute to accept it", async () => {
  let overQuota = true;
  const copies = [];
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo: (_to, _session, done) =>
      done(overQuota && Object.assign(new Error("5.4.5 Daily quota exceeded"), { responseCode: 550 })),
    onData: (stream, _session, done) => stream.resume().on("end", () => copies.push(done)),
  }).on("error", () => {});
  await once(smtp.listen(0, "127.0.0.1"), "listening");
  const env = { SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}` };
  const t = await startTenantry({ env });
  const other = await startTenantry({ env, beside: t });
  await t.root.tenants.inviteMembers({ tenantId: t.root.tenantId, emails: ["ana@example.com"], role: "normal" });
  await until("the cause in a log", () => [...t.logs, ...other.logs].join().includes("a sending limit is reached"));
  await untilMetric(t, "tenantry_outbox_depth", 1);

  overQuota = false;
  await until("the mail", () => copies.length > 0);
  const claim = async () => (await t.database.query("select next_attempt_at from outbox"))[0].next_attempt_at.getTime();
  // Three renewals of the claim, by which time the first would have run out.
  for (let renewal = 0; renewal < 3; renewal++) {
    const before = await claim();
    await advanceClock(MINUTE / 10);
    await until("a renewed claim", async () => (await claim()) > before);
  }
  copies[0]();
  await t.mailSent();
  expect(copies).toHaveLength(1);
  await other.stop();
  await t.stop();
  smtp.close();
});
