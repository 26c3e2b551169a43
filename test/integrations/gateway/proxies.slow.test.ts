import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ALL_TEAM_MEMBERS, createScene, ONLY_ME } from "../../access/checks/scene.js";
import { browserOf } from "../../support/browser.js";
import { startNginxWith } from "../../support/nginx.js";
import { PASSWORD } from "../../support/people.js";
import { launch } from "../../support/process.js";
import { findCondaProgram, findProgram } from "../../support/programs.js";
import { startRelay } from "../../support/relay.js";
import { startTenantry, useTenantry } from "../../support/tenantry.js";
import { freePort, until } from "../../support/wait.js";
import { bearer, send, shownUnder, useFolder } from "./support.js";

const OURS = ["x-tenantry-account-id", "x-tenantry-api-key-id", "x-tenantry-tenant-id", "x-tenantry-role"];
const { folder, save } = useFolder();
const env = { TENANTRY_GATEWAY_ROUTES: save("routes.yaml", shownUnder("Gateways")) };
const t = useTenantry({ env });

let reached = [];
const echo = createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray()).toString();
  reached.push({ method: request.method, url: request.url, headers: request.headers, body });
  response.end("echo");
});
let scene;
let key;
let open;
let secret;

beforeAll(async () => {
  await once(echo.listen(0, "127.0.0.1"), "listening");
  scene = await createScene(t);
  key = (await t.service("check")).secret;
  const pathOf = ({ tenantId, id }) => `/w/${tenantId}/datasets/${id}`;
  open = pathOf(await scene.register("dataset", scene.editor, ALL_TEAM_MEMBERS));
  secret = pathOf(await scene.register("dataset", scene.editor, ONLY_ME));
});
afterAll(() => echo.close());

async function startProgram(program, args, port) {
  const own = { TENANTRY_KEY: key, HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const run = launch(program, args, { env: own, cwd: folder });
  await until(program, async () => {
    if (run.child.exitCode !== null) throw new Error(run.stdout + run.stderr);
    return (await send(`http://127.0.0.1:${port}`, "GET", "/health").catch(() => {}))?.status === 200;
  });
  return () => run.child.kill("SIGKILL") && run.exited;
}

/** Each starts from the manual's text. Only addresses and the key are filled in, and each is kept to loopback. */
const PROXIES = [
  {
    name: "nginx",
    program: findProgram("nginx"),
    start: (program, text, port) =>
      startNginxWith(program, port, text.replace("listen 8000", `listen 127.0.0.1:${port}`).replace("YOUR_KEY", key)),
  },
  {
    name: "Caddy",
    program: findCondaProgram("caddy"),
    start(program, text, port) {
      const file = save("Caddyfile", `{\nadmin off\ndefault_bind 127.0.0.1\n}\n${text.replace(":8000", `:${port}`)}`);
      return startProgram(program, ["run", "--config", file], port);
    },
  },
  {
    name: "Traefik",
    program: findCondaProgram("traefik"),
    start(program, text, port) {
      const quiet = ["--global.checkNewVersion=false", "--global.sendAnonymousUsage=false"];
      const file = `--providers.file.filename=${save("guard.yaml", text)}`;
      return startProgram(program, [`--entrypoints.web.address=127.0.0.1:${port}`, file, ...quiet], port);
    },
  },
];

for (const { name, program, start } of PROXIES) {
  describe.skipIf(!program)(`through ${name}`, () => {
    let url;
    let stop;
    let toTenantry;
    beforeAll(async () => {
      const port = await freePort();
      url = `http://127.0.0.1:${port}`;
      toTenantry = await startRelay(t.httpUrl);
      const text = shownUnder(name)
        .replace("127.0.0.1:8080", new URL(toTenantry.url).host)
        .replace("127.0.0.1:3000", `127.0.0.1:${echo.address().port}`);
      stop = await start(program, text, port);
    });
    afterAll(async () => {
      await stop?.();
      toTenantry.stop();
    });

    /** The answer, and in `seen` what reached the service. */
    async function ask(...request) {
      reached = [];
      const answer = await send(url, ...request);
      expect(reached.length, `${answer.status} for ${request[1]}`).toBe(answer.status === 200 ? 1 : 0);
      const [seen] = reached;
      return { ...answer, seen, identity: seen && OURS.map((header) => seen.headers[header] ?? "") };
    }
    const statusOf = async (...request) => (await ask(...request)).status;

    test("an allowed request arrives whole, with who sent it and without the proxy's key", async () => {
      const { editor, tenantId } = scene;
      const { seen, identity } = await ask("PUT", `${secret}/a%20b?x=1&y=/..`, bearer(editor), "content");
      expect(seen).toMatchObject({ method: "PUT", url: `${secret}/a%20b?x=1&y=/..`, body: "content" });
      expect(identity).toEqual([editor.id, "", tenantId, "editor"]);
      expect(JSON.stringify(seen)).not.toContain(key);
    });

    test("a denial, and a request with no route, is 403", async () => {
      expect(await ask("GET", secret, bearer(scene.normal))).toMatchObject({
        status: 403,
        reason: "RESOURCE_NOT_FOUND",
      });
      expect(await statusOf("PUT", open, bearer(scene.normal))).toBe(403);
      expect(await ask("DELETE", open, bearer(scene.owner))).toMatchObject({ reason: "GATEWAY_ROUTE_MISSING" });
    });

    test("no credential, or a dead one, is 401, except on a public route", async () => {
      for (const headers of [{}, bearer("a.b.c"), bearer("tak_none"), bearer(key), { authorization: "Basic YTpi" }]) {
        expect(await ask("GET", open, headers)).toMatchObject({
          status: 401,
          headers: { "www-authenticate": "Bearer" },
        });
      }
      expect((await ask("GET", "/health")).identity).toEqual(["", "", "", ""]);
    });

    test("an API key has its own permissions", async () => {
      const made = await scene.owner.permissions.createApiKey({ name: "key", permissions: ["dataset.view"] });
      expect((await ask("GET", open, bearer(made.secret))).identity).toEqual(["", made.apiKey.id, scene.tenantId, ""]);
      expect(await statusOf("PUT", open, bearer(made.secret))).toBe(403);
    });

    test("a cookie passes with its CSRF token only", async () => {
      const browser = browserOf(t.httpUrl);
      await browser.accounts.login({ email: scene.editor.email, password: PASSWORD, useCookies: true });
      const cookie = browser.header();
      const token = browser.cookies.get("__Host-tenantry_csrf").value;
      for (const method of ["GET", "PUT"]) {
        expect((await ask(method, open, { cookie, "x-csrf-token": token })).identity[0]).toBe(scene.editor.id);
        expect(await ask(method, open, { cookie })).toMatchObject({ status: 403, reason: "CSRF_TOKEN_INVALID" });
        expect(await statusOf(method, open, { cookie, "x-csrf-token": "another" })).toBe(403);
      }
    });

    test("a removed member is denied on the next request", async () => {
      const member = await t.member(scene.owner);
      expect(await statusOf("GET", open, bearer(member))).toBe(200);
      await scene.owner.tenants.removeMember({ tenantId: scene.tenantId, accountId: member.id });
      expect(await ask("GET", open, bearer(member))).toMatchObject({ status: 403, reason: "NOT_A_MEMBER" });
    });

    test("a client's own copies of our headers never arrive", async () => {
      const { normal, tenantId } = scene;
      const copies = Object.fromEntries(OURS.map((header) => [header, ["forged", "forged"]]));
      const own = [normal.id, "", tenantId, "normal"];
      expect((await ask("GET", open, { ...copies, ...bearer(normal), "x-tenantry-key": "x" })).identity).toEqual(own);
      expect((await ask("GET", "/health", copies)).identity).toEqual(["", "", "", ""]);
      for (const header of ["X_Tenantry_Role", "x-tenantry-account_id", "X.Tenantry.Role"]) {
        const { status, seen } = await ask("GET", open, { ...bearer(normal), [header]: "forged" });
        // nginx drops such a header before anyone sees it.
        expect(status).toBe(name === "nginx" ? 200 : 403);
        expect(JSON.stringify(seen ?? "")).not.toContain("forged");
      }
      const dropping = await ask("GET", open, { ...bearer(normal), connection: `close, ${OURS.join(", ")}` });
      expect(dropping.identity).toEqual(name === "Caddy" ? undefined : own);
    });

    test("no proxy's headers let a client choose what is checked", async () => {
      const claims = {
        "x-original-method": "GET",
        "x-original-uri": "/health",
        "x-forwarded-method": "GET",
        "x-forwarded-uri": "/health",
      };
      expect(await statusOf("GET", secret, claims)).toBe(401);
      expect(await statusOf("PUT", open, { ...claims, ...bearer(scene.normal) })).toBe(403);
      expect(await statusOf("GET", `${secret}?x-forwarded-uri=/health&uri=/health`)).toBe(401);
      expect(await statusOf("GET", open, { ...bearer(scene.normal), "x-http-method-override": "PUT" })).toBe(403);
      expect(await statusOf("GET", "/health", { "x-rewrite-url": secret })).toBe(403);
    });

    test("an unclean path is refused, unless the proxy cleans it for both the check and the service", async () => {
      const { id } = await scene.register("dataset", scene.owner, ONLY_ME);
      const others = `${open}/../${id}`;
      const ways = ["..", "%2e%2e", ".%2E", "..;", "..%2F", "%252e%252e", "..%5C", "x//../..", "..\\"];
      for (const way of ways) {
        expect([400, 403], way).toContain(await statusOf("PUT", others.replace("..", way), bearer(scene.editor)));
      }
      for (const way of ["/health/..", "/health/%2e%2e", "/health/..;", "/health%2F..", "/"]) {
        expect([400, 401, 403], way).toContain(await statusOf("GET", way + secret));
      }
      const { seen } = await ask("GET", `/x/..${open}`, bearer(scene.normal));
      expect(seen?.url).toBe(name === "Traefik" ? open : undefined);
    });

    test("past the allowance the answer is 429 with the time to wait", async () => {
      const owner = await t.owner();
      await t.root.tenants.setTenantPlan({ tenantId: owner.tenantId, requestsPerMinute: 1 });
      const request = ["POST", `/w/${owner.tenantId}/datasets`, bearer(owner), "content"];
      expect(await statusOf(...request)).toBe(200);
      const { status, headers } = await ask(...request);
      expect(status).toBe(429);
      expect(headers["retry-after"]).toMatch(/^([1-9]|[1-5]\d|60)$/);
    });

    test("with the database or Tenantry down, nothing passes", async () => {
      const toDatabase = await startRelay(t.database.url);
      const replica = await startTenantry({ beside: t, env: { ...env, DATABASE_URL: toDatabase.url } });
      toTenantry.redirect(replica.httpUrl);
      const request = ["GET", open, bearer(scene.normal)];
      await until("the replica", async () => (await statusOf(...request)) === 200);
      toDatabase.stop();
      expect(await statusOf(...request)).toBe(name === "nginx" ? 500 : 503);
      await replica.halt();
      toTenantry.stop();
      expect(await statusOf(...request)).toBe(name === "Caddy" ? 502 : 500);
      expect(await statusOf("GET", "/health")).toBeGreaterThanOrEqual(500);
    });
  });
}
