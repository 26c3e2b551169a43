import { type Adapter, type Operation, operationName, refuseInText, urlOf } from "../../core/calls/adapter.js";
import type { IdentityContext } from "../context.js";

const PATH = "/.well-known/jwks.json";

export function jwksAdapter(app: IdentityContext): Adapter {
  const getKeys: Operation = {
    method: operationName("Jwks", "GetKeys"),
    lane: "commands",
    httpMethods: ["GET", "HEAD"],
    async answer() {
      const keys = await app.accessTokens.publicKeys.list();
      // A new key signs at once, so a proxy must not answer a verifier's refetch with the old set.
      const headers = { "content-type": "application/json", "cache-control": "no-cache" };
      return { status: 200, headers, body: JSON.stringify({ keys }) };
    },
    refuse: refuseInText,
  };
  return { prefix: PATH, find: (target) => (urlOf(target).pathname === PATH ? getKeys : undefined) };
}
