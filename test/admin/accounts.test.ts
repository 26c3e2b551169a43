import { expect, test } from "vitest";
import { AccountStatus, SystemRole } from "../../gen/tenantry/v1/account_pb.js";
import { SignupCodeStatus } from "../../gen/tenantry/v1/admin_service_pb.js";
import { DecisionReason } from "../../gen/tenantry/v1/permission_pb.js";
import { failureOf, outcomeOf, tally, times } from "../support/failures.js";
import { byId, newEmail, PASSWORD } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";
import { allPages, ban, setRole, setStatus } from "./support.js";

const t = useTenantry({ env: { TENANTRY_REGISTRATION: "true", TENANTRY_SIGNUP_CODES: "true" } });
const unban = async (someone) => (await setStatus(t.root, someone, AccountStatus.ACTIVE)).account.status;
const create = async (more = {}) =>
  (await t.root.admin.createAccount({ email: newEmail(), name: "Ana", password: PASSWORD, ...more })).account;

async function register() {
  const email = newEmail();
  const { token } = await t.anonymous.accounts.startRegistration({ email });
  const { code } = await t.mail.next(email);
  await t.anonymous.accounts.completeRegistration({ token, code, name: "Ana", password: PASSWORD });
  return await t.login(email);
}
const initialize = (someone, signupCode) =>
  someone.accounts.initializeAccount({ signupCode, language: "en-US", timeZone: "UTC" });

test("a created account is pending until its first sign-in", async () => {
  const account = await create({ email: "  Ana@Example.COM ", language: "zh_cn" });
  expect(account).toMatchObject({ email: "ana@example.com", status: AccountStatus.PENDING, language: "zh-CN" });
  await t.login("ana@example.com");
  expect((await t.root.admin.getAccount({ accountId: account.id })).account.status).toBe(AccountStatus.ACTIVE);
});

test("an account created with no password has none, and a weak one is refused", async () => {
  const account = await create({ password: "" });
  expect(account.hasPassword).toBe(false);
  expect(await outcomeOf(t.login(account.email))).toBe("WRONG_PASSWORD");
  expect(await failureOf(create({ password: "short1" }))).toMatchObject({ field: "password" });
});

test("of parallel creations of one email, one succeeds", async () => {
  const email = newEmail();
  expect(await tally(times(5, () => create({ email })))).toEqual({ OK: 1, EMAIL_TAKEN: 4 });
});

test("a ban ends sessions, mailed secrets and invitations, and lifting it brings none of them back", async () => {
  const owner = await t.owner();
  const service = await t.service("check");
  const reason = async () =>
    (await service.permissions.checkPermission({ subject: byId(owner), permission: "app.view" })).reason;
  const invitation = await t.invite(owner, newEmail());
  await t.anonymous.accounts.requestPasswordReset({ email: owner.email });
  const reset = (await t.mail.next(owner.email)).token;

  expect((await ban(t.root, owner)).account.status).toBe(AccountStatus.BANNED);
  expect(await reason()).toBe(DecisionReason.ACCOUNT_NOT_ACTIVE);
  expect(await outcomeOf(t.login(owner.email))).toBe("ACCOUNT_BANNED");

  expect(await unban(owner)).toBe(AccountStatus.ACTIVE);
  expect(await reason()).toBe(DecisionReason.ALLOWED);
  const { accounts, tenants } = t.anonymous;
  expect(await outcomeOf(owner.accounts.getCurrentAccount({}))).toBe("CREDENTIAL_INVALID");
  expect(await outcomeOf(accounts.refreshSession({ refreshToken: owner.refreshToken }))).toBe("REFRESH_TOKEN_INVALID");
  expect(await outcomeOf(accounts.resetPassword({ token: reset, newPassword: "another one 2" }))).toBe("TOKEN_INVALID");
  expect(await outcomeOf(tenants.getInvitation({ token: invitation }))).toBe("INVITATION_REVOKED");
  expect(await outcomeOf(t.login(owner.email))).toBe("OK");
});

test("a repeated ban changes nothing, and is recorded once", async () => {
  const someone = await t.loner();
  expect(await tally(times(3, () => ban(t.root, someone)))).toEqual({ OK: 3 });
  const filter = { targetId: someone.id, types: ["account.status_changed"] };
  expect((await t.root.admin.searchEvents({ filter })).events).toMatchObject([
    { actor: { id: t.root.id }, before: { status: "active" }, after: { status: "banned" } },
  ]);
});

test.each([
  ["pending", create, AccountStatus.PENDING],
  ["uninitialized", register, AccountStatus.UNINITIALIZED],
])("a %s account is not made active, not even by way of a ban", async (_, make, status) => {
  const someone = await make();
  expect(await outcomeOf(unban(someone))).toBe("STATUS_CHANGE_INVALID");
  await ban(t.root, someone);
  expect(await outcomeOf(setStatus(t.root, someone, status))).toBe("STATUS_CHANGE_INVALID");
  expect(await unban(someone)).toBe(status);
});

test("closing is refused for the owner of a shared workspace, and is otherwise final", async () => {
  const owner = await t.owner();
  const editor = await t.member(owner, "editor");
  expect(await outcomeOf(setStatus(t.root, owner, AccountStatus.CLOSED))).toBe("OWNS_SHARED_TENANT");
  const { account } = await setStatus(t.root, editor, AccountStatus.CLOSED);
  expect(account).toMatchObject({ status: AccountStatus.CLOSED, email: "" });
  expect((await owner.tenants.listMembers({})).members).toHaveLength(1);
  const promotion = setRole(t.root, editor, SystemRole.SUPER_ADMIN);
  const lift = t.root.admin.liftLockout({ accountId: editor.id });
  expect(await tally([unban(editor), ban(t.root, editor), promotion, lift])).toEqual({ ACCOUNT_CLOSED: 4 });
});

test("a lockout shows on the account until it is lifted", async () => {
  const { id: accountId, email } = await t.loner();
  await tally(times(5, () => t.login(email, "wrong password 1")));
  expect(await outcomeOf(t.login(email))).toBe("LOCKED_OUT");
  expect((await t.root.admin.getAccount({ accountId })).lockedUntil).toBeDefined();
  await t.root.admin.liftLockout({ accountId });
  expect((await t.root.admin.getAccount({ accountId })).lockedUntil).toBeUndefined();
  expect(await outcomeOf(t.login(email))).toBe("OK");
  const { events } = await t.root.admin.searchEvents({ filter: { types: ["auth.lockout_lifted"] } });
  expect(events).toMatchObject([{ targetId: accountId, actor: { id: t.root.id } }]);
});

test("sign-up codes are created, used, listed and withdrawn", async () => {
  const { admin } = t.root;
  const { codes } = await admin.createSignupCodes({ batch: "spring", count: 5 });
  await admin.createSignupCodes({ batch: "autumn", count: 1 });
  expect(new Set(codes).size).toBe(5);
  for (const code of codes) expect(code).toMatch(/^[A-Z2-9]{32}$/);
  const someone = await register();
  await initialize(someone, codes[0].toLowerCase());

  const list = (request) => allPages(admin.listSignupCodes, "signupCodes", request);
  const spring = await list({ batch: "spring" });
  expect(spring.map(({ codeHint }) => codeHint)).toEqual(codes.map((code) => code.slice(-4)).reverse());
  expect(await list({ status: SignupCodeStatus.USED })).toMatchObject([{ usedByAccountId: someone.id }]);

  const withdraw = async (request) => (await admin.deprecateSignupCodes(request)).deprecatedCount;
  expect(await withdraw({ signupCodeIds: [spring[0].id, spring[4].id] })).toBe(1);
  expect(await withdraw({ batch: "spring" })).toBe(3);
  expect(await list({ status: SignupCodeStatus.UNUSED })).toMatchObject([{ batch: "autumn" }]);
  expect(await outcomeOf(initialize(await register(), codes[1]))).toBe("SIGNUP_CODE_INVALID");

  const counts = [0, -1, 1001].map((count) => admin.createSignupCodes({ batch: "x", count }));
  const choices = [withdraw({}), withdraw({ batch: "autumn", signupCodeIds: [spring[0].id] })];
  expect(await tally([...counts, ...choices])).toEqual({ INVALID_FIELD: 5 });
});

test("service keys are listed oldest first, and one is revoked once and at once", async () => {
  const keys = [await t.service("check"), await t.service("check"), await t.service("check", "events")];
  const list = () => allPages(t.root.admin.listServiceKeys, "serviceKeys", {});
  expect((await list()).slice(-3)).toMatchObject(keys.map(({ id, secret }) => ({ id, secretHint: secret.slice(-4) })));
  const check = (key) => outcomeOf(key.permissions.checkPermission({ subject: byId(t.root), permission: "app.view" }));
  expect(await check(keys[0])).toBe("OK");
  const revocations = times(4, () => t.root.admin.revokeServiceKey({ serviceKeyId: keys[0].id }));
  expect(await tally(revocations)).toEqual({ OK: 1, SERVICE_KEY_NOT_FOUND: 3 });
  expect([await check(keys[0]), await check(keys[1])]).toEqual(["CREDENTIAL_INVALID", "OK"]);
  expect((await list()).map(({ id }) => id)).not.toContain(keys[0].id);
});
