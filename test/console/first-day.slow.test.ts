import { describe, expect, test } from "vitest";
import { failureOf } from "../support/failures.js";
import { PASSWORD, SETUP_TOKEN } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import {
  button,
  confirm,
  dialog,
  executablePath,
  field,
  flawsOf,
  link,
  row,
  seeAlert,
  seeText,
  seeTitle,
  submit,
  useChromium,
} from "./chromium.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const WORKSPACE = "<script>alert(2)</script>";

describe.skipIf(!executablePath)("a new install", () => {
  const t = useTenantry({ setUp: false });
  const visit = useChromium();

  test("goes from setup through a mailed invitation to a ban, and shows markup in names as text", async () => {
    const admin = await visit(t.httpUrl);
    const first = { "Your name": "Root", Email: "root@example.com", "Workspace name (optional)": WORKSPACE };
    await submit(admin, { ...first, Password: PASSWORD, "Setup token": "a guess" }, "Set up");
    await seeAlert(admin, "The setup token is wrong.");
    expect(await flawsOf(admin, "setup")).toEqual([]);
    await submit(admin, { Password: "short", "Setup token": SETUP_TOKEN }, "Set up");
    await seeAlert(admin, "8 to 256 characters");
    expect(await admin.locator("[aria-invalid]:focus").getAttribute("name")).toBe("password");
    await submit(admin, { Password: PASSWORD }, "Set up");
    await seeTitle(admin, "Accounts");

    await link(admin, "Workspaces").click();
    await link(admin, WORKSPACE).click();
    await link(admin, "Open the workspace").click();
    await button(admin, "Invite by email").click();
    await field(dialog(admin), "Role").selectOption("editor");
    await confirm(admin, "Send invitations", { "Email addresses": "Mei@Example.com" });

    const guest = await visit((await t.mail.next("mei@example.com")).link);
    await seeTitle(guest, `Join ${WORKSPACE}`);
    await submit(guest, { "Your name": MARKUP, Password: PASSWORD }, "Accept invitation");
    await seeTitle(guest, `You joined ${WORKSPACE}`);
    await guest.goto(`${t.httpUrl}/console`);
    await seeTitle(guest, "Members");
    expect(await link(guest, "Accounts").count()).toBe(0);

    await admin.goBack();
    await seeText(row(admin, MARKUP), "Editor");
    await link(admin, MARKUP).click();
    await seeTitle(admin, MARKUP);
    await button(admin, "Ban").click();
    await seeText(dialog(admin), `Ban ${MARKUP}?`);
    await button(dialog(admin), "Cancel").click();
    await t.login("mei@example.com");
    await button(admin, "Ban").click();
    await confirm(admin, "Ban");
    await button(admin, "Unban").waitFor();
    expect(await admin.locator("#app img, #app script").count()).toBe(0);
    expect((await failureOf(t.login("mei@example.com"))).reason).toBe("ACCOUNT_BANNED");

    await guest.reload();
    await submit(guest, { Email: "mei@example.com", Password: PASSWORD }, "Sign in");
    await seeAlert(guest, "This account is banned.");

    await link(admin, "Events about this account").click();
    await link(row(admin, "status: active → banned"), MARKUP).waitFor();
    expect(await admin.locator("#app img, #app script").count()).toBe(0);
  });
});
