import { TOTP } from "otpauth";
import { describe, expect, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { outcomeOf } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { oidcUser } from "../oauth/real-issuer.js";
import { useCompanies } from "./support.js";

const { t, newDomain, verify, oidcCompany } = useCompanies();

/** A company whose owner has an address in its domain, and `viaProvider`, a session that its provider opened for her. */
async function ownedFromWithin() {
  const domain = newDomain();
  const email = (name = "someone") => `${name}@${domain}`;
  const person = await t.loner(email("owner"));
  const tenantId = (await person.tenants.createTenant({ name: "Acme" })).tenant.id;
  const owner = { ...person, tenantId };
  await verify(owner, domain);
  const acme = await oidcCompany({}, { at: { owner, tenantId, domain, email } });
  const user = oidcUser(owner.email);
  return { ...acme, user, viaProvider: await acme.signIn(user) };
}

async function mailedCode(session, start = "startOwnerProof") {
  const { token } = await session.tenants[start]({});
  return { token, code: (await t.mail.next(session.email)).code };
}

const another = (code) => (code === "000000" ? "000001" : "000000");
const makeToken = (session) => session.tenants.createScimToken({ name: "Directory", defaultRole: "normal" });

describe("the owner's session from the workspace's sign-on", () => {
  test("changes no domain, connection or token, but tests and revokes", async () => {
    const { owner, viaProvider, tenantId, domain, connection } = await ownedFromWithin();
    const { domains, sso } = viaProvider;
    const connectionId = connection.id;
    const outcomes = await Promise.all(
      [
        domains.addDomain({ domain: newDomain() }),
        domains.verifyDomain({ domain }),
        domains.removeDomain({ tenantId, domain }),
        sso.createSsoConnection({ name: "Mine", protocol: SsoProtocol.SAML }),
        sso.updateSsoConnection({ connectionId, defaultRole: "admin" }),
        sso.deleteSsoConnection({ connectionId }),
        sso.setSsoRequired({ required: true }),
        makeToken(viaProvider),
      ].map(outcomeOf),
    );
    expect(outcomes).toEqual(Array(8).fill("OWNER_PROOF_REQUIRED"));
    expect(await outcomeOf(sso.startSsoTest({ connectionId }))).toBe("OK");
    await viaProvider.tenants.revokeScimToken({ scimTokenId: (await makeToken(owner)).scimToken.id });
    expect((await owner.tenants.listScimTokens({})).scimTokens).toEqual([]);
  });

  test("may for five minutes after a mailed code, also where sign-on is required", async () => {
    const { owner, viaProvider, signIn, user } = await ownedFromWithin();
    await owner.sso.setSsoRequired({ required: true });
    expect(await outcomeOf(makeToken(owner))).toBe("OK");

    const { token, code } = await mailedCode(viaProvider);
    const prove = (code) => outcomeOf(viaProvider.tenants.completeOwnerProof({ token, code }));
    expect(await prove(another(code))).toBe("WRONG_CODE");
    expect(await outcomeOf(makeToken(viaProvider))).toBe("OWNER_PROOF_REQUIRED");
    expect((await Promise.all([prove(code), prove(code)])).sort()).toEqual(["OK", "TOKEN_INVALID"]);
    expect(await outcomeOf(makeToken(viaProvider))).toBe("OK");
    expect(await outcomeOf(makeToken(await signIn(user)))).toBe("OWNER_PROOF_REQUIRED");
    expect(await outcomeOf(viaProvider.accounts.startTotpEnrollment({}))).toBe("SESSION_CONFINED");

    await t.database.query("update sessions set proved_at = proved_at - interval '5 minutes' where account_id = $1", [
      owner.id,
    ]);
    expect(await outcomeOf(makeToken(viaProvider))).toBe("OWNER_PROOF_REQUIRED");
  });

  test("has a code that only the owner gets, and that is no proof for her account's security", async () => {
    const { owner } = await ownedFromWithin();
    expect(await outcomeOf((await t.member(owner, "admin")).tenants.startOwnerProof({}))).toBe("OWNER_REQUIRED");
    await owner.tenants.completeOwnerProof(await mailedCode(owner));
    expect(await outcomeOf(owner.accounts.startTotpEnrollment({}))).toBe("FRESH_PROOF_REQUIRED");
  });
});

describe("wrong codes after a workspace's provider named someone", () => {
  test.each([
    ["totpCode", "000000"],
    ["recoveryCode", "aaaa-aaaa-aaaa-aaaa"],
  ])("use up no %s tries of her own sign-in, and are lifted with her other lockouts", async (kind, wrong) => {
    const { owner, user, proof } = await ownedFromWithin();
    const { secret } = await owner.accounts.startTotpEnrollment({ password: PASSWORD });
    const app = new TOTP({ secret });
    const { recoveryCodes } = await owner.accounts.confirmTotpEnrollment({ code: app.generate() });
    const right = kind === "totpCode" ? app.generate({ timestamp: Date.now() + 30_000 }) : recoveryCodes[0];
    const complete = ({ result }, value) =>
      outcomeOf(t.anonymous.accounts.completeSecondFactor({ token: result.value.token, proof: { case: kind, value } }));

    const signOn = await t.anonymous.sso.completeSsoLogin(await proof(user));
    for (let guess = 0; guess < 5; guess++) expect(await complete(signOn, wrong)).toBe("WRONG_CODE");
    expect(await complete(signOn, right)).toBe("LOCKED_OUT");
    const own = await t.anonymous.accounts.login({ email: owner.email, password: PASSWORD });
    expect(await complete(own, right)).toBe("OK");
    await t.root.admin.liftLockout({ accountId: owner.id });
    expect(await complete(signOn, wrong)).toBe("WRONG_CODE");
  });

  test("and its unfinished sign-ons displace no sign-in of her own", async () => {
    const { owner, user, proof } = await ownedFromWithin();
    const { secret } = await owner.accounts.startTotpEnrollment({ password: PASSWORD });
    const { recoveryCodes } = await owner.accounts.confirmTotpEnrollment({ code: new TOTP({ secret }).generate() });
    const { token } = (await t.anonymous.accounts.login({ email: owner.email, password: PASSWORD })).result.value;
    // With these the account has its 50 flows, of which the real one is the oldest.
    await t.database.query(
      `insert into factor_flows (id, key_hash, account_id, sealed_details, expires_at)
        select gen_random_uuid(), gen_random_uuid(), $1, '', now() + interval '1 year' from generate_series(1, 49)`,
      [owner.id],
    );
    await t.anonymous.sso.completeSsoLogin(await proof(user));
    const request = { token, proof: { case: "recoveryCode", value: recoveryCodes[0] } };
    expect(await outcomeOf(t.anonymous.accounts.completeSecondFactor(request))).toBe("OK");
  });

  test("use up no tries of her own transfer", async () => {
    const { owner, viaProvider } = await ownedFromWithin();
    const { token, code } = await mailedCode(owner, "startOwnershipTransfer");
    const guess = (session, code) => outcomeOf(session.tenants.verifyOwnershipTransfer({ token, code }));
    for (let count = 0; count < 5; count++) expect(await guess(viaProvider, another(code))).toBe("WRONG_CODE");
    expect([await guess(viaProvider, code), await guess(owner, code)]).toEqual(["LOCKED_OUT", "OK"]);
  });
});
