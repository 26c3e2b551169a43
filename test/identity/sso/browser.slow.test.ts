import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { executablePath, FLAGS } from "../../console/chromium.js";
import { freePort } from "../../support/wait.js";
import { oidcUser } from "../oauth/real-issuer.js";
import { scriptedSaml } from "./scripted-saml.js";
import { hasSimpleSamlPhp, IDP_PASSWORD, startSimpleSamlPhp } from "./simplesamlphp.js";
import { useCompanies } from "./support.js";

// The providers are at 127.0.0.1, which to a browser is another site, so its rules for cookies apply in full.
const port = await freePort();
const origin = `http://localhost:${port}`;
const productPage = `${origin}/.well-known/jwks.json`;

describe.skipIf(!executablePath || !hasSimpleSamlPhp)("Chromium signs in with cookies", () => {
  const { company, connect, oidcCompany } = useCompanies({
    TENANTRY_HTTP_PORT: String(port),
    TENANTRY_WEB_URL: origin,
    TENANTRY_OAUTH_RETURN_URLS: productPage,
  });
  let browser;
  let idp;
  beforeAll(async () => {
    [browser, idp] = await Promise.all([chromium.launch({ executablePath, args: FLAGS }), startSimpleSamlPhp()]);
  });
  afterAll(() => Promise.all([browser?.close(), idp?.stop()]));

  /** An RPC from the page, as a product's own script would call it. */
  function call(page, method, body) {
    return page.evaluate(
      async ([method, body]) => {
        const csrf = /__Host-tenantry_csrf=([^;]+)/.exec(document.cookie)?.[1] ?? "";
        const headers = { "content-type": "application/json", "x-csrf-token": decodeURIComponent(csrf) };
        return (await fetch(`/tenantry.v1.${method}`, { method: "POST", headers, body: JSON.stringify(body) })).json();
      },
      [method, body],
    );
  }

  /** A sign-in begins on the product's page, unless a `tile` is given. */
  async function expectSignIn({ tenantId }, email, atProvider, { tile = "", extraHTTPHeaders = {} } = {}) {
    const context = await browser.newContext({ extraHTTPHeaders });
    await context.route(
      ({ hostname }) => !["localhost", "127.0.0.1"].includes(hostname),
      (route) => route.abort(),
    );
    const page = await context.newPage();
    await page.goto(tile || productPage);
    if (!tile) {
      const started = await call(page, "SsoService/StartSsoLogin", { email, returnUrl: productPage, useCookies: true });
      expect(started.flowToken).toBeUndefined();
      await page.evaluate((url) => location.assign(url), started.authorizationUrl);
    }
    await atProvider(page);
    const returnPage = tile ? `${origin}/console/oauth` : productPage;
    await page.waitForURL((url) => url.href.startsWith(`${returnPage}?intent=sso&`));
    const code = new URL(page.url()).searchParams.get("code");
    expect(await call(page, "SsoService/CompleteSsoLogin", { code })).toMatchObject({ tenantId });
    expect(await call(page, "AccountService/GetCurrentAccount", {})).toMatchObject({
      account: { email },
      tenant: { id: tenantId },
    });
    expect(await call(page, "AccountService/ListSessions", {})).toMatchObject({ code: "permission_denied" });
    await context.close();
  }

  test("through oidc-provider", async () => {
    const acme = await oidcCompany();
    const user = oidcUser(acme.email());
    acme.provider.users.set(user.sub, user);
    await expectSignIn(acme, user.email, () => {}, { extraHTTPHeaders: { "x-user": user.sub } });
  });

  test("a posted request brings neither Tenantry's origin nor SameSite cookies to a neighbor on its site", async () => {
    const neighbor = createServer(({ method, headers }, response) => {
      response.setHeader("content-type", "text/plain");
      response.end(JSON.stringify([method, headers.origin, headers.cookie]));
    });
    const neighborPort = await freePort();
    await once(neighbor.listen(neighborPort, "127.0.0.1"), "listening");
    onTestFinished(() => void neighbor.close());
    const signInAt = `http://localhost:${neighborPort}/action`;
    const scripted = scriptedSaml();
    const metadata = scripted.metadata({ bindings: ["HTTP-POST"], signInAt });
    const acme = await connect(await company(), SsoProtocol.SAML, scripted, () => metadata);
    const page = await browser.newPage();
    // The start URL sets the flow's cookie, which is SameSite and counts for every port of localhost.
    await page.goto(acme.connection.startUrl, { waitUntil: "commit" });
    await page.waitForURL(signInAt);
    expect(JSON.parse(await page.locator("pre").innerText())).toEqual(["POST", "null", null]);
    await page.close();
  });

  test.each([
    ["HTTP-Redirect", "the product"],
    ["HTTP-POST", "the product"],
    ["HTTP-Redirect", "the provider's tile"],
    ["HTTP-POST", "the provider's tile"],
  ])("through SimpleSAMLphp with only the %s binding, from %s", async (binding, from) => {
    idp.useBinding(binding);
    const acme = await connect(await company(), SsoProtocol.SAML, idp, (connection) => {
      idp.register(connection);
      return { case: "metadataUrl", value: idp.metadataUrl };
    });
    const goesTo = new URL((await acme.begin()).authorizationUrl).origin;
    expect(goesTo).toBe(binding === "HTTP-POST" ? origin : idp.url);
    const user = { uid: randomUUID(), mail: acme.email() };
    idp.addUser(user);
    async function signInAtProvider(page) {
      await page.locator("#username").fill(user.uid);
      await page.locator("#password").fill(IDP_PASSWORD);
      await page.locator("#password").press("Enter");
    }
    const tile = from === "the product" ? "" : idp.tile(acme.connection, productPage);
    await expectSignIn(acme, user.mail, signInAtProvider, { tile });
  });
});
