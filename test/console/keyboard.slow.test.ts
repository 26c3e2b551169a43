import { describe, expect, test } from "vitest";
import { AccountStatus } from "../../gen/tenantry/v1/account_pb.js";
import { PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import {
  button,
  dialog,
  executablePath,
  field,
  hasFocus,
  link,
  seeRows,
  seeTitle,
  tabTo,
  useChromium,
} from "./chromium.js";

describe.skipIf(!executablePath)("with the keyboard alone", () => {
  const t = useTenantry();
  const visit = useChromium();

  test("a super admin signs in, finds an account and bans it", async () => {
    const ana = await t.member(t.root, "normal", { name: "Ana" });
    const statusOfAna = async () => (await t.root.admin.getAccount({ accountId: ana.id })).account.status;
    const page = await visit(`${t.httpUrl}/console`);
    const { keyboard } = page;
    await tabTo(page, field(page, "Email"));
    await keyboard.type(t.root.email);
    await tabTo(page, field(page, "Password"));
    await keyboard.type(`${PASSWORD}\n`);
    await seeRows(page, 2);
    await tabTo(page, field(page, "Name, email or ID"));
    await keyboard.type("ana\n");
    await seeRows(page, 1);
    await tabTo(page, link(page, "Ana"));
    await keyboard.press("Enter");
    await seeTitle(page, "Ana");
    expect(await hasFocus(page.locator("h1"))).toBe(true);

    // Neither Escape nor a second Enter confirms, and both return to the button.
    await tabTo(page, button(page, "Ban"));
    for (const key of ["Escape", "Enter"]) {
      await keyboard.press("Enter");
      await dialog(page).waitFor();
      await keyboard.press(key);
      await page.locator("dialog").waitFor({ state: "detached" });
      expect(await hasFocus(button(page, "Ban"))).toBe(true);
    }
    expect(await statusOfAna()).toBe(AccountStatus.ACTIVE);

    await keyboard.press("Space");
    await tabTo(page, button(dialog(page), "Ban"));
    await keyboard.press("Enter");
    await page.getByRole("status").filter({ hasText: "Ana is banned." }).waitFor();
    expect(await hasFocus(button(page, "Unban"))).toBe(true);
    expect(await statusOfAna()).toBe(AccountStatus.BANNED);
  });
});
