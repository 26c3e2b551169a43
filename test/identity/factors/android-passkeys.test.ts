import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { expect, test } from "vitest";
import { outcomeOf } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { flowsOf, NEW_PASSWORD, OPEN } from "../accounts/flows.js";

const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");
const originOf = (certificate) => `android:apk-key-hash:${text(sha256(certificate))}`;
const APP = originOf("our certificate");

const t = useTenantry({ env: { ...OPEN, TENANTRY_PASSKEY_ORIGINS: `https://app.example.com, ${APP}` } });

/** A phone's authenticator, which always verifies its holder and keeps no count. */
function newPhone() {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const id = randomBytes(16);
  const head = (flags) => Buffer.concat([sha256("localhost"), Buffer.from([flags, 0, 0, 0, 0])]);
  const clientData = (type, options, origin) =>
    JSON.stringify({ type, challenge: JSON.parse(options).challenge, origin });
  const credential = (response) => JSON.stringify({ id: text(id), rawId: text(id), type: "public-key", response });
  return {
    create(options) {
      const { x, y } = publicKey.export({ format: "jwk" });
      const key = new Map().set(1, 2).set(3, -7).set(-1, 1);
      key.set(-2, Buffer.from(x, "base64url")).set(-3, Buffer.from(y, "base64url"));
      const authData = Buffer.concat([
        head(0x45),
        Buffer.alloc(16),
        Buffer.from([0, id.length]),
        id,
        isoCBOR.encode(key),
      ]);
      const attestation = new Map().set("fmt", "none").set("attStmt", new Map()).set("authData", authData);
      const clientDataJSON = text(clientData("webauthn.create", options, APP));
      return credential({ clientDataJSON, attestationObject: text(isoCBOR.encode(attestation)) });
    },
    get(options, origin = APP) {
      const data = clientData("webauthn.get", options, origin);
      const signature = sign("sha256", Buffer.concat([head(0x05), sha256(data)]), privateKey);
      return credential({
        clientDataJSON: text(data),
        authenticatorData: text(head(0x05)),
        signature: text(signature),
      });
    },
  };
}

async function withPhone() {
  const [person, phone] = [await t.loner(), newPhone()];
  const { passkeyOptions } = await person.accounts.startPasskeyEnrollment({ password: PASSWORD });
  await person.accounts.confirmPasskeyEnrollment({ passkey: phone.create(passkeyOptions) });
  return { ...person, phone };
}

async function signInAlone({ phone }, origin?) {
  const { token, passkeyOptions } = await t.anonymous.accounts.startPasskeyLogin({});
  return await outcomeOf(t.anonymous.accounts.loginWithPasskey({ token, passkey: phone.get(passkeyOptions, origin) }));
}

test("a listed Android app adds and uses a passkey, and an app with another certificate cannot use it", async () => {
  const ana = await withPhone();
  expect(await signInAlone(ana)).toBe("OK");
  expect(await signInAlone(ana, originOf("another certificate"))).toBe("PASSKEY_INVALID");
});

test("after a password reset, a passkey signs in alone only once it was shown with the new password", async () => {
  const ana = await withPhone();
  await t.anonymous.accounts.resetPassword({ token: (await flowsOf(t).reset(ana)).token, newPassword: NEW_PASSWORD });
  expect(await signInAlone(ana)).toBe("PASSKEY_INVALID");
  const { token, passkeyOptions } = (await t.anonymous.accounts.login({ email: ana.email, password: NEW_PASSWORD }))
    .result.value;
  await t.anonymous.accounts.completeSecondFactor({
    token,
    proof: { case: "passkey", value: ana.phone.get(passkeyOptions) },
  });
  expect(await signInAlone(ana)).toBe("OK");
});
