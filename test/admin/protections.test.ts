import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { AccountStatus, SystemRole } from "../../gen/tenantry/v1/account_pb.js";
import { AdminService } from "../../gen/tenantry/v1/admin_service_pb.js";
import { DecisionReason } from "../../gen/tenantry/v1/permission_pb.js";
import { withConnection } from "../support/database.js";
import { failureOf, outcomeOf, tally } from "../support/failures.js";
import { byId } from "../support/people.js";
import { blockedIn } from "../support/probes.js";
import { startTenantry, useTenantry } from "../support/tenantry.js";
import { until } from "../support/wait.js";
import { ban, newSuperAdmin, setRole, setStatus } from "./support.js";

const t = useTenantry();
const demote = (by, someone) => setRole(by, someone, SystemRole.NORMAL);
const close = (by, someone) => setStatus(by, someone, AccountStatus.CLOSED);
const everyRpc = (caller) => tally(AdminService.methods.map(({ localName }) => caller.admin[localName]({})));
const RPCS = AdminService.methods.length;

test("only a super admin calls AdminService, and workspace_admin counts as normal", async () => {
  const owner = await t.owner();
  expect(await everyRpc(owner)).toEqual({ SUPER_ADMIN_REQUIRED: RPCS });
  await setRole(t.root, owner, SystemRole.WORKSPACE_ADMIN);
  expect(await everyRpc(owner)).toEqual({ SUPER_ADMIN_REQUIRED: RPCS });
  expect(await everyRpc(t.anonymous)).toEqual({ CREDENTIAL_MISSING: RPCS });
  const service = await t.service("check", "resources", "directory", "credentials", "events", "billing");
  expect(await everyRpc(service)).toEqual({ CALLER_NOT_ALLOWED: RPCS });
});

test("a system role counts from the next call, with the token already held", async () => {
  const someone = await newSuperAdmin(t);
  expect((await someone.accounts.getCurrentAccount({})).account.systemRole).toBe(SystemRole.SUPER_ADMIN);
  expect(await outcomeOf(someone.admin.searchAccounts({}))).toBe("OK");
  await demote(t.root, someone);
  expect(await outcomeOf(someone.admin.searchAccounts({}))).toBe("SUPER_ADMIN_REQUIRED");
});

test("nobody demotes, bans or closes themselves, also when another super admin would remain", async () => {
  const someone = await newSuperAdmin(t);
  const self = { id: someone.id.toUpperCase() };
  for (const act of [demote, ban, close]) {
    expect(await failureOf(act(someone, self))).toMatchObject({ code: "FailedPrecondition", reason: "SELF_OPERATION" });
  }
});

test("a missing account and a made-up enum value are refused", async () => {
  const nobody = { id: randomUUID() };
  const { admin } = t.root;
  const reads = [admin.getAccount, admin.listAccountTenants, admin.liftLockout].map((rpc) =>
    rpc({ accountId: nobody.id }),
  );
  expect(await tally([...reads, demote(t.root, nobody), ban(t.root, nobody)])).toEqual({ ACCOUNT_NOT_FOUND: 5 });
  const someone = await t.loner();
  const made = [setRole(t.root, someone, 99), setStatus(t.root, someone, 99), admin.searchAccounts({ status: 99 })];
  expect(await tally(made)).toEqual({ INVALID_FIELD: 3 });
});

describe("the only two super admins, on two replicas, at the same moment", () => {
  test.each([
    ["demote each other", demote, demote, "SUPER_ADMIN_REQUIRED"],
    ["ban each other", ban, ban, "CREDENTIAL_INVALID"],
    ["close each other", close, close, "CREDENTIAL_INVALID"],
  ])("%s: one remains", async (_, first, second, refusal) => {
    const one = await startTenantry();
    const two = await startTenantry({ beside: one });
    try {
      const [ana, bo] = [await newSuperAdmin(one), await newSuperAdmin(one)];
      await demote(ana, one.root);
      // Holding the lock until both calls wait for it means that both have passed the access step.
      const outcomes = await withConnection(one.database.url, async (client) => {
        await client.query("begin; select from installation for update");
        const calls = tally([first(ana, bo), second(two.as(bo.accessToken), ana)]);
        await until("both calls to wait", async () => (await blockedIn(one.database)) >= 2);
        await client.query("commit");
        return await calls;
      });
      expect(outcomes).toEqual({ OK: 1, [refusal]: 1 });
      expect(await tally([ana.admin.searchAccounts({}), bo.admin.searchAccounts({})])).toEqual({ OK: 1, [refusal]: 1 });
    } finally {
      await two.stop();
      await one.stop();
    }
  });
});

test("with administration off, AdminService is not found and system roles have no effect", async () => {
  const owner = await t.owner();
  const { tenantId } = owner;
  const service = await t.service("check");
  const question = { subject: byId(t.root), tenantId, permission: "app.view" };
  expect((await service.permissions.checkPermission(question)).reason).toBe(DecisionReason.ALLOWED_AS_SUPER_ADMIN);

  const off = await startTenantry({ beside: t, env: { TENANTRY_ADMINISTRATION: "false" } });
  try {
    const { root } = off;
    expect(await everyRpc(root)).toEqual({ ADMINISTRATION_DISABLED: RPCS });
    expect((await failureOf(root.admin.searchAccounts({}))).code).toBe("NotFound");
    expect((await off.anonymous.accounts.getFeatures({})).administration).toBe(false);
    expect((await off.as(service.secret).permissions.checkPermission(question)).reason).toBe(
      DecisionReason.NOT_A_MEMBER,
    );
    expect((await root.tenants.listTenants({})).memberships.map(({ tenant }) => tenant.id)).toEqual([root.tenantId]);
    expect(await outcomeOf(root.tenants.listMembers({ tenantId }))).toBe("TENANT_NOT_FOUND");
    expect(await outcomeOf(root.tenants.setTenantPlan({ tenantId, plan: "team" }))).toBe("SUPER_ADMIN_REQUIRED");
  } finally {
    await off.stop();
  }
});

test("TENANTRY_SUPER_ADMIN_EMAIL promotes an account only while the install has no active super admin", async () => {
  const first = await startTenantry();
  const roleAfterStart = async (email) => {
    await (await startTenantry({ beside: first, env: { TENANTRY_SUPER_ADMIN_EMAIL: email } })).stop();
    return (await ana.accounts.getCurrentAccount({})).account.systemRole;
  };
  const ana = await first.loner("ana@example.com");
  try {
    expect(await roleAfterStart("ana@example.com")).toBe(SystemRole.NORMAL);
    // As after an import, which brings no super admin.
    await first.database.query("update accounts set system_role = 'normal'");
    expect(await roleAfterStart("nobody@example.com")).toBe(SystemRole.NORMAL);
    expect(await roleAfterStart(" Ana@Example.COM ")).toBe(SystemRole.SUPER_ADMIN);
    const { events } = await ana.admin.searchEvents({ filter: { types: ["account.system_role_changed"] } });
    expect(events).toMatchObject([{ targetId: ana.id, after: { system_role: "super_admin" } }]);
  } finally {
    await first.stop();
  }
});
