import sql, { join, type Sql } from "sql-template-tag";
import { isUuid } from "../../core/calls/formats.js";
import type { Transaction } from "../../platform/db/transaction.js";
import { GroupEntity, type GroupRow } from "../../workspaces/groups/entities.js";
import { changeGroup, findGroup, insertGroup, removeGroup } from "../../workspaces/groups/store.js";
import type { Collection } from "./collection.js";
import { asDirectory, type Change, type Directory, requireMayGiveAccess } from "./directory.js";
import { type Document, isAbsent, metaOf, optionalText, requiredName } from "./document.js";
import { asRefusal, ScimError } from "./errors.js";
import { type Condition, cannotFilter, valueIn } from "./filter.js";
import { addMembers, memberIdsIn, membersOf, removeMembers } from "./group-members.js";
import type { Operation } from "./patch.js";

export const GROUP_SCHEMA = "urn:ietf:params:scim:schemas:core:2.0:Group";

// A page ends early once its groups have this many members.
const MEMBERS_IN_A_PAGE = 20_000;

async function groupResource(
  tx: Transaction,
  baseUrl: string,
  group: GroupRow,
  withMembers: boolean,
): Promise<Document & { members: object[] }> {
  const members = withMembers ? await membersOf(tx, group) : [];
  const { id, name: displayName, directoryId } = group;
  const meta = metaOf("Group", `${baseUrl}/Groups/${id}`, group);
  return { schemas: [GROUP_SCHEMA], id, externalId: directoryId ?? undefined, displayName, members, meta };
}

function conditionSql(condition: Condition): Sql {
  const value = valueIn(condition);
  switch (condition.attribute) {
    case "id":
      return isUuid(value) ? sql`id = ${value}` : sql`false`;
    case "displayname":
      return sql`lower(name) = lower(${value.trim()})`;
    case "externalid":
      return sql`directory_id = ${value}`;
    case "members":
      if (!isUuid(value)) return sql`false`;
      return sql`id in (select group_id from awaited_group_members where user_id = ${value} union
        select group_id from directory_users u join group_members using (account_id, tenant_id) where u.id = ${value})`;
    default:
      throw cannotFilter("id, displayName, externalId and members");
  }
}

/** All that one request asks of a group. Attributes that it does not name are left out. */
interface GroupEdit {
  attributes: { displayname?: unknown; externalid?: unknown };
  /** Whether the members who are not in `add` are removed. */
  replace: boolean;
  add: Set<string>;
  remove: Set<string>;
}

/** Folds a PATCH's operations into one edit. Any other attribute is ignored, such as the `id` that Okta repeats in a rename. */
function editOf(operations: Operation[]): GroupEdit {
  const edit: GroupEdit = { attributes: {}, replace: false, add: new Set(), remove: new Set() };
  for (const { op, path, value } of operations) {
    if (path.attribute === "displayname" || path.attribute === "externalid") {
      edit.attributes[path.attribute] = op === "remove" ? undefined : value;
    }
    if (path.attribute !== "members") continue;
    if (path.sub || (path.where && op !== "remove")) {
      throw new ScimError(
        400,
        "Members are added and removed whole, and only a removal takes a filter.",
        "invalidPath",
      );
    }
    if (op === "replace" || (op === "remove" && !path.where && isAbsent(value))) {
      edit.replace = true;
      edit.add.clear();
    }
    const [into, outOf] = op === "remove" ? [edit.remove, edit.add] : [edit.add, edit.remove];
    for (const id of path.where ? [valueIn({ equals: path.where }).toLowerCase()] : memberIdsIn(value)) {
      into.add(id);
      outOf.delete(id);
    }
  }
  return edit;
}

/** Makes an edit's removals. Returns the ids that it took out, and those that are still to be added. */
async function shrink(
  change: Change,
  group: GroupRow,
  edit: GroupEdit,
): Promise<{ removed: string[]; missing: string[] }> {
  const present = new Set(edit.replace ? (await membersOf(change.tx, group)).map(({ value }) => value) : []);
  const removed = edit.replace ? [...present].filter((id) => !edit.add.has(id)) : [...edit.remove];
  await removeMembers(change, group, removed);
  return { removed, missing: [...edit.add].filter((id) => !present.has(id)) };
}

async function applyEdit(change: Change, group: GroupRow, edit: GroupEdit): Promise<void> {
  const { app, tx, tenant } = change;
  const { removed, missing } = await shrink(change, group, edit);
  const wanted = { displayname: group.name, externalid: group.directoryId, ...edit.attributes };
  const name = requiredName(wanted.displayname, "displayName");
  const directoryId = optionalText(wanted.externalid, "externalId") ?? null;
  if (name !== group.name || directoryId !== (group.directoryId ?? null)) requireMayGiveAccess(change);
  await changeGroup(app, tx, tenant, group, { name });
  group.directoryId = directoryId;
  // A directory goes on listing someone whose entry went when they closed their account.
  await addMembers(change, group, missing, edit.replace || removed.length > 0);
}

/** Taking access away always succeeds. So if a request is refused, its removals are made all the same, and the error says so. */
async function update<Result>(
  directory: Directory,
  id: string,
  edit: GroupEdit,
  answer: (tx: Transaction, group: GroupRow) => Promise<Result>,
): Promise<Result> {
  const outcome = await asDirectory(directory, async (change) => {
    const group = await findGroup(change.tx, change.tenantId, id);
    await applyEdit(change, group, edit);
    return await answer(change.tx, group);
  }).catch(asRefusal);
  if (!(outcome instanceof ScimError)) return outcome;
  const { removed } = await asDirectory(directory, async (change) =>
    shrink(change, await findGroup(change.tx, change.tenantId, id), edit),
  );
  if (removed.length > 0) outcome.message += " The members that this request removes were removed all the same.";
  throw outcome;
}

export const groups: Collection = {
  list: ({ app, origin, tenantId, baseUrl }, { filter, offset, limit }, wanted) =>
    app.db.transaction(origin, async (tx) => {
      const matching = sql`from groups where ${join([sql`tenant_id = ${tenantId}`, ...filter.map(conditionSql)], " and ")}`;
      const [found] = await tx.query<{
        total: number;
        ids: string[];
      }>(sql`select (select count(*)::integer ${matching}) as total,
        array(select id ${matching} order by id offset ${offset} limit ${limit}) as ids`);
      const resources: Document[] = [];
      let members = 0;
      for (const group of await tx.em.find(GroupEntity, { id: found?.ids ?? [] }, { orderBy: { id: "asc" } })) {
        const resource = await groupResource(tx, baseUrl, group, wanted("members"));
        resources.push(resource);
        members += resource.members.length;
        if (members >= MEMBERS_IN_A_PAGE) break;
      }
      return { total: found?.total ?? 0, resources };
    }),

  get: ({ app, origin, tenantId, baseUrl }, id, wanted) =>
    app.db.transaction(origin, async (tx) =>
      groupResource(tx, baseUrl, await findGroup(tx, tenantId, id), wanted("members")),
    ),

  create: (directory, body) =>
    asDirectory(directory, async (change) => {
      const { tx, tenantId, baseUrl } = change;
      requireMayGiveAccess(change);
      const group = await insertGroup(tx, tenantId, requiredName(body.displayname, "displayName"), []);
      group.directoryId = optionalText(body.externalid, "externalId") ?? null;
      await addMembers(change, group, memberIdsIn(body.members));
      return await groupResource(tx, baseUrl, group, true);
    }),

  replace(directory, id, { displayname, externalid, members }) {
    const add = new Set(memberIdsIn(members));
    const edit = { attributes: { displayname, externalid }, replace: true, add, remove: new Set<string>() };
    return update(directory, id, edit, (tx, group) => groupResource(tx, directory.baseUrl, group, true));
  },

  patch: (directory, id, operations) => update(directory, id, editOf(operations), async () => undefined),

  remove: (directory, id) =>
    asDirectory(directory, async ({ app, tx, tenant }) =>
      removeGroup(app, tx, tenant, await findGroup(tx, tenant.id, id)),
    ),
};
