import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { flowsOf, NEW_PASSWORD, OPEN } from "../identity/accounts/flows.js";
import { githubUser, startGithub } from "../identity/oauth/github-stand-in.js";
import { failureOf } from "../support/failures.js";
import { newEmail, PASSWORD } from "../support/people.js";
import { startTenantry, useTenantry } from "../support/tenantry.js";
import {
  button,
  confirm,
  dialog,
  executablePath,
  field,
  flawsOf,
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

describe.skipIf(!executablePath)("a person's own pages", () => {
  const t = useTenantry({ env: { ...OPEN, ...github.env, TENANTRY_SIGNUP_CODES: "true" } });
  const visit = useChromium();
  const { mailed } = flowsOf(t);
  const codeFrom = async (email, step) => (await mailed(email, () => step().then(() => ({})))).code;

  test("a sign-up code from the super admin's page lets a newcomer in", async () => {
    const admin = await signIn(await visit(`${t.httpUrl}/console/signup-codes`));
    await button(admin, "New codes").click();
    await confirm(admin, "Create", { Batch: "Launch", "How many": "2" });
    const [signupCode] = (await admin.locator("textarea").inputValue()).split("\n");

    const email = newEmail();
    const page = await visit(`${t.httpUrl}/console/sign-up`);
    const code = await codeFrom(email, () => submit(page, { Email: email }, "Send code"));
    await submit(page, { "Six-digit code": code, "Your name": "Ana", Password: PASSWORD }, "Create account");
    await submit(page, { "Sign-up code": "WRONG" }, "Continue");
    await seeAlert(page, "That sign-up code is wrong");
    expect(await flawsOf(page, "sign-up-code")).toEqual([]);
    await submit(page, { "Sign-up code": signupCode }, "Continue");
    await seeTitle(page, "Members");
  });

  test("a super admin who owes a second factor is taken to Security", async () => {
    const strict = await startTenantry({ beside: t, env: { TENANTRY_SUPER_ADMIN_SECOND_FACTOR: "true" } });
    onTestFinished(() => strict.stop());
    const page = await signIn(await visit(`${strict.httpUrl}/console/accounts`));
    await seeText(page, "This install asks super admins for a second factor.");
  });

  test("they link a provider, end a session, change password, email and profile, and close the account", async () => {
    const someone = await t.loner();
    const page = await signIn(await visit(`${t.httpUrl}/console/sessions`), someone.email);
    await button(page, "End session").click();
    await confirm(page, "End session");
    await seeRows(page, 1);
    expect((await failureOf(someone.accounts.getCurrentAccount({}))).reason).toBe("CREDENTIAL_INVALID");

    await link(page, "Ways to sign in").click();
    await page.route(`${github.url}/**`, (route) => {
      const location = github.authorize(route.request().url(), githubUser(newEmail()));
      return route.fulfill({ status: 302, headers: { location } });
    });
    await button(page, "Link GitHub").click();
    await button(page, "Unlink").click();
    await confirm(page, "Unlink");
    await seeText(page, "Not linked");
    await button(page, "Change password").click();
    await confirm(page, "Save password", { "Current password": PASSWORD, "New password": NEW_PASSWORD });

    const email = newEmail();
    await link(page, "Profile").click();
    await button(page, "Change email").click();
    const first = await codeFrom(someone.email, () => button(page, "Send code").click());
    const second = await codeFrom(email, () =>
      submit(dialog(page), { "Six-digit code": first, "New email": email }, "Continue"),
    );
    await seeText(page, "Step 3 of 3");
    await confirm(page, "Change email", { "Six-digit code": second });
    await field(page, "Time zone").selectOption("Europe/Lisbon");
    await field(page, "Language").selectOption("zh-Hans");
    await submit(page, { "Your name": "Ana" }, "Save");
    await seeTitle(page, "个人资料");
    const { account } = await (await t.login(email, NEW_PASSWORD)).accounts.getCurrentAccount({});
    expect(account).toMatchObject({ name: "Ana", language: "zh-Hans", timeZone: "Europe/Lisbon" });

    await button(page, "注销账户").click();
    const last = await codeFrom(email, () => button(page, "发送验证码").click());
    await confirm(page, "注销账户", { 六位验证码: last });
    await seeTitle(page, "登录");
    expect((await failureOf(t.login(email, NEW_PASSWORD))).reason).toBe("WRONG_PASSWORD");
  });
});
