import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { listen } from "../identity/oauth/loopback.js";
import { PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import { button, executablePath, link, seeText, seeTitle, signIn, submit, useChromium } from "./chromium.js";

const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
const app = await listen((request, response) =>
  request.url === "/logo.svg"
    ? response.writeHead(200, { "content-type": "image/svg+xml" }).end(LOGO)
    : response.end("The app"),
);
afterAll(() => app.stop());

const t = useTenantry({
  env: {
    TENANTRY_PRODUCT_NAME: "Acme",
    TENANTRY_LOGO_URL: `${app.url}/logo.svg`,
    TENANTRY_ACCENT_COLOR: "6b21a8",
    TENANTRY_RETURN_ORIGINS: app.url,
  },
});

describe.skipIf(!executablePath)("in Chromium", () => {
  const visit = useChromium();
  const open = (path, returnTo = "") =>
    visit(`${t.httpUrl}/console/${path}?${new URLSearchParams({ return_to: returnTo })}`, { alsoReaches: [app.url] });

  test("pages have the name, logo and accent, and lead back to the app", async () => {
    const target = `${app.url}/notes?id=7`;
    const page = await open("sign-in", target);
    await seeText(page.locator("header"), "Acme");
    await expect.poll(() => page.locator("header img").evaluate((image) => image.naturalWidth)).toBe(9);
    expect(await button(page, "Sign in").evaluate((one) => getComputedStyle(one).backgroundColor)).toBe(
      "rgb(107, 33, 168)",
    );
    await submit(page, { Email: t.root.email, Password: PASSWORD }, "Sign in");
    await page.waitForURL(target);

    await page.goto(`${t.httpUrl}/console/w/current/members?return_to=${app.url}/team`);
    await link(page, "Groups").click();
    await page.reload();
    await link(page, `Back to ${new URL(app.url).host}`).click();
    await page.waitForURL(`${app.url}/team`);
  });

  test("a return_to outside the listed origins is ignored", async () => {
    const page = await signIn(await open("sign-in"));
    const { host } = new URL(app.url);
    for (const target of [
      "http://localhost:1/",
      `//${host}/`,
      `https://${host}/`,
      `blob:${app.url}/x`,
      "javascript:alert(1)",
    ]) {
      await page.goto(`${t.httpUrl}/console/sign-in?${new URLSearchParams({ return_to: target })}`);
      await seeTitle(page, "Accounts");
      expect(await page.getByRole("link", { name: "Back to" }).count(), target).toBe(0);
    }
  });

  test.each(["sign-in", "w/current/members"])("the first load of %s is under 150 KB compressed", async (path) => {
    const page = await open(path);
    if (path === "sign-in") await seeTitle(page, "Sign in");
    else await seeTitle(await signIn(page), "Members");
    const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    const files = [page.url(), ...fetched.filter((url) => url.includes("/console/"))];
    const sizes = await Promise.all(files.map(async (url) => gzipSync(await (await fetch(url)).text()).length));
    expect(files.length).toBeGreaterThan(3);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(150_000);
  });
});
