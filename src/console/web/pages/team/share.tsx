import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Resource, type ResourceType, Visibility } from "../../../../../gen/tenantry/v1/permission_pb.js";
import { permissions } from "../../api.js";
import { text } from "../../language.js";
import { Action } from "../../parts/action.js";
import { Checkbox, type Choice, ExpiryField, Select } from "../../parts/fields.js";
import type { Entries } from "../../parts/form.js";
import { enumValue, timestampOf } from "../../parts/values.js";
import { type InWorkspace, may } from "../../workspace.js";
import { HolderPicker, pickedHolder } from "./holders.js";

export interface Shared {
  resource: Resource;
  type: ResourceType;
  /** The members with a grant. */
  accountIds: string[];
  etag: string;
  /** The actions that the signed-in person may take on the resource. */
  allowed: string[];
}

type ShareProps = InWorkspace & { shared: Shared; onDone(): void };

/** A person may grant only a level whose actions they all have themselves. */
function levelChoices({ type, allowed }: Shared): Choice[] {
  return [...type.levels, { name: "", actions: type.actions }]
    .filter(({ actions }) => actions.every((action) => allowed.includes(action)))
    .map(({ name }) => [name, name || text.everyAction]);
}

/**
 * The members whose grants count. The grants on a private resource are stored but do not count, and sending them back
 * would make them count again.
 */
function listedMembers({ resource, accountIds }: Shared): string[] {
  return resource.visibility === Visibility.ONLY_ME ? [] : accountIds;
}

export function Share({ workspace, shared, onDone }: ShareProps): VNode | null {
  const { tenantId, type, id, visibility } = shared.resource;
  const levels = levelChoices(shared);
  // On a type without levels, someone who lacks an action can still put members on its list.
  const byList = levels.length === 0 && shared.type.levels.length === 0 && visibility !== Visibility.ALL_TEAM_MEMBERS;
  if (!may(workspace, "member.list") || (levels.length === 0 && !byList)) return null;

  async function share(form: Entries): Promise<string> {
    const holder = pickedHolder(form);
    if (byList) {
      const accountIds = [...listedMembers(shared), holder.accountId ?? ""];
      await permissions.shareResource({
        tenantId,
        type,
        id,
        visibility: Visibility.PARTIAL_MEMBERS,
        accountIds,
        etag: shared.etag,
      });
    } else {
      const grant = { ...holder, level: form.get("level"), expiresAt: timestampOf(form.get("expires_at")) };
      await permissions.grantAccess({ tenantId, type, id, grants: [grant] });
    }
    return text.saved;
  }

  return (
    <Action label={text.share} tone="primary" onSubmit={share} onDone={onDone}>
      <HolderPicker workspace={workspace} membersOnly={byList} />
      {!byList && <Select label={text.level} name="level" choices={levels} />}
      {!byList && <ExpiryField />}
    </Action>
  );
}

function VisibilityFields({ shared }: { shared: Shared }): VNode {
  const { visibility, teamLevel, parent, inherit } = shared.resource;
  const [chosen, setChosen] = useState(Visibility[visibility].toLowerCase());
  return (
    <>
      <Select
        label={text.visibility}
        name="visibility"
        initial={chosen}
        choices={Object.entries(text.visibilities)}
        onChange={setChosen}
      />
      {chosen === "all_team_members" && shared.type.levels.length > 0 && (
        <Select
          label={text.level}
          name="team_level"
          initial={visibility === Visibility.ALL_TEAM_MEMBERS ? teamLevel : undefined}
          choices={levelChoices(shared)}
        />
      )}
      {chosen !== "only_me" && parent?.id && (
        <Checkbox
          label={text.inheritFrom(`${parent.type}/${parent.id}`)}
          name="inherit"
          initial={inherit && visibility !== Visibility.ONLY_ME}
        />
      )}
    </>
  );
}

export function ChangeVisibility({ shared, onDone }: Omit<ShareProps, "workspace">): VNode {
  const { tenantId, type, id, parent } = shared.resource;
  async function save(form: Entries): Promise<string> {
    const visibility = enumValue(Visibility, form.get("visibility"));
    const accountIds = visibility === Visibility.PARTIAL_MEMBERS ? listedMembers(shared) : [];
    const teamLevel = form.has("team_level") ? form.get("team_level") : undefined;
    const inherit = parent?.id && visibility !== Visibility.ONLY_ME ? form.has("inherit") : undefined;
    await permissions.shareResource({
      tenantId,
      type,
      id,
      visibility,
      accountIds,
      teamLevel,
      inherit,
      etag: shared.etag,
    });
    return text.saved;
  }
  return (
    <Action label={text.changeVisibility} submit={text.save} onSubmit={save} onDone={onDone}>
      <VisibilityFields shared={shared} />
    </Action>
  );
}
