import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { TenantStatus } from "../../../gen/tenantry/v1/tenant_pb.js";
import { describeFailure, times } from "../../support/failures.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { stateOfLink, transfer, UNHURRIED } from "../../support/workspaces.js";
import { newWorld, openLinks, RULES, settle, stateOf, viewOf } from "./model.js";

const t = useTenantry({ env: UNHURRIED });
const PEOPLE = 5;
let people;
let billing;
beforeAll(async () => {
  [billing, ...people] = await Promise.all([t.service("billing"), ...times(PEOPLE, () => t.loner())]);
});

async function invite({ tenants }, { tenantId, role }, { email }) {
  const links = () => t.mail.to(email).filter(({ token }) => token);
  const earlier = links().length;
  const [{ invitation, error }] = (await tenants.inviteMembers({ tenantId, role, emails: [email] })).results;
  if (!invitation) return { refused: error?.reason ?? "ALREADY_MEMBER" };
  return { id: invitation.id, token: (await until("the invitation", () => links()[earlier])).token };
}

const rpc = (name) => (actor, request) => actor.tenants[name](request);

/** Each command of the model as calls to the service. */
const CALLS = {
  create: async ({ tenants }) => (await tenants.createTenant({ name: "Model" })).tenant,
  invite,
  revoke: rpc("revokeInvitation"),
  accept: rpc("acceptInvitation"),
  reRole: rpc("updateMemberRole"),
  remove: rpc("removeMember"),
  leave: rpc("leaveTenant"),
  switch: rpc("switchTenant"),
  transfer: (actor, { tenantId }, target) => transfer(t, actor, target, tenantId),
  ownerOnly: rpc("updateTenant"),
  plan: (_, request) => billing.tenants.setTenantPlan(request),
  archive: rpc("archiveTenant"),
  restore: rpc("restoreTenant"),
  dissolve: rpc("dissolveTenant"),
};

const WEIGHTS = {
  invite: 6,
  accept: 4,
  reRole: 4,
  remove: 2,
  revoke: 2,
  switch: 2,
  transfer: 2,
  plan: 2,
  restore: 2,
  dissolve: 2,
};
const mostly = fc.nat(4).map((number) => number < 4);
const step = fc.record({
  kind: fc.constantFrom(...Object.keys(RULES).flatMap((kind) => times(WEIGHTS[kind] ?? 1, () => kind))),
  by: fc.constantFrom("the right one", "the right one", "an admin", "anyone"),
  pick: fc.nat(59),
  actor: fc.nat(PEOPLE - 1),
  target: fc.nat(PEOPLE - 1),
  role: fc.constantFrom("normal", "normal", "editor", "editor", "admin", "admin", "owner"),
  flag: fc.boolean(),
  plan: fc.record({ limit: fc.constantFrom(0, 2, 3, 4), invitationsAllowed: mostly, transferAllowed: mostly }),
});

// Two workspaces with members, so that short sequences reach the rules about rank and about the current workspace.
const joining = (pick, target, role) => [
  { kind: "invite", by: "the right one", pick, target, role },
  { kind: "accept", by: "the right one", pick: 0 },
];
const OPENING = [
  { kind: "create", actor: 0 },
  { kind: "create", actor: 1 },
  ...joining(0, 1, "admin"),
  ...joining(0, 2, "editor"),
  ...joining(1, 2, "admin"),
];

/** Turns a step's numbers into things that exist. Callers drawn at random would nearly always be refused. */
function resolve(world, step) {
  const { kind, by, pick } = step;
  const recent = world.links.slice(-3).toReversed();
  const link = ["accept", "revoke"].includes(kind) ? recent[pick % recent.length] : undefined;
  const space = link?.space ?? world.spaces[pick % world.spaces.length];
  const holder = (role) => [...space.roles].find(([, held]) => held === role)?.[0];
  const rightOne = () => (kind === "accept" ? link.target : holder("owner"));
  const chosen = by === "the right one" ? rightOne() : by === "an admin" ? holder("admin") : undefined;
  return { ...step, link, space, actor: chosen ?? step.actor };
}

function send({ kind, space, link, actor, target = 0, role, flag, plan }) {
  const request = {
    tenantId: space?.id,
    accountId: people[target].id,
    role,
    token: link?.token,
    invitationId: link?.id,
    ownerOnlyMemberChanges: flag,
    memberLimit: plan?.limit,
    invitationsAllowed: plan?.invitationsAllowed,
    ownershipTransferAllowed: plan?.transferAllowed,
  };
  return CALLS[kind](people[actor], request, people[target]).catch((error) => ({
    refused: describeFailure(error).reason,
  }));
}

async function expectSameState(world, space) {
  const views = people.map(async ({ tenants }, person) => {
    const shown = (await tenants.listTenants({})).memberships.map(({ tenant, role, current }) => {
      return { id: tenant.id, role, current, archived: tenant.status === TenantStatus.ARCHIVE };
    });
    expect(shown, `the workspaces of person ${person}`).toEqual(viewOf(world, person));
  });
  await Promise.all(views);
  if (!space || space.archived) return;
  const [owner] = [...space.roles].find(([, role]) => role === "owner");
  const { invitations } = await people[owner].tenants.listInvitations({ tenantId: space.id });
  expect(new Set(invitations.map(({ id }) => id))).toEqual(new Set(openLinks(world, space).map(({ id }) => id)));
}

test("random commands have the outcomes and effects that the model predicts", { timeout: 300_000 }, async () => {
  const succeeded = new Set();
  const refusals = new Set();
  async function play(steps) {
    await t.database.query("delete from tenants where id <> $1", [t.root.tenantId]);
    await t.mailSent();
    const world = newWorld(people);
    for (const [index, step] of [...OPENING, ...steps].entries()) {
      const random = index >= OPENING.length;
      const command = resolve(world, step);
      const [reasons, apply] = RULES[step.kind](world, command);
      const result = (await send(command)) ?? {};
      expect(reasons.length > 0 ? reasons : [undefined], `step ${index}, ${step.kind}`).toContain(result.refused);
      if (result.refused) {
        refusals.add(result.refused);
        continue;
      }
      apply(result);
      settle(world);
      if (random) succeeded.add(step.kind);
      if (random) await expectSameState(world, command.space);
    }
    await expectSameState(world);
    expect(await Promise.all(world.links.map(({ token }) => stateOfLink(t, token)))).toEqual(world.links.map(stateOf));
  }
  const sequences = fc.noBias(fc.array(step, { minLength: 50, maxLength: 50 }));
  await fc.assert(fc.asyncProperty(sequences, play), { seed: 10, numRuns: 6, endOnFailure: true });

  // The seed is one whose sequences reach every command's effect and every refusal.
  expect(succeeded).toEqual(new Set(Object.keys(RULES)));
  expect([...refusals].toSorted()).toEqual(
    `ALREADY_MEMBER FORBIDDEN_BY_POLICY INVITATION_EMAIL_MISMATCH INVITATION_NOT_FOUND INVITATION_REVOKED
    INVITATION_USED MEMBER_LIMIT_REACHED MEMBER_LIMIT_TOO_LOW MEMBER_NOT_FOUND OWNER_PROTECTED OWNER_REQUIRED
    PERMISSION_MISSING ROLE_ALREADY_ASSIGNED ROLE_TOO_HIGH SELF_OPERATION TENANT_ARCHIVED TENANT_NOT_ARCHIVED
    TENANT_NOT_FOUND TOKEN_INVALID`.split(/\s+/),
  );
});
