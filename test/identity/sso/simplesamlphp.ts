import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cookieJar } from "../../support/browser.js";
import { launch } from "../../support/process.js";
import { available, findProgram } from "../../support/programs.js";
import { until } from "../../support/wait.js";
import { codeOf, inputIn } from "./scripted-saml.js";

const WWW = "/usr/share/simplesamlphp/www";
const php = findProgram("php", "php-cli");
const phpModules = php ? execFileSync(php, ["-m"], { encoding: "utf8" }).split("\n") : [];
export const hasSimpleSamlPhp =
  Boolean(php && findProgram("openssl")) &&
  available(existsSync(WWW), "SimpleSAMLphp", "simplesamlphp") &&
  // Without these it answers with an error page and status 200, which reads as a fault in our SAML.
  available(phpModules.includes("dom"), "PHP's dom module", "php-xml") &&
  available(phpModules.includes("mbstring"), "PHP's mbstring module", "php-mbstring");
export const IDP_PASSWORD = "secret";

const unescaped = (html) => html.replaceAll("&amp;", "&");

/** Debian's SimpleSAMLphp as an identity provider on loopback. It reads its files at each request. */
export async function startSimpleSamlPhp() {
  const folder = mkdtempSync(join(tmpdir(), "tenantry-saml-"));
  mkdirSync(join(folder, "sessions"));
  function write(file, variable, value) {
    writeFileSync(join(folder, `${file}.json`), JSON.stringify(value));
    writeFileSync(
      join(folder, `${file}.php`),
      `<?php $${variable} = json_decode(file_get_contents(__DIR__ . '/${file}.json'), true);`,
    );
  }
  for (const name of ["first", "second"]) {
    const request = `req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=${name} -out ${name}.crt -keyout ${name}.key`;
    execFileSync("openssl", request.split(" "), { cwd: folder, stdio: "pipe" });
  }
  const settings = ["opcache.enable=0", "display_errors=0"].flatMap((setting) => ["-d", setting]);
  const run = launch(php, [...settings, "-S", "127.0.0.1:0", "-t", WWW], { env: { SIMPLESAMLPHP_CONFIG_DIR: folder } });
  const url = await until("PHP's server", () => /http:\/\/127\.0\.0\.1:\d+/.exec(run.stderr)?.[0]);
  write("config", "config", {
    baseurlpath: `${url}/`,
    certdir: folder,
    metadatadir: folder,
    tempdir: folder,
    attributenamemapdir: folder,
    secretsalt: "a salt for the tests",
    "auth.adminpassword": "unused",
    timezone: "UTC",
    "logging.handler": "errorlog",
    "enable.saml20-idp": true,
    "module.enable": { exampleauth: true },
    "metadata.sources": [{ type: "flatfile" }],
    "store.type": "phpsession",
    "session.phpsession.savepath": join(folder, "sessions"),
    "session.cookie.secure": false,
  });
  const entityId = "urn:example:provider";
  const services = {};
  const users = {};
  let SingleSignOnServiceBinding = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect";

  const idp = {
    url,
    entityId,
    metadataUrl: `${url}/saml2/idp/metadata.php`,
    metadata: async () => (await fetch(idp.metadataUrl)).text(),

    /** Signs with `key`, and publishes `next` beside it, as a provider does before it rolls over. */
    useKey(key, next = undefined, name = entityId) {
      const coming = next && { new_privatekey: `${next}.key`, new_certificate: `${next}.crt` };
      const hosted = { host: "__DEFAULT__", auth: "people", privatekey: `${key}.key`, certificate: `${key}.crt` };
      write("saml20-idp-hosted", "metadata", { [name]: { ...hosted, ...coming, SingleSignOnServiceBinding } });
    },

    /** Lists only this binding in its metadata. */
    useBinding(name) {
      SingleSignOnServiceBinding = `urn:oasis:names:tc:SAML:2.0:bindings:${name}`;
      idp.useKey("first");
    },

    /** The link in its portal, which sends a response that nobody asked for. */
    tile: ({ entityId }, RelayState) =>
      `${url}/saml2/idp/SSOService.php?${new URLSearchParams({ spentityid: entityId, RelayState })}`,

    register({ entityId, callbackUrl }, options = {}) {
      const nameId = {
        NameIDFormat: "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent",
        "simplesaml.nameidattribute": "uid",
      };
      services[entityId] = { AssertionConsumerService: callbackUrl, ...nameId, ...options };
      write("saml20-sp-remote", "metadata", services);
    },

    addUser(attributes) {
      users[`${attributes.uid}:${IDP_PASSWORD}`] = attributes;
      write("authsources", "config", { people: { 0: "exampleauth:UserPass", ...users } });
    },

    /** Signs in at the provider. Returns the form that its last page would post. */
    async authorize(authorizationUrl, user) {
      idp.addUser(user);
      const jar = cookieJar();
      async function open(address, init = {}) {
        const response = await fetch(address, { ...init, headers: { cookie: jar.header() }, redirect: "manual" });
        jar.keep(response.headers);
        const next = response.headers.get("location");
        return next ? open(next) : { address, html: await response.text() };
      }
      const login = await open(authorizationUrl);
      const body = new URLSearchParams({
        username: user.uid,
        password: IDP_PASSWORD,
        AuthState: inputIn(login.html, "AuthState"),
      });
      const { html } = await open(login.address, { method: "POST", body });
      const SAMLResponse = inputIn(html, "SAMLResponse");
      if (!SAMLResponse) throw new Error(`SimpleSAMLphp sent no response: ${run.stderr.slice(-2000)}`);
      return {
        action: unescaped(/action="([^"]*)"/.exec(html)[1]),
        SAMLResponse,
        RelayState: inputIn(html, "RelayState"),
      };
    },

    /** A flow up to its last call. On the way `user.request` may change the URL, and `user.response` the XML. */
    async roundTrip(starting, { request = (url) => url, response = (xml) => xml, action = undefined, ...user }) {
      const { authorizationUrl, flowToken } = await starting;
      const form = await idp.authorize(request(authorizationUrl), user);
      const SAMLResponse = Buffer.from(response(Buffer.from(form.SAMLResponse, "base64").toString())).toString(
        "base64",
      );
      return { flowToken, code: await codeOf({ ...form, SAMLResponse, action: action ?? form.action }) };
    },

    async stop() {
      run.child.kill("SIGKILL");
      await run.exited;
      rmSync(folder, { recursive: true });
    },
  };
  idp.useKey("first");
  write("authsources", "config", {});
  return idp;
}
