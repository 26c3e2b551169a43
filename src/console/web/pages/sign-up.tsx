import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { GetFeaturesResponse } from "../../../../gen/tenantry/v1/account_service_pb.js";
import { accounts } from "../api.js";
import { browserTimeZone, language, text } from "../language.js";
import { CodeField, EmailField, Field, NewPasswordField } from "../parts/fields.js";
import { type Entries, Form } from "../parts/form.js";
import { Card } from "../parts/page.js";
import { Providers } from "../parts/providers.js";
import { Link } from "../router.js";
import { enterSession, reloadSession } from "../session.js";

export function SignUpPage({ features }: { features: GetFeaturesResponse }): VNode {
  const [sent, setSent] = useState<{ email: string; token: string }>();

  async function start(form: Entries): Promise<void> {
    const email = form.get("email");
    setSent({ email, token: (await accounts.startRegistration({ email, language })).token });
  }

  async function complete(form: Entries): Promise<void> {
    await accounts.completeRegistration({
      token: sent?.token,
      code: form.get("code"),
      name: form.get("name"),
      password: form.get("password"),
      language,
      timeZone: browserTimeZone(),
      useCookies: true,
    });
    enterSession();
  }

  return (
    <Card title={text.signUp} lead={sent ? text.mailedTo(sent.email) : text.signUpLead}>
      {sent ? (
        <Form key="code" submit={text.createAccount} onSubmit={complete} onCancel={() => setSent(undefined)}>
          <CodeField takeFocus />
          <Field label={text.yourName} name="name" autocomplete="name" required />
          {features.passwordLogin && <NewPasswordField />}
        </Form>
      ) : (
        <>
          <Form key="email" submit={text.sendCode} onSubmit={start}>
            <EmailField />
          </Form>
          <Providers names={features.oauthProviders} />
        </>
      )}
      <Link to="/sign-in">{text.haveAccount}</Link>
    </Card>
  );
}

async function initialize(form: Entries): Promise<void> {
  await accounts.initializeAccount({ signupCode: form.get("signup_code"), language, timeZone: browserTimeZone() });
  reloadSession();
}

/** This page is shown in place of every other until a self-registered account has entered its sign-up code. */
export function SignupCodePage(): VNode {
  return (
    <Card title={text.enterSignupCode} lead={text.enterSignupCodeLead}>
      <Form submit={text.continue} onSubmit={initialize}>
        <Field label={text.things.signup_code} name="signup_code" autocomplete="off" required />
      </Form>
    </Card>
  );
}
