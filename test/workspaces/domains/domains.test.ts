import { expect, test } from "vitest";
import { useCompanies } from "../../identity/sso/support.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { eventsOf } from "../../support/workspaces.js";

const { t, newDomain, publish, verify } = useCompanies();

test("a domain is verified by its own TXT record, and by nothing less", async () => {
  const owner = await t.owner();
  const domain = newDomain();
  const added = (await owner.domains.addDomain({ domain: ` ${domain.toUpperCase()} ` })).domain;
  expect(added).toMatchObject({ name: domain, verified: false, recordName: `_tenantry-challenge.${domain}` });
  expect((await owner.domains.addDomain({ domain })).domain).toEqual(added);
  const attempt = () => owner.domains.verifyDomain({ domain });

  await expect(attempt()).rejects.toThrow(`has no TXT record. It needs "${added.recordValue}"`);
  const stranger = await t.owner();
  publish(added.recordName, { TXT: [(await stranger.domains.addDomain({ domain })).domain.recordValue] });
  await expect(attempt()).rejects.toThrow("has TXT records, but not");
  publish(added.recordName, "fail");
  expect(await outcomeOf(attempt())).toBe("DOMAIN_NOT_VERIFIED");

  publish(added.recordName, { TXT: ["v=spf1 -all", [added.recordValue.slice(0, 9), added.recordValue.slice(9)]] });
  expect((await attempt()).domain.verified).toBe(true);
  expect((await owner.domains.listDomains({})).domains).toMatchObject([{ name: domain, verified: true }]);
  expect((await eventsOf(t, owner.tenantId, "domain.")).map(({ type }) => type)).toEqual([
    "domain.added",
    "domain.verified",
  ]);
});

test("of workspaces that verify one domain at once, one gets it, until it lets go", async () => {
  const owners = await Promise.all(times(3, () => t.owner()));
  const domain = newDomain();
  const claims = await Promise.all(owners.map(async (owner) => (await owner.domains.addDomain({ domain })).domain));
  publish(claims[0].recordName, { TXT: claims.map(({ recordValue }) => recordValue) });
  expect(await tally(owners.map((owner) => owner.domains.verifyDomain({ domain })))).toEqual({
    OK: 1,
    DOMAIN_TAKEN: 2,
  });
  const late = await t.owner();
  expect(await outcomeOf(late.domains.addDomain({ domain }))).toBe("DOMAIN_TAKEN");
  await t.root.domains.releaseDomain({ domain });
  await verify(late, domain);
});

test("an international domain is looked up in its ASCII form", async () => {
  const owner = await t.owner();
  await verify(owner, "xn--bcher-kva.example");
  expect((await owner.domains.listDomains({})).domains).toMatchObject([
    { name: "bücher.example", recordName: "_tenantry-challenge.xn--bcher-kva.example" },
  ]);
});

test("public mail domains, what is no domain, other members and a plan without both uses are refused", async () => {
  const { owner, admin } = await t.team();
  const { tenantId } = owner;
  const add = (domain, by = owner) => by.domains.addDomain({ domain });
  expect(await tally(["gmail.com", "Outlook.com", "qq.com"].map((domain) => add(domain)))).toEqual({
    DOMAIN_PUBLIC: 3,
  });
  const malformed = ["*.acme.example", "ann@acme.example", "https://acme.example", "com"];
  expect(await tally(malformed.map((domain) => add(domain)))).toEqual({ INVALID_FIELD: 4 });
  const domain = await verify(owner);
  const byAdmin = [
    add(newDomain(), admin),
    admin.domains.verifyDomain({ domain }),
    admin.domains.removeDomain({ tenantId, domain }),
  ];
  expect(await tally(byAdmin)).toEqual({ OWNER_REQUIRED: 3 });
  await t.root.tenants.setTenantPlan({ tenantId, ssoAllowed: false, scimAllowed: false });
  expect(await outcomeOf(add(newDomain()))).toBe("FORBIDDEN_BY_POLICY");
});

test("a workspace has at most 100 domains, and 30 look-ups a minute", async () => {
  const owner = await t.owner();
  await t.database.query(
    "insert into domains (tenant_id, name, challenge) select $1, n || '.example', '' from generate_series(1, 98) n",
    [owner.tenantId],
  );
  expect(await tally(times(4, () => owner.domains.addDomain({ domain: newDomain() })))).toEqual({
    OK: 2,
    LIMIT_REACHED: 2,
  });
  expect(await tally(times(32, () => owner.domains.verifyDomain({ domain: "1.example" })))).toEqual({
    DOMAIN_NOT_VERIFIED: 30,
    RATE_LIMITED: 2,
  });
});

test("a super admin lets one workspace claim a domain that is listed as public, which must still prove it", async () => {
  const [owner, other] = await Promise.all(times(2, () => t.owner()));
  const request = { tenantId: owner.tenantId, domain: "nus.edu.sg" };
  await expect(owner.domains.addDomain(request)).rejects.toThrow("a super admin can allow it");
  expect(await outcomeOf(owner.domains.allowDomain(request))).toBe("SUPER_ADMIN_REQUIRED");
  expect((await t.root.domains.allowDomain(request)).domain.verified).toBe(false);
  expect(await outcomeOf(other.domains.addDomain({ domain: "nus.edu.sg" }))).toBe("DOMAIN_PUBLIC");
  publish("_tenantry-challenge.nus.edu.sg", { TXT: [] });
  expect(await outcomeOf(owner.domains.verifyDomain(request))).toBe("DOMAIN_NOT_VERIFIED");
  await verify(owner, "nus.edu.sg");
  await owner.domains.removeDomain(request);
  expect(await outcomeOf(owner.domains.addDomain(request))).toBe("DOMAIN_PUBLIC");
});
