import { TOTP } from "otpauth";
import { afterAll, beforeAll } from "vitest";
import { startScriptedIssuer } from "../../identity/oauth/scripted-issuer.js";
import { useCompanies } from "../../identity/sso/support.js";
import { PASSWORD } from "../../support/people.js";
import { UNHURRIED } from "../../support/workspaces.js";

/** As `useCompanies`, with sign-in by code, and with one light provider that vouches for whomever it is told to. */
export function useDirectories(env = {}) {
  const companies = useCompanies({ ...UNHURRIED, TENANTRY_CODE_LOGIN: "true", ...env });
  let issuer;
  beforeAll(async () => {
    const scripted = await startScriptedIssuer();
    const authorize = (url, user) => scripted.authorize(url, (claims) => scripted.sign({ ...claims, ...user }));
    issuer = { ...scripted, authorize };
  });
  afterAll(() => issuer.stop());
  return { ...companies, oidcCompany: (fields = {}) => companies.oidcCompany(fields, { issuer }) };
}

export async function lastMail(t, email) {
  await t.mailSent();
  return t.mail.to(email).at(-1);
}

/** A session of the account's own, from a mailed code. */
export async function signInByCode(t, email) {
  const { token } = await t.anonymous.accounts.requestLoginCode({ email });
  const { account, result } = await t.anonymous.accounts.loginWithCode({
    token,
    code: (await lastMail(t, email)).code,
  });
  return { id: account.id, email, ...result.value, ...t.as(result.value.accessToken) };
}

export async function resetPassword(t, email) {
  await t.anonymous.accounts.requestPasswordReset({ email });
  await t.anonymous.accounts.resetPassword({ token: (await lastMail(t, email)).token, newPassword: PASSWORD });
}

export async function closeAccount(t, person) {
  const { token } = await person.accounts.startAccountClosure({});
  await person.accounts.closeAccount({ token, code: (await lastMail(t, person.email)).code });
}

export async function changeEmail(t, person, newEmail) {
  const started = await person.accounts.startEmailChange({});
  const { code } = await lastMail(t, person.email);
  const { token } = await person.accounts.verifyEmailChange({ token: started.token, code, newEmail });
  await person.accounts.completeEmailChange({ token, code: (await lastMail(t, newEmail)).code });
  return { ...person, email: newEmail };
}

/** Adds an authenticator app. `nextCode` gives the code of the next time step, which is accepted already. */
export async function addAuthenticator(person) {
  const { secret } = await person.accounts.startTotpEnrollment({ password: PASSWORD });
  const app = new TOTP({ secret });
  await person.accounts.confirmTotpEnrollment({ code: app.generate() });
  return { nextCode: () => app.generate({ timestamp: Date.now() + 30_000 }) };
}
