import type { AccountRow } from "../../core/account/entities.js";
import { recordEvent } from "../../core/events/record-event.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure } from "../../platform/failure.js";
import { OWNER } from "../../policy/roles.js";
import type { WorkspacesContext } from "../context.js";
import { addMember } from "../members/add-member.js";
import { MembershipEntity } from "../members/entities.js";
import { TenantEntity, type TenantRow } from "./entities.js";

const MAX_NAME_LENGTH = 255;
const SUFFIX = "'s Workspace";

export function ownTenantName({ name }: AccountRow): string {
  return [...name].slice(0, MAX_NAME_LENGTH - SUFFIX.length).join("") + SUFFIX;
}

/** Creates a workspace and its owner's membership. The owner's account must be locked or new. */
export async function insertTenant(tx: Transaction, owner: AccountRow, name: string): Promise<TenantRow> {
  const tenant = tx.em.create(TenantEntity, {
    name,
    status: "normal",
    plan: "basic",
    customConfigJson: "{}",
    invitationsAllowed: true,
    ownershipTransferAllowed: true,
    ownerOnlyMemberChanges: false,
  });
  recordEvent(tx, {
    type: "tenant.created",
    tenantId: tenant.id,
    target: ["tenant", tenant.id],
    after: { name, owner_id: owner.id },
    actorId: owner.id,
  });
  await addMember(tx, tenant.id, owner.id, OWNER.key, null);
  await tx.em.flush();
  return tenant;
}

/** Creates a workspace for a locked account, within the number that one may own. */
export async function createTenantFor(
  { settings: { maxOwnedTenants } }: WorkspacesContext,
  tx: Transaction,
  owner: AccountRow,
  name: string,
): Promise<TenantRow> {
  if (owner.status !== "active" && owner.status !== "pending") {
    throw failure("ACCOUNT_NOT_ACTIVE", `The owner must be an active or pending account; this one is ${owner.status}.`);
  }
  if ((await tx.em.count(MembershipEntity, { accountId: owner.id, role: OWNER.key })) >= maxOwnedTenants) {
    throw failure("LIMIT_REACHED", `An account can own at most ${maxOwnedTenants} workspaces.`);
  }
  return await insertTenant(tx, owner, name);
}
