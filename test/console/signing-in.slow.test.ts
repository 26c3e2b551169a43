import { afterAll, describe, expect, test } from "vitest";
import { SystemRole } from "../../gen/tenantry/v1/account_pb.js";
import { ban, newSuperAdmin, setRole } from "../admin/support.js";
import { githubUser, startGithub } from "../identity/oauth/github-stand-in.js";
import { advanceClock, HOUR } from "../support/clock.js";
import { failureOf } from "../support/failures.js";
import { newEmail, PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import {
  button,
  executablePath,
  field,
  link,
  seeAlert,
  seeRows,
  seeText,
  seeTitle,
  signIn,
  submit,
  useChromium,
} from "./chromium.js";

const github = await startGithub();
afterAll(() => github.stop());

describe.skipIf(!executablePath)("signing in", () => {
  const t = useTenantry({ env: { ...github.env, TENANTRY_CODE_LOGIN: "true" } });
  const visit = useChromium();

  async function continueWithGithub(page, email) {
    await page.route(`${github.url}/**`, (route) => {
      const location = github.authorize(route.request().url(), githubUser(email));
      return route.fulfill({ status: 302, headers: { location } });
    });
    await button(page, "Continue with GitHub").click();
  }

  test("the tokens stay out of scripts' reach, outlive the browser only on request, and go at sign-out", async () => {
    const page = await signIn(await visit(t.httpUrl));
    const lasting = async () =>
      (await page.context().cookies())
        .filter(({ name }) => !name.endsWith("_device"))
        .map(({ expires }) => expires > 0);
    expect(await page.evaluate("document.cookie")).toMatch(/^__Host-tenantry_csrf=[^;]+$/);
    expect(await lasting()).toEqual([false, false, false]);
    await button(page, "Sign out").click();
    await field(page, "Keep me signed in").check();
    expect(await lasting()).toEqual([]);
    await signIn(page);
    expect(await lasting()).toEqual([true, true, true]);
  });

  test("by a mailed code", async () => {
    const { email } = await newSuperAdmin(t);
    const page = await visit(t.httpUrl);
    await button(page, "Sign in with a mailed code").click();
    await submit(page, { Email: email }, "Send code");
    const { code } = await t.mail.next(email);
    await page.locator("[name=code]:focus").waitFor();
    await submit(page, { "Six-digit code": code === "000000" ? "000001" : "000000" }, "Sign in");
    await seeAlert(page, "The code is wrong.");
    await submit(page, { "Six-digit code": code }, "Sign in");
    await seeTitle(page, "Accounts");
  });

  test("at a provider: a super admin gets in, a stranger is told why not, and a guest joins", async () => {
    const page = await visit(t.httpUrl);
    await continueWithGithub(page, t.root.email);
    await seeTitle(page, "Accounts");

    const email = newEmail();
    const stranger = await visit(t.httpUrl);
    await continueWithGithub(stranger, email);
    await seeText(stranger, "registration is off");

    const guest = await visit(`${t.httpUrl}/console/invitation?token=${await t.invite(t.root, email)}`);
    await continueWithGithub(guest, email);
    await seeTitle(guest, "Members");
    await button(guest, "Root's Workspace").waitFor();
  });

  test("a Chinese browser gets Chinese, errors and waits included, until another language is chosen", async () => {
    const email = newEmail();
    for (let n = 0; n < 5; n++) await failureOf(t.login(email));
    const page = await visit(t.httpUrl, { locale: "zh-CN" });
    await submit(page, { 邮箱: email, 密码: PASSWORD }, "登录");
    await seeAlert(page, /^错误次数过多。请在\d+分钟后重试。$/);
    expect(await page.getAttribute("html", "lang")).toBe("zh-Hans");

    await button(page, "English").click();
    await seeAlert(page, /^Too many wrong tries. Try again in \d+ minutes.$/);
    expect(await field(page, "Email").inputValue()).toBe(email);
    await page.reload();
    await seeTitle(page, "Sign in");
    expect(await page.getAttribute("html", "lang")).toBe("en");
  });

  test("someone who is demoted, or banned, loses the console at their next step", async () => {
    const someone = await newSuperAdmin(t);
    const page = await signIn(await visit(t.httpUrl), someone.email);
    await page.locator("table").waitFor();
    await setRole(t.root, someone, SystemRole.NORMAL);
    await link(page, "Workspaces").click();
    await seeTitle(page, "Your workspaces");

    await setRole(t.root, someone, SystemRole.SUPER_ADMIN);
    await page.reload();
    await page.locator("table").waitFor();
    await ban(t.root, someone);
    await link(page, "Accounts").click();
    await seeTitle(page, "Sign in");
  });

  test("a lost connection is shown, and a retry recovers", async () => {
    const page = await signIn(await visit(t.httpUrl));
    await page.locator("table").waitFor();
    await page.context().setOffline(true);
    await link(page, "Workspaces").click();
    await seeAlert(page, "The server could not be reached.");
    await page.context().setOffline(false);
    await button(page, "Try again").click();
    await seeRows(page, 1);
  });

  // Last, since they outlive the access token of `t.root`.
  test.each([
    ["together", false],
    ["one after the other", true],
  ])("an expired access token is refreshed once, unseen, by calls that fail %s", async (_, holdOneBack) => {
    const page = await signIn(await visit(t.httpUrl));
    await page.locator("table").waitFor();
    await advanceClock(25 * HOUR);
    const refreshes = [];
    page.on("response", (response) => response.url().endsWith("/RefreshSession") && refreshes.push(response.status()));
    if (holdOneBack) {
      const accountsFound = page.waitForResponse(
        (response) => response.url().endsWith("/SearchAccounts") && response.ok(),
      );
      const sendLate = async (route) => {
        const headers = await route.request().allHeaders();
        await accountsFound;
        await route.fulfill({ response: await route.fetch({ headers }) });
      };
      await page.route("**/SearchTenants", sendLate, { times: 1 });
    }
    await link(page, "Why?").click();
    await field(page, "Account").selectOption(t.root.id);
    await field(page, "Workspace").selectOption(t.root.tenantId);
    expect(refreshes).toEqual([200]);
  });
});
