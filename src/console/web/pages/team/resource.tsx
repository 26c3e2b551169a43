import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Grant, Visibility } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { permissions } from "../../api.js";
import { Refusal } from "../../failures.js";
import { text, wordFor } from "../../language.js";
import { Confirm } from "../../parts/action.js";
import { Select } from "../../parts/fields.js";
import { Loaded } from "../../parts/loaded.js";
import { Facts, Page } from "../../parts/page.js";
import { PagedTable } from "../../parts/paged-table.js";
import { time } from "../../parts/values.js";
import { queryParameter } from "../../router.js";
import { useLoad } from "../../use-load.js";
import { type InWorkspace, may, OWNER, type Workspace } from "../../workspace.js";
import { findHolders, type Holder } from "./holders.js";
import { guardOf, resourceLink } from "./resources.js";
import { ChangeVisibility, Share, type Shared } from "./share.js";

async function readShared(workspace: Workspace, typeName: string, id: string): Promise<Shared & { creator: Holder }> {
  const { tenantId } = workspace;
  const [{ resource, accountIds, etag }, { types }] = await Promise.all([
    permissions.getResource({ tenantId, type: typeName, id }),
    permissions.getCatalog({}),
  ]);
  const type = types.find(({ name }) => name === resource?.type);
  if (!resource || !type) throw new Refusal("RESOURCE_NOT_FOUND");
  const checks = type.actions.map((action) => ({ tenantId, permission: `${type.name}.${action}`, resourceId: id }));
  const [{ results }, holderOf] = await Promise.all([
    permissions.batchCheckPermissions({ checks }),
    findHolders(workspace, [resource.creatorId]),
  ]);
  const passed = results.map(({ result }) => result.case === "decision" && result.value.allowed);
  const allowed = type.actions.filter((_, index) => passed[index]);
  return { resource, type, accountIds, etag, allowed, creator: holderOf(resource.creatorId) };
}

function Grants({ workspace, shared, onRevoked }: InWorkspace & { shared: Shared; onRevoked?(): void }): VNode {
  const { tenantId, type, id } = shared.resource;
  type Row = Grant & { holder: Holder };

  async function fetchPage(page: { pageSize: number }): Promise<{ rows: Row[]; nextPageToken: string }> {
    const { grants, nextPageToken } = await permissions.listGrants({ tenantId, type, id, ...page });
    const idOf = ({ accountId, groupId }: Grant): string => accountId || groupId;
    const holderOf = await findHolders(workspace, grants.map(idOf));
    return { rows: grants.map((grant) => ({ ...grant, holder: holderOf(idOf(grant)) })), nextPageToken };
  }

  const revoke = ({ accountId, groupId, holder }: Row): VNode => (
    <Confirm
      label={text.remove}
      title={text.removeTitle(holder.name)}
      lead={text.revokeGrantLead}
      call={() => permissions.revokeAccess({ tenantId, type, id, grants: [{ accountId, groupId }] })}
      onDone={onRevoked}
    />
  );
  return (
    <PagedTable
      label={text.sharedWith}
      empty={text.noGrants}
      version={shared}
      fetchPage={fetchPage}
      rowsOf={(reply) => reply.rows}
      keyOf={({ accountId, groupId }) => accountId || groupId}
      columns={[
        [text.memberOrGroup, ({ holder }) => holder.shown],
        [text.level, ({ level }) => level || text.everyAction],
        [text.expires, ({ expiresAt }) => time(expiresAt)],
        onRevoked && [text.actions, revoke],
      ]}
    />
  );
}

/** Lists everyone who may act on the resource, whether by role, grant, group or parent. */
function Reach({ workspace, shared }: InWorkspace & { shared: Shared }): VNode {
  const { tenantId, type, id: resourceId } = shared.resource;
  const [action, setAction] = useState(guardOf(shared.type, "view") ?? shared.type.actions[0]);

  async function fetchPage(page: { pageSize: number }): Promise<{ rows: Holder[]; nextPageToken: string }> {
    const request = { tenantId, permission: `${type}.${action}`, resourceId, ...page };
    const { accountIds, nextPageToken } = await permissions.listResourceAccounts(request);
    return { rows: accountIds.map(await findHolders(workspace, accountIds)), nextPageToken };
  }

  return (
    <>
      <div class="heading part">
        <div>
          <h2>{text.whoHasAccess}</h2>
          <p class="muted">{text.whoHasAccessLead}</p>
        </div>
        <Select
          label={text.action}
          name="action"
          initial={action}
          choices={shared.type.actions.map((one) => [one, one])}
          onChange={setAction}
        />
      </div>
      <PagedTable
        key={action}
        label={text.whoHasAccess}
        empty={text.noMatches}
        version={shared}
        fetchPage={fetchPage}
        rowsOf={(reply) => reply.rows}
        keyOf={({ accountId }) => accountId}
        columns={[[text.member, ({ shown }) => shown]]}
      />
    </>
  );
}

export function ResourcePage({ workspace }: InWorkspace): VNode {
  const load = useLoad(() => readShared(workspace, queryParameter("type"), queryParameter("id")), []);
  return (
    <Loaded load={load}>
      {(shared) => {
        const { type, id, parent, inherit, visibility, teamLevel, createdByApiKey } = shared.resource;
        const guard = guardOf(shared.type, "share");
        const mayShare = guard ? shared.allowed.includes(guard) : workspace.role === OWNER;
        const actions = mayShare && (
          <>
            <ChangeVisibility shared={shared} onDone={load.reload} />
            <Share workspace={workspace} shared={shared} onDone={load.reload} />
          </>
        );
        const level = visibility === Visibility.ALL_TEAM_MEMBERS && teamLevel ? ` (${teamLevel})` : "";
        return (
          <Page title={id} lead={type} actions={actions}>
            <Facts
              facts={[
                [text.visibility, wordFor(text.visibilities, Visibility[visibility].toLowerCase()) + level],
                [text.creator, createdByApiKey ? text.things.api_key : shared.creator.shown],
                [
                  inherit && visibility !== Visibility.ONLY_ME ? text.inheritsFrom : text.liesIn,
                  parent?.id && resourceLink(workspace, parent.type, parent.id, `${parent.type}/${parent.id}`),
                ],
              ]}
            />
            <h2 class="part">{text.sharedWith}</h2>
            {visibility === Visibility.ONLY_ME && <p class="muted">{text.grantsDormant}</p>}
            <Grants workspace={workspace} shared={shared} onRevoked={mayShare ? load.reload : undefined} />
            {mayShare && may(workspace, "member.list") && <Reach workspace={workspace} shared={shared} />}
          </Page>
        );
      }}
    </Loaded>
  );
}
