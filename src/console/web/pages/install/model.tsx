import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { admin, permissions } from "../../api.js";
import { text } from "../../language.js";
import { Confirm } from "../../parts/action.js";
import { TextArea } from "../../parts/fields.js";
import { type Entries, Form } from "../../parts/form.js";
import { Loaded } from "../../parts/loaded.js";
import { Page } from "../../parts/page.js";
import { RoleGrid } from "../../parts/roles.js";
import { reloadSession } from "../../session.js";
import { useLoad } from "../../use-load.js";
import { TypeDiagram } from "./type-diagram.js";

/** The model's editor. It applies a model only if that exact text has been previewed. */
function Editor({ source, onApplied }: { source: string; onApplied(): void }): VNode {
  const [preview, setPreview] = useState<{ source: string; changes: string[] }>();

  async function tryOut(form: Entries): Promise<void> {
    setPreview(undefined);
    const request = { source: form.get("source"), dryRun: true };
    setPreview({ source: request.source, changes: (await admin.applyModel(request)).changes });
  }

  function onDone(): void {
    setPreview(undefined);
    onApplied();
    reloadSession();
  }

  return (
    <div class="panel stack">
      <Form submit={text.previewChanges} onSubmit={tryOut} onEdit={() => setPreview(undefined)}>
        <TextArea label={text.modelFile} name="source" initial={source} rows={18} hint={text.modelFileHint} required />
      </Form>
      <div class="stack" aria-live="polite">
        {preview?.changes.length === 0 && <p class="notice">{text.noChanges}</p>}
        {preview && preview.changes.length > 0 && (
          <>
            <ul class="notice changes">
              {preview.changes.map((change) => (
                <li key={change}>{change}</li>
              ))}
            </ul>
            <div class="row buttons">
              <Confirm
                label={text.applyModel}
                lead={text.applyModelLead}
                call={() => admin.applyModel({ source: preview.source })}
                onDone={onDone}
              />
            </div>
          </>
        )}
      </div>
    </div>
  );
}

export function ModelPage(): VNode {
  const load = useLoad(() => Promise.all([admin.getModel({}), permissions.getCatalog({})]), []);
  return (
    <Loaded load={load}>
      {([{ source, version }, { types, roles }]) => (
        <Page title={text.model} lead={version > 0 ? text.modelVersion(version) : text.defaultModel}>
          <h2>{text.types}</h2>
          <p class="muted">{text.typesLead}</p>
          <TypeDiagram types={types} />
          <h2 class="part">{text.roles}</h2>
          <RoleGrid roles={roles} />
          <h2 class="part">{text.changeModel}</h2>
          <Editor source={source} onApplied={load.reload} />
        </Page>
      )}
    </Loaded>
  );
}
