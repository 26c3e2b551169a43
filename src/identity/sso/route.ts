import { createHash } from "node:crypto";
import {
  type Adapter,
  type AdapterAnswer,
  type AdapterRequest,
  bodyOf,
  type Operation,
  operationName,
  refuseInText,
  textAnswer,
  urlOf,
} from "../../core/calls/adapter.js";
import type { Call } from "../../core/calls/call.js";
import { isUuid } from "../../core/calls/formats.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import type { IdentityContext } from "../context.js";
import { passBrowserOn } from "../providers/callback-route.js";
import { SsoConnectionEntity, type SsoConnectionRow } from "./entities.js";
import { connectionUrl, FLOW_PREFIX, SSO_PATH } from "./protocol.js";
import { beginSignIn } from "./round-trip.js";

// Room for the largest SAML response, in base64 and then form-encoded.
const MAX_FORM_BYTES = 256 * 1024;
const OWN_STATE = /^[\w-]{43}$/;
const SUBMIT_SCRIPT = "document.forms[0].submit()";

/** A request for one of a connection's pages. The fields are those of its form, or else of its query. */
interface Visit {
  call: Call;
  id: string;
  method: string;
  fields: URLSearchParams;
}

/** The addresses that each connection has for browsers and for its provider. */
export function ssoAdapter(app: IdentityContext): Adapter {
  const page = (name: string, show: (app: IdentityContext, visit: Visit) => Promise<AdapterAnswer>): Operation => ({
    method: operationName("Sso", name),
    lane: "commands",
    httpMethods: ["GET", "POST"],
    maxBodyBytes: MAX_FORM_BYTES,
    answer: (request) => show(app, visitOf(request)),
    refuse: refuseInText,
  });
  const pages = new Map([
    ["callback", page("Callback", takeAnswer)],
    ["start", page("Start", start)],
    ["metadata", page("Metadata", showMetadata)],
    ["request", page("RequestForm", showRequestForm)],
  ]);
  return {
    prefix: SSO_PATH,
    find(target) {
      const [id = "", name = "", ...more] = segmentsOf(target);
      return isUuid(id) && more.length === 0 ? pages.get(name) : undefined;
    },
  };
}

function segmentsOf(target: string): string[] {
  return urlOf(target).pathname.slice(SSO_PATH.length).split("/");
}

function visitOf(request: AdapterRequest): Visit {
  const { call, method, target } = request;
  const fields = method === "POST" ? new URLSearchParams(bodyOf(request)) : urlOf(target).searchParams;
  return { call, id: segmentsOf(target)[0] ?? "", method, fields };
}

function redirect(next: URL): AdapterAnswer {
  return { status: 303, headers: { "referrer-policy": "no-referrer", location: next.href } };
}

async function takeAnswer(app: IdentityContext, { call, id, method, fields }: Visit): Promise<AdapterAnswer> {
  const state = fields.get(method === "POST" ? "RelayState" : "state") ?? "";
  const answer = method === "POST" ? (fields.get("SAMLResponse") ?? "") : `${fields}`;
  if (OWN_STATE.test(state) || answersRequest(fields)) {
    return await passBrowserOn(app, call, {
      provider: FLOW_PREFIX + id,
      state,
      answer,
      intents: ["sso", "sso_test"],
    });
  }
  // Someone pressed the application's tile at the provider. What it sent is tied to no browser, so anyone who stole
  // it could use it. It is dropped, and a normal sign-in begins.
  const next = new URL(connectionUrl(app, id, "start"));
  const hint = fields.get("login_hint");
  if (hint) next.searchParams.set("login_hint", hint);
  const returnUrl = listedTarget(app, fields);
  if (returnUrl) next.searchParams.set("return_url", returnUrl);
  return redirect(next);
}

/** Whether the provider is answering a request. To begin another after it lost the state would loop without end. */
function answersRequest(fields: URLSearchParams): boolean {
  const xml = Buffer.from(fields.get("SAMLResponse") ?? "", "base64").toString();
  return fields.has("error") || /\sInResponseTo\s*=\s*["'][^"']/.test(xml);
}

/** The page that the provider's tile names, if it is a listed return URL. Providers fill these in by themselves too. */
function listedTarget(app: IdentityContext, fields: URLSearchParams): string {
  const target = fields.get("target_link_uri") ?? fields.get("RelayState") ?? "";
  return app.settings.oauthReturnUrls.includes(target) ? target : "";
}

/** Does what StartSsoLogin does with cookies. It is also OpenID Connect's endpoint for a login that a third party begins. */
async function start(app: IdentityContext, { call, id, fields }: Visit): Promise<AdapterAnswer> {
  const connection = await app.db.transaction(call, async (tx) => {
    const found = await tx.em.findOne(SsoConnectionEntity, { id, enabled: true });
    return found && (await tx.em.count(TenantEntity, { id: found.tenantId, ssoAllowed: true })) > 0 ? found : null;
  });
  if (!connection) return textAnswer(404, "This single sign-on is not switched on. Sign in another way.");
  const returnUrl = fields.get("return_url") ?? listedTarget(app, fields);
  const options = { useCookies: true, rememberMe: false };
  const next = new URL((await beginSignIn(app, call, connection, returnUrl, options)).authorizationUrl);
  const hint = fields.get("login_hint");
  if (hint && connection.protocol === "oidc") next.searchParams.set("login_hint", hint);
  return redirect(next);
}

function findSaml(app: IdentityContext, { call, id }: Visit): Promise<SsoConnectionRow | null> {
  return app.db.transaction(call, (tx) => tx.em.findOne(SsoConnectionEntity, { id, protocol: "saml" }));
}

async function showMetadata(app: IdentityContext, visit: Visit): Promise<AdapterAnswer> {
  const saml = visit.method === "GET" && (await findSaml(app, visit));
  if (!saml) return textAnswer(404, "Not found");
  const { ownMetadata } = await import("./saml.js");
  return { status: 200, headers: { "content-type": "application/samlmetadata+xml" }, body: ownMetadata(app, saml.id) };
}

/** SAML's HTTP-POST binding: a page that posts the request in its query to the connection's provider. */
async function showRequestForm(app: IdentityContext, visit: Visit): Promise<AdapterAnswer> {
  const saml = await findSaml(app, visit);
  if (saml?.signInBinding !== "post") return textAnswer(404, "Not found");
  const escaped = (text: string): string => text.replace(/[&<>"']/g, (one) => `&#${one.charCodeAt(0)};`);
  const inputs = ["SAMLRequest", "RelayState"].map(
    (name) => `<input type="hidden" name="${name}" value="${escaped(visit.fields.get(name) ?? "")}">`,
  );
  const script = createHash("sha256").update(SUBMIT_SCRIPT).digest("base64");
  const headers = {
    // With no referrer at all a browser posts `Origin: null`, which some providers refuse.
    "referrer-policy": "strict-origin",
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": `default-src 'none'; script-src 'sha256-${script}'; base-uri 'none'; frame-ancestors 'none'`,
  };
  const body = `<!doctype html><html lang="en"><title>Sign in</title>
<form method="post" action="${escaped(saml.signInUrl)}">${inputs.join("")}<noscript><button>Continue</button></noscript></form>
<script>${SUBMIT_SCRIPT}</script></html>`;
  return { status: 200, headers, body };
}
