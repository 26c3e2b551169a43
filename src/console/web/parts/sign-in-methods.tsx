import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { SecondFactorChallenge } from "../../../../gen/tenantry/v1/account_pb.js";
import type { GetFeaturesResponse, LoginResponse } from "../../../../gen/tenantry/v1/account_service_pb.js";
import { accounts } from "../api.js";
import { reasonOf } from "../failures.js";
import { language, text } from "../language.js";
import { passkeysWorkAt, signWithPasskey } from "../passkeys.js";
import { Link } from "../router.js";
import { Checkbox, CodeField, EmailField, Field, NewPasswordField } from "./fields.js";
import { type Entries, Form } from "./form.js";
import { Problem } from "./loaded.js";
import { SecondFactorStep } from "./proof.js";
import { Providers } from "./providers.js";
import { SsoForm } from "./sso-form.js";

interface MethodProps {
  /** An invitation. The person must sign in with its email, and signing in accepts it. */
  invitation?: { token: string; email: string };
  onAnswer(result: LoginResponse["result"]): void;
}

function PasswordMethod({ invitation, onAnswer }: MethodProps): VNode {
  const [mustReplace, setMustReplace] = useState(false);

  async function signIn(form: Entries): Promise<void> {
    try {
      const { result } = await accounts.login({
        email: form.get("email"),
        password: form.get("password"),
        newPassword: form.get("new_password"),
        invitationToken: invitation?.token,
        useCookies: true,
        rememberMe: form.has("remember_me"),
      });
      onAnswer(result);
    } catch (error) {
      if (reasonOf(error) !== "PASSWORD_CHANGE_REQUIRED") throw error;
      setMustReplace(true);
    }
  }
  return (
    <Form submit={invitation ? text.signInAndJoin : text.signIn} onSubmit={signIn}>
      <EmailField initial={invitation?.email} readOnly={Boolean(invitation)} />
      <Field label={text.password} name="password" type="password" autocomplete="current-password" required />
      {mustReplace && (
        <>
          <p class="notice" role="status">
            {text.replacePasswordAsked}
          </p>
          <NewPasswordField label={text.newPassword} name="new_password" takeFocus />
        </>
      )}
      <div class="heading">
        <Checkbox label={text.rememberMe} name="remember_me" />
        <Link to="/forgot-password">{text.forgotPassword}</Link>
      </div>
    </Form>
  );
}

function CodeMethod({ invitation, onAnswer }: MethodProps): VNode {
  const [sent, setSent] = useState<{ email: string; token: string }>();

  async function sendCode(form: Entries): Promise<void> {
    const email = form.get("email");
    setSent({ email, token: (await accounts.requestLoginCode({ email, language })).token });
  }

  async function signIn(form: Entries): Promise<void> {
    const { result } = await accounts.loginWithCode({
      token: sent?.token,
      code: form.get("code"),
      invitationToken: invitation?.token,
      useCookies: true,
      rememberMe: form.has("remember_me"),
    });
    onAnswer(result);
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
      <CodeField takeFocus />
      <Checkbox label={text.rememberMe} name="remember_me" />
    </Form>
  );
}

type SignInProps = Pick<MethodProps, "invitation"> & { onSignedIn(): void };

function PasskeyMethod({ invitation, onSignedIn }: SignInProps): VNode {
  const [error, setError] = useState<unknown>();

  async function signIn(): Promise<void> {
    const { token, passkeyOptions } = await accounts.startPasskeyLogin({});
    const passkey = await signWithPasskey(passkeyOptions);
    await accounts.loginWithPasskey({ token, passkey, invitationToken: invitation?.token, useCookies: true });
    onSignedIn();
  }

  return (
    <>
      <button type="button" onClick={() => signIn().catch(setError)}>
        {text.signInWithPasskey}
      </button>
      {error !== undefined && <Problem error={error} />}
    </>
  );
}

/** Every way in that the install offers. */
export function SignInMethods({
  features,
  invitation,
  onSignedIn,
}: SignInProps & { features: GetFeaturesResponse }): VNode {
  const { passwordLogin, codeLogin } = features;
  const [byCode, setByCode] = useState(!passwordLogin);
  const [challenge, setChallenge] = useState<SecondFactorChallenge>();
  const [bySso, setBySso] = useState(false);
  const method: MethodProps = {
    invitation,
    onAnswer: (result) => (result.case === "secondFactor" ? setChallenge(result.value) : onSignedIn()),
  };
  if (challenge)
    return <SecondFactorStep challenge={challenge} onSignedIn={onSignedIn} onCancel={() => setChallenge(undefined)} />;
  if (bySso) return <SsoForm onCancel={() => setBySso(false)} />;
  return (
    <>
      {!isSecureContext && <p class="notice bad">{text.reasons.COOKIES_REFUSED}</p>}
      {byCode ? codeLogin && <CodeMethod {...method} /> : <PasswordMethod {...method} />}
      {passwordLogin && codeLogin && (
        <button type="button" onClick={() => setByCode(!byCode)}>
          {byCode ? text.usePassword : text.useCode}
        </button>
      )}
      {features.passkeyLogin && passkeysWorkAt(features.passkeyDomain) && (
        <PasskeyMethod invitation={invitation} onSignedIn={onSignedIn} />
      )}
      {features.ssoLogin && !invitation && (
        <button type="button" onClick={() => setBySso(true)}>
          {text.useSso}
        </button>
      )}
      <Providers names={features.oauthProviders} invitationToken={method.invitation?.token} />
    </>
  );
}
