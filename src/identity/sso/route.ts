import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";
import { create } from "@bufbuild/protobuf";
import { ConnectError } from "@connectrpc/connect";
import { AccessSchema } from "../../../gen/tenantry/v1/options_pb.js";
import { SsoService } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { Call, type Wire } from "../../core/calls/call.js";
import { isUuid } from "../../core/calls/formats.js";
import { reasonOf } from "../../platform/failure.js";
import { type BodyRoute, type ReadRequest, sendText } from "../../platform/http/route.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";
import type { IdentityContext } from "../context.js";
import { BROWSER, passBrowserOn } from "../oauth/callback-route.js";
import { SsoConnectionEntity, type SsoConnectionRow } from "./entities.js";
import { connectionUrl, FLOW_PREFIX, SSO_PATH } from "./protocol.js";
import { beginSignIn } from "./round-trip.js";

// Room for the largest SAML response, in base64 and then form-encoded.
const MAX_FORM_BYTES = 256 * 1024;
const OWN_STATE = /^[\w-]{43}$/;
const SUBMIT_SCRIPT = "document.forms[0].submit()";
const PRIVATE = { "cache-control": "no-store", "referrer-policy": "no-referrer" };
const START_REFUSALS: Record<string, number> = {
  INVALID_FIELD: 400,
  RATE_LIMITED: 429,
  PROVIDER_REFUSED: 502,
  PROVIDER_UNAVAILABLE: 503,
};

/** The addresses that each connection has for browsers and for its provider. */
export function ssoRoute(app: IdentityContext): BodyRoute {
  return {
    path: `${SSO_PATH}*`,
    methods: ["GET", "POST"],
    maxBytes: MAX_FORM_BYTES,
    async handle(request, response): Promise<void> {
      const [id = "", page, ...more] = request.url.pathname.slice(SSO_PATH.length).split("/");
      if (!isUuid(id) || more.length > 0) return sendText(response, 404, "Not found");
      let fields: URLSearchParams;
      try {
        const form = new URLSearchParams(request.body().toString());
        fields = request.method === "POST" ? form : request.url.searchParams;
      } catch (error) {
        if (reasonOf(error) === "OVERLOADED") return sendText(response, 503, "Too busy. Try again shortly.");
        return sendText(response, 413, `The provider's answer is over ${MAX_FORM_BYTES / 1024} KiB.`);
      }
      if (page === "callback") return await takeAnswer(app, id, request.method, fields, response);
      if (page === "start") return await start(app, id, request, fields, response);
      const saml = await app.db.transaction(BROWSER, (tx) =>
        tx.em.findOne(SsoConnectionEntity, { id, protocol: "saml" }),
      );
      if (saml && page === "metadata" && request.method === "GET") return await sendMetadata(app, saml.id, response);
      if (saml?.signInBinding === "post" && page === "request") return sendRequestForm(saml, fields, response);
      sendText(response, 404, "Not found");
    },
  };
}

async function takeAnswer(
  app: IdentityContext,
  id: string,
  method: string,
  fields: URLSearchParams,
  response: ServerResponse,
): Promise<void> {
  const state = fields.get(method === "POST" ? "RelayState" : "state") ?? "";
  const answer = method === "POST" ? (fields.get("SAMLResponse") ?? "") : `${fields}`;
  if (OWN_STATE.test(state) || answersRequest(fields)) {
    return await passBrowserOn(app, response, {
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
  response.writeHead(303, { ...PRIVATE, location: next.href }).end();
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
async function start(
  app: IdentityContext,
  id: string,
  request: ReadRequest,
  fields: URLSearchParams,
  response: ServerResponse,
): Promise<void> {
  const connection = await app.db.transaction(BROWSER, async (tx) => {
    const found = await tx.em.findOne(SsoConnectionEntity, { id, enabled: true });
    return found && (await tx.em.count(TenantEntity, { id: found.tenantId, ssoAllowed: true })) > 0 ? found : null;
  });
  if (!connection) return sendText(response, 404, "This single sign-on is not switched on. Sign in another way.");
  const returnUrl = fields.get("return_url") ?? listedTarget(app, fields);
  try {
    const options = { useCookies: true, rememberMe: false };
    const next = new URL(
      (await beginSignIn(app, callOf(request, response), connection, returnUrl, options)).authorizationUrl,
    );
    const hint = fields.get("login_hint");
    if (hint && connection.protocol === "oidc") next.searchParams.set("login_hint", hint);
    response.writeHead(303, { ...PRIVATE, location: next.href }).end();
  } catch (error) {
    const status = START_REFUSALS[reasonOf(error) ?? ""];
    if (!status) throw error;
    sendText(response, status, ConnectError.from(error).rawMessage);
  }
}

function callOf({ headers, ip }: ReadRequest, response: ServerResponse): Call {
  const wire: Wire = {
    deadline: BROWSER.deadline,
    peerAddress: ip,
    signal: new AbortController().signal,
    header: (name) => headers[name]?.toString(),
    setCookie: (cookie) => response.appendHeader("set-cookie", cookie),
  };
  return new Call(SsoService.method.startSsoLogin, create(AccessSchema, { anyone: true }), wire, () => ip);
}

async function sendMetadata(app: IdentityContext, id: string, response: ServerResponse): Promise<void> {
  const { ownMetadata } = await import("./saml.js");
  response.writeHead(200, { "content-type": "application/samlmetadata+xml", "cache-control": "no-store" });
  response.end(ownMetadata(app, id));
}

/** SAML's HTTP-POST binding: a page that posts the request in its query to the connection's provider. */
function sendRequestForm({ signInUrl }: SsoConnectionRow, fields: URLSearchParams, response: ServerResponse): void {
  const escaped = (text: string): string => text.replace(/[&<>"']/g, (one) => `&#${one.charCodeAt(0)};`);
  const inputs = ["SAMLRequest", "RelayState"].map(
    (name) => `<input type="hidden" name="${name}" value="${escaped(fields.get(name) ?? "")}">`,
  );
  const script = createHash("sha256").update(SUBMIT_SCRIPT).digest("base64");
  response.writeHead(200, {
    "cache-control": "no-store",
    // With no referrer at all a browser posts `Origin: null`, which some providers refuse.
    "referrer-policy": "strict-origin",
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": `default-src 'none'; script-src 'sha256-${script}'; base-uri 'none'; frame-ancestors 'none'`,
  });
  response.end(`<!doctype html><html lang="en"><title>Sign in</title>
<form method="post" action="${escaped(signInUrl)}">${inputs.join("")}<noscript><button>Continue</button></noscript></form>
<script>${SUBMIT_SCRIPT}</script></html>`);
}
