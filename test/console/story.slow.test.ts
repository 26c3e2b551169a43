import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { ONLY_ME } from "../access/checks/scene.js";
import { flowsOf, OPEN } from "../identity/accounts/flows.js";
import { byId, newEmail, PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import {
  addAuthenticator,
  button,
  DESKTOP,
  dialog,
  executablePath,
  field,
  link,
  PHONE,
  row,
  seeText,
  seeTitle,
  tabTo,
  useChromium,
} from "./chromium.js";

/** A person's hands on a page: the keyboard alone, or a finger. */
function handsOn(page, byKeyboard) {
  const reach = (target) => tabTo(page, target);
  const hands = {
    press: (target) => (byKeyboard ? reach(target).then(() => page.keyboard.press("Enter")) : target.tap()),
    async send(scope, values, buttonName) {
      for (const [label, value] of Object.entries(values)) {
        if (byKeyboard) await reach(field(scope, label)).then(() => page.keyboard.insertText(value));
        else await field(scope, label).fill(value);
      }
      await hands.press(button(scope, buttonName));
    },
    async choose(label, option) {
      const select = field(dialog(page), label);
      await select.locator("option", { hasText: option }).waitFor({ state: "attached" });
      if (byKeyboard) await reach(select).then(() => page.keyboard.type(option.split(" ")[0]));
      else await select.selectOption({ label: option });
    },
    async finish(buttonName, values = {}) {
      await hands.send(dialog(page), values, buttonName);
      await dialog(page).waitFor({ state: "detached" });
    },
    async go(name) {
      if (!byKeyboard) await button(page, "Menu").tap();
      await hands.press(link(page.locator("#menu"), name));
    },
  };
  return hands;
}

describe.skipIf(!executablePath)("a team's story", () => {
  const t = useTenantry({ env: OPEN });
  const visit = useChromium();
  const { mailed } = flowsOf(t);
  const mailFrom = (email, step) => mailed(email, () => step().then(() => ({})));
  let service;
  beforeAll(async () => {
    await t.root.admin.applyModel({ source: readFileSync("examples/models/documents.yaml", "utf8") });
    service = await t.service("resources", "check");
  });

  test.each([
    ["at a desk, by keyboard alone", { viewport: DESKTOP }],
    ["on a phone", { viewport: PHONE, hasTouch: true }],
  ])("%s", { timeout: 240_000 }, async (_, device) => {
    const [anaEmail, boEmail] = [newEmail("ana"), newEmail("bo")];
    // Passkeys need a host name.
    const page = await visit(t.httpUrl.replace("127.0.0.1", "localhost"), device);
    await addAuthenticator(page);
    const ana = handsOn(page, !device.hasTouch);

    await ana.press(link(page, "New here? Create an account"));
    await seeTitle(page, "Create your account");
    const signUp = await mailFrom(anaEmail, () => ana.send(page, { Email: anaEmail }, "Send code"));
    await ana.send(page, { "Six-digit code": signUp.code, "Your name": "Ana", Password: PASSWORD }, "Create account");
    await seeTitle(page, "Members");

    await ana.go("Your workspaces");
    await ana.press(button(page, "New workspace"));
    await ana.finish("Create", { Name: "Acme" });
    await seeText(page.locator("main"), /^Acme$/);
    const tenantId = page.url().split("/").at(-2);

    await ana.press(button(page, "Invite by email"));
    const pasted = `"Li, Bo" <${boEmail}>, nobody`;
    const invitation = await mailFrom(boEmail, () => ana.finish("Send invitations", { "Email addresses": pasted }));
    await seeText(page.getByRole("alert"), "nobody: Enter an email address");

    const boPage = await visit(invitation.mail.link, device);
    const bo = handsOn(boPage, !device.hasTouch);
    await bo.send(boPage, { "Your name": "Bo", Password: PASSWORD }, "Accept invitation");
    await bo.press(link(boPage, "Open the workspace"));
    await seeText(row(boPage, boEmail), /^Member$/);
    expect(await boPage.locator("main button").allTextContents()).toEqual(["Search"]);

    await ana.go("Groups");
    await ana.press(button(page, "New group"));
    await ana.finish("Create", { Name: "Design" });
    await ana.press(button(page, "Add to group"));
    await ana.choose("Member or group", `Bo (${boEmail})`);
    await ana.finish("Add");
    await row(page, boEmail).waitFor();

    const [anaApi, boApi] = [await t.login(anaEmail), await t.login(boEmail)];
    await service.permissions.registerResource({ tenantId, type: "folder", id: "plans", creatorId: anaApi.id });
    const boMay = async (permission) =>
      (await service.permissions.checkPermission({ subject: byId(boApi), tenantId, permission, resourceId: "plans" }))
        .allowed;
    expect(await boMay("folder.view")).toBe(false);
    await ana.go("Sharing");
    await ana.press(link(page, "plans"));
    await ana.press(button(page, "Share"));
    await ana.choose("Member or group", "Design (Group)");
    await ana.choose("Level", "editor");
    await ana.finish("Share");
    await seeText(page.getByRole("table", { name: "Who has access" }), boEmail);
    expect([await boMay("folder.edit"), await boMay("folder.share")]).toEqual([true, false]);

    // A private document in that folder opens to the folder's people only when the box is ticked.
    const memo = { tenantId, type: "doc", id: "memo", parent: { type: "folder", id: "plans" } };
    await service.permissions.registerResource({ ...memo, creatorId: anaApi.id, visibility: ONLY_ME });
    await page.goto(page.url().replace("type=folder", "type=doc").replace("id=plans", "id=memo"));
    for (const inherit of [false, true]) {
      await ana.press(button(page, "Change who it is open to"));
      await field(dialog(page), "Open to").selectOption("partial_members");
      const box = field(dialog(page), "Also give access to everyone who reaches folder/plans");
      expect(await box.isChecked()).toBe(false);
      await box.setChecked(inherit);
      await ana.finish("Save");
      await seeText(page, inherit ? "Inherits access from" : "Those it is shared with");
      const check = { subject: byId(boApi), tenantId, permission: "doc.edit", resourceId: "memo" };
      expect((await service.permissions.checkPermission(check)).allowed).toBe(inherit);
    }

    await ana.go("Security");
    await ana.send(page, { Password: PASSWORD }, "Verify");
    await ana.press(button(page, "Add a passkey"));
    await ana.finish("Add a passkey");
    await ana.press(button(page, "I have saved them"));
    await seeText(page, "Recovery codes left: 10");

    await ana.go("Settings");
    await ana.press(button(page, "Transfer ownership"));
    const transfer = await mailFrom(anaEmail, () => ana.press(button(dialog(page), "Send code")));
    await ana.send(dialog(page), { "Six-digit code": transfer.code }, "Continue");
    await ana.choose("Member", `Bo (${boEmail})`);
    await ana.finish("Transfer ownership");

    await ana.press(button(page, "Leave"));
    await ana.finish("Leave");
    await seeTitle(page, "Your workspaces");
    const { members } = await boApi.tenants.listMembers({ tenantId });
    expect(members.map(({ account, role }) => [account.name, role])).toEqual([["Bo", "owner"]]);
  });
});
