import { withConnection } from "./database.js";
import { outcomeOf } from "./failures.js";
import { PASSWORD } from "./people.js";
import { untilBlocked } from "./probes.js";
import { until } from "./wait.js";

/** For tests that transfer more than once a minute, or move the clock on by days. */
export const UNHURRIED = {
  TENANTRY_LIMIT_MAIL_PER_EMAIL: "100000/1m",
  TENANTRY_ACCESS_TOKEN_LIFETIME: "30d",
};

/** A workspace's events whose type starts with `prefix`, oldest first. */
export function eventsOf(t, tenantId, prefix = "") {
  return t.database.query(
    `select type, actor_id, target_id, before, after from events
     where tenant_id = $1 and starts_with(type, $2) order by sequence`,
    [tenantId, prefix],
  );
}

/** Each member's role by account id, as `viewer` sees it. */
export async function rolesIn(viewer, tenantId = viewer.tenantId) {
  const { members } = await viewer.tenants.listMembers({ tenantId });
  return Object.fromEntries(members.map(({ account, role }) => [account.id, role]));
}

export async function currentOf(someone) {
  return (await someone.accounts.getCurrentAccount({})).tenant?.id;
}

export function acceptAsNew(t, token, more = {}) {
  return t.anonymous.tenants.acceptInvitation({ token, name: "New", password: PASSWORD, ...more });
}

/** "OK" for an invitation that can be accepted, or else the reason why not. */
export function stateOfLink(t, token) {
  return outcomeOf(t.anonymous.tenants.getInvitation({ token }));
}

/** Step 1 of a transfer, with the code from its mail. */
export async function startTransfer(t, owner, tenantId = owner.tenantId) {
  await t.mailSent();
  const earlier = t.mail.to(owner.email).length;
  const { token } = await owner.tenants.startOwnershipTransfer({ tenantId });
  const { code } = await until("the transfer code", () => t.mail.to(owner.email)[earlier]);
  return { tenantId, token, code };
}

/** Steps 1 and 2. */
export async function verifiedToken(t, owner, tenantId = owner.tenantId) {
  return (await owner.tenants.verifyOwnershipTransfer(await startTransfer(t, owner, tenantId))).token;
}

export async function transfer(t, owner, newOwner, tenantId = owner.tenantId) {
  const token = await verifiedToken(t, owner, tenantId);
  await owner.tenants.transferOwnership({ tenantId, token, newOwnerId: newOwner.id });
}

/**
 * Holds a row's lock while each call in turn gets as far as waiting for it, then lets go and returns their outcomes.
 * So every call has passed the access step before the first one changes anything, and the first goes first.
 */
export function queuedOnLock(t, table, id, calls) {
  return withConnection(t.database.url, async (client) => {
    await client.query("begin");
    await client.query(`select from ${table} where id = $1 for no key update`, [id]);
    const outcomes = [];
    for (const call of calls) {
      outcomes.push(outcomeOf(call()));
      await untilBlocked(t.database, outcomes.length);
    }
    await client.query("commit");
    return await Promise.all(outcomes);
  });
}

/** The items of each page of a list. */
export async function pagesOf(list, request, field) {
  const pages = [];
  let pageToken = "";
  do {
    const response = await list({ ...request, pageToken });
    pages.push(response[field]);
    pageToken = response.nextPageToken;
  } while (pageToken);
  return pages;
}
