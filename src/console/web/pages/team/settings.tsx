import type { VNode } from "preact";
import type { Tenant } from "../../../../../gen/tenantry/v1/tenant_pb.js";
import { tenants } from "../../api.js";
import { language, text } from "../../language.js";
import { Confirm, Steps } from "../../parts/action.js";
import { Checkbox, CodeField, Field } from "../../parts/fields.js";
import { type Entries, Form } from "../../parts/form.js";
import { LeaveWorkspace, showOwnWorkspaces } from "../../parts/leave.js";
import { Facts, Page, Setting } from "../../parts/page.js";
import { announce } from "../../parts/toast.js";
import { roleName, workspaceStatus } from "../../parts/values.js";
import { navigate } from "../../router.js";
import { reloadSession } from "../../session.js";
import { type InWorkspace, isArchived, may, OWNER, pathIn } from "../../workspace.js";
import { HolderPicker, pickedHolder } from "./holders.js";

function General({ tenant, isOwner }: { tenant: Tenant; isOwner: boolean }): VNode {
  // Only the owner switches the rule off.
  const setsFactorRule = isOwner || !tenant.policy?.requireSecondFactor;
  async function save(form: Entries): Promise<void> {
    await tenants.updateTenant({
      tenantId: tenant.id,
      name: form.get("name"),
      requireSecondFactor: setsFactorRule ? form.has("require_second_factor") : undefined,
      ownerOnlyMemberChanges: isOwner ? form.has("owner_only") : undefined,
    });
    announce(text.saved);
    reloadSession();
  }
  return (
    <div class="panel">
      <Form submit={text.save} onSubmit={save}>
        <Field label={text.name} name="name" initial={tenant.name} required />
        {setsFactorRule ? (
          <Checkbox
            label={text.requireFactor}
            name="require_second_factor"
            initial={tenant.policy?.requireSecondFactor}
          />
        ) : (
          <p class="muted">{text.factorRuleIsOwners}</p>
        )}
        {isOwner && (
          <Checkbox label={text.ownerOnlyChanges} name="owner_only" initial={tenant.policy?.ownerOnlyMemberChanges} />
        )}
      </Form>
    </div>
  );
}

function Transfer({ workspace }: InWorkspace): VNode {
  const { tenantId } = workspace;
  async function transfer(form: Entries, token: string): Promise<string> {
    await tenants.transferOwnership({ tenantId, token, newOwnerId: pickedHolder(form).accountId });
    return text.transferred;
  }
  return (
    <Steps
      label={text.transfer}
      tone="danger"
      onDone={reloadSession}
      steps={[
        {
          lead: text.transferFirst,
          submit: text.sendCode,
          onSubmit: async () => (await tenants.startOwnershipTransfer({ tenantId, language })).token,
        },
        {
          submit: text.continue,
          children: <CodeField />,
          onSubmit: async (form, token) =>
            (await tenants.verifyOwnershipTransfer({ tenantId, token, code: form.get("code") })).token,
        },
        {
          lead: text.transferLead,
          children: <HolderPicker workspace={workspace} membersOnly except={[workspace.selfId]} />,
          onSubmit: transfer,
        },
      ]}
    />
  );
}

function Disposal({ tenant }: { tenant: Tenant }): VNode {
  const named = { tenantId: tenant.id };
  // The address must name the workspace by its id, since an archived workspace is no longer the current one.
  function stay(): void {
    navigate(pathIn(named, "settings"));
    reloadSession();
  }
  if (!isArchived(tenant)) {
    return (
      <Setting title={text.archive} lead={text.archiveLead}>
        <Confirm
          label={text.archive}
          title={text.archiveTitle(tenant.name)}
          lead={text.archiveLead}
          call={() => tenants.archiveTenant(named)}
          onDone={stay}
        />
      </Setting>
    );
  }
  return (
    <>
      <Setting title={text.restore} lead={text.restoreLead}>
        <Confirm
          label={text.restore}
          lead={text.restoreLead}
          tone="primary"
          call={() => tenants.restoreTenant(named)}
          onDone={stay}
        />
      </Setting>
      <Setting title={text.dissolve} lead={text.dissolveLead}>
        <Confirm
          label={text.dissolve}
          title={text.dissolveTitle(tenant.name)}
          lead={text.dissolveLead}
          call={() => tenants.dissolveTenant(named)}
          onDone={showOwnWorkspaces}
        />
      </Setting>
    </>
  );
}

export function SettingsPage({ workspace }: InWorkspace): VNode | null {
  const { tenant, role, roles } = workspace;
  if (!tenant) return null;
  return (
    <Page title={text.settings} lead={tenant.name} narrow>
      <Facts
        facts={[
          [text.status, workspaceStatus(tenant)],
          [text.yourRole, roleName(role, roles)],
          [text.plan, tenant.plan],
          [text.id, <code key="id">{tenant.id}</code>],
        ]}
      />
      {may(workspace, "tenant.update") && <General tenant={tenant} isOwner={role === OWNER} />}
      {may(workspace, "tenant.transfer") && tenant.policy?.ownershipTransferAllowed && (
        <Setting title={text.transfer} lead={text.transferLead}>
          <Transfer workspace={workspace} />
        </Setting>
      )}
      {may(workspace, "tenant.delete") && <Disposal tenant={tenant} />}
      {role && role !== OWNER && (
        <Setting title={text.leaveWorkspace} lead={text.leaveLead}>
          <LeaveWorkspace tenant={tenant} />
        </Setting>
      )}
    </Page>
  );
}
