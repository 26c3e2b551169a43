import type { VNode } from "preact";
import type { ResourceType } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { permissions } from "../../api.js";
import { text } from "../../language.js";
import { Field, Select } from "../../parts/fields.js";
import { Filters } from "../../parts/form.js";
import { Loaded } from "../../parts/loaded.js";
import { Page } from "../../parts/page.js";
import { PagedTable } from "../../parts/paged-table.js";
import { Link, queryParameter, setQuery } from "../../router.js";
import { useLoad } from "../../use-load.js";
import { type InWorkspace, may, OWNER, pathIn, type Workspace } from "../../workspace.js";

/** The action with which the server guards reading or sharing a resource. If there is none, only the owner may. */
export function guardOf({ actions }: ResourceType, job: "view" | "share"): string | undefined {
  return [job, "manage"].find((action) => actions.includes(action));
}

export function resourceLink(workspace: Workspace, type: string, id: string, name: string = id): VNode {
  return <Link to={pathIn(workspace, `sharing?${new URLSearchParams({ type, id })}`)}>{name}</Link>;
}

function Resources({ workspace, types }: InWorkspace & { types: ResourceType[] }): VNode {
  const permissionOn = (type: ResourceType): string =>
    `${type.name}.${guardOf(type, "view") ?? (workspace.role === OWNER ? type.actions[0] : "")}`;
  const open = types.filter((type) => may(workspace, permissionOn(type)));
  const type = open.find(({ name }) => name === queryParameter("type")) ?? open[0];
  if (!type) return <p class="panel placeholder">{text.noResources}</p>;
  return (
    <>
      <Filters submit={text.open}>
        <Select
          label={text.type}
          name="type"
          initial={type.name}
          choices={open.map(({ name }) => [name, name])}
          onChange={(name) => setQuery({ type: name })}
        />
        <Field label={text.id} name="id" />
      </Filters>
      <PagedTable
        key={type.name}
        label={text.resources}
        empty={text.noResources}
        fetchPage={(page) =>
          permissions.listAccessibleResources({ tenantId: workspace.tenantId, permission: permissionOn(type), ...page })
        }
        rowsOf={(reply) => reply.resourceIds}
        keyOf={(id) => id}
        columns={[[text.resources, (id) => resourceLink(workspace, type.name, id)]]}
      />
    </>
  );
}

export function ResourcesPage({ workspace }: InWorkspace): VNode {
  const load = useLoad(() => permissions.getCatalog({}), []);
  return (
    <Page title={text.sharing} lead={text.sharingLead}>
      <Loaded load={load}>{({ types }) => <Resources workspace={workspace} types={types} />}</Loaded>
    </Page>
  );
}
