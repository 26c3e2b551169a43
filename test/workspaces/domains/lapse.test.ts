import { expect, test } from "vitest";
import { oidcUser } from "../../identity/oauth/real-issuer.js";
import { useCompanies } from "../../identity/sso/support.js";
import { withDirectory } from "../../integrations/scim/client.js";
import { outcomeOf } from "../../support/failures.js";
import { until } from "../../support/wait.js";
import { eventsOf } from "../../support/workspaces.js";

const { t, publish, oidcCompany } = useCompanies({ TENANTRY_CLEANUP_INTERVAL: "1s" });

const domainOf = async ({ owner }) => (await owner.domains.listDomains({})).domains[0];
const historyOf = async ({ tenantId }) => (await eventsOf(t, tenantId, "domain.")).slice(2).map(({ type }) => type);

/** Moves the domains' own times back, since the provider's tokens and the owner's session would not survive the wait. */
async function passDays(days, ...companies) {
  const names = companies.map(({ domain }) => domain);
  await t.database.query(
    `update domains set checked_at = checked_at - $2::interval, found_at = found_at - $2::interval,
      record_missing_since = record_missing_since - $2::interval
      where name = any($1)`,
    [names, `${days} days 1 minute`],
  );
}

const reaches = (company, what, holds) => until(what, async () => holds(await domainOf(company)));

async function subjectsMailedTo({ owner, domain }) {
  await t.mailSent();
  return t.mail.all
    .filter(({ to, subject }) => to === owner.email && subject.includes(domain))
    .map((one) => one.subject);
}

test("14 days after its record has gone, a domain admits nobody new, and still serves members", async () => {
  const acme = await oidcCompany();
  const { scim, memberOf } = await withDirectory(acme);
  const { recordName, recordValue } = await domainOf(acme);
  const ann = oidcUser(acme.email());
  const annListed = await scim.addUser(ann.email);

  publish(recordName, undefined);
  await passDays(1, acme);
  await reaches(acme, "the missing record", ({ lapsesAt }) => lapsesAt);
  expect(await subjectsMailedTo(acme)).toEqual([`Tenantry no longer finds the DNS record for ${acme.domain}`]);
  expect(await outcomeOf(acme.signIn(oidcUser(acme.email())))).toBe("OK");

  publish(recordName, { TXT: ["tenantry-domain-verification=someone-else"] });
  await passDays(14, acme);
  await reaches(acme, "the lapse", ({ lapsed }) => lapsed);
  expect(await subjectsMailedTo(acme)).toHaveLength(2);

  const [newcomer, invited, stranger] = [acme.email(), acme.email(), await t.loner(acme.email())];
  await t.invite(acme.owner, invited);
  for (const email of [newcomer, invited, stranger.email]) {
    expect(await outcomeOf(acme.signIn(oidcUser(email)))).toBe("SSO_NOT_ADMITTED");
  }
  for (const email of [newcomer, stranger.email]) {
    await scim.addUser(email);
    expect(await memberOf(email)).toBeUndefined();
  }
  const session = await acme.signIn(ann);
  expect((await acme.signIn({ ...ann, email: acme.email() })).id).toBe(session.id);
  await scim.patch(`/Users/${annListed.id}`, { op: "replace", path: "active", value: false });
  expect((await memberOf(ann.email)).deactivated).toBe(true);
  expect(await outcomeOf(session.tenants.getTenant({}))).not.toBe("OK");

  expect(await outcomeOf(acme.owner.domains.verifyDomain({ domain: acme.domain }))).toBe("DOMAIN_NOT_VERIFIED");
  publish(recordName, { TXT: [recordValue] });
  const { domain } = await acme.owner.domains.verifyDomain({ domain: acme.domain });
  expect([domain.lapsed, domain.lapsesAt]).toEqual([false, undefined]);
  expect(await outcomeOf(acme.signIn(oidcUser(acme.email())))).toBe("OK");
  expect(await historyOf(acme)).toEqual(["domain.record_missing", "domain.lapsed", "domain.verified"]);
});

test("DNS that fails is not a missing record, the grace period is kept, and a record that returns counts", async () => {
  const [failing, waiting, mended] = [await oidcCompany(), await oidcCompany(), await oidcCompany()];
  const { recordName, recordValue } = await domainOf(mended);
  publish((await domainOf(failing)).recordName, "fail");
  publish((await domainOf(waiting)).recordName, undefined);
  publish(recordName, undefined);
  await passDays(1, failing, waiting, mended);
  for (const one of [waiting, mended]) await reaches(one, "the missing record", ({ lapsesAt }) => lapsesAt);

  await passDays(13, failing, waiting);
  await until("their look-ups", async () => {
    return (await t.database.query("select from domains where checked_at < now() - interval '1 day'")).length === 0;
  });
  // Rounds never overlap, so this later one shows that the round of the other two has ended.
  publish(recordName, { TXT: [recordValue] });
  await passDays(1, mended);
  await reaches(mended, "the record's return", ({ lapsesAt }) => !lapsesAt);
  expect(await historyOf(failing)).toEqual([]);
  expect(await historyOf(waiting)).toEqual(["domain.record_missing"]);
  expect(await subjectsMailedTo(waiting)).toHaveLength(1);
});

test("DNS that fails for 30 days since the record was last found begins the grace period, and the domain lapses", async () => {
  const [acme, other] = [await oidcCompany(), await oidcCompany()];
  const isFresh = async (column, { domain }) => {
    const fresh = `select from domains where name = $1 and ${column} > now() - interval '1 day'`;
    return (await t.database.query(fresh, [domain])).length > 0;
  };
  await passDays(20, acme);
  await until("the record", () => isFresh("found_at", acme));

  publish((await domainOf(acme)).recordName, "fail");
  await passDays(29, acme);
  await until("the look-up", () => isFresh("checked_at", acme));
  // Rounds never overlap, so this later one shows that the round of the failing domain has ended.
  await passDays(1, other);
  await until("the next round", () => isFresh("found_at", other));
  expect(await historyOf(acme)).toEqual([]);

  await passDays(1, acme);
  await reaches(acme, "the grace period", ({ lapsesAt }) => lapsesAt);
  expect(await subjectsMailedTo(acme)).toEqual([`Tenantry no longer finds the DNS record for ${acme.domain}`]);
  await passDays(14, acme);
  await reaches(acme, "the lapse", ({ lapsed }) => lapsed);
});
