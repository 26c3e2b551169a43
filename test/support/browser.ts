import { createConnectTransport } from "@connectrpc/connect-web";
import { parseSetCookie } from "cookie";
import { clientsOf } from "./clients.js";

export function cookieJar() {
  const cookies = new Map();
  return {
    /** By name, each with its value and attributes. */
    cookies,
    header: () => [...cookies.values()].map(({ name, value }) => `${name}=${value}`).join("; "),
    keep(headers) {
      for (const cookie of headers.getSetCookie().map((line) => parseSetCookie(line))) {
        if (cookie.expires <= new Date()) cookies.delete(cookie.name);
        else cookies.set(cookie.name, cookie);
      }
    },
  };
}

/** Clients on the HTTP port that keep cookies and, as a page would, copy the CSRF cookie into its header. */
export function browserOf(httpUrl) {
  const jar = cookieJar();
  const transport = createConnectTransport({
    baseUrl: httpUrl,
    async fetch(url, init) {
      const headers = new Headers(init.headers);
      headers.set("cookie", jar.header());
      if (!headers.has("x-csrf-token")) {
        headers.set("x-csrf-token", jar.cookies.get("__Host-tenantry_csrf")?.value ?? "");
      }
      const response = await fetch(url, { ...init, headers });
      jar.keep(response.headers);
      return response;
    },
  });
  return { ...jar, ...clientsOf(transport) };
}
