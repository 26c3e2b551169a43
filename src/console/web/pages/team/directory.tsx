import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ScimToken } from "../../../../../gen/tenantry/v1/tenant_pb.js";
import { tenants } from "../../api.js";
import { text } from "../../language.js";
import { Action, Confirm } from "../../parts/action.js";
import { Field } from "../../parts/fields.js";
import type { Entries } from "../../parts/form.js";
import { Loaded } from "../../parts/loaded.js";
import { RoleSelect } from "../../parts/roles.js";
import { type NewSecret, Secret } from "../../parts/secret.js";
import { Table } from "../../parts/table.js";
import { roleName, time } from "../../parts/values.js";
import { useLoad } from "../../use-load.js";
import { type InWorkspace, OWNER } from "../../workspace.js";

function tokenName({ name, needsConfirmation }: ScimToken): VNode {
  return (
    <>
      {name} {needsConfirmation && <span class="badge bad">{text.tokenUnconfirmed}</span>}
    </>
  );
}

export function Directory({ workspace: { tenantId, role, roles, assignable } }: InWorkspace): VNode {
  const load = useLoad(() => tenants.listScimTokens({ tenantId }), []);
  const [created, setCreated] = useState<NewSecret>();

  async function create(form: Entries): Promise<string> {
    const { scimToken, secret } = await tenants.createScimToken({
      tenantId,
      name: form.get("name"),
      defaultRole: form.get("role"),
    });
    setCreated({ id: scimToken?.id, name: form.get("name"), secret });
    return text.saved;
  }

  async function revoke(scimTokenId: string): Promise<void> {
    await tenants.revokeScimToken({ tenantId, scimTokenId });
    if (created?.id === scimTokenId) setCreated(undefined);
  }

  const actions = ({ id, name, needsConfirmation }: ScimToken): VNode => (
    <div class="row">
      {needsConfirmation && (
        <Confirm
          label={text.confirmToken}
          title={text.confirmTokenTitle(name)}
          lead={text.confirmTokenLead}
          call={() => tenants.confirmScimToken({ tenantId, scimTokenId: id })}
          onDone={load.reload}
        />
      )}
      <Confirm
        label={text.revoke}
        title={text.revokeTitle(name)}
        lead={text.revokeTokenLead}
        call={() => revoke(id)}
        onDone={load.reload}
      />
    </div>
  );
  return (
    <>
      <div class="heading part">
        <h2>{text.directory}</h2>
        {role === OWNER && (
          <Action label={text.newToken} submit={text.create} onSubmit={create} onDone={load.reload}>
            <Field label={text.name} name="name" autocomplete="off" required />
            <RoleSelect label={text.joinRole} roles={assignable} />
          </Action>
        )}
      </div>
      <Loaded load={load}>
        {({ scimTokens, baseUrl }) => (
          <>
            <p class="muted">
              {text.directoryLead} <code class="copy">{baseUrl}</code>
            </p>
            <Secret of={created} />
            <Table
              label={text.directory}
              empty={text.nothingYet}
              rows={scimTokens}
              keyOf={({ id }) => id}
              columns={[
                [text.name, tokenName],
                [text.joinRole, ({ defaultRole }) => roleName(defaultRole, roles)],
                [text.secret, ({ secretHint }) => <code>…{secretHint}</code>],
                [text.lastUsed, ({ lastUsedAt }) => time(lastUsedAt)],
                role === OWNER && [text.actions, actions],
              ]}
            />
          </>
        )}
      </Loaded>
    </>
  );
}
