import { expect, test } from "vitest";
import { readinessOf } from "../../support/probes.js";
import { runCli } from "../../support/process.js";
import { startTenantry } from "../../support/tenantry.js";
import { until } from "../../support/wait.js";

test("tenantry health passes only while the server is ready, and says why not", async () => {
  const t = await startTenantry({ setUp: false });
  const { port } = new URL(t.httpUrl);
  const health = (...flags) => runCli(["health", ...flags], { env: { TENANTRY_HTTP_PORT: port } });
  try {
    expect(await health("--json")).toEqual({ code: 0, stdout: '{"ready":true}\n', stderr: "" });
    await t.database.drop();
    const unready = await until("the server to notice", async () => /^503 (.*)/.exec(await readinessOf(t)));
    expect(await health()).toEqual({ code: 1, stdout: `${unready[1]}\n`, stderr: "" });
  } finally {
    await t.halt();
    await t.mail.stop();
  }
  expect(await health()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`No answer from 127.0.0.1, port ${port}`),
  });
});
