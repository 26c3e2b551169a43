import { randomUUID } from "node:crypto";
import { timestampMs } from "@bufbuild/protobuf/wkt";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { outcomeOf } from "../../support/failures.js";
import { byToken } from "../../support/people.js";
import { scriptedSaml } from "./scripted-saml.js";
import { useCompanies } from "./support.js";

const { t, company, connect } = useCompanies();
const idp = scriptedSaml();
const samlCompany = async (fields = {}) =>
  connect(await company(), SsoProtocol.SAML, idp, () => idp.metadata(), fields);
const person = (at, more = {}) => ({ nameId: randomUUID(), email: at.email(), ...more });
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
