import type { VNode } from "preact";
import { type SsoConnection, SsoProtocol } from "../../../../../gen/tenantry/v1/sso_service_pb.js";
import { sso } from "../../api.js";
import { text, wordFor } from "../../language.js";
import { Action, Confirm } from "../../parts/action.js";
import { Checkbox, Field, Select, TextArea } from "../../parts/fields.js";
import type { Entries } from "../../parts/form.js";
import { Facts } from "../../parts/page.js";
import { RoleSelect } from "../../parts/roles.js";
import { announceFailure } from "../../parts/toast.js";
import { enumValue, formatTime, roleName } from "../../parts/values.js";
import { leaveFor } from "../../return-to.js";
import { type InWorkspace, OWNER } from "../../workspace.js";
import { HolderPicker, pickedHolder } from "./holders.js";

const PROTOCOLS = { oidc: "OpenID Connect", saml: "SAML 2.0" };

type Changes = Parameters<typeof sso.updateSsoConnection>[0];
type SharedProps = InWorkspace & {
  /** Whether the workspace has a verified domain. */ verified: boolean;
  reload(): void;
};

function ProviderFields({ connection }: { connection: SsoConnection }): VNode {
  if (connection.protocol === SsoProtocol.SAML) {
    return (
      <TextArea
        label={text.metadata}
        name="metadata"
        initial={connection.metadataUrl}
        hint={text.metadataHint}
        required
      />
    );
  }
  return (
    <>
      <Field label={text.issuer} name="issuer" inputMode="url" initial={connection.issuer} required />
      <Field label={text.clientId} name="client_id" initial={connection.clientId} autocomplete="off" required />
      <Field label={text.clientSecret} name="client_secret" type="password" autocomplete="new-password" required />
    </>
  );
}

function providerIn(form: Entries): Changes["provider"] {
  const metadata = form.get("metadata").trim();
  if (metadata) return { case: metadata.startsWith("<") ? "metadataXml" : "metadataUrl", value: metadata };
  const value = {
    issuer: form.get("issuer").trim(),
    clientId: form.get("client_id"),
    clientSecret: form.get("client_secret"),
  };
  return { case: "oidc", value };
}

function minutesOf({ sessionMaxAgeSeconds }: SsoConnection): string {
  return sessionMaxAgeSeconds ? String(Math.round(sessionMaxAgeSeconds / 60)) : "";
}

/** An age that was left alone is not sent, since the API may have set one that is not a whole number of minutes. */
function secondsIn(minutes: string, connection: SsoConnection): number | undefined {
  return minutes === minutesOf(connection) ? undefined : Number(minutes) * 60;
}

function Actions({ workspace, connection, verified, reload }: SharedProps & { connection: SsoConnection }): VNode {
  const { name, enabled, issuer } = connection;
  const named = { tenantId: workspace.tenantId, connectionId: connection.id };
  const update = (changes: Changes): Promise<string> =>
    sso.updateSsoConnection({ ...changes, ...named }).then(() => text.saved);
  const edit = (form: Entries): Promise<string> =>
    update({
      name: form.get("name"),
      emailAttribute: form.get("email_attribute").trim(),
      autoJoin: form.has("auto_join"),
      defaultRole: form.has("auto_join") ? form.get("role") : undefined,
      sessionMaxAgeSeconds: secondsIn(form.get("session_max_age_seconds"), connection),
    });
  const relink = (form: Entries): Promise<string> =>
    sso
      .relinkSsoMember({ tenantId: workspace.tenantId, accountId: pickedHolder(form).accountId })
      .then(() => text.relinked);
  const test = async (): Promise<void> =>
    leaveFor((await sso.startSsoTest({ ...named, useCookies: true })).authorizationUrl);
  const needed = enabled && workspace.tenant?.policy?.ssoRequired;
  return (
    <div class="row">
      <Action
        label={text.setProvider}
        submit={text.save}
        onSubmit={(form) => update({ provider: providerIn(form) })}
        onDone={reload}
      >
        <ProviderFields connection={connection} />
      </Action>
      <Action label={text.edit} title={text.editTitle(name)} submit={text.save} onSubmit={edit} onDone={reload}>
        <Field label={text.name} name="name" initial={name} required />
        <Field label={text.emailAttribute} name="email_attribute" initial={connection.emailAttribute} />
        <Checkbox label={text.autoJoin} name="auto_join" initial={connection.autoJoin} />
        <RoleSelect label={text.joinRole} roles={workspace.assignable} initial={connection.defaultRole} />
        <Field
          label={text.sessionAgeMinutes}
          name="session_max_age_seconds"
          type="number"
          min={1}
          max={525_600}
          initial={minutesOf(connection)}
          hint={text.sessionAgeHint}
        />
      </Action>
      {enabled && (
        <Action label={text.relink} lead={text.relinkLead} onSubmit={relink}>
          <HolderPicker workspace={workspace} membersOnly />
        </Action>
      )}
      {issuer && (
        <button type="button" onClick={() => test().catch(announceFailure)}>
          {text.testSignIn}
        </button>
      )}
      {(enabled || (issuer && verified)) && !needed && (
        <Confirm
          label={enabled ? text.switchOff : text.switchOn}
          lead={enabled ? text.switchOffLead : text.switchOnLead}
          tone={enabled ? "danger" : "primary"}
          call={() => update({ enabled: !enabled })}
          onDone={reload}
        />
      )}
      {!needed && (
        <Confirm
          label={text.delete}
          title={text.deleteTitle(name)}
          lead={text.switchOffLead}
          call={() => sso.deleteSsoConnection(named)}
          onDone={reload}
        />
      )}
    </div>
  );
}

function Connection(props: SharedProps & { connection: SsoConnection }): VNode {
  const { name, protocol, enabled, issuer, callbackUrl, entityId, autoJoin, defaultRole, certificates } =
    props.connection;
  const { startUrl, warnings } = props.connection;
  const minutes = minutesOf(props.connection);
  const copy = (value: string): VNode | undefined => (value ? <code class="copy">{value}</code> : undefined);
  const samlFacts: [string, VNode | string | undefined][] = [
    [text.entityId, copy(entityId)],
    [
      text.certificatesExpire,
      certificates.flatMap(({ expiresAt }) => (expiresAt ? formatTime(expiresAt) : [])).join("; "),
    ],
  ];
  return (
    <section class="panel stack">
      <div class="row">
        <h3>{name}</h3>
        <span class="muted">{protocol === SsoProtocol.SAML ? PROTOCOLS.saml : PROTOCOLS.oidc}</span>
        <span class={enabled ? "badge good" : "badge"}>{enabled ? text.switchedOn : text.switchedOff}</span>
      </div>
      {warnings.map(({ cause, message }) => (
        <p key={cause} class="notice bad">
          {wordFor(text.connectionWarnings, cause) ?? message}
        </p>
      ))}
      <Facts
        facts={[
          [text.callbackUrl, copy(callbackUrl)],
          [text.startUrl, copy(startUrl)],
          [text.issuer, copy(issuer)],
          ...(protocol === SsoProtocol.SAML ? samlFacts : []),
          [text.joinRole, autoJoin ? roleName(defaultRole, props.workspace.roles) : text.invitedOnly],
          [text.sessionAge, minutes ? text.minutesAfterSignIn(minutes) : text.noSessionAge],
        ]}
      />
      {props.workspace.role === OWNER && <Actions {...props} />}
    </section>
  );
}

export function Connections({ connections, ...shared }: SharedProps & { connections: SsoConnection[] }): VNode {
  const { tenantId, role } = shared.workspace;
  async function create(form: Entries): Promise<string> {
    await sso.createSsoConnection({
      tenantId,
      name: form.get("name"),
      protocol: enumValue(SsoProtocol, form.get("protocol")),
    });
    return text.saved;
  }
  return (
    <>
      <div class="heading part">
        <h2>{text.connections}</h2>
        {role === OWNER && (
          <Action
            label={text.newConnection}
            lead={text.newConnectionLead}
            submit={text.create}
            onSubmit={create}
            onDone={shared.reload}
          >
            <Field label={text.name} name="name" autocomplete="off" required />
            <Select label={text.protocol} name="protocol" choices={Object.entries(PROTOCOLS)} />
          </Action>
        )}
      </div>
      {connections.length === 0 && <p class="panel placeholder">{text.nothingYet}</p>}
      {connections.map((connection) => (
        <Connection key={connection.id} connection={connection} {...shared} />
      ))}
    </>
  );
}
