import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { describeFailure, times } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { holdLock } from "../../support/probes.js";
import { until } from "../../support/wait.js";
import { DEADLINE, repeat, startLoad } from "./load.js";
import { newOwner } from "./people.js";
import { useReplicas } from "./replicas.js";

const VICTIM = 1;
const PATIENCE_MS = 90_000;
const t = useReplicas();

async function replaceVictim(env = {}) {
  await t.replicas[VICTIM].stop("SIGKILL");
  await t.start(VICTIM, { DATABASE_URL: `${t.database.url}?application_name=victim`, ...env });
}

async function column(query, values?) {
  return (await t.database.query(query, values)).map((row) => Object.values(row)[0]).sort();
}

/** PostgreSQL may still be committing what the victim sent last. */
function untilVictimIsGone() {
  const connections = "select pid from pg_stat_activity where datname = current_database() and application_name = $1";
  return until("its connections to end", async () => (await column(connections, ["victim"])).length === 0, PATIENCE_MS);
}

/** Stands for the half minute after which a dead replica's claims run out. */
async function ageClaimsAndDeliver() {
  await t.database.query("update outbox set next_attempt_at = next_attempt_at - interval '30 seconds'");
  await until("an empty outbox", async () => (await column("select id from outbox")).length === 0, PATIENCE_MS);
}

/** Four callers that found workspaces and invite three addresses a call, all on the victim. */
function startCommands(owner) {
  const { tenants } = t.on(VICTIM, owner.accessToken);
  const sent = { workspaces: [], batches: [] };
  const stop = repeat(4, 0, async (caller, turn) => {
    const attempt = { name: `${caller}.${turn}`, emails: times(3, () => newEmail()), acknowledged: false };
    const founding = caller === 0;
    (founding ? sent.workspaces : sent.batches).push(attempt);
    try {
      if (founding) await tenants.createTenant({ name: attempt.name }, DEADLINE);
      else await tenants.inviteMembers({ tenantId: owner.tenantId, emails: attempt.emails, role: "normal" }, DEADLINE);
      attempt.acknowledged = true;
    } catch (error) {
      expect(describeFailure(error).code).toBe("Unavailable");
    }
  });
  return { ...sent, stop };
}

async function expectWholeOrNothing(owner, { workspaces, batches }) {
  const names = await column(
    "select name from tenants join memberships on tenant_id = id where account_id = $1 and role = 'owner'",
    [owner.id],
  );
  expect(workspaces.filter(({ name, acknowledged }) => acknowledged && !names.includes(name))).toEqual([]);
  const tenants = await column("select id from tenants");
  expect(await column("select tenant_id from memberships where role = 'owner'")).toEqual(tenants);
  expect(await column("select tenant_id from events where type = 'tenant.created'")).toEqual(tenants);

  const invited = await column("select email from invitations where tenant_id = $1", [owner.tenantId]);
  for (const { emails, acknowledged } of batches) {
    const stored = emails.filter((email) => invited.includes(email));
    expect(stored).toEqual(acknowledged || stored.length > 0 ? emails : []);
    // A mail may go twice, if the victim died between sending it and noting that.
    expect(emails.filter((email) => t.mail.to(email).length > 0)).toEqual(stored);
  }
  expect(await column("select target_id from events where type = 'invitation.created'")).toEqual(
    await column("select id from invitations"),
  );
}

// A lock on a table holds commands at their write to it, with their other writes made and not committed.
test.each([
  ["at full speed", undefined],
  ["as they write their events", "events"],
  ["as they queue their mail", "outbox"],
])(
  "kill -9 among commands %s loses nothing acknowledged and leaves nothing half done",
  async (_when, table) => {
    await replaceVictim();
    const [load, owner] = await Promise.all([startLoad(t), newOwner(t)]);
    const commands = startCommands(owner);
    const done = (attempts) => attempts.filter(({ acknowledged }) => acknowledged).length;
    await until(
      "commands to succeed",
      () => done(commands.batches) >= 8 && done(commands.workspaces) >= 2,
      PATIENCE_MS,
    );

    const unlock = table && (await holdLock(t.database, `lock table ${table} in share mode`));
    const held = `select pid from pg_stat_activity where datname = current_database() and application_name = 'victim'
    and wait_event = 'relation' and starts_with(query, 'insert into "${table}"')`;
    if (table) await until("a command to be held", async () => (await column(held)).length > 0, PATIENCE_MS);
    await Promise.all([t.replicas[VICTIM].stop("SIGKILL"), commands.stop()]);
    await unlock?.();
    if (table) expect(done(commands.batches)).toBeLessThan(commands.batches.length);

    await untilVictimIsGone();
    await ageClaimsAndDeliver();
    await expectWholeOrNothing(owner, commands);
    await load.finish("Unavailable");
  },
  300_000,
);

test("mail that the killed replica was sending goes out from the other once the claim has run out", async () => {
  const callers = [];
  const silentSmtp = createServer((socket) => callers.push(socket.on("error", () => {})));
  await once(silentSmtp.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void silentSmtp.close());
  await replaceVictim({ SMTP_URL: `smtp://127.0.0.1:${silentSmtp.address().port}` });
  const [load, { tenantId, accessToken }] = await Promise.all([startLoad(t), newOwner(t)]);

  // Either replica may claim a mail, so invite until the victim has one.
  const emails = [];
  const stopInviting = repeat(1, 500, () => {
    emails.push(newEmail());
    return t.on(VICTIM, accessToken).tenants.inviteMembers({ tenantId, emails: emails.slice(-1), role: "normal" });
  });
  // Its first connection is the check at its start.
  await until("the victim to claim a mail", () => callers.length > 1, PATIENCE_MS);
  await stopInviting();
  await t.replicas[VICTIM].stop("SIGKILL");
  expect(emails.filter((email) => t.mail.to(email).length === 0)).not.toEqual([]);

  await untilVictimIsGone();
  await ageClaimsAndDeliver();
  for (const email of emails) {
    const { invitation } = await t.anonymous.tenants.getInvitation({ token: (await t.mail.next(email)).token });
    expect(invitation.email).toBe(email);
  }
  await load.finish("Unavailable");
}, 300_000);
