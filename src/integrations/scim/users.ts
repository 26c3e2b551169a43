import { isDeepStrictEqual } from "node:util";
import sql, { join, type Sql } from "sql-template-tag";
import { isUuid } from "../../core/calls/formats.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { failure, reasonOf } from "../../platform/failure.js";
import { normalizeEmail } from "../../platform/text/email.js";
import { DirectoryUserEntity, type DirectoryUserRow } from "../../workspaces/directory/entities.js";
import { applyUser, claimEmail } from "./apply-user.js";
import type { Collection } from "./collection.js";
import { asDirectory, type Change, type Directory, requireMayGiveAccess } from "./directory.js";
import { type Document, optionalFlag } from "./document.js";
import { asRefusal, invalidValue, ScimError } from "./errors.js";
import { type Condition, cannotFilter, valueIn } from "./filter.js";
import { deactivateUser, takeOut } from "./membership.js";
import type { Operation } from "./patch.js";
import { ATTRIBUTES, patchedUser, readUser, userResource } from "./user-document.js";

const MAX_USERS = 100_000;

async function findUser(tx: Transaction, tenantId: string, id: string): Promise<DirectoryUserRow> {
  const user = await tx.em.findOne(DirectoryUserEntity, { id, tenantId });
  if (!user) throw new ScimError(404, "The workspace has no such user.");
  return user;
}

function conditionSql(condition: Condition): Sql {
  switch (condition.attribute) {
    case "id":
      return isUuid(valueIn(condition)) ? sql`id = ${valueIn(condition)}` : sql`false`;
    case "username":
      return sql`user_name_key = ${valueIn(condition).toLowerCase()}`;
    case "externalid":
      return sql`external_id = ${valueIn(condition)}`;
    case "displayname":
      return sql`lower(profile ->> 'displayName') = lower(${valueIn(condition)})`;
    case "active":
      return sql`active = ${optionalFlag(valueIn(condition), "active") ?? null}`;
    // Entra ID asks whether a user has a given manager before it sets one. No manager is kept.
    case "manager":
    case "urn:ietf:params:scim:schemas:extension:enterprise:2.0:user:manager":
    case "urn:ietf:params:scim:schemas:extension:enterprise:2.0:user:manager.value":
      return sql`false`;
    case "emails": {
      // Only the entry's main address has an index, so the filter matches that address whatever type it asks for.
      const value = condition.equals.get("value");
      if (value !== undefined) return sql`email = ${normalizeEmail(value) ?? ""}`;
    }
  }
  throw cannotFilter("id, userName, externalId, displayName, active and emails.value");
}

async function nextPosition({ tx, tenantId }: Change): Promise<number> {
  const [last] = await tx.query<{ position: number }>(sql`
    select position from directory_users where tenant_id = ${tenantId} and position > 0 order by position desc limit 1`);
  const position = (last?.position ?? 0) + 1;
  // Users are counted only once the position passes the limit. Counting each time would make a first sync quadratic.
  if (
    position > MAX_USERS &&
    (await tx.em.count(DirectoryUserEntity, { tenantId, position: { $gt: 0 } })) >= MAX_USERS
  ) {
    throw failure("LIMIT_REACHED", `A directory lists at most ${MAX_USERS} users. Delete some first.`);
  }
  return position;
}

/** What a request makes of a user's attributes. Given `only`, it leaves all the others as they are stored. */
type Edit = (user: DirectoryUserRow, only?: string) => Document;

function save(directory: Directory, id: string, edit: Edit, only?: string): Promise<Document> {
  return asDirectory(directory, async (change) => {
    const user = await findUser(change.tx, change.tenantId, id);
    const before = { ...user };
    const fields = readUser(edit(user, only), user);
    const isChanged = !isDeepStrictEqual(patchedUser(user, []), patchedUser({ ...user, ...fields }, []));
    if (isChanged) requireMayGiveAccess(change);
    if (fields.email !== user.email) await claimEmail(change, fields);
    if (isChanged || !change.restriction)
      await applyUser(change, Object.assign(user, fields, { conflict: "" }), before);
    return userResource(change.baseUrl, user);
  });
}

/**
 * Runs a change that takes a user's access away, which is refused only for the owner. The owner's entry records that
 * refusal, so that the access ends when the workspace is transferred.
 */
async function takeAccessAway(
  directory: Directory,
  id: string,
  work: (tx: Transaction, user: DirectoryUserRow) => Promise<void>,
): Promise<void> {
  try {
    await asDirectory(directory, async ({ tx, tenantId }) => work(tx, await findUser(tx, tenantId, id)));
  } catch (error) {
    if (reasonOf(error) === "OWNER_PROTECTED") {
      const conflict = "The directory has taken the owner out. That takes effect when the workspace is transferred.";
      const marked = sql`update directory_users set conflict = ${conflict} where id = ${id} and account_id is not null`;
      await asDirectory(directory, ({ tx }) => tx.query(marked));
    }
    throw error;
  }
}

/**
 * Taking access away always succeeds. So a deactivation commits first and by itself. If the rest of the request is then
 * refused, each attribute is tried alone, and the entry keeps the refusals for the owner to see.
 */
async function update(directory: Directory, id: string, deactivates: boolean, edit: Edit): Promise<Document> {
  if (!deactivates) return await save(directory, id, edit);
  await takeAccessAway(directory, id, deactivateUser);
  const whole = await save(directory, id, edit).catch(asRefusal);
  if (!(whole instanceof ScimError)) return whole;
  const refusals = new Set<string>();
  for (const attribute of ATTRIBUTES) {
    const outcome = await save(directory, id, edit, attribute).catch(asRefusal);
    if (outcome instanceof ScimError) refusals.add(outcome.message);
  }
  return await asDirectory(directory, async ({ tx, tenantId, baseUrl }) => {
    const user = await findUser(tx, tenantId, id);
    user.conflict = [...refusals].join(" ");
    await tx.em.flush();
    return userResource(baseUrl, user);
  });
}

export const users: Collection = {
  list: ({ app, origin, tenantId, baseUrl }, { filter, offset, limit }) =>
    app.db.transaction(origin, async (tx) => {
      // A filtered query leaves out `position > 0`. That condition would let the planner walk the index of all the
      // workspace's users, which a look-up must not do.
      const conditions = filter.length > 0 ? join(filter.map(conditionSql), " and ") : sql`position > 0`;
      const matching = sql`from directory_users where tenant_id = ${tenantId} and ${conditions}`;
      const [found] = await tx.query<{
        total: number;
        ids: string[];
      }>(sql`select (select count(*)::integer ${matching}) as total,
        array(select id ${matching} order by position offset ${offset} limit ${limit}) as ids`);
      const { total = 0, ids = [] } = found ?? {};
      const rows =
        ids.length > 0 ? await tx.em.find(DirectoryUserEntity, { id: ids }, { orderBy: { position: "asc" } }) : [];
      return { total, resources: rows.map((user) => userResource(baseUrl, user)) };
    }),

  get: ({ app, origin, tenantId, baseUrl }, id) =>
    app.db.transaction(origin, async (tx) => userResource(baseUrl, await findUser(tx, tenantId, id))),

  create(directory, body) {
    const fields = readUser(body);
    return asDirectory(directory, async (change) => {
      const { tx, tenantId, baseUrl } = change;
      if (fields.active) requireMayGiveAccess(change);
      await claimEmail(change, fields);
      const user = tx.em.create(DirectoryUserEntity, { ...fields, tenantId, position: await nextPosition(change) });
      await applyUser(change, user);
      return userResource(baseUrl, user);
    });
  },

  replace: (directory, id, body) =>
    update(directory, id, optionalFlag(body.active, "active") === false, (user, only) =>
      only ? { ...patchedUser(user, []), [only]: body[only] } : body,
    ),

  patch(directory, id, operations) {
    const on = (attribute: string): Operation[] => operations.filter(({ path }) => path.attribute === attribute);
    if (on("username").at(-1)?.op === "remove") throw invalidValue("userName is required.");
    const last = on("active").findLast(({ op }) => op !== "remove");
    const deactivates = optionalFlag(last?.value, "active") === false;
    return update(directory, id, deactivates, (user, only) => patchedUser(user, only ? on(only) : operations));
  },

  remove: (directory, id) =>
    takeAccessAway(directory, id, async (tx, user) => {
      await takeOut(tx, user);
      tx.em.remove(user);
    }),
};
