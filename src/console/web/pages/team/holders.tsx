import type { VNode } from "preact";
import type { Group, Member } from "../../../../../gen/tenantry/v1/tenant_pb.js";
import { tenants } from "../../api.js";
import { text } from "../../language.js";
import type { Choice } from "../../parts/fields.js";
import type { Entries } from "../../parts/form.js";
import { accountChoice, Picker } from "../../parts/picker.js";
import { person } from "../../parts/values.js";
import { Link } from "../../router.js";
import { ALL, type InWorkspace, may, pathIn, type Workspace } from "../../workspace.js";

/** A member or a group. Either can be put in a group, or be given a grant. */
export interface Holder {
  accountId?: string;
  groupId?: string;
  name: string;
  shown: VNode | string | undefined;
}

export function memberHolder(member: Member): Holder {
  return { accountId: member.account?.id, name: member.account?.name ?? "", shown: person(member) };
}

export function groupHolder(group: Group): Holder {
  const shown = (
    <div class="person">
      <Link to={pathIn(group, `groups/${group.id}`)}>{group.name}</Link>
      <small>{text.things.group}</small>
    </div>
  );
  return { groupId: group.id, name: group.name, shown };
}

/** Returns a lookup by id. For someone who may not list members, it shows the id. */
export async function findHolders(workspace: Workspace, ids: string[]): Promise<(id: string) => Holder> {
  const { tenantId } = workspace;
  const found: Holder[] = [];
  if (ids.length > 0 && may(workspace, "member.list")) {
    const [{ members }, { groups }] = await Promise.all([
      tenants.listMembers({ tenantId, accountIds: ids, ...ALL }),
      tenants.listGroups({ tenantId, groupIds: ids, ...ALL }),
    ]);
    found.push(...members.map(memberHolder), ...groups.map(groupHolder));
  }
  return (id) => found.find(({ accountId, groupId }) => (accountId ?? groupId) === id) ?? { name: id, shown: id };
}

const GROUP = "group:";

interface HolderPickerProps extends InWorkspace {
  membersOnly?: boolean;
  /** Ids that are not offered. */
  except?: string[];
}

export function HolderPicker({ workspace: { tenantId }, membersOnly, except = [] }: HolderPickerProps): VNode {
  async function search(page: { query: string; pageSize: number }): Promise<Choice[]> {
    const [{ members }, { groups }] = await Promise.all([
      tenants.listMembers({ tenantId, ...page }),
      membersOnly ? { groups: [] } : tenants.listGroups({ tenantId, ...page }),
    ]);
    return [
      ...groups.map(({ id, name }): Choice => [GROUP + id, `${name} (${text.things.group})`]),
      ...members.flatMap(({ account }) => (account ? [accountChoice(account)] : [])),
    ].filter(([value]) => !except.includes(value.replace(GROUP, "")));
  }
  return (
    <Picker
      label={membersOnly ? text.member : text.memberOrGroup}
      searchLabel={text.search}
      name="holder"
      search={search}
    />
  );
}

export function pickedHolder(form: Entries): Pick<Holder, "accountId" | "groupId"> {
  const value = form.get("holder");
  return value.startsWith(GROUP) ? { groupId: value.slice(GROUP.length) } : { accountId: value };
}
