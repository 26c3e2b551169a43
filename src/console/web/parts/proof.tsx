import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { SecondFactorChallenge } from "../../../../gen/tenantry/v1/account_pb.js";
import { accounts } from "../api.js";
import { text, wordFor } from "../language.js";
import { signWithPasskey } from "../passkeys.js";
import { useLoad } from "../use-load.js";
import { CodeField, Field } from "./fields.js";
import { type Entries, Form } from "./form.js";
import { Loaded } from "./loaded.js";

type FactorProof = { case: "totpCode" | "recoveryCode" | "passkey"; value: string };

export function TotpField({ name, takeFocus }: { name: string; takeFocus?: boolean }): VNode {
  return (
    <Field
      label={text.appCode}
      name={name}
      inputMode="numeric"
      autocomplete="one-time-code"
      required
      takeFocus={takeFocus}
    />
  );
}

function fieldFor(method: string): VNode | undefined {
  if (method === "totp") return <TotpField name="totp_code" takeFocus />;
  if (method === "recovery_code")
    return <Field label={text.recoveryCode} name={method} autocomplete="off" required takeFocus />;
  if (method === "password")
    return <Field label={text.password} name={method} type="password" autocomplete="current-password" required />;
  return undefined;
}

async function factorProof(method: string, form: Entries, passkeyOptions: () => Promise<string>): Promise<FactorProof> {
  if (method === "totp") return { case: "totpCode", value: form.get("totp_code") };
  if (method === "recovery_code") return { case: "recoveryCode", value: form.get("recovery_code") };
  return { case: "passkey", value: await signWithPasskey(await passkeyOptions()) };
}

/** Shows the form of one method, and a button for each of the others. */
function Methods({ methods, children }: { methods: string[]; children(method: string): VNode }): VNode {
  const [chosen, setChosen] = useState("");
  const method = methods.includes(chosen) ? chosen : methods[0];
  if (!method) return <p class="notice bad">{text.noUsableFactor}</p>;
  return (
    <>
      {children(method)}
      {methods
        .filter((other) => other !== method)
        .map((other) => (
          <button key={other} type="button" onClick={() => setChosen(other)}>
            {wordFor(text.useMethod, other) ?? other}
          </button>
        ))}
    </>
  );
}

interface SecondFactorStepProps {
  challenge: SecondFactorChallenge;
  onSignedIn(): void;
  onCancel(): void;
}

/** The second half of a sign-in. */
export function SecondFactorStep({ challenge, onSignedIn, onCancel }: SecondFactorStepProps): VNode {
  async function complete(method: string, form: Entries): Promise<void> {
    const proof = await factorProof(method, form, async () => challenge.passkeyOptions);
    await accounts.completeSecondFactor({ token: challenge.token, proof });
    onSignedIn();
  }
  return (
    <Methods methods={challenge.methods}>
      {(method) => (
        <Form
          key={method}
          submit={method === "passkey" ? text.useMethod.passkey : text.verify}
          onSubmit={(form) => complete(method, form)}
          onCancel={onCancel}
        >
          <p class="notice" role="status">
            {text.secondFactorAsked}
          </p>
          {fieldFor(method)}
        </Form>
      )}
    </Methods>
  );
}

/**
 * Asks the person to prove who they are again. If they use a second factor, the session counts as having one from then
 * on.
 */
export function FreshProof({ onProved }: { onProved(): void }): VNode {
  const offer = useLoad(() => accounts.startReauthentication({}), []);
  const [token, setToken] = useState("");

  async function prove(method: string, form: Entries): Promise<void> {
    if (method === "password") await accounts.reauthenticate({ proof: { case: "password", value: form.get(method) } });
    else if (method === "mailed_code")
      await accounts.reauthenticate({ token, proof: { case: "mailedCode", value: form.get("code") } });
    else {
      // A new passkey challenge is fetched, since the page may have been open for longer than one lasts.
      const options = async (): Promise<string> => (await accounts.startReauthentication({})).passkeyOptions;
      await accounts.reauthenticate({ proof: await factorProof(method, form, options) });
    }
    onProved();
  }

  async function sendCode(): Promise<void> {
    setToken((await accounts.startReauthentication({ mailCode: true })).token);
  }

  function formOf(method: string): VNode {
    const mailed = method === "mailed_code";
    if (mailed && !token) return <Form key="send" submit={text.sendCode} onSubmit={sendCode} />;
    return (
      <Form
        key={method}
        submit={method === "passkey" ? text.useMethod.passkey : text.verify}
        onSubmit={(form) => prove(method, form)}
        onCancel={mailed ? () => setToken("") : undefined}
      >
        {mailed ? <CodeField takeFocus /> : fieldFor(method)}
      </Form>
    );
  }

  return <Loaded load={offer}>{({ methods }) => <Methods methods={methods}>{formOf}</Methods>}</Loaded>;
}
