import { tmpdir } from "node:os";
import { describe, expect, onTestFinished, test } from "vitest";
import { spawnServer } from "../support/process.js";
import { useTenantry } from "../support/tenantry.js";
import { executablePath, seeTitle, useChromium } from "./chromium.js";

const t = useTenantry();

test("the built server finds the same bundle, from any folder", async () => {
  const server = await spawnServer(t.environment, { cwd: tmpdir() });
  onTestFinished(() => server.stop());
  const response = await fetch(`${server.httpUrl}/console/main.js`);
  expect(response.status).toBe(200);
  expect(await response.text()).toBe(await (await fetch(`${t.httpUrl}/console/main.js`)).text());
});

describe.skipIf(!executablePath)("in Chromium", () => {
  const visit = useChromium();

  test("the policy stops markup, inline styles and images, and the tests notice", async () => {
    const page = await visit(t.httpUrl);
    await seeTitle(page, "Sign in");
    await page.evaluate(`document.body.setAttribute("style", "color: red"); new Image().src = "/avatar.png"`);
    await expect(page.evaluate(`document.body.innerHTML = "<b>markup</b>"`)).rejects.toThrow("TrustedHTML");
    await expect.poll(() => visit.faults.length, { timeout: 30_000 }).toBe(3);
    expect(visit.faults.splice(0).sort()).toEqual(
      ["img-src", "require-trusted-types-for", "style-src-attr"].map((directive) => `a violation of ${directive}`),
    );
  });
});
