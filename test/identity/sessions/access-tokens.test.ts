import { randomUUID } from "node:crypto";
import {
  createRemoteJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  exportJWK,
  generateKeyPair,
  importPKCS8,
  jwtVerify,
  SignJWT,
  UnsecuredJWT,
} from "jose";
import { pino } from "pino";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { rotateSigningKey } from "../../../src/identity/sessions/signing-keys.js";
import { readSettings } from "../../../src/platform/config/settings.js";
import { OPERATOR } from "../../../src/platform/db/transaction.js";
import { SEALED, sealContext } from "../../../src/platform/secrets/sealed-columns.js";
import { openApp } from "../../../src/server/wiring/open-app.js";
import { advanceClock, HOUR, MINUTE } from "../../support/clock.js";
import { outcomeOf, tally, times } from "../../support/failures.js";
import { byToken } from "../../support/people.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";

const t = useTenantry();
// What the command line opens beside a running server.
let operator;
let service;
beforeAll(async () => {
  operator = await openApp(readSettings(t.environment), pino({ level: "silent" }));
  service = await t.service("check");
});
afterAll(() => operator.close());

const rotate = () => operator.app.db.transaction(OPERATOR, (tx) => rotateSigningKey(tx, operator.app.keyring));
const jwksUrl = () => new URL("/.well-known/jwks.json", t.httpUrl);
const published = async () => (await (await fetch(jwksUrl())).json()).keys;
const kidOf = (token) => decodeProtectedHeader(token).kid;
const use = (token, at = t) => outcomeOf(at.as(token).accounts.getCurrentAccount({}));
const verifyElsewhere = (token) =>
  jwtVerify(token, createRemoteJWKSet(jwksUrl()), {
    issuer: "tenantry",
    audience: "tenantry",
    algorithms: ["ES256"],
    typ: "at+jwt",
  });

/** The token with some changes, signed anew: by its real key, as if that had leaked, unless another is given. */
async function resign(token, claims = {}, header = {}, key = undefined) {
  const kid = kidOf(token);
  const [row] = await t.database.query("select sealed_private_key from signing_keys where id = $1", [kid]);
  const pem = operator.app.keyring.open(row.sealed_private_key, sealContext(SEALED.signingKey, kid));
  return new SignJWT({ ...decodeJwt(token), ...claims })
    .setProtectedHeader({ ...decodeProtectedHeader(token), ...header })
    .sign(key ?? (await importPKCS8(pem, "ES256")));
}

async function allows(accessToken, tenantId = t.root.tenantId) {
  const check = { subject: byToken({ accessToken }), tenantId, permission: "tenant.delete" };
  return (await service.permissions.checkPermission(check)).allowed;
}

test("another service verifies a token with the published keys, which have no private part", async () => {
  const { payload } = await verifyElsewhere(t.root.accessToken);
  expect(payload).toMatchObject({
    sub: t.root.id,
    tenant_id: t.root.tenantId,
    role: "owner",
    exp: payload.iat + 86_400,
  });
  expect((await published()).map((key) => Object.keys(key).sort())).toEqual([
    ["alg", "crv", "kid", "kty", "use", "x", "y"],
  ]);
});

test("signing anew with no change gives a token that works", async () => {
  const token = await resign(t.root.accessToken);
  expect([await use(token), await allows(token)]).toEqual(["OK", true]);
});

const stranger = await generateKeyPair("ES256");
test.each([
  ["alg: none", (token) => new UnsecuredJWT(decodeJwt(token)).encode()],
  [
    "alg: none and the real kid",
    (token) => {
      const header = JSON.stringify({ ...decodeProtectedHeader(token), alg: "none" });
      return `${Buffer.from(header).toString("base64url")}.${token.split(".")[1]}.`;
    },
  ],
  ["another key", (token) => resign(token, {}, {}, stranger.privateKey)],
  [
    "another key in its header",
    async (token) => resign(token, {}, { jwk: await exportJWK(stranger.publicKey) }, stranger.privateKey),
  ],
  [
    "the public key as an HMAC secret",
    async (token) => resign(token, {}, { alg: "HS256" }, Buffer.from(JSON.stringify((await published())[0]))),
  ],
  ["an unknown kid", (token) => resign(token, {}, { kid: randomUUID() })],
  ["a malformed kid", (token) => resign(token, {}, { kid: "'\0" })],
  ["another type", (token) => resign(token, {}, { typ: "JWT" })],
  ["another issuer", (token) => resign(token, { iss: "other" })],
  ["another audience", (token) => resign(token, { aud: "other" })],
  ["no expiry", (token) => resign(token, { exp: undefined })],
  ["no session", (token) => resign(token, { sid: undefined })],
  ["another account's session", async (token) => resign(token, { sid: decodeJwt((await t.loner()).accessToken).sid })],
])("a token with %s is refused as a credential and as a subject", async (_, forge) => {
  const token = await forge(t.root.accessToken);
  expect([await use(token), await allows(token)]).toEqual(["CREDENTIAL_INVALID", false]);
});

test("a decision never trusts the token's role", async () => {
  const { accessToken } = await t.member(t.root, "normal");
  const token = await resign(accessToken, { role: "owner" });
  expect([await use(token), await allows(token)]).toEqual(["OK", false]);
});

test("new tokens push expired ones out of memory, and leave live ones", async () => {
  const { accessTokens } = operator.app;
  const lasting = (seconds) =>
    resign(t.root.accessToken, { jti: randomUUID(), exp: Math.floor(Date.now() / 1000) + seconds });
  const see = async (seconds) => expect(await accessTokens.verify(await lasting(seconds))).toBeDefined();
  await Promise.all(times(6, () => see(60)));
  expect(accessTokens.goodUntil.size).toBe(6);
  await advanceClock(2 * MINUTE);
  const sizes = [];
  for (let turn = 0; turn < 5; turn++) {
    await see(3600);
    sizes.push(accessTokens.goodUntil.size);
  }
  expect(sizes).toEqual([5, 4, 3, 4, 5]);
});

test("a remembered token says what it said when it was verified, until it expires", async () => {
  const { accessTokens } = operator.app;
  const { sub, sid } = decodeJwt(t.root.accessToken);
  const exp = Math.floor(Date.now() / 1000) + 60;
  const token = await resign(t.root.accessToken, { exp });
  const claims = { accountId: sub, sessionId: sid, expiresAt: exp * 1000 };
  expect(accessTokens.remembered(token)).toBeUndefined();
  expect([await accessTokens.verify(token), accessTokens.remembered(token)]).toEqual([claims, claims]);

  const [header, , signature] = token.split(".");
  const otherPayload = (await t.loner()).accessToken.split(".")[1];
  expect(await accessTokens.verify(`${header}.${otherPayload}.${signature}`)).toBeUndefined();
  await advanceClock(MINUTE);
  expect([accessTokens.remembered(token), await accessTokens.verify(token)]).toEqual([undefined, undefined]);
});

test("a rotation signs nobody out, and the retired key ends with its last token on every replica", async () => {
  const replica = await startTenantry({ beside: t });
  onTestFinished(replica.stop);
  const before = await t.login(t.root.email);
  const retired = kidOf(before.accessToken);
  const longLived = await resign(before.accessToken, { exp: decodeJwt(before.accessToken).exp + 10 * 86_400 });
  const everywhere = (token) => Promise.all([use(token), use(token, replica)]);
  expect(await everywhere(longLived)).toEqual(["OK", "OK"]);

  const current = await rotate();
  const after = await replica.login(t.root.email);
  expect(kidOf(after.accessToken)).toBe(current);
  await advanceClock(23 * HOUR);
  expect((await published()).map(({ kid }) => kid)).toEqual([current, retired]);
  for (const { accessToken } of [before, after]) {
    expect((await verifyElsewhere(accessToken)).payload.sub).toBe(t.root.id);
    expect(await everywhere(accessToken)).toEqual(["OK", "OK"]);
  }

  const { tokens } = await t.anonymous.accounts.refreshSession({ refreshToken: before.refreshToken });
  await advanceClock(HOUR + 2 * MINUTE);
  expect((await published()).map(({ kid }) => kid)).toEqual([current]);
  expect(await everywhere(longLived)).toEqual(["CREDENTIAL_INVALID", "CREDENTIAL_INVALID"]);
  await expect(verifyElsewhere(longLived)).rejects.toMatchObject({ code: "ERR_JWKS_NO_MATCHING_KEY" });
  expect(await everywhere(tokens.accessToken)).toEqual(["OK", "OK"]);
});

test("parallel rotations and sign-ins leave one current key, and only tokens that work", async () => {
  const signIns = times(5, async () => (await t.login(t.root.email)).accounts.getCurrentAccount({}));
  expect(await tally([...signIns, ...times(5, rotate)])).toEqual({ OK: 10 });
  expect(await t.database.query("select from signing_keys where retired_at is null")).toHaveLength(1);
});
