import { expect } from "vitest";
import { outcomeOf, times } from "../../support/failures.js";
import { bearer, send } from "./support.js";

/**
 * Floods one workspace through both `replicas`, by the RPC and by a metered route, beside a quiet workspace.
 * The replicas need the route `POST /w/{tenant}/datasets`.
 */
export async function expectAllowanceToHold(t, replicas) {
  const { secret } = await t.service("check");
  async function spend(owner, index) {
    const server = replicas[index % 2];
    const { tenantId } = owner;
    if (index % 4 < 2) return await outcomeOf(server.as(secret).permissions.spendAllowance({ tenantId }));
    const original = { "x-forwarded-method": "POST", "x-forwarded-uri": `/w/${tenantId}/datasets` };
    const headers = { ...original, "x-tenantry-key": secret, ...bearer(owner) };
    return (await send(server.httpUrl, "GET", "/gateway/forward-auth", headers)).reason ?? "OK";
  }
  const [busy, quiet] = [await t.owner(), await t.owner()];
  await t.root.tenants.setTenantPlan({ tenantId: busy.tenantId, requestsPerMinute: 25 });
  await t.root.tenants.setTenantPlan({ tenantId: quiet.tenantId, requestsPerMinute: 10 });
  const [flood, few] = await Promise.all([
    Promise.all(times(120, (index) => spend(busy, index))),
    Promise.all(times(10, (index) => spend(quiet, index))),
  ]);
  expect(flood.sort()).toEqual([...times(95, () => "ALLOWANCE_SPENT"), ...times(25, () => "OK")]);
  expect(few).toEqual(times(10, () => "OK"));
}
