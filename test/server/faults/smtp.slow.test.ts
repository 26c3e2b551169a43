import { expect, onTestFinished, test } from "vitest";
import { times } from "../../support/failures.js";
import { startMailbox } from "../../support/mailbox.js";
import { newEmail } from "../../support/people.js";
import { freePort, until } from "../../support/wait.js";
import { startLoad } from "./load.js";
import { useReplicas } from "./replicas.js";

const PATIENCE_MS = 90_000;
const t = useReplicas(async () => ({ mail: await startMailbox({ port: await freePort() }) }));

const outbox = () => t.database.query("select attempts from outbox");

test("with SMTP down commands succeed, and their mail follows, past the addresses that are refused", async () => {
  const load = await startLoad(t);
  await t.mail.stop();
  const [unknown, greylisted, ...others] = times(12, () => newEmail());
  for (const [turn, email] of [unknown, greylisted, ...others].entries()) {
    const request = { tenantId: t.root.tenantId, emails: [email], role: "normal" };
    const { results } = await t.on(turn % 2, t.root.accessToken).tenants.inviteMembers(request);
    expect(results[0].invitation?.email).toBe(email);
  }
  const retried = async () => (await outbox()).filter(({ attempts }) => attempts > 1).length === 12;
  await until("each mail to have failed", retried, PATIENCE_MS);

  const refusals = { [unknown]: 550, [greylisted]: 451 };
  const mail = await startMailbox({ port: t.mail.port, refuse: (address) => refusals[address] });
  onTestFinished(mail.stop);
  for (const email of others) await mail.next(email, PATIENCE_MS);
  await until("only the greylisted mail to be left", async () => (await outbox()).length === 1, PATIENCE_MS);

  delete refusals[greylisted];
  // Its pauses have grown long by now.
  await t.database.query("update outbox set next_attempt_at = created_at");
  await mail.next(greylisted, PATIENCE_MS);
  expect(new Set(mail.all.map(({ to }) => to))).toEqual(new Set([...others, greylisted]));
  await load.finish();
}, 300_000);
