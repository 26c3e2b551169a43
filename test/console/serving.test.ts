import { expect, test } from "vitest";
import { useTenantry } from "../support/tenantry.js";

const t = useTenantry();
const get = (path, init = {}) => fetch(`${t.httpUrl}${path}`, { redirect: "manual", ...init });

test("the root leads to the console", async () => {
  expect((await get("/")).headers.get("location")).toBe("/console");
});

test.each(["/console", "/console/", "/console/invitation?token=abc", "/console/..%2f..%2fpackage.json"])(
  "%s is the page, which cannot be framed, stored or named in a Referer",
  async (path) => {
    const response = await get(path);
    expect(await response.text()).toContain('<div id="app">');
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-security-policy": expect.stringMatching(/^default-src 'none';.*frame-ancestors 'none'/),
      "cache-control": "no-store",
      "referrer-policy": "no-referrer",
      "x-content-type-options": "nosniff",
    });
  },
);

test("other paths and methods are refused", async () => {
  expect((await get("/console/chunk-OLDER.js")).status).toBe(404);
  expect((await get("/consoles")).status).toBe(404);
  expect((await get("/console", { method: "POST" })).status).toBe(405);
});

test.each(["/console/main.js", "/console/main.css"])("%s is compressed on request and revalidated", async (path) => {
  const plain = await get(path, { headers: { "accept-encoding": "identity" } });
  const zipped = await get(path, { headers: { "accept-encoding": "gzip" } });
  expect([plain, zipped].map(({ headers }) => headers.get("content-encoding"))).toEqual([null, "gzip"]);
  expect(await zipped.text()).toBe(await plain.text());
  expect((await get(path, { headers: { "if-none-match": plain.headers.get("etag") } })).status).toBe(304);
  expect((await get(path, { headers: { "if-none-match": 'W/"older"' } })).status).toBe(200);
});
