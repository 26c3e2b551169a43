import { describe, expect, test } from "vitest";
import { SsoProtocol } from "../../gen/tenantry/v1/sso_service_pb.js";
import { oidcUser } from "../identity/oauth/real-issuer.js";
import { scriptedSaml } from "../identity/sso/scripted-saml.js";
import { useCompanies } from "../identity/sso/support.js";
import {
  button,
  confirm,
  dialog,
  executablePath,
  field,
  flawsOf,
  row,
  seeText,
  seeTitle,
  signIn,
  useChromium,
} from "./chromium.js";

describe.skipIf(!executablePath)("sign-on in the console", () => {
  const { t, company, connect, oidcCompany } = useCompanies();
  const visit = useChromium();

  test("the owner sees a warning, the start URL and a lapsed domain, sets a session age and links a member anew", async () => {
    const idp = scriptedSaml();
    const metadata = idp.metadata({ WantAuthnRequestsSigned: "true" });
    const acme = await connect(await company(), SsoProtocol.SAML, idp, () => metadata);
    const ann = await acme.signIn({ nameId: "before", email: acme.email("ann") });
    await t.database.query("update domains set record_missing_since = now(), lapsed_at = now() where name = $1", [
      acme.domain,
    ]);

    const page = await signIn(await visit(`${t.httpUrl}/console/w/${acme.tenantId}/sign-on`), acme.owner.email);
    for (const text of ["WantAuthnRequestsSigned", acme.connection.startUrl, "Lapsed"]) await seeText(page, text);
    expect(await flawsOf(page, "sign-on-warnings")).toEqual([]);
    await button(page, "Verify").click();
    await confirm(page, "Verify");
    await seeText(row(page, acme.domain), "Verified");

    await button(page, "Edit").click();
    await confirm(page, "Save", { "End sessions after so many minutes (optional)": "480" });
    await seeText(page, "480 min after sign-in");
    expect((await acme.owner.sso.listSsoConnections({})).connections[0].sessionMaxAgeSeconds).toBe(8 * 3600);

    await button(page, "Link a member anew").click();
    await dialog(page).getByRole("combobox").selectOption(ann.id);
    await confirm(page, "Link a member anew");
    expect((await acme.signIn({ nameId: "after", email: ann.email })).id).toBe(ann.id);
  });

  test("a start URL asks before it signs in, whether or not someone else is signed in", async () => {
    const acme = await oidcCompany();
    const [ann, bob] = [oidcUser(acme.email("ann")), oidcUser(acme.email("bob"))];
    for (const user of [ann, bob]) acme.provider.users.set(user.sub, user);
    const as = ({ sub }) => ({ alsoReaches: [acme.provider.url], extraHTTPHeaders: { "x-user": sub } });
    const sessionsOf = ({ email }) =>
      t.database.query("select from sessions s join accounts a on a.id = s.account_id where email = $1", [email]);

    const first = await visit(acme.connection.startUrl, as(ann));
    await seeText(first, `the workspace that owns ${acme.domain}`);
    expect(await sessionsOf(ann)).toHaveLength(0);
    await button(first, "Continue").click();
    await button(first, "Sign out").waitFor();
    expect(await sessionsOf(ann)).toHaveLength(1);

    const page = await signIn(await visit(`${t.httpUrl}/console`, as(bob)), (await t.owner()).email);
    await page.goto(acme.connection.startUrl);
    await seeTitle(page, "Sign in through your provider?");
    expect(await sessionsOf(bob)).toHaveLength(0);
    await button(page, "Continue").click();
    await page.waitForURL((url) => !url.pathname.endsWith("/oauth"));
    expect(await sessionsOf(bob)).toHaveLength(1);
  });

  test("a super admin allows a domain that is listed as public", async () => {
    const owner = await t.owner();
    const page = await signIn(await visit(`${t.httpUrl}/console/workspaces/${owner.tenantId}`));
    await button(page, "Allow a domain").click();
    await field(dialog(page), "Domain").fill("nus.edu.sg");
    await confirm(page, "Allow a domain");
    expect((await owner.domains.listDomains({})).domains).toMatchObject([{ name: "nus.edu.sg", verified: false }]);
  });
});
