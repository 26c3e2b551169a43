import { afterAll, describe, expect, test } from "vitest";
import { addAuthenticator, executablePath, useChromium } from "../../console/chromium.js";
import { outcomeOf } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { listen } from "../oauth/loopback.js";
import { testPasskeys } from "./passkeys-suite.js";

const blankPage = (_, response) => response.writeHead(200, { "content-type": "text/html" }).end();
const sites = [await listen(blankPage), await listen(blankPage)];
afterAll(() => sites.map((site) => site.stop()));
const [listed, unlisted] = sites.map(({ url }) => url.replace("127.0.0.1", "localhost"));

describe.skipIf(!executablePath)("passkeys in Chromium", () => {
  const { withPasskey } = testPasskeys(browserAt, listed, unlisted);
  const visit = useChromium();

  /** A page with an authenticator of its own. `more` overrides the server's options, as a hostile page could. */
  async function browserAt(origin) {
    const page = await visit(origin);
    const run =
      (call, parse) =>
      (json, more = {}) =>
        page.evaluate(
          async ([call, parse, options]) =>
            JSON.stringify(await navigator.credentials[call]({ publicKey: PublicKeyCredential[parse](options) })),
          [call, parse, { ...JSON.parse(json), ...more }],
        );
    return {
      ...(await addAuthenticator(page)),
      create: run("create", "parseCreationOptionsFromJSON"),
      get: run("get", "parseRequestOptionsFromJSON"),
    };
  }

  test("an answer with certificates is refused by name", async () => {
    const ana = await withPasskey();
    const { passkeyOptions } = await ana.accounts.startPasskeyEnrollment({ password: PASSWORD });
    const attested = await (await browserAt(listed)).create(passkeyOptions, { attestation: "direct" });
    expect(await outcomeOf(ana.accounts.confirmPasskeyEnrollment({ passkey: attested }))).toBe("PASSKEY_INVALID");
  });
});
