import { randomUUID } from "node:crypto";
import { getOption } from "@bufbuild/protobuf";
import { beforeAll, expect, test } from "vitest";
import { access } from "../../gen/tenantry/v1/options_pb.js";
import { DecisionReason, Visibility } from "../../gen/tenantry/v1/permission_pb.js";
import { DEFAULT_MODEL } from "../../src/policy/model/read-model.js";
import { SERVICES } from "../support/clients.js";
import { outcomeOf } from "../support/failures.js";
import { newEmail } from "../support/people.js";
import { useTenantry } from "../support/tenantry.js";

const t = useTenantry();
let owner;
let tenantId;
/** A value that fits this workspace for each request field, by its name. */
let values;

beforeAll(async () => {
  owner = await t.owner();
  ({ tenantId } = owner);
  const editor = await t.member(owner, "editor");
  const service = await t.service("resources");
  for (const [id, visibility] of [
    ["open", Visibility.ALL_TEAM_MEMBERS],
    ["partial", Visibility.PARTIAL_MEMBERS],
    ["private", Visibility.ONLY_ME],
  ]) {
    await service.permissions.registerResource({ tenantId, type: "dataset", id, creatorId: editor.id, visibility });
  }
  const permissions = ["dataset.view"];
  await owner.permissions.createRole({ tenantId, key: "reader", name: "Reader", permissions });
  const { apiKey } = await owner.permissions.createApiKey({ tenantId, name: "Key", permissions });
  const { results } = await owner.tenants.inviteMembers({ tenantId, emails: [newEmail()], role: "normal" });
  values = {
    tenantId,
    name: "Changed",
    emails: [newEmail()],
    role: "normal",
    invitationId: results[0].invitation.id,
    accountId: editor.id,
    newOwnerId: editor.id,
    token: "not the token of a transfer",
    code: "123456",
    type: "dataset",
    id: "open",
    resourceId: "open",
    visibility: Visibility.ONLY_ME,
    permission: "dataset.view",
    key: "reader",
    permissions,
    apiKeyId: apiKey.id,
    groupId: (await owner.tenants.createGroup({ tenantId, name: "Group" })).group.id,
    grants: [{ accountId: editor.id }],
    defaultRole: "normal",
    entryId: randomUUID(),
    scimTokenId: (await owner.tenants.createScimToken({ tenantId, defaultRole: "normal" })).scimToken.id,
  };
});

/** Every stored row that names the workspace. An event's place in the feed is given later, so it is left out. */
async function storedRows() {
  const rows = Object.values(await t.database.dump()).flat();
  return rows
    .filter((row) => row.includes(tenantId))
    .map((row) => row.replace(/"position": \w+/, ""))
    .sort();
}

test("no RPC of TenantService or PermissionService but SetTenantPlan changes the workspace", async () => {
  const before = await storedRows();
  const outcomes = {};
  for (const client of ["tenants", "permissions"]) {
    for (const method of SERVICES[client].methods) {
      if (!method.input.field.tenantId || method.name === "SetTenantPlan") continue;
      const fields = method.input.fields.filter(({ localName }) => localName in values);
      const request = Object.fromEntries(fields.map(({ localName }) => [localName, values[localName]]));
      if (method.name === "UpdateRole") request.permissions = { permissions: values.permissions };
      const outcome = await outcomeOf(t.root[client][method.localName](request));
      // Any other failure would mean that the request never got as far as the guard.
      const { account, permission } = getOption(method, access);
      const refusals =
        account || permission ? ["PERMISSION_MISSING", "TENANT_NOT_FOUND", "MEMBER_NOT_FOUND"] : ["CALLER_NOT_ALLOWED"];
      expect(["OK", ...refusals], method.name).toContain(outcome);
      outcomes[method.name] = outcome;
    }
  }
  expect(
    Object.keys(outcomes)
      .filter((name) => outcomes[name] === "OK")
      .sort(),
  ).toEqual([
    "CheckPermission",
    "GetOutranked",
    "GetResource",
    "GetTenant",
    "ListAccessibleResources",
    "ListGrants",
    "ListGroupMembers",
    "ListGroups",
    "ListMembers",
    "ListRoles",
    "ListSubjectPermissions",
  ]);
  expect(await storedRows()).toEqual(before);
  await t.root.tenants.setTenantPlan({ tenantId, plan: "team" });
  expect(await storedRows()).not.toEqual(before);
});

test("checks allow only *.view and member.list", async () => {
  const checks = [...DEFAULT_MODEL.permissions.keys()].map((permission) => ({ tenantId, permission }));
  const { results } = await t.root.permissions.batchCheckPermissions({ checks });
  expect(results.map(({ result }) => result.value.reason)).toEqual(
    [...DEFAULT_MODEL.permissions.keys()].map((permission) =>
      /\.view$|^member\.list$/.test(permission)
        ? DecisionReason.ALLOWED_AS_SUPER_ADMIN
        : DecisionReason.PERMISSION_MISSING,
    ),
  );
});

test("only a dataset that all members see is visible", async () => {
  const { permissions } = t.root;
  const question = { tenantId, permission: "dataset.view" };
  expect((await permissions.listAccessibleResources(question)).resourceIds).toEqual(["open"]);
  expect((await permissions.checkPermission({ ...question, resourceId: "open" })).allowed).toBe(true);
  for (const id of ["partial", "private"]) {
    expect((await permissions.checkPermission({ ...question, resourceId: id })).allowed).toBe(false);
    expect(await outcomeOf(permissions.getResource({ tenantId, type: "dataset", id }))).toBe("RESOURCE_NOT_FOUND");
  }
});

test("the workspace is listed with no role until they add themselves, which its owner sees in the audit log", async () => {
  const listed = async () =>
    (await t.root.tenants.listTenants({})).memberships.find(({ tenant }) => tenant.id === tenantId);
  expect(await listed()).toMatchObject({ role: "", current: false });
  await t.root.admin.addTenantMember({ tenantId, accountId: t.root.id, role: "admin" });
  expect(await listed()).toMatchObject({ role: "admin" });
  expect(await outcomeOf(t.root.tenants.updateTenant({ tenantId, name: "Renamed" }))).toBe("OK");
  const { events } = await owner.events.listEvents({ tenantId, filter: { types: ["member.added"] } });
  expect(events[0]).toMatchObject({ actor: { id: t.root.id }, targetId: t.root.id, after: { role: "admin" } });
});
