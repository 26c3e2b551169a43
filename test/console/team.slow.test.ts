import { readFile } from "node:fs/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLIENT } from "../identity/oauth/loopback.js";
import { oidcUser, startIssuer } from "../identity/oauth/real-issuer.js";
import { useCompanies } from "../identity/sso/support.js";
import { scimClient } from "../integrations/scim/client.js";
import { startReceiver } from "../integrations/webhooks/receiver.js";
import { byKey } from "../support/people.js";
import {
  button,
  confirm,
  dialog,
  executablePath,
  field,
  link,
  row,
  seeAlert,
  seeRows,
  seeText,
  seeTitle,
  signIn,
  submit,
  useChromium,
} from "./chromium.js";

describe.skipIf(!executablePath)("running a workspace", () => {
  const { t, newDomain, publish } = useCompanies();
  const visit = useChromium();
  const open = async (who, path) => signIn(await visit(`${t.httpUrl}/console/${path}`), who.email);
  const menuOf = (page) => page.locator("#menu a[href*='/w/']").allTextContents();

  async function act(page, scope, name, values = {}, buttonName = name) {
    await button(scope, name).click();
    await confirm(page, buttonName, values);
  }

  test("each role gets the controls that the server allows it, and no page refuses", async () => {
    const { owner, admin, editor, normal, dataset_operator } = await t.team();
    const { tenantId } = owner;
    const { group } = await owner.tenants.createGroup({ tenantId, name: "Leads", roles: ["admin"] });
    await owner.tenants.addGroupMembers({ tenantId, groupId: group.id, accountIds: [editor.id] });

    const page = await open(admin, "accounts");
    await seeRows(page, 5);
    for (const other of [owner, admin, editor])
      expect(await row(page, other.email).getByRole("button").count()).toBe(0);
    await button(row(page, normal.email), "Change role").click();
    expect(await field(dialog(page), "Role").locator("option").allTextContents()).not.toContain("Admin");
    await field(dialog(page), "Role").selectOption("editor");
    await confirm(page, "Save");
    await seeText(row(page, normal.email), /^Editor$/);
    await act(page, row(page, normal.email), "Remove");
    await seeRows(page, 4);
    await link(page, "Settings").click();
    await seeTitle(page, "Settings");
    expect(await page.locator("main button").allTextContents()).toEqual(["Save", "Leave"]);

    const limited = await open(dataset_operator, `w/${tenantId}/members`);
    await seeTitle(limited, "Roles");
    expect(await menuOf(limited)).toEqual(["Roles", "Sharing", "Settings"]);
    await limited.goto(`${t.httpUrl}/console/w/${t.root.tenantId}/members`);
    await seeTitle(limited, "Your workspaces");
    await owner.tenants.updateTenant({ tenantId, requireSecondFactor: true });
    await limited.goto(`${t.httpUrl}/console`);
    await seeText(limited, "This workspace asks for a second factor.");
  });

  test("an owner makes a role and a key, exports the log with names as text, then archives and dissolves", async () => {
    const owner = await t.owner();
    const { tenantId } = owner;
    await owner.accounts.updateProfile({ name: '=HYPERLINK("x"), <b>' });
    const page = await open(owner, "w/current/roles");
    await button(page, "New role").click();
    await dialog(page).locator("[value='app.view']").check();
    await confirm(page, "Create", { Name: "Support", Key: "support" });
    await page.getByRole("columnheader", { name: "Support" }).waitFor();
    const { roles } = await owner.permissions.listRoles({ tenantId });
    expect(roles.at(-1).permissions.toSorted()).toEqual(["app.view", "tenant.view"]);

    await link(page, "API keys").click();
    await button(page, "New key").click();
    await dialog(page).locator("[value='app.view']").check();
    await confirm(page, "Create", { Name: "Indexer" });
    const subject = byKey(await field(page, "Secret of Indexer").inputValue());
    const service = await t.service("check");
    const allowed = async () =>
      (await service.permissions.checkPermission({ subject, permission: "app.view" })).allowed;
    expect(await allowed()).toBe(true);
    await act(page, page, "Revoke");
    expect(await allowed()).toBe(false);

    await link(page, "Activity").click();
    await seeText(row(page, "role.created"), '=HYPERLINK("x"), <b>');
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      act(page, page, "Export as CSV", {}, "Download"),
    ]);
    expect(await readFile(await download.path(), "utf8")).toContain(
      `"role.created","account","'=HYPERLINK(""x""), <b>","${owner.id}"`,
    );

    await link(page, "Settings").click();
    await act(page, page, "Archive");
    await act(page, page, "Restore");
    await act(page, page, "Archive");
    await act(page, page, "Dissolve");
    await seeText(page, "You are in no workspace yet.");
  });

  test("10,000 members are paged and searched on the server", async () => {
    const owner = await t.owner();
    await t.database.query(
      `with made as (
        insert into accounts (id, name, email, status)
        select gen_random_uuid(), 'Person ' || n, 'person' || n || '@many.example', 'active'
        from generate_series(1, 10000) n returning id)
      insert into memberships (tenant_id, account_id, role) select $1, id, 'normal' from made`,
      [owner.tenantId],
    );
    const page = await visit(t.httpUrl);
    const sizes = [];
    page.on("response", async (response) => {
      if (response.url().endsWith("/ListMembers")) sizes.push((await response.json()).members.length);
    });
    await signIn(page, owner.email);
    await seeRows(page, 25);
    await button(page, "Next").click();
    await expect.poll(() => sizes).toHaveLength(2);
    await submit(page, { "Name, email or ID": "person 9876" }, "Search");
    await seeText(page, "person9876@many.example");
    await expect.poll(() => sizes).toEqual([25, 25, 1]);
  });

  test("an owner sets up sign-on and requires it, and a member comes through it", async () => {
    const provider = await startIssuer();
    onTestFinished(() => provider.stop());
    const [owner, domain] = [await t.owner(), newDomain()];
    const member = await t.member(owner, "normal", { email: `ann@${domain}` });
    const user = oidcUser(member.email);
    const answerAsUser = (page) =>
      page.route(`${provider.url}/**`, async (route) =>
        route.fulfill({ status: 302, headers: { location: await provider.authorize(route.request().url(), user) } }),
      );

    const page = await open(owner, "w/current/sign-on");
    await act(page, page, "Add domain", { Domain: domain }, "Add");
    await button(page, "Verify").waitFor();
    const [name, value] = await row(page, domain).locator("code").allTextContents();
    publish(name, { TXT: [value] });
    await act(page, page, "Verify");
    await act(page, page, "New connection", { Name: "Provider" }, "Create");
    provider.register(await page.locator("dd code").first().textContent());
    const client = { Issuer: provider.url, "Client ID": CLIENT.id, "Client secret": CLIENT.secret };
    await act(page, page, "Enter provider details", client, "Save");
    await answerAsUser(page);
    await button(page, "Test sign-in").click();
    await seeTitle(page, "The test passed");
    await link(page, "Go back").click();
    await act(page, page, "Switch on");
    await act(page, page, "Require it");
    await act(page, page, "New token", { Name: "Directory" }, "Create");
    const authorization = `Bearer ${await field(page, "Secret of Directory").inputValue()}`;
    expect((await fetch(`${t.httpUrl}/scim/v2/Users`, { headers: { authorization } })).status).toBe(200);
    const directory = scimClient(`${t.httpUrl}/scim/v2`, authorization.slice("Bearer ".length));
    await directory.addGroup([await directory.addUser("outsider@example.com")], "Board");
    await page.reload();
    const awaited = page.getByRole("row").filter({ hasText: "Will be in: Board" });
    await act(page, awaited, "Delete");
    await awaited.waitFor({ state: "detached" });
    expect((await directory.get("/Users")).totalResults).toBe(0);

    const ann = await open(member, "w/current/groups");
    await seeTitle(ann, "This workspace has its own sign-in");
    await answerAsUser(ann);
    await button(ann, "Continue with single sign-on").click();
    await seeTitle(ann, "Groups");
    expect(await link(ann, "Profile").count()).toBe(0);
  });

  test("a super admin tests a webhook, and previews a model before applying it", async () => {
    const receiver = await startReceiver();
    const page = await open(t.root, "webhooks");
    await act(page, page, "New webhook", { URL: receiver.url }, "Create");
    const secret = await field(page, `Secret of ${receiver.url}`).inputValue();
    await link(page, receiver.url).click();
    await act(page, page, "Send a test");
    (await receiver.got(1))[0].verify(secret);
    await row(page, "webhook.tested").waitFor();
    await act(page, page, "Delete");

    await link(page, "Model").click();
    await submit(page, { "Model file": "types: { note: { action: [view] } }" }, "Preview changes");
    await seeAlert(page, "action");
    await submit(page, { "Model file": "extends: dify\ntypes: { note: { actions: [view] } }" }, "Preview changes");
    await seeText(page.getByRole("listitem"), "note");
    expect((await t.root.admin.getModel({})).version).toBe(0);
    await act(page, page, "Apply the model");
    await page.getByRole("rowheader", { name: "note.view" }).waitFor();
  });
});
