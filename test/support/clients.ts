import { createClient } from "@connectrpc/connect";
import { SERVICES as GENERATED } from "../../gen/index.js";

const { admin, provisioning, accounts, tenants, permissions, events, ...others } = GENERATED;
/** Every service. Tests that walk through them all come to the operator's last, since its RPCs change the most. */
export const SERVICES = { accounts, tenants, permissions, events, ...others, admin, provisioning };

/** The RPCs that have answered these clients without an error, since this test file began. */
export const answeredRpcs = new Set();

/** Typed clients of every service that send `credential` and `headers`. `observe` sees each unary message. */
export function clientsOf(transport, credential?, headers = {}, observe = (_message) => {}) {
  function withHeaders(given) {
    const merged = new Headers({ ...(credential && { authorization: `Bearer ${credential}` }), ...headers });
    for (const [name, value] of new Headers(given)) merged.set(name, value);
    return merged;
  }
  const authorized = {
    async unary(method, signal, timeoutMs, header, input) {
      const response = await transport.unary(method, signal, timeoutMs, withHeaders(header), input);
      answeredRpcs.add(String(method));
      observe(input);
      observe(response.message);
      return response;
    },
    async stream(method, signal, timeoutMs, header, input) {
      const response = await transport.stream(method, signal, timeoutMs, withHeaders(header), input);
      async function* messages() {
        for await (const message of response.message) {
          answeredRpcs.add(String(method));
          yield message;
        }
      }
      return { ...response, message: messages() };
    },
  };
  return Object.fromEntries(
    Object.entries(SERVICES).map(([name, service]) => [name, createClient(service, authorized)]),
  );
}
