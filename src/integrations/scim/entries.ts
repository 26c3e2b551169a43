import sql, { empty } from "sql-template-tag";
import { type DirectoryEntrySchema, DirectoryEntryState } from "../../../gen/tenantry/v1/tenant_pb.js";
import type { TenantService } from "../../../gen/tenantry/v1/tenant_service_pb.js";
import { lockAccountByEmail } from "../../core/account/lock-account.js";
import type { Handlers } from "../../core/calls/handler.js";
import { keyPart, pageOf } from "../../core/calls/paging.js";
import { timestampOf } from "../../core/calls/wire-values.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import type { Reply } from "../../platform/reply.js";
import { DirectoryUserEntity, type DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { linkEntry, workingTokens } from "../../workspaces/directory/link.js";
import { candidatesFor } from "../../workspaces/directory/unlisted-members.js";
import { ownsEmail } from "../../workspaces/domains/verified-domains.js";
import { revokeInvitations } from "../../workspaces/invitations/revocation.js";
import { admitMember } from "../../workspaces/members/add-member.js";
import { forgetExternalId, rememberEntry } from "../../workspaces/members/history.js";
import { asOwner, asOwnerInAnySession } from "../../workspaces/tenants/as-owner.js";
import type { IntegrationsContext } from "../context.js";
import { takeOut } from "./membership.js";
import { accountNameOf } from "./user-document.js";

// What the workspace's owner can do with the entries of its directory.

async function findEntry(tx: Transaction, tenantId: string, id: string): Promise<DirectoryUserRow> {
  const entry = await tx.em.findOne(DirectoryUserEntity, { tenantId, id });
  if (entry) return entry;
  throw failure("DIRECTORY_ENTRY_NOT_FOUND", "The directory has no such entry. ListDirectoryEntries lists them.");
}

function stateOf({ active, accountId, conflict }: DirectoryUserRow): DirectoryEntryState {
  if (!active) return DirectoryEntryState.DEACTIVATED;
  if (accountId) return DirectoryEntryState.MEMBER;
  return conflict ? DirectoryEntryState.ADDRESS_TAKEN : DirectoryEntryState.AWAITED;
}

function entryMessage(entry: DirectoryUserRow, awaitedGroupNames: string[]): Reply<typeof DirectoryEntrySchema> {
  const { id, profile, email, externalId, accountId, conflict } = entry;
  return {
    id,
    userName: profile.userName,
    email,
    name: accountNameOf(profile),
    externalId: externalId ?? "",
    state: stateOf(entry),
    accountId: accountId ?? "",
    awaitedGroupNames,
    conflict,
    updatedAt: timestampOf(entry.updatedAt),
  };
}

export const directoryEntryHandlers: Handlers<typeof TenantService, IntegrationsContext> = {
  listDirectoryEntries(app, call, request) {
    const page = pageOf(request, keyPart.integer.max(2 ** 31 - 1));
    const unsettled = request.onlyUnsettled ? sql`and (conflict <> '' or (active and account_id is null))` : empty;
    return asOwnerInAnySession(app, call, async (tx, tenant) => {
      const found = await tx.query<{ id: string; position: number; groups: string[] }>(sql`select id, position, array(
          select g.name from awaited_group_members m join groups g on g.id = m.group_id where m.user_id = u.id order by 1
        ) as groups from directory_users u
        where tenant_id = ${tenant.id} and position > 0 and position > ${page.after ?? 0} ${unsettled}
        order by position limit ${page.limit}`);
      const { rows, nextPageToken } = page.finish(
        found,
        ({ position }) => position,
        ({ groups }) => groups,
      );
      const entries = await tx.em.find(
        DirectoryUserEntity,
        { id: rows.map(({ id }) => id) },
        { orderBy: { position: "asc" } },
      );
      return { entries: entries.map((entry, index) => entryMessage(entry, rows[index]?.groups ?? [])), nextPageToken };
    });
  },

  deleteDirectoryEntry: (app, call, { entryId: id }) =>
    asOwner(app, call, async (tx, { id: tenantId }) => {
      const entry = await findEntry(tx, tenantId, id);
      // Deleting an entry gives nobody access, so a member whom it had deactivated is removed.
      if (!entry.active && entry.accountId) await takeOut(tx, entry);
      else if (entry.accountId) await forgetExternalId(tx, tenantId, entry.accountId);
      else {
        await revokeInvitations(tx, { tenantId, email: entry.email }, "revoked");
        // An entry that release 0.2.0 deactivated has no history yet, and was all that kept its person from joining.
        if (!entry.active) await rememberEntry(tx, entry, { outcome: "removed", role: null });
      }
      tx.em.remove(entry);
      recordEvent(tx, { type: "directory_entry.deleted", tenantId, target: ["directory_entry", id] });
      return {};
    }),

  linkDirectoryEntry: (app, call, { entryId: id }) =>
    asOwner(app, call, async (tx, tenant) => {
      const tenantId = tenant.id;
      const entry = await findEntry(tx, tenantId, id);
      const [token] = await workingTokens(tx, tenantId);
      if (stateOf(entry) !== DirectoryEntryState.ADDRESS_TAKEN || !token) {
        throw failure(
          "DIRECTORY_ENTRY_NOT_LINKABLE",
          "Only an entry whose address is taken is linked, while the directory has a token.",
        );
      }
      const member = (await candidatesFor(tx, entry))[0]?.membership;
      const accountId = member?.accountId ?? (await lockAccountByEmail(tx, entry.email))?.id;
      entry.conflict = "";
      recordEvent(tx, {
        type: "directory_entry.linked",
        tenantId,
        target: ["directory_entry", id],
        after: { account_id: accountId ?? "" },
      });
      if (accountId) await forgetExternalId(tx, tenantId, accountId);
      if (member) await linkEntry(tx, entry, member);
      // Someone outside the verified domains must agree, so they stay awaited until they accept an invitation.
      else if (accountId && (await ownsEmail(tx, tenantId, entry.email)))
        await admitMember(tx, tenant, accountId, token.defaultRole, null);
      return {};
    }),
};
