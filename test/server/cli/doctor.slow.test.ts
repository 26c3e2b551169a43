import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { checkWebUrl } from "../../../src/server/doctor/check-web-url.js";
import { examine } from "../../../src/server/doctor/examine.js";
import { startGithub } from "../../identity/oauth/github-stand-in.js";
import { listen, sendJson } from "../../identity/oauth/loopback.js";
import { advanceClock, HOUR } from "../../support/clock.js";
import { createDatabase } from "../../support/database.js";
import { startMailbox } from "../../support/mailbox.js";
import { runCli, spawnServer } from "../../support/process.js";
import { useTenantry } from "../../support/tenantry.js";
import { freePort, until } from "../../support/wait.js";
import { runJson } from "./support.js";

const t = useTenantry();
const troubles = (findings) => findings.filter(({ status }) => status !== "ok");
const troublesWith = async (env, mailTo?) => troubles(await examine({ ...t.environment, ...env }, mailTo));
const trouble = (status, check, pattern) => ({ status, check, message: expect.stringMatching(pattern) });
const oidc = (issuer) => ({
  TENANTRY_OIDC_PROVIDERS: "corp",
  TENANTRY_OIDC_CORP_ISSUER: issuer,
  TENANTRY_OIDC_CORP_CLIENT_ID: "id",
  TENANTRY_OIDC_CORP_CLIENT_SECRET: "hush",
});

async function startIssuer() {
  const issuer = await listen((request, response) => {
    if (request.url.startsWith("/absent")) return sendJson(response, {}, 404);
    sendJson(response, { issuer: issuer.url, authorization_endpoint: `${issuer.url}/authorize` });
  });
  onTestFinished(issuer.stop);
  return issuer.url;
}

test("a sound install gets one line for each check and a real mail, and stays as it was", async () => {
  const github = await startGithub();
  onTestFinished(github.stop);
  const env = { ...t.environment, ...github.env, ...oidc(await startIssuer()), TENANTRY_WEB_URL: t.httpUrl };
  const before = await t.database.dump();
  const { code, stdout, stderr } = await runCli(["doctor", "--mail-to", "ops@example.com"], { env });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const lines = stdout.trim().split("\n");
  expect(lines.map((line) => /^ok +(.+?) {2}/.exec(line)?.[1] ?? line)).toEqual([
    "settings",
    ...["database", "database TLS", "database connections", "clock", "database version", "database encoding"],
    ...["database rights", "database extension", "database migrations", "database functions", "secret key"],
    ...["Redis", "mail", "provider github", "provider corp", "web URL"],
  ]);
  expect(t.mail.to("ops@example.com")).toMatchObject([{ subject: "A test from Tenantry" }]);
  expect(await t.database.dump()).toEqual(before);
});

test("it neither migrates an empty database nor makes an embedded one", async () => {
  const empty = await createDatabase();
  onTestFinished(empty.drop);
  expect(await troublesWith({ DATABASE_URL: empty.url })).toEqual([]);
  expect(await empty.dump()).toEqual({});
  const folder = await mkdtemp(join(tmpdir(), "tenantry-doctor-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const dataDir = join(folder, "data");
  expect(troubles(await examine({ TENANTRY_DATA_DIR: dataDir }, undefined))).toEqual([
    trouble("warning", "database", /new, empty database/),
  ]);
  expect(existsSync(dataDir)).toBe(false);
  expect(await troublesWith({ SMTP_URL: "", TENANTRY_DATA_DIR: join(import.meta.filename, "data") })).toEqual([
    trouble("failed", "data folder", /not a directory/),
  ]);
});

test("it reports every failure at once, in the words of a start, and without a secret", async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const env = { ...t.environment, SMTP_URL: `smtp://u:hush@${closed}`, REDIS_URL: `redis://:hush@${closed}` };
  const wrongKey = { ...env, TENANTRY_SECRET_KEY: "hush".repeat(8) };
  const { code, healthy, findings } = await runJson("doctor", { env: wrongKey });
  expect({ code, healthy }).toEqual({ code: 1, healthy: false });
  expect(JSON.stringify(findings)).not.toContain("hush");
  const [key, ...others] = troubles(findings);
  expect(others).toEqual([
    trouble("failed", "Redis", /connection refused/),
    trouble("failed", "mail", /connection refused/),
    trouble("warning", "mail TLS", /sent in clear.*requireTLS=true/),
  ]);
  expect(await runCli(["serve"], { env: wrongKey })).toMatchObject({ code: 1, stderr: `${key.message}\n` });

  const server = await spawnServer(env);
  onTestFinished(() => server.stop());
  for (const { message } of others) await until(message, () => server.stdout.includes(message));
});

test("a password that is sure to travel under TLS earns no warning", async () => {
  const closed = `u:pw@127.0.0.1:${await freePort()}`;
  for (const SMTP_URL of [`smtps://${closed}`, `smtp://${closed}?requireTLS=true`]) {
    expect(await troublesWith({ SMTP_URL })).toMatchObject([{ check: "mail" }]);
  }
});

test("a refused test mail shows what the server said", async () => {
  const mail = await startMailbox({ refuse: () => 554 });
  onTestFinished(mail.stop);
  expect(await troublesWith({ SMTP_URL: mail.url }, "ops@example.com")).toEqual([
    trouble("failed", "mail", /refused the mail \(554\)\. It said: 554 Refused$/),
  ]);
  expect(await troublesWith({ SMTP_URL: "" }, "ops@example.com")).toEqual([trouble("failed", "mail", /Set SMTP_URL/)]);
});

test("malformed and misspelt settings are named", async () => {
  expect(await troublesWith({ TENANTRY_HTTP_PORT: "x", SMTP_URL: "x" })).toEqual([
    trouble("failed", "settings", /^TENANTRY_HTTP_PORT/),
    trouble("failed", "settings", /^SMTP_URL/),
  ]);
  expect(await troublesWith({ TENANTRY_WEBURL: "x", TENANTRY_TLS_KEY_FILE: "absent" })).toEqual([
    trouble("warning", "settings", /^TENANTRY_WEBURL/),
    trouble("failed", "TLS", /^TENANTRY_TLS_CERT_FILE/),
    trouble("failed", "TLS", /^TENANTRY_TLS_KEY_FILE/),
  ]);
});

test("a provider that is away, has no document or names another issuer fails", async () => {
  const issuer = await startIssuer();
  for (const [url, pattern] of [
    [`http://127.0.0.1:${await freePort()}`, /connection refused.*TENANTRY_OIDC_CORP_ISSUER/],
    [`${issuer}/absent`, /no usable document.*HTTP 404/],
    [`${issuer}/other`, `names the issuer "${issuer}"`],
  ]) {
    expect(await troublesWith(oidc(url))).toEqual([trouble("failed", "provider corp", pattern)]);
  }
});

test("a web URL that would break mailed links earns a warning", async () => {
  for (const [TENANTRY_WEB_URL, pattern] of [
    [`${t.httpUrl}/id`, /answers 404.*strip/],
    [`http://127.0.0.1:${await freePort()}`, /connection refused/],
    [`${t.httpUrl}?x=1`, /a query/],
  ]) {
    expect(await troublesWith({ TENANTRY_WEB_URL })).toEqual([trouble("warning", "web URL", pattern)]);
  }
  expect(checkWebUrl(readSettings({ TENANTRY_HOST: "0.0.0.0" })).message).toMatch(/Set TENANTRY_WEB_URL/);
  expect(checkWebUrl(readSettings({ TENANTRY_WEB_URL: "http://id.example.com" })).message).toMatch(/Use https/);
});

// Last, since the clock stays ahead.
test("a clock that is off earns a warning", async () => {
  await advanceClock(HOUR);
  expect(await troublesWith({})).toEqual([trouble("warning", "clock", /\d{4} s ahead of the database/)]);
});
