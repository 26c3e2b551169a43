import { afterAll, describe, expect, test } from "vitest";
import { findProgram } from "../../support/programs.js";
import { startRedis } from "../../support/redis.js";
import { useTenantry } from "../../support/tenantry.js";
import { expectAllowanceToHold } from "./allowance.js";
import { useFolder } from "./support.js";

const ROUTES = 'routes: [{ method: POST, path: "/w/{tenant}/datasets", permission: dataset.create, metered: true }]';

describe.skipIf(!findProgram("redis-server"))("the allowance in Redis", () => {
  const routes = useFolder().save("routes.yaml", ROUTES);
  let redis;
  afterAll(() => redis?.stop());
  const t = useTenantry(async () => {
    redis = await startRedis();
    return { env: { TENANTRY_GATEWAY_ROUTES: routes, REDIS_URL: redis.url } };
  });
  const replica = useTenantry(() => ({ beside: t, env: t.environment }));

  test("parallel requests through two replicas pass exactly it, and never spend another workspace's", async () => {
    await expectAllowanceToHold(t, [t, replica]);
    expect(await redis.client.keys("tenantry:allowance:*")).toHaveLength(2);
  });
});
