import { randomUUID } from "node:crypto";
import { ConnectError } from "@connectrpc/connect";
import { expect } from "vitest";
import { Visibility } from "../../../gen/tenantry/v1/permission_pb.js";
import { withDirectory } from "../../integrations/scim/client.js";
import { byId, byToken, newEmail } from "../../support/people.js";

/** In each workspace, a folder that is open to the team and one that is not, each with a private and a shared document. */
export const RESOURCES = ["open", "closed"].flatMap((folder) => [
  {
    type: "folder",
    id: folder,
    visibility: folder === "open" ? Visibility.ALL_TEAM_MEMBERS : Visibility.PARTIAL_MEMBERS,
  },
  { type: "doc", id: `${folder}-private`, visibility: Visibility.ONLY_ME, parent: { type: "folder", id: folder } },
  {
    type: "doc",
    id: `${folder}-shared`,
    visibility: Visibility.PARTIAL_MEMBERS,
    parent: { type: "folder", id: folder },
  },
]);

/** A refusal is part of play, and gives undefined. A fault of the server is not. */
export async function attempt(work) {
  try {
    return (await work) ?? true;
  } catch (error) {
    if (!(error instanceof ConnectError) || /^\[(internal|unknown|unavailable)/.test(error.message)) throw error;
    return undefined;
  }
}

/** Two workspaces with a domain, a provider and a directory each, and people who work at one or the other. */
export async function buildWorld({ t, oidcCompany }, service) {
  async function buildSide(name) {
    const company = await withDirectory(await oidcCompany({ defaultRole: "member" }), "member");
    const { owner, tenantId, scim } = company;
    const group = await scim.addGroup();
    for (const resource of RESOURCES) await service.registerResource({ tenantId, creatorId: owner.id, ...resource });
    await service.grantAccess({
      tenantId,
      type: "folder",
      id: "closed",
      grants: [{ groupId: group.id, level: "editor" }],
    });
    return {
      ...company,
      name,
      founder: owner,
      group,
      /** By person: the directory's own record of them. */
      entries: new Map(),
      /** People whom the directory or an admin took out, and whom nobody has let in again. */
      out: new Set(),
      /** People whom an admin made guests, and whose role nobody has set since. */
      demoted: new Set(),
      founderIsOut: false,
    };
  }
  const sides = await Promise.all(["A", "B"].map(buildSide));
  const people = [sides[0], sides[0], sides[1]].map((employer, index) => ({
    employer,
    sub: randomUUID(),
    externalId: randomUUID(),
    /** The address that the employer's provider gives them. */
    work: employer.email(),
    name: ["Ann", "Bob", "Cy"][index],
    accountIds: new Set(),
    sessions: [],
    mailboxes: [],
  }));
  for (const person of people) person.mailboxes.push(person.work);

  const world = {
    t,
    service,
    sides,
    people,
    newMailbox(person, address = newEmail()) {
      person.mailboxes.push(address);
      return address;
    },

    /** The open accounts of a person, newest first. Any account at one of their addresses is theirs. */
    async accountsOf(person) {
      const rows = await t.database.query(
        "select id, email from accounts where status <> 'closed' and (id = any($1) or email = any($2)) order by id desc",
        [[...person.accountIds], person.mailboxes],
      );
      for (const { id } of rows) person.accountIds.add(id);
      return rows;
    },

    async membershipsOf(person, { tenantId }) {
      const ids = (await world.accountsOf(person)).map(({ id }) => id);
      const held =
        "select account_id as id, role from memberships where tenant_id = $1 and account_id = any($2) order by 1";
      return await t.database.query(held, [tenantId, ids]);
    },

    /** Whether each subject may do each thing, as "permission" or "permission resource". */
    async answers({ tenantId }, subjects, questions) {
      const checks = subjects.flatMap((subject) =>
        questions.map((question) => {
          const [permission, resourceId] = question.split(" ");
          return { subject, tenantId, permission, resourceId };
        }),
      );
      if (checks.length === 0) return [];
      const { results } = await service.batchCheckPermissions({ checks });
      expect(results.filter(({ result }) => result.case !== "decision")).toEqual([]);
      const allowed = results.map(({ result }) => result.value.allowed);
      return subjects.map((_, row) => questions.filter((__, column) => allowed[row * questions.length + column]));
    },

    /** All that each member of a workspace may do, by account id. */
    async rightsIn(side) {
      const members = await t.database.query("select account_id as id from memberships where tenant_id = $1", [
        side.tenantId,
      ]);
      const questions = ["tenant.view", "member.list", "member.invite"].concat(
        RESOURCES.flatMap(({ type, id }) => [`${type}.view ${id}`, `${type}.edit ${id}`]),
      );
      const answers = await world.answers(side, members.map(byId), questions);
      return Object.fromEntries(members.map(({ id }, index) => [id, answers[index]]));
    },

    /** What another workspace must leave alone: who can sign in to this one's accounts, who can act in it, and its log. */
    async stateOf(side) {
      const [stored] = await t.database.query(
        `select
          (select json_agg(json_build_array(a.id, a.email, a.name, a.status, a.password_hash, a.has_second_factor,
              array(select id from sessions where account_id = a.id and coalesce(sso_tenant_id = $1, true) order by id)) order by a.id)
            from accounts a join memberships m on m.account_id = a.id and m.tenant_id = $1) as accounts,
          (select json_agg(json_build_array(email, status) order by id) from invitations where tenant_id = $1) as invitations,
          (select count(*) from events where tenant_id = $1) as events`,
        [side.tenantId],
      );
      return { ...stored, rights: await world.rightsIn(side) };
    },

    /** What a person may do in a workspace, with any account or session that they have ever had. */
    async rightsOf(person, side, questions) {
      await world.accountsOf(person);
      const subjects = [...[...person.accountIds].map((id) => byId({ id })), ...person.sessions.map(byToken)];
      return (await world.answers(side, subjects, questions)).flat();
    },
  };
  return world;
}
