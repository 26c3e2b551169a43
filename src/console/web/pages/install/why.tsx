import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ExplainPermissionResponse } from "../../../../../gen/tenantry/v1/admin_service_pb.js";
import { DecisionReason, type DecisionStep } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { admin } from "../../api.js";
import { text, wordFor } from "../../language.js";
import { type Choice, Field, Select } from "../../parts/fields.js";
import { type Entries, Form } from "../../parts/form.js";
import { Page } from "../../parts/page.js";
import { accountChoice, Picker } from "../../parts/picker.js";
import { queryParameter } from "../../router.js";
import { useCatalog } from "../../use-catalog.js";

async function findWorkspaces(page: { query: string }): Promise<Choice[]> {
  const { tenants } = await admin.searchTenants(page);
  return tenants.map(({ tenant, owner }) => [tenant?.id ?? "", `${tenant?.name} (${owner?.email})`]);
}

function Step({ step: { name, passed, facts } }: { step: DecisionStep }): VNode {
  return (
    <li>
      <div>
        <strong>{wordFor(text.steps, name) ?? name}</strong>
        {Object.entries(facts).map(([fact, value]) => (
          <code key={fact}>
            {fact}: {value}
          </code>
        ))}
      </div>
      <span class={passed ? "badge good" : "badge bad"}>{passed ? text.passed : text.stopped}</span>
    </li>
  );
}

/** Shows the groups and parents through which the subject reaches the resource. */
function Path({ facts }: { facts: Record<string, string> }): VNode | null {
  if (!facts.allowed_by) return null;
  const parts = Object.entries(text.path).flatMap(([fact, say]) => (facts[fact] ? say(facts[fact]) : []));
  return <p class="path">{[wordFor(text.allowedBy, facts.allowed_by), ...parts].join(" · ")}</p>;
}

function Answer({ answer: { allowed, reason, steps } }: { answer: ExplainPermissionResponse }): VNode {
  return (
    <>
      <div class={allowed ? "notice good" : "notice bad"}>
        <h2>{allowed ? text.allowed : text.denied}</h2>
        <p>{wordFor(text.decisions, DecisionReason[reason])}</p>
        {allowed && <Path facts={steps.at(-1)?.facts ?? {}} />}
      </div>
      <ol class="steps">
        {steps.map((step) => (
          <Step key={step.name} step={step} />
        ))}
      </ol>
    </>
  );
}

export function WhyPage(): VNode {
  const catalog = useCatalog();
  const [answer, setAnswer] = useState<ExplainPermissionResponse>();

  async function explain(form: Entries): Promise<void> {
    setAnswer(undefined);
    setAnswer(
      await admin.explainPermission({
        accountId: form.get("account_id"),
        tenantId: form.get("tenant_id"),
        permission: form.get("permission"),
        resourceId: form.get("resource_id").trim(),
      }),
    );
  }

  return (
    <Page title={text.why} lead={text.whyLead}>
      <div class="columns">
        <div class="panel">
          <Form submit={text.runCheck} onSubmit={explain} onEdit={() => setAnswer(undefined)}>
            <Picker
              label={text.account}
              searchLabel={text.findAccount}
              name="account_id"
              initial={queryParameter("account_id")}
              search={async (page) => (await admin.searchAccounts(page)).accounts.map(accountChoice)}
            />
            <Picker
              label={text.workspace}
              searchLabel={text.findWorkspace}
              name="tenant_id"
              initial={queryParameter("tenant_id")}
              none={text.currentWorkspace}
              search={findWorkspaces}
            />
            <Select
              label={text.permission}
              name="permission"
              choices={(catalog?.permissions ?? []).map((name) => [name, name])}
            />
            <Field label={text.resourceId} name="resource_id" hint={text.resourceIdHint} />
          </Form>
        </div>
        <section class="panel" aria-label={text.answer} aria-live="polite">
          {answer ? <Answer answer={answer} /> : <p class="placeholder">{text.noAnswer}</p>}
        </section>
      </div>
    </Page>
  );
}
