import { randomUUID } from "node:crypto";

export const PASSWORD = "correct horse 1";
export const SETUP_TOKEN = "the-setup-token-of-the-tests";

export function newEmail(label = "person") {
  return `${label}-${randomUUID().slice(0, 8)}@example.com`;
}

/** Casts people and services through the API alone. `as(credential)` makes clients; `mail` is the mailbox. */
export function castOf(as, mail) {
  const anonymous = as();
  const person = (account, tokens, tenantId?) => ({
    id: account.id,
    email: account.email,
    name: account.name,
    tenantId,
    ...tokens,
    ...as(tokens.accessToken),
  });

  const cast = {
    anonymous,
    /** The super admin that `setUp` made. */
    root: undefined,

    async setUp() {
      const request = { setupToken: SETUP_TOKEN, email: "root@example.com", name: "Root", password: PASSWORD };
      const { account, tokens, tenant } = await anonymous.accounts.setup(request);
      cast.root = person(account, tokens, tenant.id);
      return cast.root;
    },

    /** A new session. */
    async login(email, password = PASSWORD) {
      const { account, result } = await anonymous.accounts.login({ email, password });
      return person(account, result.value);
    },

    /** Returns the token of the mailed link. */
    async invite(inviter, email, role = "normal", tenantId = inviter.tenantId) {
      const { results } = await inviter.tenants.inviteMembers({ tenantId, emails: [email], role });
      if (!results[0].invitation) throw new Error(`Not invited: ${results[0].error?.reason ?? "already a member"}`);
      return (await mail.next(results[0].email)).token;
    },

    /** A new person who joins the inviter's workspace by the mailed link. */
    async member(inviter, role = "normal", { email = newEmail(role), name = role, tenantId = inviter.tenantId } = {}) {
      const token = await cast.invite(inviter, email, role, tenantId);
      const { account, tokens } = await anonymous.tenants.acceptInvitation({ token, name, password: PASSWORD });
      return person(account, tokens, tenantId);
    },

    /** Someone who has an account joins by the mailed link. */
    async join(inviter, someone, role = "normal", tenantId = inviter.tenantId) {
      await someone.tenants.acceptInvitation({ token: await cast.invite(inviter, someone.email, role, tenantId) });
    },

    /** An ordinary account in no workspace. */
    async loner(email = newEmail()) {
      const someone = await cast.member(cast.root, "normal", { email });
      await someone.tenants.leaveTenant({ tenantId: someone.tenantId });
      return { ...someone, tenantId: undefined };
    },

    /** An ordinary account that owns a new workspace, `tenantId`, and is in no other. */
    async owner() {
      const someone = await cast.loner(newEmail("owner"));
      const { tenant } = await someone.tenants.createTenant({ name: "Workspace" });
      return { ...someone, tenantId: tenant.id };
    },

    /** A new workspace with one member in each built-in role, by role. */
    async team() {
      const owner = await cast.owner();
      const roles = ["admin", "editor", "normal", "dataset_operator"];
      const members = await Promise.all(roles.map(async (role) => [role, await cast.member(owner, role)]));
      return { owner, ...Object.fromEntries(members) };
    },

    async service(...scopes) {
      const { secret, serviceKey } = await cast.root.admin.createServiceKey({ name: "service", scopes });
      return { id: serviceKey.id, secret, ...as(secret) };
    },
  };
  return cast;
}

export const byId = ({ id }) => ({ kind: { case: "accountId", value: id } });
export const byToken = ({ accessToken }) => ({ kind: { case: "accessToken", value: accessToken } });
export const byKey = (secret) => ({ kind: { case: "apiKey", value: secret } });
