import { expect, test } from "vitest";
import { DirectoryEntryState } from "../../../gen/tenantry/v1/tenant_pb.js";
import { oidcUser } from "../../identity/oauth/real-issuer.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { pagesOf, rolesIn, stateOfLink, transfer } from "../../support/workspaces.js";
import { expectError, withDirectory } from "./client.js";
import { lastMail, useDirectories } from "./support.js";

const { t, company, oidcCompany } = useDirectories();
const { MEMBER, AWAITED, DEACTIVATED, ADDRESS_TAKEN } = DirectoryEntryState;

test("the owner alone sees the entries, with conflicts and awaited groups, and deleting one gives nobody access", async () => {
  const acme = await withDirectory(await oidcCompany());
  const { scim, owner, email, memberOf, tenantId } = acme;
  const member = await scim.addUser(email(), { displayName: "Ann Lee", externalId: "a1" });
  const [leaver, outsider] = [await scim.addUser(email()), await scim.addUser(newEmail())];
  await scim.addGroup([member, outsider], "Admins");
  await scim.send("PUT", `/Users/${leaver.id}`, { userName: member.userName, active: false });
  const link = (await lastMail(t, outsider.userName)).token;
  const admin = await t.member(owner, "admin");
  await t.root.tenants.setTenantPlan({ tenantId, scimAllowed: false });

  const { id: accountId } = (await memberOf(member.userName)).account;
  expect(await pagesOf(owner.tenants.listDirectoryEntries, { pageSize: 2 }, "entries")).toMatchObject([
    [
      { id: member.id, state: MEMBER, accountId, name: "Ann Lee", externalId: "a1", conflict: "" },
      { id: leaver.id, state: DEACTIVATED, email: leaver.userName, conflict: "Another user has this userName." },
    ],
    [{ id: outsider.id, state: AWAITED, accountId: "", awaitedGroupNames: ["Admins"] }],
  ]);
  const { entries } = await owner.tenants.listDirectoryEntries({ onlyUnsettled: true });
  expect(entries.map(({ id }) => id)).toEqual([leaver.id, outsider.id]);
  const entryId = member.id;
  const { listDirectoryEntries, deleteDirectoryEntry, linkDirectoryEntry } = admin.tenants;
  const byAdmin = [listDirectoryEntries({}), deleteDirectoryEntry({ entryId }), linkDirectoryEntry({ entryId })];
  expect(await tally(byAdmin)).toEqual({ OWNER_REQUIRED: 3 });
  expect(await outcomeOf((await t.owner()).tenants.deleteDirectoryEntry({ entryId }))).toBe(
    "DIRECTORY_ENTRY_NOT_FOUND",
  );

  const deletions = times(3, () => owner.tenants.deleteDirectoryEntry({ entryId }));
  expect(await tally(deletions)).toEqual({ OK: 1, DIRECTORY_ENTRY_NOT_FOUND: 2 });
  for (const { id } of [leaver, outsider]) await owner.tenants.deleteDirectoryEntry({ entryId: id });
  expect((await owner.tenants.listDirectoryEntries({})).entries).toEqual([]);
  expect(Object.keys(await rolesIn(owner)).sort()).toEqual([owner.id, admin.id, accountId].sort());
  expect(await stateOfLink(t, link)).toBe("INVITATION_REVOKED");
  expect(await outcomeOf(acme.signIn(oidcUser(leaver.userName)))).toBe("SSO_NOT_ADMITTED");
  await t.invite(owner, leaver.userName);
  expect(await outcomeOf(acme.signIn(oidcUser(leaver.userName)))).toBe("OK");
});

test("deleting an inactive entry that release 0.2.0 stored does not let its person join by signing on", async () => {
  const acme = await withDirectory(await oidcCompany());
  const { id: entryId, userName } = await acme.scim.addUser(acme.email(), { active: false });
  // That release kept no history.
  await t.database.query("delete from member_history where tenant_id = $1", [acme.tenantId]);
  await acme.owner.tenants.deleteDirectoryEntry({ entryId });
  expect(await outcomeOf(acme.signIn(oidcUser(userName)))).toBe("SSO_NOT_ADMITTED");
});

test("a sign-on session in the owner's name sees the entries, and changes none without a mailed code", async () => {
  const acme = await withDirectory(await oidcCompany());
  await t.root.admin.setAccountEmail({ accountId: acme.owner.id, email: acme.email("boss") });
  const { id: entryId } = await acme.scim.addUser(acme.email());
  const { tenants } = await acme.signIn(oidcUser(acme.email("boss")));
  expect((await tenants.listDirectoryEntries({})).entries).toHaveLength(1);
  const changes = [
    tenants.deleteDirectoryEntry({ entryId }),
    tenants.linkDirectoryEntry({ entryId }),
    tenants.confirmScimToken({ scimTokenId: acme.scimToken.id }),
  ];
  expect(await tally(changes)).toEqual({ OWNER_PROOF_REQUIRED: 3 });
});

test("the owner can say that someone who comes back under another externalId is the same person", async () => {
  const { scim, owner, email } = await withDirectory(await company(), "editor");
  const jane = await t.loner(email());
  const first = await scim.addUser(jane.email, { externalId: "first" });
  const link = ({ id }) => outcomeOf(owner.tenants.linkDirectoryEntry({ entryId: id }));
  expect(await link(first)).toBe("DIRECTORY_ENTRY_NOT_LINKABLE");
  await scim.send("DELETE", `/Users/${first.id}`);
  const second = await scim.addUser(jane.email, { externalId: "second" });
  const group = await scim.addGroup([second]);
  const entries = async () => (await owner.tenants.listDirectoryEntries({})).entries;
  expect(await entries()).toMatchObject([{ state: ADDRESS_TAKEN }]);
  expect(await link(second)).toBe("OK");
  expect(await entries()).toMatchObject([{ state: MEMBER, accountId: jane.id, conflict: "" }]);
  expect((await owner.tenants.listGroupMembers({ groupId: group.id })).members).toMatchObject([{ role: "editor" }]);
});

test("a new owner is told of the ways in, and can confirm a token whose creator has gone", async () => {
  const { scim, owner: maker, email, tenantId } = await withDirectory(await oidcCompany());
  const heir = await t.member(maker, "admin");
  await maker.tenants.createScimToken({ name: "Okta <b>", defaultRole: "normal" });
  await maker.permissions.createApiKey({ name: "Deploys", permissions: ["app.view"] });
  await transfer(t, maker, heir);
  const { text, html } = await lastMail(t, heir.email);
  for (const name of ["“Okta <b>”", "“Provider”", "“Deploys”"]) expect(text.replaceAll("\n", " ")).toContain(name);
  expect(html).not.toContain("Okta <b>");

  const first = async () => (await heir.tenants.listScimTokens({})).scimTokens[0];
  const { id: scimTokenId, ...token } = await first();
  expect(token).toMatchObject({ creatorId: maker.id, needsConfirmation: false });
  expect(await outcomeOf(maker.tenants.confirmScimToken({ tenantId, scimTokenId }))).toBe("OWNER_REQUIRED");
  await heir.tenants.removeMember({ accountId: maker.id });
  await t.invite(heir, maker.email, "admin");
  await maker.tenants.acceptInvitation({ token: (await lastMail(t, maker.email)).token });
  expect(await first()).toMatchObject({ creatorId: "", needsConfirmation: true });
  expectError(await scim.send("POST", "/Users", { userName: email() }), 403);
  await heir.tenants.confirmScimToken({ scimTokenId });
  expect(await first()).toMatchObject({ creatorId: heir.id, needsConfirmation: false });
  await scim.addUser(email());
});
