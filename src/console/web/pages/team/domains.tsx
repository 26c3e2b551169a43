import type { VNode } from "preact";
import type { Domain } from "../../../../../gen/tenantry/v1/domain_service_pb.js";
import { domains } from "../../api.js";
import { text } from "../../language.js";
import { Action, Confirm } from "../../parts/action.js";
import { Field } from "../../parts/fields.js";
import { Table } from "../../parts/table.js";
import { formatTime } from "../../parts/values.js";
import { type InWorkspace, OWNER } from "../../workspace.js";

function needsProof({ verified, lapsesAt }: Domain): boolean {
  return !verified || lapsesAt !== undefined;
}

function proof(domain: Domain): VNode {
  const { lapsed, lapsesAt, recordName, recordValue } = domain;
  if (!needsProof(domain)) return <span class="badge good">{text.verified}</span>;
  return (
    <div class="person record">
      {lapsesAt && <p class="notice bad">{lapsed ? text.domainLapsed : text.recordMissing(formatTime(lapsesAt))}</p>}
      <small>{text.publishRecord}</small>
      <code class="copy">{recordName}</code>
      <code class="copy">{recordValue}</code>
    </div>
  );
}

export function Domains({ workspace, claimed, reload }: InWorkspace & { claimed: Domain[]; reload(): void }): VNode {
  const { tenantId, role } = workspace;
  const actions = (claim: Domain): VNode => (
    <div class="row">
      {needsProof(claim) && (
        <Confirm
          label={text.verify}
          title={claim.name}
          lead={text.verifyDomainLead}
          tone={undefined}
          call={() => domains.verifyDomain({ tenantId, domain: claim.name })}
          onDone={reload}
        />
      )}
      <Confirm
        label={text.remove}
        title={text.removeTitle(claim.name)}
        lead={text.removeDomainLead}
        call={() => domains.removeDomain({ tenantId, domain: claim.name })}
        onDone={reload}
      />
    </div>
  );
  return (
    <>
      <div class="heading">
        <h2>{text.domains}</h2>
        {role === OWNER && (
          <Action
            label={text.addDomain}
            submit={text.add}
            onSubmit={(form) => domains.addDomain({ tenantId, domain: form.get("domain") }).then(() => text.saved)}
            onDone={reload}
          >
            <Field label={text.domain} name="domain" hint={text.domainHint} required />
          </Action>
        )}
      </div>
      <Table
        label={text.domains}
        empty={text.noDomains}
        rows={claimed}
        keyOf={({ name }) => name}
        columns={[[text.domain, ({ name }) => name], [text.status, proof], role === OWNER && [text.actions, actions]]}
      />
    </>
  );
}
