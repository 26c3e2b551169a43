import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { AccountStatus, SystemRole } from "../../gen/tenantry/v1/account_pb.js";
import { ban } from "../admin/support.js";
import { failureOf } from "../support/failures.js";
import { byId, newEmail, PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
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

describe.skipIf(!executablePath)("a super admin", () => {
  const t = useTenantry();
  const visit = useChromium();
  const open = async (path) => signIn(await visit(`${t.httpUrl}/console${path}`));

  test("searches, filters and pages through accounts", async () => {
    const made = [];
    for (let n = 0; n < 27; n++) made.push(await t.root.admin.createAccount({ email: newEmail(), name: `Crowd ${n}` }));
    await ban(t.root, made[3].account);
    const page = await open("/accounts");
    await submit(page, { "Name, email or ID": "crowd" }, "Search");
    await seeRows(page, 25);
    await page.locator("[aria-busy=false]").waitFor();
    await button(page, "Next").click();
    await seeRows(page, 2);
    await button(page, "Previous").click();
    await seeRows(page, 25);

    await field(page, "Status").selectOption("banned");
    await button(page, "Search").click();
    await seeRows(page, 1);
    await link(page, "Crowd 3").click();
    await seeText(page, "This account is in no workspace.");
    await page.goBack();
    await seeRows(page, 1);
    expect(await field(page, "Status").inputValue()).toBe("banned");
    await submit(page, { "Name, email or ID": "nobody" }, "Search");
    await seeText(page, "No account matches.");
  });

  test("creates an account, lifts its lockout, gives it a system role, bans and unbans it", async () => {
    const email = newEmail();
    const page = await open("/accounts");
    await button(page, "New account").click();
    await submit(dialog(page), { Name: "Ana", Email: t.root.email, "First password (optional)": PASSWORD }, "Create");
    await seeAlert(dialog(page), "Another account has this email.");
    await confirm(page, "Create", { Email: email });
    await seeTitle(page, "Ana");

    for (let n = 0; n < 5; n++) await failureOf(t.login(email, "a wrong guess"));
    await page.reload();
    await seeText(page, "Locked out until");
    await button(page, "Lift lockout").click();
    await confirm(page, "Lift lockout");
    await page.getByText("Locked out until").waitFor({ state: "detached" });
    const own = await visit(`${t.httpUrl}/console/sign-in`);
    await submit(own, { Email: email, Password: PASSWORD }, "Sign in");
    await seeText(own, "An administrator chose this password.");
    await submit(own, { "New password": "a phrase of her very own" }, "Sign in");
    await button(own, "Sign in").waitFor({ state: "detached" });
    const { id } = await t.login(email, "a phrase of her very own");

    await button(page, "Change system role").click();
    await field(dialog(page), "System role").selectOption("super_admin");
    await confirm(page, "Save");
    for (const action of ["Ban", "Unban"]) {
      await button(page, action).click();
      await confirm(page, action);
    }
    const { account } = await t.root.admin.getAccount({ accountId: id });
    expect(account).toMatchObject({ systemRole: SystemRole.SUPER_ADMIN, status: AccountStatus.ACTIVE });
  });

  test("manages the plan and members of a workspace they have not joined", async () => {
    const [owner, ana] = [await t.owner(), await t.loner()];
    const { tenantId } = owner;
    await owner.permissions.createRole({ tenantId, key: "constructor", name: "Builder", permissions: ["app.view"] });
    const page = await open(`/workspaces/${tenantId}`);
    await button(page, "Edit plan").click();
    await confirm(page, "Save", { Plan: "team", "Member limit": "2", "Requests a minute": "600" });
    await seeText(page, "1 of 2");
    expect((await owner.tenants.getTenant({})).tenant).toMatchObject({
      plan: "team",
      memberLimit: 2,
      requestsPerMinute: 600,
      policy: { invitationsAllowed: true, ownershipTransferAllowed: true },
    });

    await button(page, "Add member").click();
    await field(dialog(page), "Find an account").fill(ana.email);
    await field(dialog(page), "Account").selectOption(ana.id);
    await field(dialog(page), "Role").selectOption({ label: "Builder" });
    await confirm(page, "Add");
    await seeText(row(page, ana.email), "Builder");

    await button(row(page, ana.email), "Change role").click();
    await field(dialog(page), "Role").selectOption("owner");
    await seeAlert(dialog(page), "This transfers the workspace.");
    await confirm(page, "Save");
    await button(row(page, owner.email), "Remove").click();
    await confirm(page, "Remove");
    await seeRows(page, 1);
    const { members } = await t.root.admin.listTenantMembers({ tenantId });
    expect(members).toMatchObject([{ account: { id: ana.id }, role: "owner" }]);
  });

  test("opens an archived workspace, and is told of what does not exist", async () => {
    const owner = await t.owner();
    await t.member(owner);
    await owner.tenants.archiveTenant({ tenantId: owner.tenantId });
    const page = await open("/workspaces?status=archive");
    await seeRows(page, 1);
    await link(page, "Workspace").click();
    await button(page, "Remove").waitFor();
    expect(await page.getByRole("button", { name: /Add member|Change role/ }).count()).toBe(0);

    for (const [path, told] of [
      [`/workspaces/${randomUUID()}`, "There is no such workspace."],
      [`/accounts/${randomUUID()}`, "There is no such account."],
      ["/accounts/nonsense", "must be a UUID"],
      ["/nowhere", "There is no such page"],
    ]) {
      await page.goto(`${t.httpUrl}/console${path}`);
      await seeText(page, told);
    }
  });

  test("filters the audit log", async () => {
    const owner = await t.owner();
    await t.member(owner, "editor", { name: "Bo" });
    const page = await open(`/audit?tenant_id=${owner.tenantId}`);
    await field(page, "Event").selectOption("invitation.accepted");
    await button(page, "Search").click();
    await seeRows(page, 1);
    await link(row(page, "invitation.accepted"), "Bo").waitFor();
    await submit(page, { Before: "2001-01-01T00:00" }, "Search");
    await seeText(page, "No event matches.");
    await submit(page, { "Actor ID": "Bo" }, "Search");
    await seeAlert(page, "The actor ID must be a UUID.");
  });

  test("asks why, and sees the step that settled the check", async () => {
    const owner = await t.owner();
    const editor = await t.member(owner, "editor");
    const { permissions } = await t.service("resources");
    await permissions.registerResource({ tenantId: owner.tenantId, type: "dataset", id: "plans", creatorId: owner.id });
    const page = await open(`/why?account_id=${editor.id}`);
    await field(page, "Account").selectOption(editor.id);
    await field(page, "Permission").selectOption("dataset.view");
    await button(page, "Run check").click();
    await seeText(page, "Every step passed.");
    await field(page, "Resource ID (optional)").fill("plans");
    await page.getByText("Every step passed.").waitFor({ state: "detached" });
    await button(page, "Run check").click();
    await seeText(page, "The resource is not shared with the account.");
    expect(await page.locator(".steps .badge").allTextContents()).toEqual([...Array(5).fill("Passed"), "Failed"]);
    await seeText(page, "visibility: only_me");

    const { group } = await owner.tenants.createGroup({ name: "<Design>" });
    await owner.tenants.addGroupMembers({ groupId: group.id, accountIds: [editor.id] });
    await owner.permissions.grantAccess({ type: "dataset", id: "plans", grants: [{ groupId: group.id }] });
    await button(page, "Run check").click();
    await seeText(page, "By a grant · to the group <Design> · with the role editor");
  });

  test("creates a service key that works, sees its secret once, and revokes it", async () => {
    const page = await open("/service-keys");
    await button(page, "New key").click();
    await submit(dialog(page), { Name: "gateway" }, "Create");
    await seeAlert(dialog(page), "Choose at least one scope.");
    await page.getByLabel("check permissions").check();
    await confirm(page, "Create");
    const secret = await field(page, "Secret of gateway").inputValue();
    const check = () => t.as(secret).permissions.checkPermission({ subject: byId(t.root), permission: "tenant.view" });
    expect((await check()).allowed).toBe(true);

    await page.reload();
    await button(row(page, "gateway"), "Revoke").click();
    expect(await field(page, "Secret of gateway").count()).toBe(0);
    await confirm(page, "Revoke");
    expect((await failureOf(check())).reason).toBe("CREDENTIAL_INVALID");
  });
});
