// What a browser and its authenticator answer to WebAuthn options, made with Node's own cryptography.
import { createPublicKey, generateKeyPairSync, hash, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";

// The flags of authenticator data.
const USER_PRESENT = 0x01;
const USER_VERIFIED = 0x04;
const HAS_CREDENTIAL = 0x40;

const base64url = (bytes) => Buffer.from(bytes).toString("base64url");
const bytesOf = (encoded) => Buffer.from(encoded, "base64url");
const clientData = (type, { challenge }, origin) => JSON.stringify({ type, challenge, origin });
const answer = (id, response) =>
  JSON.stringify({ id, rawId: id, type: "public-key", clientExtensionResults: {}, response });

function authenticatorData({ count = 0, verifies = true }, rpId, ...credential) {
  const state = Buffer.alloc(5);
  state.writeUInt8(USER_PRESENT | (verifies ? USER_VERIFIED : 0) | (credential.length > 0 ? HAS_CREDENTIAL : 0));
  state.writeUInt32BE(count, 1);
  return Buffer.concat([hash("sha256", rpId, "buffer"), state, ...credential]);
}

/** A passkey for the account that creation `options` name. It is plain JSON, so that a recording can keep it. */
export function newPasskey(options) {
  const key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "pem" });
  return { id: base64url(randomBytes(16)), key, userHandle: options.user.id };
}

/** What `navigator.credentials.create` returns on a page at `origin`. */
export function createPasskey(passkey, options, origin) {
  const { x, y } = createPublicKey(passkey.key).export({ format: "jwk" });
  // In COSE's numbers: key type EC2, algorithm ES256, curve P-256, and the point.
  const coseKey = new Map().set(1, 2).set(3, -7).set(-1, 1).set(-2, bytesOf(x)).set(-3, bytesOf(y));
  const [noModel, id] = [Buffer.alloc(16), bytesOf(passkey.id)];
  const credential = [noModel, Buffer.of(0, id.length), id, isoCBOR.encode(coseKey)];
  const authData = authenticatorData(passkey, options.rp.id, ...credential);
  const attestation = new Map(Object.entries({ fmt: "none", attStmt: new Map(), authData }));
  return answer(passkey.id, {
    clientDataJSON: base64url(clientData("webauthn.create", options, origin)),
    attestationObject: base64url(isoCBOR.encode(attestation)),
  });
}

/** What `navigator.credentials.get` returns on a page at `origin`. */
export function usePasskey(passkey, options, origin) {
  const [data, client] = [authenticatorData(passkey, options.rpId), clientData("webauthn.get", options, origin)];
  return answer(passkey.id, {
    userHandle: passkey.userHandle,
    authenticatorData: base64url(data),
    clientDataJSON: base64url(client),
    signature: base64url(sign("sha256", Buffer.concat([data, hash("sha256", client, "buffer")]), passkey.key)),
  });
}

/** A page at `origin` with an authenticator that holds one passkey, and counts its uses. Options are JSON text. */
export function softwareAuthenticator(origin) {
  const passkey = { count: 1, verifies: true };
  return {
    passkey,
    create(json) {
      const options = JSON.parse(json);
      return createPasskey(Object.assign(passkey, newPasskey(options)), options, origin);
    },
    get(json) {
      passkey.count++;
      return usePasskey(passkey, JSON.parse(json), origin);
    },
    copyFrom: (other) => Object.assign(passkey, other.passkey),
    stopVerifying() {
      passkey.verifies = false;
    },
  };
}
