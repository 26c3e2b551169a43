import { randomUUID } from "node:crypto";
import { rootCertificates } from "node:tls";
import { SystemRole } from "../../../../gen/tenantry/v1/account_pb.js";
import { SsoProtocol } from "../../../../gen/tenantry/v1/sso_service_pb.js";
import { SCOPES } from "../../../../src/core/calls/scopes.js";
import { newEmail, PASSWORD, SETUP_TOKEN } from "../../../support/people.js";
import { until } from "../../../support/wait.js";
import { newPerson } from "../people.js";

/** A furnished workspace, one credential of each kind, and a good value for each field name. All may be ruined. */
export async function buildScene(t) {
  const [owner, member, superAdmin, service] = await Promise.all([
    newPerson(t),
    newPerson(t),
    newPerson(t),
    t.service(...SCOPES),
  ]);
  const { id: tenantId } = (await owner.tenants.createTenant({ name: "Workspace" })).tenant;
  const permissions = ["app.view"];
  const [{ secret: apiKey, apiKey: key }] = await Promise.all([
    owner.permissions.createApiKey({ tenantId, name: "Key", permissions }),
    service.permissions.registerResource({ tenantId, type: "app", id: "one", creatorId: owner.id }),
    t.root.admin.addTenantMember({ tenantId, accountId: member.id, role: "normal" }),
    t.root.admin.setSystemRole({ accountId: superAdmin.id, systemRole: SystemRole.SUPER_ADMIN }),
  ]);
  return {
    owner,
    member,
    superAdmin,
    service,
    credentials: {
      anonymous: undefined,
      forger: `${owner.accessToken.slice(0, -8)}AAAAAAAA`,
      apiKey,
      service: service.secret,
      superAdmin: superAdmin.accessToken,
      member: member.accessToken,
      owner: owner.accessToken,
    },
    known: {
      ...{ tenantId, accountId: member.id, creatorId: owner.id, newOwnerId: member.id, apiKeyId: key.id },
      ...{ accessToken: member.accessToken, apiKey, setupToken: SETUP_TOKEN, email: owner.email, emails: newEmail },
      ...{ password: PASSWORD, currentPassword: PASSWORD, newPassword: PASSWORD, newEmail, code: "123456" },
      ...{ type: "app", id: "one", resourceId: "one", permission: "app.view", permissions: "app.view" },
      ...{ name: "Name", role: "editor", key: () => `k${randomUUID()}`, scopes: "check", batch: "Batch", count: 1 },
      ...{ language: "en-US", timeZone: "Europe/Lisbon", provider: "github", signupCode: "A".repeat(32) },
      ...{ url: "http://hooks.test/events", domain: () => `${randomUUID()}.test`, defaultRole: "normal" },
      ...{ plaintext: "text", plaintexts: "text", types: "member.added", token: "token", pageSize: 5 },
      ...{ parent: null, source: "extends: dify" },
    },
  };
}

/** Makes a call that mails a secret to `email`, and returns its token and code. */
async function mailed(t, email, call) {
  const earlier = t.mail.to(email).length;
  const { token } = await call();
  const secret = (mail) => mail.code ?? mail.token;
  const mail = await until("a mailed secret", () => t.mail.to(email).slice(earlier).find(secret), 90_000);
  return { token: token ?? mail.token, code: mail.code };
}

async function invitation(t, { owner, known: { tenantId } }) {
  const emails = [newEmail()];
  const { results } = await owner.tenants.inviteMembers({ tenantId, emails, role: "normal" });
  return { invitationId: results[0].invitation.id, token: (await t.mail.next(emails[0], 90_000)).token };
}

async function customRole(_t, { owner, known: { tenantId, key } }) {
  return { key: (await owner.permissions.createRole({ tenantId, key: key(), name: "Role" })).role.key };
}

async function group(_t, { owner, member }) {
  const create = async () => (await owner.tenants.createGroup({ name: randomUUID() })).group.id;
  return { groupId: await create(), groupIds: await create(), accountIds: member.id, roles: "normal" };
}

const archived = (_t, { owner }) => owner.tenants.archiveTenant({}).then(() => ({}));

async function ciphertext(_t, { service, known: { tenantId } }) {
  const { ciphertext } = await service.tenants.encryptCredential({ tenantId, plaintext: "text" });
  return { ciphertext, ciphertexts: ciphertext };
}

async function webhook(_t, { service, known: { url } }) {
  const webhookId = (await service.events.createWebhook({ url, types: ["webhook.tested"] })).webhook.id;
  return { webhookId, eventId: (await service.events.testWebhook({ webhookId })).delivery.eventId };
}

async function verifiedDomain(t, { known }, domain = known.domain()) {
  await t.database.query("insert into domains values ($1, $2, '', now())", [known.tenantId, domain]);
  return { domain };
}

/** A SAML connection that is switched on. Its provider is never asked for anything. */
async function signOn(t, scene) {
  const { domain } = await verifiedDomain(t, scene);
  const { sso } = scene.owner;
  const metadataXml = `<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="urn:provider">
    <IDPSSODescriptor><KeyDescriptor>
      <X509Certificate>${rootCertificates[0].replace(/-----.*?-----/g, "")}</X509Certificate></KeyDescriptor>
      <SingleSignOnService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="https://provider.test/"/>
    </IDPSSODescriptor></EntityDescriptor>`;
  const connectionId = (await sso.createSsoConnection({ name: "Provider", protocol: SsoProtocol.SAML })).connection.id;
  await sso.updateSsoConnection({ connectionId, provider: { case: "metadataXml", value: metadataXml }, enabled: true });
  return { connectionId, metadataXml, email: `someone@${domain}` };
}

async function scimToken(_t, { owner }) {
  return { scimTokenId: (await owner.tenants.createScimToken({ defaultRole: "normal" })).scimToken.id };
}

/** An entry whose address is taken, in a directory that has a token. */
async function directoryEntry(t, scene) {
  scene.directory ??= await scimToken(t, scene);
  const entryId = randomUUID();
  await t.database.query(
    `insert into directory_users (id, tenant_id, position, user_name_key, email, active, profile, conflict)
      select $1, $2, coalesce(max(position), 0) + 1, $3, $3, true, '{"userName": "Ann"}', 'Taken' from directory_users where tenant_id = $2`,
    [entryId, scene.known.tenantId, newEmail()],
  );
  return { entryId };
}

const emailChange = (t, { owner }) => mailed(t, owner.email, () => owner.accounts.startEmailChange({}));
const transfer = (t, { owner }) => mailed(t, owner.email, () => owner.tenants.startOwnershipTransfer({}));

/** By RPC, what it needs besides the scene in order to succeed: more good values, often for a single use. */
export const NEEDS = {
  LoginWithCode: (t, { owner: { email } }) => mailed(t, email, () => t.anonymous.accounts.requestLoginCode({ email })),
  CompleteRegistration: (t, _scene, email = newEmail()) =>
    mailed(t, email, () => t.anonymous.accounts.startRegistration({ email })),
  ResetPassword: (t, { member: { email } }) =>
    mailed(t, email, () => t.anonymous.accounts.requestPasswordReset({ email })),
  VerifyEmailChange: emailChange,
  RefreshSession: (_t, { member }) => ({ refreshToken: member.refreshToken }),
  async RevokeSession(t, { owner }) {
    await t.login(owner.email);
    return { sessionId: (await owner.accounts.listSessions({})).sessions.find(({ current }) => !current).id };
  },
  CreateAccount: () => ({ email: newEmail }),
  AddTenantMember: (_t, { superAdmin }) => ({ accountId: superAdmin.id }),
  RevokeServiceKey: async (t) => ({ serviceKeyId: (await t.service("check")).id }),
  RegisterResource: () => ({ id: randomUUID }),
  DeleteWebhook: webhook,
  RemoveDomain: verifiedDomain,
  ReleaseDomain: verifiedDomain,
  RevokeScimToken: scimToken,
  DeleteDirectoryEntry: directoryEntry,
  LinkDirectoryEntry: directoryEntry,
  CompleteOwnerProof: (t, { owner }) => mailed(t, owner.email, () => owner.tenants.startOwnerProof({})),
  DeleteSsoConnection: signOn,
  UpsertAccount: () => ({ externalId: randomUUID, email: newEmail }),
  AdoptAccount: async (t) => ({ externalId: randomUUID, email: (await newPerson(t)).email }),
  FindAccount: () => ({ email: undefined }),
  UpsertTenant: (_t, { owner }) => ({ externalId: randomUUID, ownerId: owner.id }),
  AdoptTenant: () => ({ externalId: randomUUID }),
  InviteMember: () => ({ email: newEmail }),
  SetAccountEmail: () => ({ email: newEmail }),
  CreateGroup: () => ({ name: randomUUID, roles: "normal" }),
  DeleteGroup: group,
  UpdateRole: customRole,
  DeleteRole: customRole,
  GetInvitation: invitation,
  AcceptInvitation: invitation,
  ResendInvitation: invitation,
  RevokeInvitation: invitation,
  VerifyOwnershipTransfer: transfer,
  DecryptCredential: ciphertext,
  BatchDecryptCredentials: ciphertext,
};

/** The same, for RPCs whose success uses up the scene, so that it cannot be arranged again, or uses up nothing. */
export const NEEDS_ONCE = {
  async CompleteEmailChange(t, scene, address = newEmail()) {
    const first = await emailChange(t, scene);
    return mailed(t, address, () => scene.owner.accounts.verifyEmailChange({ ...first, newEmail: address }));
  },
  CloseAccount: (t, { member }) => mailed(t, member.email, () => member.accounts.startAccountClosure({})),
  TransferOwnership: async (t, scene) => ({
    token: (await scene.owner.tenants.verifyOwnershipTransfer(await transfer(t, scene))).token,
  }),
  Login: () => ({ newPassword: undefined }),
  ConfirmScimToken: scimToken,
  VerifyDomain: verifiedDomain,
  StartSsoLogin: signOn,
  StartSsoTest: signOn,
  UpdateSsoConnection: signOn,
  UpdateWebhook: webhook,
  RotateWebhookSecret: webhook,
  TestWebhook: webhook,
  ListWebhookDeliveries: webhook,
  ReplayWebhookDelivery: webhook,
  ReplayFailedWebhookDeliveries: webhook,
  UpdateGroup: group,
  AddGroupMembers: group,
  RemoveGroupMembers: group,
  ListGroupMembers: group,
  RestoreTenant: archived,
  DissolveTenant: archived,
  RestoreArchivedTenant: archived,
  DissolveArchivedTenant: archived,
};
