import { describe, expect, test } from "vitest";
import { advanceClock, HOUR } from "../support/clock.js";
import { failureOf } from "../support/failures.js";
import { newEmail, PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import { button, executablePath, link, seeAlert, seeText, seeTitle, signIn, submit, useChromium } from "./chromium.js";

const NEW_PASSWORD = "another horse 2";

describe.skipIf(!executablePath)("mailed links", () => {
  const visit = useChromium();

  describe.each(["true", "false"])("with TENANTRY_ADMINISTRATION=%s", (administration) => {
    const t = useTenantry({ env: { TENANTRY_ADMINISTRATION: administration, TENANTRY_INVITATION_LIFETIME: "1h" } });
    const invitationTo = async (email, inviter = t.root) =>
      `${t.httpUrl}/console/invitation?token=${await t.invite(inviter, email)}`;
    const roleOf = async (email) => (await (await t.login(email)).accounts.getCurrentAccount({})).role;

    test("a new person joins, and someone signed in as another is told to sign out", async () => {
      const [first, second] = [newEmail(), newEmail()];
      const page = await visit(await invitationTo(first));
      await submit(page, { "Your name": "Ana", Password: PASSWORD }, "Accept invitation");
      await seeTitle(page, "You joined Root's Workspace");
      expect(await roleOf(first)).toBe("normal");

      await page.goto(await invitationTo(second));
      await seeText(page, `This invitation is for ${second}, but you are signed in as ${first}.`);
      await button(page, "Sign out to continue").click();
      await submit(page, { "Your name": "Bo", Password: PASSWORD }, "Accept invitation");
      await seeTitle(page, "You joined Root's Workspace");
      expect(await roleOf(second)).toBe("normal");
    });

    test("an existing account signs in to join, and then joins another with one click", async () => {
      const { email } = await t.loner();
      const page = await visit(await invitationTo(email));
      await submit(page, { Password: NEW_PASSWORD }, "Sign in and join");
      await seeAlert(page, "The email or the password is wrong.");
      await submit(page, { Password: PASSWORD }, "Sign in and join");
      await seeTitle(page, "You joined Root's Workspace");

      await page.goto(await invitationTo(email, await t.owner()));
      await button(page, "Accept invitation").click();
      await seeTitle(page, "You joined Workspace");
      expect((await (await t.login(email)).tenants.listTenants({})).memberships).toHaveLength(2);
    });

    test("used, replaced, expired and broken invitations are told apart, and ask for nothing", async () => {
      const email = newEmail();
      const replaced = await invitationTo(email);
      const used = await invitationTo(email);
      const token = new URL(used).searchParams.get("token");
      await t.anonymous.tenants.acceptInvitation({ token, name: "Ana", password: PASSWORD });
      const expired = await invitationTo(newEmail());
      await advanceClock(2 * HOUR);

      const page = await visit(t.httpUrl);
      for (const [url, told] of [
        [used, "accepted already"],
        [replaced, "withdrawn, or replaced"],
        [expired, "has expired"],
        [used.slice(0, -3), "incomplete"],
        [used.split("?")[0], "incomplete"],
      ]) {
        await page.goto(url);
        await seeText(page, told);
        expect(await page.locator("input").count()).toBe(0);
      }
    });

    test("a reset link sets the password once", async () => {
      const { email } = await t.loner();
      const page = await visit(await invitationTo(email));
      await link(page, "Forgot password?").click();
      await seeTitle(page, "Reset your password");
      await submit(page, { Email: email }, "Send link");
      await seeTitle(page, "Check your mail");
      const mail = await t.mail.next(email);

      await page.goto(mail.link);
      await submit(page, { "New password": "letters only" }, "Save password");
      await seeAlert(page, "a letter and a digit");
      await submit(page, { "New password": NEW_PASSWORD }, "Save password");
      await seeTitle(page, "Your password is changed");
      expect((await failureOf(t.login(email))).reason).toBe("WRONG_PASSWORD");

      await page.goto(mail.link);
      await submit(page, { "New password": PASSWORD }, "Save password");
      await seeTitle(page, "This link does not work");
      await t.login(email, NEW_PASSWORD);
    });

    test("the rest of the console follows the switch", async () => {
      const page = await visit(`${t.httpUrl}/console/workspaces`);
      await seeTitle(await signIn(page), administration === "true" ? "Workspaces" : "Members");
    });
  });
});
