import { describe, expect, test } from "vitest";
import { useTenantry } from "../support/tenantry.js";
import { button, confirm, dialog, executablePath, row, seeText, signIn, submit, useChromium } from "./chromium.js";

describe.skipIf(!executablePath)("an owner who came through sign-on", () => {
  const t = useTenantry();
  const visit = useChromium();

  test("is asked for a mailed code, and the form then does what she typed", async () => {
    const { id, email, tenantId } = await t.owner();
    const page = await signIn(await visit(`${t.httpUrl}/console/w/${tenantId}/sign-on`), email);
    await button(page, "Add domain").click();
    await t.database.query("update sessions set sso_tenant_id = $1 where account_id = $2", [tenantId, id]);
    await submit(dialog(page), { Domain: "acme.example" }, "Add");
    await seeText(dialog(page), "this change needs the code");
    expect(await t.database.query("select from domains")).toEqual([]);
    await confirm(page, "Add", { "Six-digit code": (await t.mail.next(email)).code });
    await row(page, "acme.example").waitFor();
  });
});
