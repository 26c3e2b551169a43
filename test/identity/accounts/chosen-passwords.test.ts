import { expect, onTestFinished, test } from "vitest";
import { advanceClock, DAY, MINUTE } from "../../support/clock.js";
import { outcomeOf } from "../../support/failures.js";
import { newEmail, PASSWORD } from "../../support/people.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { startGithub } from "../oauth/github-stand-in.js";
import { flowsOf, NEW_PASSWORD, OPEN } from "./flows.js";

const t = useTenantry({ env: OPEN });

const create = async (more) =>
  (await t.root.admin.createAccount({ email: newEmail(), name: "Ana", password: PASSWORD, ...more })).account;
const login = ({ email }, password, newPassword?) =>
  outcomeOf(t.anonymous.accounts.login({ email, password, newPassword }));

test("a password that is marked for replacement signs in once, and only with its replacement", async () => {
  const ana = await create({ requirePasswordChange: true });
  expect(await login(ana, "a wrong guess", NEW_PASSWORD)).toBe("WRONG_PASSWORD");
  expect(await login(ana, PASSWORD)).toBe("PASSWORD_CHANGE_REQUIRED");
  expect(await login(ana, PASSWORD, PASSWORD)).toBe("PASSWORD_TOO_COMMON");
  expect(await t.database.query("select from sessions where account_id = $1", [ana.id])).toEqual([]);

  const both = await Promise.all([login(ana, PASSWORD, NEW_PASSWORD), login(ana, PASSWORD, NEW_PASSWORD)]);
  expect(both.sort()).toEqual(["OK", "WRONG_PASSWORD"]);
  expect([await login(ana, PASSWORD), await login(ana, NEW_PASSWORD)]).toEqual(["WRONG_PASSWORD", "OK"]);
});

test("it goes when the person first signs in another way", async () => {
  const ana = await create({ requirePasswordChange: true });
  const { token, code } = await flowsOf(t).loginCode(ana);
  await t.anonymous.accounts.loginWithCode({ token, code });
  expect(await login(ana, PASSWORD, NEW_PASSWORD)).toBe("WRONG_PASSWORD");
});

test("one that is not marked signs in as it is, and Login does not replace it", async () => {
  const ana = await create({});
  expect([await login(ana, PASSWORD, NEW_PASSWORD), await login(ana, PASSWORD)]).toEqual(["INVALID_FIELD", "OK"]);
});

test("where only providers sign people in, an invitation opens no pending account that is in a workspace", async () => {
  const [ana, stranger] = [await create({}), await t.owner()];
  await t.root.admin.addTenantMember({ tenantId: t.root.tenantId, accountId: ana.id, role: "admin" });
  const token = await t.invite(stranger, ana.email);
  const github = await startGithub();
  onTestFinished(github.stop);
  const env = { ...github.env, TENANTRY_PASSWORD_LOGIN: "false", TENANTRY_CODE_LOGIN: "false" };
  const replica = await startTenantry({ beside: t, env });
  onTestFinished(replica.stop);
  expect(await outcomeOf(replica.anonymous.tenants.acceptInvitation({ token, name: "Ana" }))).toBe("SIGN_IN_REQUIRED");
  expect((await t.anonymous.tenants.getInvitation({ token })).signInRequired).toBe(false);
});

test.each([
  ["correct horse battery staple", "OK"],
  ["床前明月光疑是地上霜举头望明月", "OK"],
  ["fourteen chars", "INVALID_FIELD"],
  ["aaaaaaaaaaaaaaaaaaaa", "INVALID_FIELD"],
])("the passphrase %s is %s", async (password, outcome) => {
  expect(await outcomeOf(create({ password }))).toBe(outcome);
});

// Last, since the super admin's token does not outlast it.
test("a marked password stops working after a week", async () => {
  const ana = await create({ requirePasswordChange: true });
  await advanceClock(7 * DAY - MINUTE);
  expect(await login(ana, PASSWORD)).toBe("PASSWORD_CHANGE_REQUIRED");
  await advanceClock(MINUTE);
  expect(await login(ana, PASSWORD, NEW_PASSWORD)).toBe("WRONG_PASSWORD");
});
