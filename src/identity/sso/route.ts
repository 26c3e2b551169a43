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
import { hashToken } from "../../platform/secrets/random.js";
import { DomainEntity } from "../../workspaces/domains/entities.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import type { IdentityContext } from "../context.js";
import { passBrowserOn, unknownFlow } from "../providers/callback-route.js";
import { PROVIDER_FLOWS } from "../providers/redeem-flow.js";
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
  return redirect(next);
}

/**
 * Returns whether the provider is answering a request of Tenantry's. If the provider lost that request's state,
 * beginning another sign-in would loop without end.
 */
function answersRequest(fields: URLSearchParams): boolean {
  const xml = Buffer.from(fields.get("SAMLResponse") ?? "", "base64").toString();
  return fields.has("error") || /\sInResponseTo\s*=\s*["'][^"']/.test(xml);
}

/**
 * Begins a sign-in with cookies. It is also OpenID Connect's endpoint for a login that a third party begins. Any site
 * can link here, so the browser returns only to the console, which asks before it completes the sign-in.
 */
async function start(app: IdentityContext, { call, id, fields }: Visit): Promise<AdapterAnswer> {
  const [connection, domain] = await app.db.transaction(call, async (tx) => {
    const found = await tx.em.findOne(SsoConnectionEntity, { id, enabled: true });
    if (!found || (await tx.em.count(TenantEntity, { id: found.tenantId, ssoAllowed: true })) === 0) return [];
    const verified = { tenantId: found.tenantId, verifiedAt: { $ne: null } };
    return [found, await tx.em.findOne(DomainEntity, verified, { orderBy: { createdAt: "asc" } })] as const;
  });
  if (!connection || !domain) return textAnswer(404, "This single sign-on is not switched on. Sign in another way.");
  const options = { useCookies: true, rememberMe: false };
  const next = new URL((await beginSignIn(app, call, connection, "", options, domain.name)).authorizationUrl);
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
  const waiting = {
    provider: FLOW_PREFIX + saml.id,
    stateHash: hashToken(visit.fields.get("RelayState") ?? ""),
    codeHash: null,
  };
  if (!(await app.db.transaction(visit.call, (tx) => PROVIDER_FLOWS.lookUp(tx, waiting, {})))) return unknownFlow();
  const escaped = (text: string): string => text.replace(/[&<>"']/g, (one) => `&#${one.charCodeAt(0)};`);
  const inputs = ["SAMLRequest", "RelayState"].map(
    (name) => `<input type="hidden" name="${name}" value="${escaped(visit.fields.get(name) ?? "")}">`,
  );
  const script = createHash("sha256").update(SUBMIT_SCRIPT).digest("base64");
  // A workspace's owner chooses where the form goes, and that address can redirect it. The sandbox gives the page an
  // origin of its own, so the post has `Origin: null` and none of the SameSite cookies of Tenantry's site.
  const headers = {
    "referrer-policy": "no-referrer",
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": `sandbox allow-forms allow-scripts; default-src 'none'; script-src 'sha256-${script}'; base-uri 'none'; frame-ancestors 'none'`,
  };
  const body = `<!doctype html><html lang="en"><title>Sign in</title>
<form method="post" action="${escaped(saml.signInUrl)}">${inputs.join("")}<noscript><button>Continue</button></noscript></form>
<script>${SUBMIT_SCRIPT}</script></html>`;
  return { status: 200, headers, body };
}
