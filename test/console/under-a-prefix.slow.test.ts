import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { githubUser, startGithub } from "../identity/oauth/github-stand-in.js";
import { startNginx } from "../support/nginx.js";
import { newEmail, PASSWORD } from "../support/people.js";
import { PROJECT } from "../support/process.js";
import { findProgram } from "../support/programs.js";
import { useTenantry } from "../support/tenantry.js";
import { freePort } from "../support/wait.js";
import { button, executablePath, link, seeTitle, signIn, submit, useChromium } from "./chromium.js";

const nginx = findProgram("nginx");
const port = await freePort();
const base = `http://127.0.0.1:${port}/id`;
const github = await startGithub();
afterAll(() => github.stop());

describe.skipIf(!executablePath || !nginx)("behind nginx as the manual sets it up", () => {
  const t = useTenantry({ env: { ...github.env, TENANTRY_WEB_URL: base } });
  const open = useChromium();
  beforeAll(() => {
    const [, locations] = /```nginx\n(.*?)```/s.exec(readFileSync(`${PROJECT}docs/hosting.md`, "utf8"));
    return startNginx(nginx, port, locations.replace("http://127.0.0.1:8080", t.httpUrl));
  });

  async function visit(url) {
    const page = await open(url);
    page.on("request", (request) => {
      const inside = [`${base}/`, github.url].some((start) => request.url().startsWith(start));
      if (!inside) open.faults.push(`a request outside the prefix: ${request.url()}`);
    });
    return page;
  }

  test("signing in, a deep link, a reload and signing out stay under the prefix", async () => {
    const page = await signIn(await visit(base));
    await link(page, "Workspaces").click();
    await link(page, "Root's Workspace").click();
    await page.reload();
    await seeTitle(page, "Root's Workspace");
    expect(page.url()).toBe(`${base}/console/workspaces/${t.root.tenantId}`);
    await button(page, "Sign out").click();
    await seeTitle(page, "Sign in");
    expect((await fetch(`${base}/metrics`)).status).toBe(404);
  });

  test("a mailed link opens its page", async () => {
    const email = newEmail();
    await t.root.tenants.inviteMembers({ tenantId: t.root.tenantId, emails: [email], role: "normal" });
    const mailed = (await t.mail.next(email)).link;
    expect(mailed).toContain(`${base}/console/invitation?`);
    const page = await visit(mailed);
    await submit(page, { "Your name": "Ana", Password: PASSWORD }, "Accept invitation");
    await seeTitle(page, "You joined Root's Workspace");
  });

  test("a provider sends the browser back under it", async () => {
    const page = await visit(`${base}/console/`);
    await page.route(`${github.url}/**`, (route) => {
      const location = github.authorize(route.request().url(), githubUser(t.root.email));
      return route.fulfill({ status: 302, headers: { location } });
    });
    await button(page, "Continue with GitHub").click();
    await seeTitle(page, "Accounts");
    expect(page.url()).toContain(`${base}/console`);
  });

  test("the port itself still serves the console", async () => {
    await seeTitle(await signIn(await open(t.httpUrl)), "Accounts");
  });
});
