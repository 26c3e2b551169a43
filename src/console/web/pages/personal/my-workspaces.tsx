import type { VNode } from "preact";
import type { Membership } from "../../../../../gen/tenantry/v1/tenant_pb.js";
import { tenants } from "../../api.js";
import { text } from "../../language.js";
import { LeaveWorkspace } from "../../parts/leave.js";
import { Page } from "../../parts/page.js";
import { PagedTable } from "../../parts/paged-table.js";
import { NewWorkspace, switchTo } from "../../parts/switcher.js";
import { announceFailure } from "../../parts/toast.js";
import { roleName, workspaceStatus } from "../../parts/values.js";
import { Link } from "../../router.js";
import type { SignedIn } from "../../session.js";
import { useCatalog } from "../../use-catalog.js";
import { isArchived, OWNER, pathIn } from "../../workspace.js";

async function fetchOwn(page: { pageSize: number }): Promise<{ own: Membership[]; nextPageToken: string }> {
  const { memberships, nextPageToken } = await tenants.listTenants(page);
  // For a super admin, the list continues with workspaces that they are not a member of.
  const own = memberships.filter(({ role }) => role);
  return { own, nextPageToken: own.length < memberships.length ? "" : nextPageToken };
}

function name({ tenant, role }: Membership): VNode | string | undefined {
  if (!tenant || (isArchived(tenant) && role !== OWNER)) return tenant?.name;
  return <Link to={pathIn({ tenantId: tenant.id }, "members")}>{tenant.name}</Link>;
}

function actions({ tenant, role, current }: Membership): VNode | undefined {
  return (
    tenant && (
      <div class="row">
        {current && <span class="badge good">{text.current}</span>}
        {!current && !isArchived(tenant) && (
          <button type="button" title={tenant.name} onClick={() => switchTo(tenant.id).catch(announceFailure)}>
            {text.switch}
          </button>
        )}
        {role !== OWNER && <LeaveWorkspace tenant={tenant} />}
      </div>
    )
  );
}

export function MyWorkspacesPage({ session, notice }: { session: SignedIn; notice?: string }): VNode {
  const catalog = useCatalog();
  const tenantCreation = session.features.tenantCreation && !session.confined;
  return (
    <Page title={text.yourWorkspaces} actions={tenantCreation && <NewWorkspace tone="primary" />}>
      {notice && <p class="notice">{notice}</p>}
      <PagedTable
        label={text.yourWorkspaces}
        empty={tenantCreation ? text.createOrAsk : text.askForInvitation}
        version={session.account}
        fetchPage={fetchOwn}
        rowsOf={(reply) => reply.own}
        keyOf={({ tenant }) => tenant?.id}
        columns={[
          [text.workspace, name],
          [text.role, ({ role }) => roleName(role, catalog?.roles)],
          [text.status, ({ tenant }) => workspaceStatus(tenant)],
          [text.actions, actions],
        ]}
      />
    </Page>
  );
}
