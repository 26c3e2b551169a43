import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

// The flags of authenticator data, in section 6.1 of WebAuthn.
const USER_PRESENT = 0x01;
const USER_VERIFIED = 0x04;
const WITH_CREDENTIAL = 0x40;

const sha256 = (data) => createHash("sha256").update(data).digest();
const base64url = (bytes) => Buffer.from(bytes).toString("base64url");

/** A P-256 public key as COSE writes it: key type EC2, algorithm ES256, the curve, and the point. */
function coseKey(publicKey) {
  const { x, y } = publicKey.export({ format: "jwk" });
  const fields = [
    [1, 2],
    [3, -7],
    [-1, 1],
    [-2, Buffer.from(x, "base64url")],
    [-3, Buffer.from(y, "base64url")],
  ];
  return isoCBOR.encode(new Map(fields));
}

/**
 * Answers WebAuthn options as a browser at `origin` would, with an authenticator that holds one passkey. Options and
 * answers are JSON text. `more` overrides the server's options, as a hostile page could.
 */
export function softwareAuthenticator(origin) {
  let held: { id; privateKey; userHandle; count };
  let flags = USER_PRESENT | USER_VERIFIED;

  function authenticatorData(rpId, credential?) {
    const state = Buffer.alloc(5);
    state.writeUInt8(credential ? flags | WITH_CREDENTIAL : flags);
    state.writeUInt32BE(++held.count, 1);
    return Buffer.concat([sha256(rpId), state, ...(credential ?? [])]);
  }
  const clientData = (type, challenge) => Buffer.from(JSON.stringify({ type, challenge, origin, crossOrigin: false }));
  function answer(response) {
    const id = base64url(held.id);
    return JSON.stringify({ id, rawId: id, type: "public-key", clientExtensionResults: {}, response });
  }

  return {
    create(json, more = {}) {
      const { rp, user, challenge } = { ...JSON.parse(json), ...more };
      const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
      held = { id: randomBytes(32), privateKey, userHandle: user.id, count: 0 };
      const [noModel, idLength] = [Buffer.alloc(16), Buffer.of(0, held.id.length)];
      const authData = authenticatorData(rp.id, [noModel, idLength, held.id, coseKey(publicKey)]);
      return answer({
        clientDataJSON: base64url(clientData("webauthn.create", challenge)),
        attestationObject: base64url(
          isoCBOR.encode(new Map(Object.entries({ fmt: "none", attStmt: new Map(), authData }))),
        ),
        transports: ["internal"],
      });
    },
    get(json, more = {}) {
      const { rpId, challenge } = { ...JSON.parse(json), ...more };
      const [data, client] = [authenticatorData(rpId), clientData("webauthn.get", challenge)];
      return answer({
        clientDataJSON: base64url(client),
        authenticatorData: base64url(data),
        signature: base64url(sign("sha256", Buffer.concat([data, sha256(client)]), held.privateKey)),
        userHandle: held.userHandle,
      });
    },
    passkey: () => held,
    copyFrom(other) {
      held = { ...other.passkey() };
    },
    stopVerifying() {
      flags = USER_PRESENT;
    },
  };
}
