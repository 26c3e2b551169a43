import type { VNode } from "preact";
import type { TenantSummary } from "../../../../../gen/tenantry/v1/admin_service_pb.js";
import type { Role } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { type Tenant, TenantStatus } from "../../../../../gen/tenantry/v1/tenant_pb.js";
import { admin, domains, permissions } from "../../api.js";
import { Refusal } from "../../failures.js";
import { text } from "../../language.js";
import { Action, Confirm } from "../../parts/action.js";
import { Field } from "../../parts/fields.js";
import { Filters } from "../../parts/form.js";
import { Loaded } from "../../parts/loaded.js";
import { Facts, Page } from "../../parts/page.js";
import { PagedTable } from "../../parts/paged-table.js";
import { accountLink, accountStatus, roleName, time, workspaceStatus } from "../../parts/values.js";
import { Link, navigate, queryParameter } from "../../router.js";
import { useLoad } from "../../use-load.js";
import { ALL, isArchived } from "../../workspace.js";
import { AddMember, MemberActions } from "./member-actions.js";
import { PlanAction } from "./plan-action.js";

interface Workspace extends TenantSummary {
  tenant: Tenant;
  /** The roles to hand out; none while the workspace is archived. */
  roles: Role[];
}

async function readWorkspace(tenantId: string): Promise<Workspace> {
  // Unlike GetTenant, the search also finds an archived workspace.
  const found = await admin.searchTenants({ query: tenantId });
  const summary = found.tenants.find(({ tenant }) => tenant?.id === tenantId.toLowerCase());
  if (!summary?.tenant) throw new Refusal("TENANT_NOT_FOUND");
  const { tenant } = summary;
  if (tenant.status !== TenantStatus.NORMAL) return { ...summary, tenant, roles: [] };
  const { roles } = await permissions.listRoles({ tenantId, ...ALL });
  return { ...summary, tenant, roles };
}

function Actions({ tenant, onDone }: { tenant: Tenant; onDone(): void }): VNode {
  const named = { tenantId: tenant.id };
  return (
    <>
      <PlanAction tenant={tenant} onDone={onDone} />
      {!isArchived(tenant) && (
        <Action
          label={text.allowDomain}
          lead={text.allowDomainLead}
          onSubmit={(form) => domains.allowDomain({ ...named, domain: form.get("domain") }).then(() => text.saved)}
        >
          <Field label={text.domain} name="domain" required />
        </Action>
      )}
      {isArchived(tenant) && (
        <>
          <Confirm
            label={text.restore}
            lead={text.restoreLead}
            tone={undefined}
            call={() => admin.restoreArchivedTenant(named)}
            onDone={onDone}
          />
          <Confirm
            label={text.dissolve}
            title={text.dissolveTitle(tenant.name)}
            lead={text.dissolveLead}
            call={() => admin.dissolveArchivedTenant(named)}
            onDone={() => navigate("/workspaces")}
          />
        </>
      )}
    </>
  );
}

export function WorkspacePage({ id }: { id: string }): VNode {
  const load = useLoad(() => readWorkspace(id), [id]);
  const query = queryParameter("query");
  return (
    <Loaded load={load}>
      {({ tenant, owner, memberCount, roles }) => {
        const shared = { tenantId: tenant.id, roles, onDone: load.reload };
        return (
          <Page title={tenant.name} actions={<Actions tenant={tenant} onDone={load.reload} />}>
            <Facts
              facts={[
                [text.status, workspaceStatus(tenant)],
                [text.owner, accountLink(owner)],
                [text.plan, tenant.plan],
                [text.members, text.seats(memberCount, tenant.memberLimit)],
                [text.invitationsAllowed, tenant.policy?.invitationsAllowed ? text.yes : text.no],
                [text.transferAllowed, tenant.policy?.ownershipTransferAllowed ? text.yes : text.no],
                [text.created, time(tenant.createdAt)],
                [text.id, <code key="id">{tenant.id}</code>],
              ]}
            />
            <div class="row links">
              <Link to={`/audit?tenant_id=${tenant.id}`}>{text.eventsHere}</Link>
              <Link to={`/why?tenant_id=${tenant.id}`}>{text.checkPermission}</Link>
              {!isArchived(tenant) && <Link to={`/w/${tenant.id}`}>{text.openWorkspace}</Link>}
            </div>
            <div class="heading">
              <h2>{text.members}</h2>
              <div class="row">{roles.length > 0 && <AddMember {...shared} />}</div>
            </div>
            <Filters>
              <Field label={text.accountQuery} name="query" type="search" initial={query} />
            </Filters>
            <PagedTable
              key={query}
              label={text.members}
              empty={text.noMembers}
              version={load.value}
              fetchPage={(page) => admin.listTenantMembers({ tenantId: id, query, ...page })}
              rowsOf={(reply) => reply.members}
              keyOf={({ account }) => account?.id}
              columns={[
                [text.account, ({ account }) => accountLink(account)],
                [text.role, ({ role }) => roleName(role, roles)],
                [text.status, ({ account }) => accountStatus(account)],
                [text.joinedAt, ({ createdAt }) => time(createdAt)],
                [
                  text.actions,
                  ({ account, role }) =>
                    account && account.id !== owner?.id && <MemberActions {...shared} account={account} role={role} />,
                ],
              ]}
            />
          </Page>
        );
      }}
    </Loaded>
  );
}
