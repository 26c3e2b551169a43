import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { SsoProtocol } from "../../gen/tenantry/v1/sso_service_pb.js";
import { OPEN } from "../identity/accounts/flows.js";
import { useCompanies } from "../identity/sso/support.js";
import { startReceiver } from "../integrations/webhooks/receiver.js";
import { PASSWORD } from "../support/people.js";
import { until } from "../support/wait.js";
import { dialog, executablePath, flawsOf, useChromium } from "./chromium.js";

// The second language has the same markup, so it is walked only for its pictures.
const LOCALES = process.env.SCREENSHOTS ? ["en-US", "zh-CN"] : ["en-US"];

describe.skipIf(!executablePath)("every page", () => {
  // Yellow cannot be read on white, so this also tests that an accent is made readable.
  const accent = process.env.SCREENSHOTS ? {} : { TENANTRY_ACCENT_COLOR: "#ffdd00" };
  const { t, verify } = useCompanies({ ...OPEN, ...accent, TENANTRY_SIGNUP_CODES: "true" });
  const visit = useChromium();
  let group;
  let invitation;

  beforeAll(async () => {
    const { root } = t;
    const { tenantId } = root;
    await root.admin.applyModel({ source: readFileSync("examples/models/documents.yaml", "utf8") });
    await root.tenants.updateTenant({ name: "Acme" });
    await root.accounts.updateProfile({ name: "Ana" });
    await root.permissions.createRole({ key: "support", name: "Support", permissions: ["tenant.view", "doc.view"] });
    const bo = await t.member(root, "admin", { name: "Bo", email: "bo@example.com" });
    const mei = await t.member(root, "member", { name: "李梅", email: "mei@example.com" });
    await t.member(root, "member", { name: "Kwame", email: "kwame@example.com" });
    await t.member(root, "support", { name: "Priya", email: "priya@example.com" });
    await t.member(root, "guest", { name: "Tom", email: "tom.becker@a-partner-with-a-long-name.example" });
    invitation = await t.invite(root, "new@example.com", "member");
    ({ group } = await root.tenants.createGroup({ name: "Design", roles: ["member"] }));
    await root.tenants.addGroupMembers({ groupId: group.id, accountIds: [mei.id] });
    const { permissions } = await t.service("resources");
    await permissions.registerResource({ tenantId, type: "folder", id: "plans", creatorId: root.id });
    const grants = [{ groupId: group.id, level: "editor" }, { accountId: bo.id }];
    await root.permissions.grantAccess({ type: "folder", id: "plans", grants });
    await root.permissions.createApiKey({ name: "Indexer", permissions: ["doc.view", "folder.view"] });
    await root.admin.createSignupCodes({ batch: "Launch", count: 2 });
    await verify(root, "acme.example");
    await root.domains.addDomain({ domain: "acme-labs.example" });
    await root.sso.createSsoConnection({ name: "Okta", protocol: SsoProtocol.SAML });
    await root.tenants.createScimToken({ name: "Okta", defaultRole: "member" });
  });

  test.each(LOCALES)(
    "passes axe-core in light and dark, and fits a phone, in %s",
    { timeout: 480_000 },
    async (locale) => {
      const receiver = await startReceiver(() => 503);
      const { webhook } = await t.root.events.createWebhook({ url: receiver.url, description: "Billing" });
      await t.root.events.testWebhook({ webhookId: webhook.id });
      const deliveries = () => t.root.events.listWebhookDeliveries({ webhookId: webhook.id });
      await until("an attempt", async () => (await deliveries()).deliveries[0]?.attempts.length);

      const page = await visit(t.httpUrl, { locale });
      const flaws = [];
      /** `opener` is a button whose dialog is examined too. */
      async function examine(name, path = name, opener = undefined) {
        // In place, so that axe-core is loaded once.
        await page.evaluate((to) => {
          history.pushState(Date.now(), "", to);
          dispatchEvent(new Event("popstate"));
        }, `/console/${path}`);
        flaws.push(...(await flawsOf(page, name)));
        expect(await page.getByRole("alert").allTextContents(), name).toEqual([]);
        if (!opener) return;
        await page.locator(opener).first().click();
        await dialog(page).waitFor();
        flaws.push(...(await flawsOf(page, `${name}-dialog`)));
      }

      for (const name of ["sign-up", "forgot-password"]) await examine(name);
      await examine("reset-password", "reset-password?token=any");
      await examine("invitation", `invitation?token=${invitation}`);
      await examine("sign-in");
      await page.locator("[name=email]").fill(t.root.email);
      await page.locator("[name=password]").fill(PASSWORD);
      await page.keyboard.press("Enter");
      await page.locator("#menu").waitFor();

      const primary = "main .primary[aria-haspopup]";
      for (const name of ["members", "roles", "api-keys"]) await examine(name, `w/current/${name}`, primary);
      for (const name of ["invitations", "groups", "sharing", "sign-on"]) await examine(name, `w/current/${name}`);
      await examine("group", `w/current/groups/${group.id}`);
      await examine("resource", "w/current/sharing?type=folder&id=plans", primary);
      await examine("activity", "w/current/audit");
      await examine("settings", "w/current/settings", "main .danger");
      await page.locator("dialog").press("Escape");
      await page.locator(".switcher > button").click();
      flaws.push(...(await flawsOf(page, "switcher")));
      for (const name of ["profile", "password", "security", "sessions", "my-workspaces"]) await examine(name);
      for (const name of ["accounts", "workspaces", "why", "model", "webhooks", "service-keys", "signup-codes"])
        await examine(name);
      await examine("audit", "audit?type=member.added");
      await examine("account", `accounts/${t.root.id}`);
      await examine("workspace", `workspaces/${t.root.tenantId}`);
      await examine("webhook", `webhooks/${webhook.id}`);
      await t.root.events.deleteWebhook({ webhookId: webhook.id });
      expect(flaws).toEqual([]);
    },
  );
});
