import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { GetFeaturesResponse } from "../../../../gen/tenantry/v1/account_service_pb.js";
import { accounts } from "../api.js";
import { language, text } from "../language.js";
import { Link } from "../router.js";
import { Checkbox, EmailField, Field } from "./fields.js";
import { type Entries, Form } from "./form.js";
import { Providers } from "./providers.js";

interface MethodProps {
  /** Fixes the email, and is accepted in the same step. */
  invitation?: { token: string; email: string };
  onSignedIn(): void;
}

function PasswordMethod({ invitation, onSignedIn }: MethodProps): VNode {
  async function signIn(form: Entries): Promise<void> {
    await accounts.login({
      email: form.get("email"),
      password: form.get("password"),
      invitationToken: invitation?.token,
      useCookies: true,
      rememberMe: form.has("remember_me"),
    });
    onSignedIn();
  }
  return (
    <Form submit={invitation ? text.signInAndJoin : text.signIn} onSubmit={signIn}>
      <EmailField initial={invitation?.email} readOnly={Boolean(invitation)} />
      <Field label={text.password} name="password" type="password" autocomplete="current-password" required />
      <div class="heading">
        <Checkbox label={text.rememberMe} name="remember_me" />
        <Link to="/forgot-password">{text.forgotPassword}</Link>
      </div>
    </Form>
  );
}

function CodeMethod({ invitation, onSignedIn }: MethodProps): VNode {
  const [sent, setSent] = useState<{ email: string; token: string }>();

  async function sendCode(form: Entries): Promise<void> {
    const email = form.get("email");
    setSent({ email, token: (await accounts.requestLoginCode({ email, language })).token });
  }

  async function signIn(form: Entries): Promise<void> {
    await accounts.loginWithCode({
      token: sent?.token,
      code: form.get("code"),
      invitationToken: invitation?.token,
      useCookies: true,
      rememberMe: form.has("remember_me"),
    });
    onSignedIn();
  }

  if (!sent) {
    return (
      <Form key="email" submit={text.sendCode} onSubmit={sendCode}>
        <EmailField initial={invitation?.email} readOnly={Boolean(invitation)} />
      </Form>
    );
  }
  return (
    <Form
      key="code"
      submit={invitation ? text.signInAndJoin : text.signIn}
      onSubmit={signIn}
      onCancel={() => setSent(undefined)}
    >
      <p class="notice" role="status">
        {text.codeSent(sent.email)}
      </p>
      <Field label={text.code} name="code" inputMode="numeric" autocomplete="one-time-code" required takeFocus />
      <Checkbox label={text.rememberMe} name="remember_me" />
    </Form>
  );
}

/** Every way in that the install offers. */
export function SignInMethods({ features, ...method }: MethodProps & { features: GetFeaturesResponse }): VNode {
  const { passwordLogin, codeLogin } = features;
  const [byCode, setByCode] = useState(!passwordLogin);
  return (
    <>
      {!isSecureContext && <p class="notice bad">{text.reasons.COOKIES_REFUSED}</p>}
      {byCode ? codeLogin && <CodeMethod {...method} /> : <PasswordMethod {...method} />}
      {passwordLogin && codeLogin && (
        <button type="button" onClick={() => setByCode(!byCode)}>
          {byCode ? text.usePassword : text.useCode}
        </button>
      )}
      <Providers names={features.oauthProviders} invitationToken={method.invitation?.token} />
    </>
  );
}
