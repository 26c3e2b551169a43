import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ApiKey } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { typeNameOf } from "../../../../policy/permissions.js";
import { permissions } from "../../api.js";
import { text } from "../../language.js";
import { Action, Confirm } from "../../parts/action.js";
import { ExpiryField, Field, TextArea } from "../../parts/fields.js";
import type { Entries } from "../../parts/form.js";
import { Page } from "../../parts/page.js";
import { PagedTable, useVersion } from "../../parts/paged-table.js";
import { DottedChoices } from "../../parts/roles.js";
import { type NewSecret, Secret } from "../../parts/secret.js";
import { time, timestampOf } from "../../parts/values.js";
import { useCatalog } from "../../use-catalog.js";
import { type InWorkspace, OWNER } from "../../workspace.js";

/** Reads a list of resources with one `type/id` on each line. An id may contain slashes. */
function resourcesIn(lines: string): { type: string; id: string }[] {
  return lines.split("\n").flatMap((line) => {
    const [type, ...id] = line.trim().split("/");
    return line.trim() ? { type: type ?? "", id: id.join("/") } : [];
  });
}

function reach(key: ApiKey): VNode {
  return (
    <div class="person">
      {key.permissions.join(", ")}
      <small>
        {key.confined ? key.resources.map(({ type, id }) => `${type}/${id}`).join(", ") : text.everyResource}
      </small>
    </div>
  );
}

export function ApiKeysPage({ workspace: { tenantId, held, role } }: InWorkspace): VNode {
  const types = useCatalog()?.resourceTypes ?? [];
  const offered = held.filter((permission) => types.includes(typeNameOf(permission))).sort();
  const [created, setCreated] = useState<NewSecret>();
  const [version, reload] = useVersion();

  async function create(form: Entries): Promise<string> {
    const { apiKey, secret } = await permissions.createApiKey({
      tenantId,
      name: form.get("name"),
      permissions: form.all("permissions"),
      resources: resourcesIn(form.get("resources")),
      expiresAt: timestampOf(form.get("expires_at")),
    });
    setCreated({ id: apiKey?.id, name: form.get("name"), secret });
    return text.keyCreated;
  }

  async function revoke(apiKeyId: string): Promise<void> {
    await permissions.revokeApiKey({ tenantId, apiKeyId });
    if (created?.id === apiKeyId) setCreated(undefined);
  }

  const actions = ({ id, name }: ApiKey): VNode => (
    <Confirm
      label={text.revoke}
      title={text.revokeTitle(name)}
      lead={text.revokeLead}
      call={() => revoke(id)}
      done={text.keyRevoked}
      onDone={reload}
    />
  );
  const name = (key: ApiKey): VNode => (
    <div class="person">
      {key.name}
      <small>…{key.secretHint}</small>
    </div>
  );
  const newKey = offered.length > 0 && (
    <Action label={text.newKey} submit={text.create} tone="primary" onSubmit={create} onDone={reload}>
      <Field label={text.name} name="name" autocomplete="off" required />
      <DottedChoices name="permissions" all={offered} />
      <TextArea
        label={text.resources}
        name="resources"
        rows={2}
        hint={role === OWNER ? `${text.resourcesHint} ${text.noResourcesHint}` : text.resourcesHint}
        required={role !== OWNER}
      />
      <ExpiryField />
    </Action>
  );
  return (
    <Page title={text.apiKeys} lead={text.apiKeysLead} actions={newKey}>
      <Secret of={created} />
      <PagedTable
        label={text.apiKeys}
        empty={text.nothingYet}
        version={version}
        fetchPage={(page) => permissions.listApiKeys({ tenantId, ...page })}
        rowsOf={(reply) => reply.apiKeys}
        keyOf={({ id }) => id}
        columns={[
          [text.name, name],
          [text.permissions, reach],
          [text.lastUsed, ({ lastUsedAt }) => time(lastUsedAt)],
          [text.expires, ({ expiresAt }) => time(expiresAt)],
          [text.actions, actions],
        ]}
      />
    </Page>
  );
}
