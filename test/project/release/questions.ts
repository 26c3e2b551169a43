// The questions that a release is asked about its scene. They are recorded with its answers.
import { scimClient } from "../../integrations/scim/client.js";

const RESOURCE_IDS = ["only_me", "partial_members", "all_team_members", "unknown"];

/** Every permission, alone and on each resource of its type. Returns a line of answers for each permission. */
export async function decisionsOf(call, serviceKey, { subject, tenantId, catalog }) {
  const checks = catalog.permissions.flatMap((permission) => {
    const onResource = catalog.resourceTypes.includes(permission.split(".")[0]) && !permission.endsWith(".create");
    return ["", ...(onResource ? RESOURCE_IDS : [])].map((resourceId) => ({
      subject,
      tenantId,
      permission,
      resourceId,
    }));
  });
  const { results } = await call(serviceKey, "BatchCheckPermissions", { checks });
  const lines = {};
  for (const [index, { decision, error }] of results.entries()) {
    const { permission } = checks[index];
    const answer = error?.reason ?? `${decision.allowed ? "+" : "-"}${decision.reason.replace("DECISION_REASON_", "")}`;
    lines[permission] = lines[permission] ? `${lines[permission]} ${answer}` : answer;
  }
  return lines;
}

/** Without the times that any use moves, the ports of stand-ins, and permissions that were added after the release. */
export function comparable(answer, catalog) {
  return JSON.parse(JSON.stringify(answer), (key, value) => {
    if (key === "lastActiveAt" || key === "lastUsedAt") return undefined;
    if (key === "issuer") return value.replace(/:\d+$/, "");
    return key === "permissions" ? value.filter((permission) => catalog.permissions.includes(permission)) : value;
  });
}

/** The status that the gateway endpoint gives a proxy for one request. */
export async function gatewayStatus(httpUrl, serviceKey, credential, { method, uri }) {
  const original = { "x-original-method": method, "x-original-uri": uri };
  const headers = { "x-tenantry-key": serviceKey, authorization: `Bearer ${credential}`, ...original };
  return (await fetch(`${httpUrl}/gateway/nginx`, { headers })).status;
}

/** Everyone in a scene, by the name under which their questions are recorded. */
export function everyoneIn({ people, companies }) {
  return { ...people, ...companies?.people, ...(companies && { enrolled: companies.factors.person }) };
}

export async function recordAnswers(call, httpUrl, scene) {
  const { tenantId, archivedId, people, apiKeys, imported, serviceKey, companies } = scene;
  const { acme, globex, directory, sharing } = companies;
  const everyone = everyoneIn(scene);
  const { permissions, resourceTypes } = await call(serviceKey, "GetCatalog");
  const catalog = { permissions, resourceTypes };
  const answers = [{ catalog }];
  async function ask(as, rpc, request = {}) {
    const answer = await call(everyone[as]?.accessToken ?? serviceKey, rpc, request);
    if (answer.error) throw new Error(`${rpc} failed: ${answer.error}`);
    answers.push({ as, rpc, request, answer });
  }

  const subjects = [
    ...Object.entries(people).map(([name, { id }]) => ({ name, subject: { accountId: id }, tenantId })),
    ...Object.entries(apiKeys).map(([name, apiKey]) => ({ name: `the ${name} key`, subject: { apiKey }, tenantId })),
    { name: "a token", subject: { accessToken: people.editor.accessToken } },
    { name: "an archived workspace", subject: { accountId: people.owner.id }, tenantId: archivedId },
    { name: "an imported key", subject: { apiKey: imported.apiKey } },
    ...["founder", "veteran", "guest", "linked", "deactivated", "unlisted"].map((name) => ({
      name,
      subject: { accountId: everyone[name].id },
      tenantId: acme.tenantId,
    })),
    ...[
      ["a session by OpenID Connect", everyone.linked, acme],
      ["a session by SAML", everyone.saml, globex],
      ["a sign-on session in another workspace", everyone.saml, acme],
      ["a password session where sign-on is required", everyone.contractor, globex],
    ].map(([name, { accessToken }, { tenantId }]) => ({ name, subject: { accessToken }, tenantId })),
  ];
  for (const { name, ...who } of subjects) {
    answers.push({ name, ...who, decisions: await decisionsOf(call, serviceKey, { ...who, catalog }) });
    await ask("service", "ListSubjectPermissions", who);
    for (const permission of ["app.use", "dataset.view", "dataset.delete", "doc.view", "doc.edit"]) {
      await ask("service", "ListAccessibleResources", { ...who, permission });
    }
  }
  for (const id of RESOURCE_IDS.slice(0, 3)) {
    await ask("service", "GetResource", { tenantId, type: "dataset", id });
    await ask("service", "ListResourceAccounts", { tenantId, permission: "dataset.view", resourceId: id });
  }
  for (const rpc of ["GetTenant", "ListMembers", "ListInvitations", "ListRoles", "ListApiKeys"]) {
    await ask("owner", rpc, { tenantId });
  }
  for (const rpc of ["SearchAccounts", "SearchTenants", "ListServiceKeys", "ListSignupCodes", "ListTenants"]) {
    await ask("owner", rpc);
  }
  await ask("owner", "ListEvents", { tenantId, pageSize: 20 });
  for (const rpc of ["GetCurrentAccount", "ListSessions", "ListIdentities"]) await ask("editor", rpc);

  await ask("owner", "GetModel");
  await ask("enrolled", "ListSecondFactors");
  await ask("service", "ProvisioningService/FindAccount", { externalId: "customer-1" });
  await ask("service", "ProvisioningService/FindTenant", { externalId: "org-1" });
  for (const [owner, { tenantId }] of Object.entries({ founder: acme, saml_owner: globex })) {
    for (const rpc of ["GetTenant", "ListMembers", "ListInvitations", "ListGroups"])
      await ask(owner, rpc, { tenantId });
    for (const rpc of ["ListDomains", "ListSsoConnections", "ListScimTokens"]) await ask(owner, rpc, { tenantId });
  }
  const inAcme = { tenantId: acme.tenantId };
  for (const groupId of [directory.groupId, sharing.staffId]) {
    await ask("founder", "ListGroupMembers", { ...inAcme, groupId });
  }
  for (const id of RESOURCE_IDS.slice(0, 3)) {
    for (const type of ["folder", "doc"]) {
      await ask("service", "GetResource", { ...inAcme, type, id });
      await ask("service", "ListGrants", { ...inAcme, type, id });
      await ask("service", "ListResourceAccounts", { ...inAcme, permission: `${type}.view`, resourceId: id });
    }
  }
  for (const path of ["/Users", "/Groups"]) {
    answers.push({ scim: path, answer: await scimClient(`${httpUrl}/scim/v2`, directory.secret).get(path) });
  }
  const docs = `/w/${acme.tenantId}/docs`;
  const requests = ["GET /health", "GET /unlisted", `POST ${docs}`, `GET ${docs}/only_me`];
  for (const as of ["founder", "linked", "guest", "deactivated"]) {
    for (const line of [...requests, `GET ${docs}/partial_members`, `PUT ${docs}/partial_members/title`]) {
      const [method, uri] = line.split(" ");
      const status = await gatewayStatus(httpUrl, serviceKey, everyone[as].accessToken, { method, uri });
      answers.push({ as, gateway: { method, uri }, status });
    }
  }
  return answers;
}
