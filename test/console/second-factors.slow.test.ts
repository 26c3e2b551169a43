import { afterAll, describe, expect, test } from "vitest";
import { flowsOf, OPEN } from "../identity/accounts/flows.js";
import { codeOf, enroll, nextStep, wrongCodeFor } from "../identity/factors/support.js";
import { githubUser, startGithub } from "../identity/oauth/github-stand-in.js";
import { newEmail, PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import {
  addAuthenticator,
  button,
  confirm,
  executablePath,
  field,
  link,
  seeAlert,
  seeText,
  seeTitle,
  signIn,
  submit,
  useChromium,
} from "./chromium.js";

const APP_CODE = "Code from your authenticator app";
const github = await startGithub();
afterAll(() => github.stop());

describe.skipIf(!executablePath)("second factors in the console", () => {
  const t = useTenantry({ env: { ...OPEN, ...github.env } });
  const flows = flowsOf(t);
  const visit = useChromium();
  const securityUrl = () => `${t.httpUrl.replace("127.0.0.1", "localhost")}/console/security`;

  test("a person adds an app from its QR code, signs in with it and with a recovery code, and removes it", async () => {
    const { email } = await t.loner();
    const page = await signIn(await visit(t.httpUrl), email);
    await link(page, "Security").click();
    await submit(page, { Password: PASSWORD }, "Verify");
    await seeText(page, "To add a passkey, open this page at localhost");
    await button(page, "Add an authenticator app").click();
    await page.getByRole("img", { name: "QR code for your authenticator app" }).waitFor();
    const secret = await field(page, "Setup key").inputValue();
    await submit(page, { "Name (optional)": "Phone", [APP_CODE]: codeOf(secret) }, "Verify");
    await seeTitle(page, "Your recovery codes");
    const codes = await page.getByRole("listitem").allTextContents();
    expect(codes).toHaveLength(10);
    await button(page, "I have saved them").click();

    await nextStep();
    await button(page, "Sign out").click();
    await submit(page, { Email: email, Password: PASSWORD }, "Sign in");
    await submit(page, { [APP_CODE]: wrongCodeFor(secret) }, "Verify");
    await seeAlert(page, "The code is wrong.");
    await submit(page, { [APP_CODE]: codeOf(secret) }, "Verify");
    await button(page, "Sign out").click();
    await submit(page, { Email: email, Password: PASSWORD }, "Sign in");
    await button(page, "Use a recovery code").click();
    await submit(page, { "Recovery code": codes[0] }, "Verify");
    await seeText(page, "Recovery codes left: 9");

    await submit(page, { Password: PASSWORD }, "Verify");
    await button(page, "Rename").click();
    await confirm(page, "Save", { Name: "Old phone" });
    await seeText(page, "Old phone");
    await button(page, "Remove").click();
    await confirm(page, "Remove");
    await seeText(page, "You have no second factor yet.");
  });

  test("in Chinese, a person with no password adds a passkey, then signs in with it alone and as a second factor", async () => {
    const { email } = (await t.root.admin.createAccount({ email: newEmail(), name: "Ana" })).account;
    const page = await visit(securityUrl(), { locale: "zh-CN" });
    await addAuthenticator(page);
    const typeMailedCode = async (ask, buttonName) => {
      const { code } = await flows.mailed(email, () => ask().then(() => ({})));
      await page.locator("[name=code]").fill(code);
      await button(page, buttonName).click();
    };
    async function signInByCode() {
      await page.getByRole("button", { name: /验证码登录/ }).click();
      await typeMailedCode(() => submit(page, { 邮箱: email }, "发送验证码"), "登录");
    }
    await signInByCode();
    await typeMailedCode(() => button(page, "发送验证码").click(), "验证");
    await button(page, "添加通行密钥").click();
    await confirm(page, "添加通行密钥");
    await button(page, "我已保存").click();
    await button(page, "退出登录").click();
    await button(page, "使用通行密钥登录").click();
    await seeText(page, "通行密钥，上次使用");
    await button(page, "退出登录").click();
    await signInByCode();
    await button(page, "使用通行密钥").click();
    await seeText(page, "剩余恢复码：10 个");
  });

  test("a provider's sign-in asks for the factor, and a super admin clears it", async () => {
    const ana = await enroll(await t.loner());
    const page = await visit(t.httpUrl);
    await page.route(`${github.url}/**`, (route) =>
      route.fulfill({
        status: 302,
        headers: { location: github.authorize(route.request().url(), githubUser(ana.email)) },
      }),
    );
    await button(page, "Continue with GitHub").click();
    await submit(page, { [APP_CODE]: codeOf(ana.secret) }, "Verify");
    await seeTitle(page, "Your workspaces");

    const admin = await signIn(await visit(`${t.httpUrl}/console/accounts/${ana.id}`));
    await button(admin, "Clear second factors").click();
    await confirm(admin, "Clear second factors");
    expect((await t.login(ana.email)).accessToken).toBeTruthy();
  });
});
