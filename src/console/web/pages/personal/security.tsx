import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { SecondFactor } from "../../../../../gen/tenantry/v1/account_pb.js";
import { accounts, sessionChanged } from "../../api.js";
import { text, wordFor } from "../../language.js";
import { Action } from "../../parts/action.js";
import { Field } from "../../parts/fields.js";
import { type Entries, Form } from "../../parts/form.js";
import { Loaded } from "../../parts/loaded.js";
import { Card } from "../../parts/page.js";
import { FreshProof, TotpField } from "../../parts/proof.js";
import { QrCode } from "../../parts/qr-code.js";
import { formatTime } from "../../parts/values.js";
import { createPasskey, passkeysWorkAt } from "../../passkeys.js";
import { useLoad } from "../../use-load.js";

// A little less than the server allows, so that the page asks again before a change is refused.
const FRESH_MS = 270_000;

/** A callback that receives the recovery codes to show, if the change made new ones. */
type OnChanged = (recoveryCodes?: string[]) => void;

function AddApp({ onChanged, onCancel }: { onChanged: OnChanged; onCancel(): void }): VNode {
  const load = useLoad(() => accounts.startTotpEnrollment({}), []);
  async function confirm(form: Entries): Promise<void> {
    onChanged((await accounts.confirmTotpEnrollment({ code: form.get("code"), name: form.get("name") })).recoveryCodes);
  }
  return (
    <Card title={text.addApp} lead={text.addAppLead}>
      <Loaded load={load}>
        {({ secret, uri }) => (
          <Form submit={text.verify} onSubmit={confirm} onCancel={onCancel}>
            <QrCode content={uri} label={text.qrCode} />
            <Field label={text.setupKey} name="secret" initial={secret} hint={text.setupKeyHint} readOnly />
            <Field label={text.factorName} name="name" />
            <TotpField name="code" />
          </Form>
        )}
      </Loaded>
      {load.error !== undefined && (
        <button type="button" onClick={onCancel}>
          {text.cancel}
        </button>
      )}
    </Card>
  );
}

function FactorItem({ factor, onChanged }: { factor: SecondFactor; onChanged: OnChanged | undefined }): VNode {
  const { id: factorId, method, lastUsedAt } = factor;
  const kind = wordFor(text.factorKinds, method) ?? method;
  const name = factor.name || kind;
  return (
    <li class="heading">
      <div>
        <strong>{name}</strong>
        <p class="muted">{lastUsedAt ? text.factorLastUsed(kind, formatTime(lastUsedAt)) : kind}</p>
      </div>
      {onChanged && (
        <div class="row">
          <Action
            label={text.renameFactor}
            title={text.renameFactorTitle(name)}
            submit={text.save}
            onSubmit={(form) =>
              accounts.renameSecondFactor({ factorId, name: form.get("name") }).then(() => text.saved)
            }
            onDone={onChanged}
          >
            <Field label={text.name} name="name" initial={factor.name} required />
          </Action>
          <Action
            label={text.removeFactor}
            title={text.removeFactorTitle(name)}
            lead={text.removeFactorLead}
            tone="danger"
            onSubmit={() => accounts.removeSecondFactor({ factorId }).then(() => text.factorRemoved(name))}
            onDone={onChanged}
          />
        </div>
      )}
    </li>
  );
}

/** Where any signed-in person looks after their own second factors. `notice` says why they were brought here. */
export function SecurityPage({ passkeyDomain, notice }: { passkeyDomain: string; notice?: string }): VNode {
  const load = useLoad(() => accounts.listSecondFactors({}), []);
  const [fresh, setFresh] = useState(false);
  const [addingApp, setAddingApp] = useState(false);
  const [newCodes, setNewCodes] = useState<string[]>([]);
  useEffect(() => {
    const timer = fresh ? setTimeout(() => setFresh(false), FRESH_MS) : undefined;
    return () => clearTimeout(timer);
  }, [fresh]);

  function onChanged(recoveryCodes: string[] = []): void {
    setAddingApp(false);
    setNewCodes(recoveryCodes);
    load.reload();
    // The session is not reloaded while recovery codes are shown, because the page that asked for a factor would then
    // replace them.
    if (recoveryCodes.length === 0) sessionChanged.emit();
  }

  async function addPasskey(form: Entries): Promise<string> {
    const passkey = await createPasskey((await accounts.startPasskeyEnrollment({})).passkeyOptions);
    onChanged((await accounts.confirmPasskeyEnrollment({ passkey, name: form.get("name") })).recoveryCodes);
    return text.saved;
  }

  async function replaceCodes(): Promise<string> {
    onChanged((await accounts.regenerateRecoveryCodes({})).recoveryCodes);
    return text.saved;
  }

  function onProved(): void {
    setFresh(true);
    sessionChanged.emit();
  }

  if (addingApp) return <AddApp onChanged={onChanged} onCancel={() => setAddingApp(false)} />;
  if (newCodes.length > 0) {
    return (
      <Card key="codes" title={text.recoveryCodes} lead={text.recoveryCodesLead}>
        <ul class="codes">
          {newCodes.map((code) => (
            <li key={code}>
              <code>{code}</code>
            </li>
          ))}
        </ul>
        <button type="button" class="primary" onClick={() => onChanged()}>
          {text.codesSaved}
        </button>
      </Card>
    );
  }
  return (
    <Card key="factors" title={text.secondFactors} lead={notice ?? text.secondFactorsLead}>
      <Loaded load={load}>
        {({ factors, recoveryCodesLeft }) => (
          <>
            <ul class="factors stack">
              {factors.map((factor) => (
                <FactorItem key={factor.id} factor={factor} onChanged={fresh ? onChanged : undefined} />
              ))}
            </ul>
            <p class="notice">{factors.length > 0 ? text.codesLeft(recoveryCodesLeft) : text.noFactors}</p>
            {fresh ? (
              <>
                <button type="button" onClick={() => setAddingApp(true)}>
                  {text.addApp}
                </button>
                {passkeysWorkAt(passkeyDomain) ? (
                  <Action
                    label={text.addPasskey}
                    title={text.addPasskey}
                    lead={text.addPasskeyLead}
                    onSubmit={addPasskey}
                  >
                    <Field label={text.factorName} name="name" />
                  </Action>
                ) : (
                  passkeyDomain && <p class="muted">{text.passkeysOnlyAt(passkeyDomain)}</p>
                )}
                {factors.length > 0 && (
                  <Action
                    label={text.replaceCodes}
                    title={text.replaceCodes}
                    lead={text.replaceCodesLead}
                    onSubmit={replaceCodes}
                  />
                )}
              </>
            ) : (
              <>
                <h2>{text.confirmItIsYou}</h2>
                <FreshProof onProved={onProved} />
              </>
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}
