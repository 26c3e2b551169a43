import { expect, test } from "vitest";
import { readSettings } from "../../src/platform/config/settings.js";
import { newEmail } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";

const LOGO_URL = "https://app.example/logo.svg";
const t = useTenantry({
  env: { TENANTRY_PRODUCT_NAME: "Acme", TENANTRY_LOGO_URL: LOGO_URL, TENANTRY_ACCENT_COLOR: "6b21a8" },
});

test("mail has the logo and the accent", async () => {
  const email = newEmail();
  await t.invite(t.root, email);
  const [{ html }] = t.mail.to(email);
  expect(html).toContain(`<img src="${LOGO_URL}"`);
  expect(html).toContain("background:#6b21a8");
});

test.each([
  ["TENANTRY_LOGO_URL", "https://a.example;script-src/logo.png"],
  ["TENANTRY_LOGO_URL", "logo.png"],
  ["TENANTRY_ACCENT_COLOR", "red}"],
  ["TENANTRY_RETURN_ORIGINS", "https://app.example/path"],
])("%s=%s stops the start", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(name);
});
