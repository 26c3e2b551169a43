// Fills every table of a release through its own API and command line. Returns the ids and secrets that it gave out.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { githubUser } from "../../identity/oauth/github-stand-in.js";
import { codeFrom } from "../../identity/oauth/loopback.js";
import { difySchema } from "../../integrations/dify-import/dify-schema.js";
import vectors from "../../integrations/dify-import/vectors.json" with { type: "json" };
import { PASSWORD } from "../../support/people.js";
import { person, playCompanies } from "./companies.js";
import { WEB_URL } from "./stand-ins.js";

export const SETTINGS = {
  TENANTRY_SECRET_KEY: "the secret key of the recorded release, and of nothing else",
  TENANTRY_SETUP_TOKEN: "the-setup-token-of-the-recording",
  TENANTRY_WEB_URL: WEB_URL,
  TENANTRY_SIGNUP_CODES: "true",
  TENANTRY_REGISTRATION: "true",
};

/** The callback of a provider leads to the web URL, for which the server on loopback stands in. */
export function finishAtGithub(github, httpUrl, authorizationUrl, user) {
  const callback = github.authorize(authorizationUrl.replace(/^http:\/\/[^/]+/, github.url), user);
  return codeFrom(callback.replace(WEB_URL, httpUrl));
}

export async function playScene({ call: tryCall, httpUrl, mail, github, dify, runCli, standIns }) {
  async function call(credential, rpc, request?) {
    const answer = await tryCall(credential, rpc, request);
    if (answer.error) throw new Error(`${rpc} failed: ${answer.error}`);
    return answer;
  }
  const first = { email: "owner@example.com", name: "Zoë 张", password: PASSWORD };
  const setup = await call("", "Setup", { ...first, setupToken: SETTINGS.TENANTRY_SETUP_TOKEN });
  const people = { owner: person(setup) };
  const tenantId = setup.tenant.id;
  const asOwner = (rpc, request = {}) => call(people.owner.accessToken, rpc, request);
  const inTenant = (rpc, request = {}) => asOwner(rpc, { tenantId, ...request });
  const scopes = ["check", "resources", "directory", "credentials", "events", "billing", "provision"];
  const { secret: serviceKey } = await asOwner("CreateServiceKey", { name: "everything", scopes });
  const asService = (rpc, request) => call(serviceKey, rpc, { tenantId, ...request });

  async function invite(name, role) {
    await inTenant("InviteMembers", { emails: [`${name}@example.com`], role });
    return (await mail.next(`${name}@example.com`)).token;
  }
  const auditor = ["tenant.view", "member.list", "dataset.view", "dataset.edit", "app.view", "tool.manage"];
  await inTenant("CreateRole", { key: "auditor", name: "Auditor", permissions: auditor });
  const roles = ["admin", "editor", "normal", "dataset_operator", "auditor"].map((role) => [role, role]);
  async function join(name, role = "normal") {
    return person(await call("", "AcceptInvitation", { token: await invite(name, role), name, password: PASSWORD }));
  }
  for (const [name, role] of [...roles, ["banned", "admin"], ["closed", "normal"], ["stranger", "normal"]]) {
    people[name] = await join(name, role);
  }
  await inTenant("RemoveMember", { accountId: people.stranger.id });
  await asOwner("SetAccountStatus", { accountId: people.banned.id, status: "ACCOUNT_STATUS_BANNED" });
  await asOwner("SetAccountStatus", { accountId: people.closed.id, status: "ACCOUNT_STATUS_CLOSED" });
  await inTenant("UpdateTenant", { customConfig: { remove_webapp_brand: true } });
  await asService("SetTenantPlan", { plan: "team", memberLimit: 20 });
  const { tenant: archived } = await asOwner("CreateTenant", { name: "Archived" });
  await asOwner("ArchiveTenant", { tenantId: archived.id });

  for (const type of ["app", "workflow", "dataset", "tool", "provider"]) {
    for (const id of ["only_me", "partial_members", "all_team_members"]) {
      const visibility = `VISIBILITY_${id.toUpperCase()}`;
      await asService("RegisterResource", { type, id, creatorId: people.editor.id, visibility });
      // The private one keeps a grant that lies dormant.
      if (id === "all_team_members") continue;
      const accountIds = [people.normal.id, people.auditor.id];
      await asService("ShareResource", { type, id, visibility: "VISIBILITY_PARTIAL_MEMBERS", accountIds });
      await asService("UpdateResource", { type, id, visibility });
    }
  }
  const apiKey = async (request) => (await inTenant("CreateApiKey", { name: "key", ...request })).secret;
  const apiKeys = {
    wide: await apiKey({ permissions: ["app.use", "dataset.view", "dataset.create"] }),
    confined: await apiKey({ permissions: ["dataset.view"], resources: [{ type: "dataset", id: "only_me" }] }),
  };

  const ciphertexts = [];
  for (const plaintext of ["under the first key", "under the second key 🔑"]) {
    ciphertexts.push({ tenantId, plaintext, ...(await asService("EncryptCredential", { plaintext })) });
    await inTenant("RotateTenantKey");
  }
  runCli("rotate", "signing-key");
  const spentRefreshToken = people.admin.refreshToken;
  Object.assign(people.admin, (await call("", "RefreshSession", { refreshToken: spentRefreshToken })).tokens);

  const user = githubUser("elsewhere@example.com");
  const { authorizationUrl, flowToken } = await call(people.editor.accessToken, "StartOAuthLink", {
    provider: "github",
  });
  const code = await finishAtGithub(github, httpUrl, authorizationUrl, user);
  await call(people.editor.accessToken, "CompleteOAuthLink", { flowToken, code });

  const world = { ...standIns, call, httpUrl, mail, serviceKey, join, superAdmin: people.owner };
  const companies = await playCompanies(world);
  const imported = await importFromDify(dify, runCli);
  ciphertexts.push({ tenantId: imported.tenantId, ...vectors.keys[0].ciphertexts[0] });
  await call("", "RequestPasswordReset", { email: people.normal.email });
  const { token } = await call("", "StartRegistration", { email: "registering@example.com" });
  const underWay = {
    invitationToken: await invite("invited", "auditor"),
    resetToken: (await mail.next(people.normal.email)).token,
    registration: { token, code: (await mail.next("registering@example.com")).code },
    signupCode: (await asOwner("CreateSignupCodes", { batch: "launch", count: 2 })).codes[0],
    oauthFlow: await call("", "StartOAuthLogin", { provider: "github" }),
  };
  const lockedOut = people.dataset_operator.email;
  for (let guess = 0; guess < 5; guess++) await tryCall("", "Login", { email: lockedOut, password: "a wrong guess 1" });
  // With the mail server gone, this invitation stays in the outbox.
  await mail.stop();
  await inTenant("InviteMembers", { emails: ["queued@example.com"], role: "normal" });

  const secrets = { password: PASSWORD, serviceKey, apiKeys, ciphertexts, spentRefreshToken, githubUser: user };
  return { tenantId, archivedId: archived.id, people, lockedOut, imported, underWay, companies, ...secrets };
}

async function importFromDify({ url, connection }, runCli) {
  const [tenantId, owner, admin, app] = [1, 2, 3, 4].map((n) => `d1f10000-0000-4000-8000-00000000000${n}`);
  const { typed, password, salt } = vectors.passwords[0];
  const apiKey = "app-0123456789abcdefghijklmn";
  const rows = `
    insert into accounts (id, name, email, password, password_salt) values
      ('${owner}', 'Dify owner', 'dify-owner@example.com', '${password}', '${salt}'),
      ('${admin}', 'Dify admin', 'dify-admin@example.com', '${password}', '${salt}');
    insert into tenants (id, name) values ('${tenantId}', 'From Dify');
    insert into tenant_account_joins (tenant_id, account_id, role)
      values ('${tenantId}', '${owner}', 'owner'), ('${tenantId}', '${admin}', 'admin');
    insert into apps (id, tenant_id, created_by) values ('${app}', '${tenantId}', '${owner}');
    insert into api_tokens (id, app_id, tenant_id, type, token) values ('${app}', '${app}', '${tenantId}', 'app', '${apiKey}');`;
  await connection.query(difySchema("newer") + rows);
  const storage = mkdtempSync(join(tmpdir(), "tenantry-record-"));
  try {
    mkdirSync(join(storage, "privkeys", tenantId), { recursive: true });
    writeFileSync(join(storage, "privkeys", tenantId, "private.pem"), vectors.keys[0].privateKey);
    runCli("import-dify", "--from", url, "--storage", storage);
  } finally {
    rmSync(storage, { recursive: true });
  }
  return { tenantId, ownerId: owner, adminId: admin, email: "dify-owner@example.com", password: typed, apiKey, rows };
}
