import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { newSuperAdmin } from "../../admin/support.js";
import { advanceClock, HOUR, MINUTE } from "../../support/clock.js";
import { outcomeOf, tally } from "../../support/failures.js";
import { byId, byKey, byToken, PASSWORD } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";
import { codeOf, enroll, recovery, signInWith, totp } from "./support.js";

const t = useTenantry();
const strict = useTenantry(() => ({
  beside: t,
  env: {
    TENANTRY_SUPER_ADMIN_SECOND_FACTOR: "true",
    TENANTRY_SESSION_MAX_AGE: "3h",
    TENANTRY_SESSION_IDLE_LIMIT: "1h",
  },
}));
let service;

/** Asked of the second replica, while the changes go to the first. */
async function decision(subject, tenantId, permission = "tenant.view") {
  service ??= await t.service("check");
  return DecisionReason[
    (await strict.as(service.secret).permissions.checkPermission({ subject, tenantId, permission })).reason
  ];
}

describe("a required second factor", () => {
  async function requiringWorkspace() {
    const owner = await enroll(await t.owner());
    const member = await t.member(owner, "editor");
    expect(await decision(byToken(member), owner.tenantId)).toBe("ALLOWED");
    const { tenant } = await owner.tenants.updateTenant({ requireSecondFactor: true });
    expect(tenant.policy.requireSecondFactor).toBe(true);
    return { owner, member, tenantId: owner.tenantId };
  }

  test("denies a session without one at the next check, there only, until it steps up with the token that it has", async () => {
    const { owner, member, tenantId } = await requiringWorkspace();
    const [other, { tenant: elsewhere }] = [
      await t.login(member.email),
      await member.tenants.createTenant({ name: "Own" }),
    ];
    expect(await decision(byToken(member), tenantId)).toBe("SECOND_FACTOR_REQUIRED");
    expect(await decision(byToken(member), elsewhere.id)).toBe("ALLOWED");
    expect(await decision(byToken(owner), tenantId)).toBe("ALLOWED");

    const { secret, factor } = await enroll(member);
    expect([await decision(byToken(member), tenantId), await decision(byToken(other), tenantId)]).toEqual([
      "ALLOWED",
      "SECOND_FACTOR_REQUIRED",
    ]);
    await other.accounts.reauthenticate({ proof: totp(codeOf(secret)) });
    expect(await decision(byToken(other), tenantId)).toBe("ALLOWED");

    await member.accounts.removeSecondFactor({ factorId: factor.id, password: PASSWORD });
    expect(await decision(byToken(other), tenantId)).toBe("SECOND_FACTOR_REQUIRED");
    await owner.tenants.updateTenant({ requireSecondFactor: false });
    expect(await decision(byToken(other), tenantId)).toBe("ALLOWED");
  });

  test("holds in Tenantry's own calls and lists, also after a password is given again", async () => {
    const { owner, member, tenantId } = await requiringWorkspace();
    const app = { tenantId, type: "app", id: "one" };
    await (await t.service("resources")).permissions.registerResource({ ...app, creatorId: member.id });
    await member.accounts.reauthenticate({ proof: { case: "password", value: PASSWORD } });
    const calls = [
      member.tenants.getTenant({ tenantId }),
      member.tenants.listMembers({ tenantId }),
      member.permissions.getResource(app),
    ];
    expect(await tally(calls)).toEqual({ SECOND_FACTOR_REQUIRED: 3 });
    const reachedBy = async ({ permissions }, subject?) =>
      (await permissions.listAccessibleResources({ subject, tenantId, permission: "app.view" })).resourceIds;
    expect(await reachedBy(owner)).toEqual(["one"]);
    for (const subject of [undefined, byId(member), byToken(member)]) {
      expect(await reachedBy(member, subject)).toEqual([]);
      expect((await member.permissions.listSubjectPermissions({ subject, tenantId })).permissions).toEqual([]);
      const { steps } = await member.permissions.checkPermission({
        subject,
        tenantId,
        permission: "tenant.view",
        explain: true,
      });
      expect(steps.at(-1)).toMatchObject({ name: "session", passed: false });
    }
    expect(await outcomeOf(member.tenants.leaveTenant({ tenantId }))).toBe("OK");
  });

  test("tells a stranger nothing, spares subjects with no session, and stops replicas of 0.1.0", async () => {
    const { owner, member, tenantId } = await requiringWorkspace();
    const { secret } = await owner.permissions.createApiKey({ name: "key", permissions: ["app.create"] });
    expect(await decision(byToken(await t.loner()), tenantId)).toBe("NOT_A_MEMBER");
    expect(await decision(byId(member), tenantId)).toBe("ALLOWED");
    expect(await decision(byKey(secret), tenantId, "app.create")).toBe("ALLOWED");
    await expect(
      t.database.query("select from read_facts(null, null, null, null, null, null, null, null, null, null)"),
    ).rejects.toThrow(/upgrade/);
  });

  test("of super admins withholds their powers, and leaves them their own workspaces", async () => {
    const [admin, { tenantId }] = [await newSuperAdmin(t), await t.owner()];
    const { tenant: own } = await admin.tenants.createTenant({ name: "Own" });
    async function powersOf(session) {
      const { admin, tenants } = strict.as(session.accessToken);
      const seesOthers = (await tenants.listTenants({})).memberships.some(({ tenant }) => tenant.id === tenantId);
      return [await outcomeOf(admin.searchAccounts({})), await decision(byToken(session), tenantId), seesOthers];
    }
    expect(await powersOf(admin)).toEqual(["SECOND_FACTOR_REQUIRED", "SECOND_FACTOR_REQUIRED", false]);
    expect(await decision(byToken(admin), own.id)).toBe("ALLOWED");
    const { recoveryCodes } = await enroll(admin);
    for (const session of [admin, await signInWith(t, admin, recovery(recoveryCodes[0]))]) {
      expect(await powersOf(session)).toEqual(["OK", "ALLOWED_AS_SUPER_ADMIN", true]);
    }
  });
});

describe("a session's limits", () => {
  const refresh = ({ refreshToken }) => strict.anonymous.accounts.refreshSession({ refreshToken });
  const outcomesOf = async (session, tenantId) => [
    await decision(byToken(session), tenantId),
    await outcomeOf(strict.as(session.accessToken).accounts.getCurrentAccount({})),
    await outcomeOf(refresh(session)),
  ];
  const ENDED = ["SUBJECT_INVALID", "CREDENTIAL_INVALID", "REFRESH_TOKEN_INVALID"];

  test("an idle one ends, and one that is only checked goes on", async () => {
    const busy = await t.owner();
    const idle = await t.login(busy.email);
    await advanceClock(40 * MINUTE);
    expect(await decision(byToken(busy), busy.tenantId)).toBe("ALLOWED");
    const noted = "select from sessions where id = $1 and last_used_at > created_at + interval '30 minutes'";
    await until(
      "the use to be written",
      async () => (await t.database.query(noted, [decodeJwt(busy.accessToken).sid])).length > 0,
    );
    await advanceClock(40 * MINUTE);
    expect(await outcomesOf(idle, busy.tenantId)).toEqual(ENDED);
    expect((await strict.as(busy.accessToken).accounts.listSessions({})).sessions).toMatchObject([{ current: true }]);
  });

  test("one that keeps refreshing ends at the maximum age, and its tokens say so", async () => {
    const owner = await t.owner();
    const endsBy = Date.now() + 3 * HOUR;
    let tokens = owner;
    for (let round = 0; round < 3; round++) {
      await advanceClock(50 * MINUTE);
      ({ tokens } = await refresh(tokens));
    }
    expect(await decision(byToken(owner), owner.tenantId)).toBe("ALLOWED");
    expect(decodeJwt(tokens.accessToken).exp * 1000).toBeLessThanOrEqual(endsBy);
    expect(Number(tokens.refreshTokenExpiresAt.seconds) * 1000).toBeLessThanOrEqual(endsBy);
    await advanceClock(30 * MINUTE);
    expect(await outcomesOf({ ...tokens, accessToken: owner.accessToken }, owner.tenantId)).toEqual(ENDED);
  });

  test("the maximum age also ends a session that began before it was set", async () => {
    let tokens = await t.owner();
    const { tenantId } = tokens;
    await advanceClock(3 * HOUR);
    ({ tokens } = await t.anonymous.accounts.refreshSession({ refreshToken: tokens.refreshToken }));
    expect(await outcomesOf(tokens, tenantId)).toEqual(ENDED);
  });
});
