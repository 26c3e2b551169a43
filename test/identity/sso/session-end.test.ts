import { randomUUID } from "node:crypto";
import { timestampMs } from "@bufbuild/protobuf/wkt";
import { decodeJwt } from "jose";
import { TOTP } from "otpauth";
import { expect, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { outcomeOf } from "../../support/failures.js";
import { byToken, PASSWORD } from "../../support/people.js";
import { scriptedSaml } from "./scripted-saml.js";
import { useCompanies } from "./support.js";

const { t, company, connect, verify } = useCompanies();
const idp = scriptedSaml();
const samlCompany = async (fields = {}) =>
  connect(await company(), SsoProtocol.SAML, idp, () => idp.metadata(), fields);
const person = (at, more = {}) => ({ nameId: randomUUID(), email: at.email(), ...more });
const inMinutes = (minutes) => new Date(Date.now() + minutes * MINUTE).toISOString();
const refresh = async ({ refreshToken }) => (await t.anonymous.accounts.refreshSession({ refreshToken })).tokens;

async function isAllowed(tokens, { tenantId }) {
  const { permissions } = await t.service("check");
  return (await permissions.checkPermission({ subject: byToken(tokens), tenantId, permission: "tenant.view" })).allowed;
}

test("a connection's session age holds across a refresh and at checks, and only for its own sessions", async () => {
  const acme = await samlCompany({ sessionMaxAgeSeconds: 3600 });
  const first = await acme.signIn(person(acme));
  const end = timestampMs(first.refreshTokenExpiresAt);
  expect(end).toBeLessThanOrEqual(Date.now() + 60 * MINUTE);
  await advanceClock(50 * MINUTE);
  const tokens = await refresh(first);
  expect(timestampMs(tokens.refreshTokenExpiresAt)).toBe(end);
  expect(decodeJwt(tokens.accessToken).exp * 1000).toBeLessThanOrEqual(end);
  expect(await isAllowed(tokens, acme)).toBe(true);
  await advanceClock(11 * MINUTE);
  expect(await isAllowed(tokens, acme)).toBe(false);
  expect(await outcomeOf(refresh(tokens))).toBe("REFRESH_TOKEN_INVALID");
  expect(await isAllowed(acme.owner, acme)).toBe(true);
});

test("a shorter age ends the sessions that exist, a longer one brings none back, and it has bounds", async () => {
  const [acme, other] = [await samlCompany(), await samlCompany()];
  const [old, elsewhere] = [await acme.signIn(person(acme)), await other.signIn(person(other))];
  await advanceClock(20 * MINUTE);
  const young = await acme.signIn(person(acme));
  expect((await acme.update({ sessionMaxAgeSeconds: 600 })).sessionMaxAgeSeconds).toBe(600);
  await acme.update({ sessionMaxAgeSeconds: 0 });
  expect([await isAllowed(old, acme), await isAllowed(young, acme), await isAllowed(elsewhere, other)]).toEqual([
    false,
    true,
    true,
  ]);
  for (const sessionMaxAgeSeconds of [-1, 59, 366 * 86_400]) {
    expect(await outcomeOf(acme.update({ sessionMaxAgeSeconds }))).toBe("INVALID_FIELD");
  }
});

test("the database keeps a replica that knows of no end from extending a session past it", async () => {
  const acme = await samlCompany({ sessionMaxAgeSeconds: 3600 });
  const { id } = await acme.signIn(person(acme));
  const extend =
    "update sessions set expires_at = '2100-01-01' where account_id = $1 returning expires_at = ends_at as capped";
  expect(await t.database.query(extend, [id])).toEqual([{ capped: true }]);
});

test("SessionNotOnOrAfter ends the session, unless the connection's age is shorter", async () => {
  const acme = await samlCompany({ sessionMaxAgeSeconds: 3600 });
  const late = await acme.signIn(person(acme, { sessionEnd: inMinutes(600) }));
  expect(timestampMs(late.refreshTokenExpiresAt)).toBeLessThanOrEqual(Date.now() + 60 * MINUTE);
  const sessionEnd = inMinutes(30);
  const tokens = await refresh(await acme.signIn(person(acme, { sessionEnd })));
  expect(timestampMs(tokens.refreshTokenExpiresAt)).toBe(Date.parse(sessionEnd));
  expect(await isAllowed(tokens, acme)).toBe(true);
  await advanceClock(31 * MINUTE);
  expect([await isAllowed(tokens, acme), await isAllowed(late, acme)]).toEqual([false, true]);
  expect(await outcomeOf(refresh(tokens))).toBe("REFRESH_TOKEN_INVALID");
  expect((await acme.test(person(acme, { sessionEnd }))).problem.cause).toBe("clock");
  expect((await acme.test(person(acme, { sessionEnd: "soon" }))).problem.cause).toBe("malformed");
});

test("the provider's end holds across a second factor, and one that is shown too late opens nothing", async () => {
  const acme = await samlCompany();
  const bob = await t.member(acme.owner, "normal", { email: acme.email() });
  const { secret } = await bob.accounts.startTotpEnrollment({ password: PASSWORD });
  const { recoveryCodes } = await bob.accounts.confirmTotpEnrollment({ code: new TOTP({ secret }).generate() });
  const user = person(acme, { email: bob.email, sessionEnd: inMinutes(5) });
  const halfway = async () => (await t.anonymous.sso.completeSsoLogin(await acme.proof(user))).result.value.token;
  const finish = (token) =>
    t.anonymous.accounts.completeSecondFactor({ token, proof: { case: "recoveryCode", value: recoveryCodes.pop() } });
  const [first, second] = [await halfway(), await halfway()];
  const { tokens } = await finish(first);
  expect(timestampMs(tokens.refreshTokenExpiresAt)).toBe(Date.parse(user.sessionEnd));
  await advanceClock(6 * MINUTE);
  expect(await isAllowed(tokens, acme)).toBe(false);
  expect(await outcomeOf(finish(second))).toBe("SSO_NOT_ADMITTED");
});

test.each([
  ["released", ({ domain }) => t.root.domains.releaseDomain({ domain })],
  ["removed", ({ owner, tenantId, domain }) => owner.domains.removeDomain({ tenantId, domain })],
])("a session ends when its domain is %s, wherever the account's email has gone, and others stay", async (_, drop) => {
  const acme = await samlCompany();
  const second = await verify(acme.owner);
  const sessions = [];
  for (const [from, to] of [
    [acme.domain, "example.com"],
    [acme.domain, second],
    [second, acme.domain],
    [second, second],
  ]) {
    const session = await acme.signIn(person(acme, { email: `${randomUUID()}@${from}` }));
    await t.root.admin.setAccountEmail({ accountId: session.id, email: `${randomUUID()}@${to}` });
    sessions.push(session);
  }
  await drop(acme);
  expect(await Promise.all(sessions.map((session) => isAllowed(session, acme)))).toEqual([false, false, false, true]);
});
