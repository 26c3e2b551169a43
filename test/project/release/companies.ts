// The part of the scene that release 0.2.0 added: two companies with sign-on, a directory, sharing, factors and webhooks.

import { createPasskey, newPasskey } from "../../identity/factors/software-authenticator.js";
import { CLIENT } from "../../identity/oauth/loopback.js";
import { scimClient } from "../../integrations/scim/client.js";
import { PASSWORD } from "../../support/people.js";
import { until } from "../../support/wait.js";
import { newSamlProvider, signOn, totpCode, visitProvider, WEB_URL } from "./stand-ins.js";

/** The files that an operator writes. The server is started with them, and they are recorded beside the dump. */
export const FILES = {
  "model.yaml": `extends: dify
types:
  folder:
    actions: [view, add, edit, share, delete, create]
    parents: [folder]
    levels: { viewer: [view], editor: [view, add, edit] }
  doc:
    actions: [view, comment, edit, share, delete, create]
    parents: [folder]
    levels: { viewer: [view], commenter: [view, comment], editor: [view, comment, edit] }
    reach: { share: created, delete: created }
    default_visibility: only_me
permissions: [report.export]
roles:
  admin:
    permissions: [folder.*, doc.*, report.export]
    reach: { folder.*: all, doc.*: all, doc.edit: shared }
  normal:
    permissions: [folder.*, doc.*]
  analyst:
    permissions: [tenant.view, report.export]
  guest:
    permissions: [tenant.view, doc.view, doc.comment]
    guest: true
    labels: { en: guest, zh: 访客 }
`,
  "routes.yaml": `routes:
  - { method: GET, path: /health, public: true }
  - { method: GET, path: "/w/{tenant}/docs/{resource}", permission: doc.view }
  - { method: [PUT, PATCH], path: "/w/{tenant}/docs/{resource}/**", permission: doc.edit }
  - { method: POST, path: "/w/{tenant}/docs", permission: doc.create, metered: true }
`,
};

export const person = ({ account: { id, email }, tokens }) => ({ id, email, ...tokens });

/** A new workspace of `owner` with a verified domain and a connection that people can sign on through. */
async function company({ call, dns, serviceKey }, owner, domain, protocol, provider) {
  const tenantId = (await call(owner.accessToken, "CreateTenant", { name: domain })).tenant.id;
  const asOwner = (rpc, request = {}) => call(owner.accessToken, rpc, { tenantId, ...request });
  await call(serviceKey, "SetTenantPlan", { tenantId, ssoAllowed: true, scimAllowed: true, requestsPerMinute: 6000 });
  const { recordName, recordValue } = (await asOwner("AddDomain", { domain })).domain;
  dns.set(recordName, { TXT: [recordValue] });
  await asOwner("VerifyDomain", { domain });
  await asOwner("AddDomain", { domain: `unproved-${domain}` });
  const connectionId = (await asOwner("CreateSsoConnection", { name: "Provider", protocol })).connection.id;
  const settings = { connectionId, ...provider, enabled: true, autoJoin: true, defaultRole: "normal" };
  const { connection } = await asOwner("UpdateSsoConnection", settings);
  return { tenantId, asOwner, connection, proof: { recordName, recordValue } };
}

export async function playCompanies(world) {
  const { call, httpUrl, mail, issuer, serviceKey, join } = world;
  const people = { founder: await join("founder"), saml_owner: await join("saml_owner") };
  const oidc = { issuer: issuer.url, clientId: CLIENT.id, clientSecret: CLIENT.secret };
  const acme = await company(world, people.founder, "acme.example", "SSO_PROTOCOL_OIDC", { oidc });
  const { key: samlKey, metadataXml } = newSamlProvider();
  const globex = await company(world, people.saml_owner, "globex.example", "SSO_PROTOCOL_SAML", { metadataXml });
  globex.samlKey = samlKey;

  for (const [name, email, role] of [
    ["veteran", "veteran@acme.example", "normal"],
    ["guest", "guest@example.com", "guest"],
  ]) {
    await acme.asOwner("InviteMembers", { emails: [email], role });
    const { token } = await mail.next(email);
    people[name] = person(await call("", "AcceptInvitation", { token, name, password: PASSWORD }));
  }

  // The directory lists two people whose accounts it makes, a member, an outsider who has yet to join, and a leaver.
  const { secret } = await acme.asOwner("CreateScimToken", { name: "Directory", defaultRole: "normal" });
  const scim = scimClient(`${httpUrl}/scim/v2`, secret);
  const users = {};
  for (const name of ["linked", "unseen", "veteran", "awaited", "deactivated"]) {
    const email = name === "awaited" ? "awaited@example.com" : `${name}@acme.example`;
    users[name] = await scim.addUser(email, { externalId: `directory-${name}`, displayName: `The ${name} one` });
  }
  const engineers = await scim.addGroup([users.linked, users.awaited, users.deactivated], "Engineers");
  const invitationToken = (await mail.next("awaited@example.com")).token;
  for (const [name, at, domain] of [
    ["linked", acme, "acme.example"],
    ["deactivated", acme, "acme.example"],
    ["unlisted", acme, "acme.example"],
    ["saml", globex, "globex.example"],
  ]) {
    const user = { subject: `subject-${name}`, email: `${name}@${domain}` };
    people[name] = { ...person(await signOn(world, at, user)), ...user };
  }
  await scim.setActive(users.deactivated, false);
  await globex.asOwner("InviteMembers", { emails: ["contractor@example.com"], role: "normal" });
  const { token } = await mail.next("contractor@example.com");
  people.contractor = person(await call("", "AcceptInvitation", { token, name: "contractor", password: PASSWORD }));
  const test = await globex.asOwner("StartSsoTest", { connectionId: globex.connection.id });
  await globex.asOwner("CompleteSsoTest", await visitProvider(world, globex, test, people.saml));
  await globex.asOwner("SetSsoRequired", { required: true });

  const sharing = await share(world, acme, people, engineers.id);
  const provisioned = { externalId: "customer-1", email: "provisioned@example.com", name: "Provisioned" };
  const { account } = await call(serviceKey, "ProvisioningService/UpsertAccount", provisioned);
  await call(serviceKey, "ProvisioningService/UpsertTenant", { externalId: "org-1", name: "Org", ownerId: account.id });

  const factors = await enrollFactors(call, await join("enrolled"));
  const webhooks = await addWebhooks(world, acme);
  const directory = { secret, users, groupId: engineers.id, invitationToken };
  return { acme, globex, people, directory, sharing, factors, webhooks };
}

/** Folders and documents, shared with people and nested groups. They have the ids that the questions ask about. */
async function share({ call, serviceKey }, { tenantId, asOwner }, { founder, veteran, guest }, engineersId) {
  const staffId = (await asOwner("CreateGroup", { name: "Staff", roles: ["analyst"] })).group.id;
  await asOwner("AddGroupMembers", { groupId: staffId, accountIds: [veteran.id], groupIds: [engineersId] });
  const asService = (rpc, request) => call(serviceKey, rpc, { tenantId, ...request });
  const register = (type, id, more) => asService("RegisterResource", { type, id, creatorId: founder.id, ...more });
  const inFolder = (id) => ({ parent: { type: "folder", id } });
  await register("folder", "all_team_members", { visibility: "VISIBILITY_ALL_TEAM_MEMBERS", teamLevel: "viewer" });
  await register("folder", "only_me", { visibility: "VISIBILITY_ONLY_ME" });
  await register("folder", "partial_members", inFolder("only_me"));
  await register("doc", "all_team_members", inFolder("all_team_members"));
  await register("doc", "only_me", { ...inFolder("all_team_members"), visibility: "VISIBILITY_ONLY_ME" });
  await register("doc", "partial_members", inFolder("partial_members"));
  const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
  const grant = (type, grants) => asService("GrantAccess", { type, id: "partial_members", grants });
  await grant("folder", [{ groupId: staffId, level: "editor" }]);
  await grant("doc", [{ accountId: guest.id, level: "commenter", expiresAt }]);
  return { staffId, expiresAt };
}

async function enrollFactors(call, enrolled) {
  const asEnrolled = (rpc, request) => call(enrolled.accessToken, rpc, request);
  const { secret } = await asEnrolled("StartTotpEnrollment", { password: PASSWORD });
  const { recoveryCodes } = await asEnrolled("ConfirmTotpEnrollment", { code: totpCode(secret), name: "Phone" });
  const options = JSON.parse((await asEnrolled("StartPasskeyEnrollment", { password: PASSWORD })).passkeyOptions);
  const passkey = newPasskey(options);
  await asEnrolled("ConfirmPasskeyEnrollment", { passkey: createPasskey(passkey, options, WEB_URL), name: "Laptop" });
  const halfSignIn = async () => (await call("", "Login", { email: enrolled.email, password: PASSWORD })).secondFactor;
  const [spentCode, ...unspent] = recoveryCodes;
  await call("", "CompleteSecondFactor", { token: (await halfSignIn()).token, recoveryCode: spentCode });
  return { person: enrolled, secret, passkey, spentCode, recoveryCodes: unspent, halfSignIn: await halfSignIn() };
}

/** A super admin's webhook and a service key's. Each has one delivery that arrived, and one that waits for a retry. */
async function addWebhooks({ call, receiver, deliveries, serviceKey, superAdmin }, acme) {
  const webhooks = [];
  for (const [path, credential] of Object.entries({ "/admin": superAdmin.accessToken, "/key": serviceKey })) {
    const request = { url: receiver.url + path, types: ["group.created"], description: path };
    const { webhook, secret } = await call(credential, "CreateWebhook", request);
    webhooks.push({ id: webhook.id, path, secret });
  }
  for (const [name, status] of Object.entries({ Delivered: 204, Retried: 503 })) {
    receiver.status = status;
    await acme.asOwner("CreateGroup", { name });
    const arrivals = () => new Set(deliveries.filter(({ body }) => body.includes(name)).map(({ path }) => path));
    await until(`both webhooks to get ${name}`, () => arrivals().size === webhooks.length, 60_000);
  }
  return webhooks;
}
