import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type DirectoryEntry, DirectoryEntryState } from "../../../../../gen/tenantry/v1/tenant_pb.js";
import { tenants } from "../../api.js";
import { text } from "../../language.js";
import { Confirm } from "../../parts/action.js";
import { Select } from "../../parts/fields.js";
import { PagedTable, useVersion } from "../../parts/paged-table.js";

const { MEMBER, AWAITED, DEACTIVATED, ADDRESS_TAKEN } = DirectoryEntryState;

function describeState({ state, awaitedGroupNames, conflict }: DirectoryEntry): VNode {
  const words: Record<number, string> = {
    [MEMBER]: text.entryIsMember,
    [AWAITED]: text.entryIsAwaited,
    [DEACTIVATED]: text.deactivated,
    [ADDRESS_TAKEN]: text.entryAddressTaken,
  };
  return (
    <>
      <span class={conflict ? "badge bad" : "badge"}>{words[state]}</span>
      {awaitedGroupNames.length > 0 && <p class="muted">{text.entryGroups(awaitedGroupNames.join(", "))}</p>}
      {conflict && (
        <p class="muted">{state === ADDRESS_TAKEN ? text.entryAddressTakenLead : text.entryRefused(conflict)}</p>
      )}
    </>
  );
}

function deletionLead({ state, accountId }: DirectoryEntry): string {
  if (!accountId) return text.deleteAwaitedEntryLead;
  return state === DEACTIVATED ? text.deleteDeactivatedEntryLead : text.deleteMemberEntryLead;
}

/** The people whom the workspace's directory lists. Only the owner may see them. */
export function DirectoryEntries({ tenantId }: { tenantId: string }): VNode {
  const [shown, setShown] = useState("all");
  const [version, reload] = useVersion();

  const actions = (entry: DirectoryEntry): VNode => (
    <div class="row">
      {entry.state === ADDRESS_TAKEN && (
        <Confirm
          label={text.linkEntry}
          title={text.linkEntryTitle(entry.email)}
          lead={text.linkEntryLead}
          call={() => tenants.linkDirectoryEntry({ tenantId, entryId: entry.id })}
          onDone={reload}
        />
      )}
      <Confirm
        label={text.delete}
        title={text.deleteEntryTitle(entry.userName)}
        lead={deletionLead(entry)}
        call={() => tenants.deleteDirectoryEntry({ tenantId, entryId: entry.id })}
        onDone={reload}
      />
    </div>
  );
  return (
    <>
      <div class="heading part">
        <h2>{text.directoryEntries}</h2>
        <Select
          label={text.showEntries}
          name="shown"
          choices={[
            ["all", text.allEntries],
            ["unsettled", text.unsettledEntries],
          ]}
          onChange={setShown}
        />
      </div>
      <PagedTable
        key={shown}
        label={text.directoryEntries}
        empty={text.nothingYet}
        version={version}
        fetchPage={(page) => tenants.listDirectoryEntries({ tenantId, onlyUnsettled: shown === "unsettled", ...page })}
        rowsOf={(reply) => reply.entries}
        keyOf={({ id }) => id}
        columns={[
          [text.name, ({ name, userName }) => name || userName],
          [text.email, ({ email }) => email],
          [text.status, describeState],
          [text.actions, actions],
        ]}
      />
    </>
  );
}
