import { expect, test } from "vitest";
import { outcomeOf } from "../../support/failures.js";
import { newEmail, PASSWORD } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";

const t = useTenantry();
const stepUp = ({ id }) => t.database.query("update sessions set second_factor = true where account_id = $1", [id]);

test("an admin may require a second factor, and only the owner stops requiring it", async () => {
  const owner = await t.owner();
  const admin = await t.member(owner, "admin");
  await Promise.all([owner, admin].map(stepUp));
  const set = (who, requireSecondFactor) => outcomeOf(who.tenants.updateTenant({ requireSecondFactor }));
  expect([await set(admin, false), await set(admin, true), await set(admin, true)]).toEqual(["OK", "OK", "OK"]);
  expect([await set(admin, false), await set(owner, false)]).toEqual(["OWNER_REQUIRED", "OK"]);
});

test.each([
  ["require_second_factor", { requireSecondFactor: true, ssoRequired: false }],
  ["sso_required", { requireSecondFactor: false, ssoRequired: true }],
])("a session that fails %s sees only the workspace's name and its rules", async (column, policy) => {
  const [owner, invited] = [await t.owner(), await t.loner()];
  const { tenantId } = owner;
  const member = await t.member(owner, "admin");
  const { tenant } = await owner.tenants.updateTenant({ name: "Strict", customConfig: { secret: "plans" } });
  const tokens = [await t.invite(owner, invited.email, "normal"), await t.invite(owner, newEmail(), "normal")];
  await t.database.query(`update tenants set ${column} = true where id = $1`, [tenantId]);
  await stepUp(owner);

  const seenBy = async ({ accounts, tenants }) => [
    (await tenants.switchTenant({ tenantId })).tenant,
    (await accounts.getCurrentAccount({})).tenant,
    (await tenants.listTenants({})).memberships.find((one) => one.tenant.id === tenantId).tenant,
  ];
  const joined = [
    await invited.tenants.acceptInvitation({ token: tokens[0] }),
    await t.anonymous.tenants.acceptInvitation({ token: tokens[1], name: "New", password: PASSWORD }),
  ];
  for (const seen of [...(await seenBy(member)), ...joined.map((reply) => reply.tenant)]) {
    expect(seen).toMatchObject({ id: tenantId, name: "Strict", plan: "", publicKey: "", policy });
    expect([seen.customConfig, seen.createdAt, seen.policy.invitationsAllowed]).toEqual([undefined, undefined, false]);
  }
  expect((await seenBy(owner)).map(({ plan, customConfig }) => [plan, customConfig?.secret])).toEqual([
    [tenant.plan, "plans"],
    [tenant.plan, "plans"],
    [tenant.plan, undefined],
  ]);
});
