import { describe, expect, test } from "vitest";
import { oidcUser } from "../../identity/oauth/real-issuer.js";
import { outcomeOf } from "../../support/failures.js";
import { stateOfLink } from "../../support/workspaces.js";
import { expectError, withDirectory } from "./client.js";
import { addAuthenticator, resetPassword, signInByCode, useDirectories } from "./support.js";

const RESERVED = "operator@reserved.example";
const { t, company, oidcCompany, verify } = useDirectories({ TENANTRY_SUPER_ADMIN_EMAIL: RESERVED });

const accountOf = async (id) => (await t.database.query("select email, name from accounts where id = $1", [id]))[0];
const rename = (scim, { id }, userName) =>
  scim.patch(`/Users/${id}`, { op: "replace", value: { userName, displayName: "Renamed" } });

describe("a directory changes an account only if it is nothing but that workspace's member", () => {
  test("one that it made follows its entry", async () => {
    const { scim, email, memberOf } = await withDirectory(await company());
    const user = await scim.addUser(email("ann"));
    const { id } = (await memberOf(email("ann"))).account;
    await rename(scim, user, email("anne"));
    expect(await accountOf(id)).toEqual({ email: email("anne"), name: "Renamed" });
  });

  test.each([
    ["was there before, and owns another workspace", "before", (vic) => vic.tenants.createTenant({ name: "B" })],
    ["was there before, with a password", "before", () => {}],
    ["has a session of its own", "after", ({ email }) => signInByCode(t, email)],
    [
      "was added to another workspace",
      "after",
      async ({ id }) =>
        t.root.admin.addTenantMember({ tenantId: (await t.owner()).tenantId, accountId: id, role: "normal" }),
    ],
    ["has set a password", "after", ({ email }) => resetPassword(t, email)],
  ])("one that %s stays as it is, and still signs on", async (_, made, become) => {
    const acme = await withDirectory(await oidcCompany());
    const [address, next] = [acme.email(), acme.email()];
    if (made === "before") await become(await t.loner(address));
    const user = await acme.scim.addUser(address);
    const { account } = await acme.memberOf(address);
    if (made === "after") await become(account);

    expect((await rename(acme.scim, user, next)).body).toMatchObject({ userName: next, displayName: "Renamed" });
    expect(await accountOf(account.id)).toEqual({ email: address, name: account.name });
    await t.anonymous.accounts.requestPasswordReset({ email: next });
    await t.mailSent();
    expect(t.mail.to(next)).toEqual([]);
    expect(await acme.test(oidcUser(next))).toMatchObject({ passed: true });
    await t.anonymous.sso.completeSsoLogin(await acme.proof(oidcUser(next)));
    expect((await acme.owner.tenants.listMembers({})).members).toHaveLength(2);
    // The provider may have given the old address to someone else.
    expect(await outcomeOf(acme.signIn(oidcUser(address)))).toBe("SSO_NOT_ADMITTED");
  });

  test("another workspace's invitation to the old address stays, and its log shows nothing", async () => {
    const { scim, email } = await withDirectory(await company());
    const other = await t.owner();
    const user = await scim.addUser(email("ann"));
    const link = await t.invite(other, email("ann"));
    const before = [await stateOfLink(t, link), (await other.events.listEvents({})).events];
    await rename(scim, user, email("anne"));
    expect([await stateOfLink(t, link), (await other.events.listEvents({})).events]).toEqual(before);
  });

  test("the owner's entry cannot be pointed at someone else who signs on", async () => {
    const acme = await withDirectory(await oidcCompany());
    await t.root.admin.setAccountEmail({ accountId: acme.owner.id, email: acme.email("boss") });
    const user = await acme.scim.addUser(acme.email("boss"));
    await rename(acme.scim, user, acme.email("mal"));
    expect(await outcomeOf(acme.signIn(oidcUser(acme.email("mal"))))).toBe("SSO_NOT_ADMITTED");
  });
});

test("neither a directory nor a provider can take the address that is reserved for the first super admin", async () => {
  const acme = await withDirectory(await oidcCompany());
  await verify(acme.owner, "reserved.example");
  expectError(await acme.scim.send("POST", "/Users", { userName: RESERVED }), 403);
  expectError(await rename(acme.scim, await acme.scim.addUser(acme.email()), RESERVED), 403);
  expect(await outcomeOf(acme.signIn(oidcUser(RESERVED)))).toBe("SSO_NOT_ADMITTED");
  expect(await t.database.query("select from accounts where email = $1", [RESERVED])).toEqual([]);
});

test("half a sign-on changes nothing, and the second factor completes it", async () => {
  const acme = await oidcCompany();
  const ann = await t.loner(acme.email());
  const { nextCode } = await addAuthenticator(ann);
  const link = await t.invite(acme.owner, ann.email, "editor");
  const open = await stateOfLink(t, link);
  const stored = () =>
    t.database.query(
      "select role as kept from memberships where account_id = $1 union all select subject from sso_identities where account_id = $1",
      [ann.id],
    );
  await t.anonymous.sso.completeSsoLogin(await acme.proof(oidcUser(ann.email)));
  expect([await stored(), await stateOfLink(t, link)]).toEqual([[], open]);

  const person = oidcUser(ann.email);
  const { result } = await t.anonymous.sso.completeSsoLogin(await acme.proof(person));
  const proof = { case: "totpCode", value: nextCode() };
  await t.anonymous.accounts.completeSecondFactor({ token: result.value.token, proof });
  expect(await stored()).toEqual([{ kept: "editor" }, { kept: person.sub }]);
});

test("a provider does not activate an account that is pending in another workspace", async () => {
  const acme = await oidcCompany();
  const other = await t.owner();
  const { account } = await t.root.admin.createAccount({ email: acme.email(), name: "Ann" });
  await t.root.admin.addTenantMember({ tenantId: other.tenantId, accountId: account.id, role: "normal" });
  expect(await outcomeOf(acme.signIn(oidcUser(account.email)))).toBe("SSO_NOT_ADMITTED");
  await signInByCode(t, account.email);
  expect((await acme.signIn(oidcUser(account.email))).id).toBe(account.id);
});
