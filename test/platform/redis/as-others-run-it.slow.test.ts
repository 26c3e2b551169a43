import { once } from "node:events";
import { connect } from "node:net";
import { createServer } from "node:tls";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createLogger } from "../../../src/platform/log.js";
import { RedisLink } from "../../../src/platform/redis/connect.js";
import { runJson } from "../../server/cli/support.js";
import { makeCertificates } from "../../support/certificates.js";
import { newEmail } from "../../support/people.js";
import { patiently, startRedis } from "../../support/redis.js";
import { startTenantry } from "../../support/tenantry.js";
import { freePort, until } from "../../support/wait.js";

const certificates = makeCertificates();
let redis;
beforeAll(async () => {
  redis = await startRedis();
});
afterAll(() => Promise.all([redis.stop(), certificates.remove()]));

async function checked(url) {
  const link = new RedisLink(patiently(url), createLogger("silent", process.stderr));
  const { message } = await link.check().finally(() => link.close());
  expect(message).not.toContain("hush");
  return message;
}

async function userWith(name, rules) {
  await redis.client.call("acl", "setuser", name, "reset", "on", ">hush", ...rules.split(" "));
  return `redis://${name}:hush@127.0.0.1:${redis.port}`;
}

/** Like a host that routes by the server name, and drops a handshake without one. */
async function sniFront() {
  const names = [];
  const { key, cert } = certificates.server;
  const front = createServer(
    { key, cert, SNICallback: (name, done) => done(null, names.push(name) && null) },
    (near) => {
      if (!near.servername) return near.destroy();
      const far = connect(redis.port, "127.0.0.1").on("error", () => {});
      near.on("error", () => {}).on("close", () => far.destroy());
      near.pipe(far).pipe(near);
    },
  );
  await once(front.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void front.close());
  return { names, port: front.address().port };
}

test("rediss:// sends the server name, and trusts NODE_EXTRA_CA_CERTS", async () => {
  const { port } = await sniFront();
  expect(await checked(`rediss://localhost:${port}`)).toMatch(/not trusted.*NODE_EXTRA_CA_CERTS/);
  const env = { REDIS_URL: patiently(`rediss://localhost:${port}`), NODE_EXTRA_CA_CERTS: certificates.ca.certFile };
  const { findings } = await runJson("doctor", { env: { ...env, TENANTRY_DATA_DIR: `${certificates.ca.certFile}.d` } });
  expect(findings.find(({ check }) => check === "Redis")).toMatchObject({ status: "ok" });
});

test.each([
  "rediss+cluster://localhost:PORT",
  "rediss+sentinel://127.0.0.1:PORT/main?servername=localhost",
  "rediss://127.0.0.1:PORT?servername=localhost",
])("%s sends it too", async (url) => {
  const { names, port } = await sniFront();
  await checked(url.replace("PORT", port));
  expect(names).toContain("localhost");
});

test("a denied script is a warning in the log, whose rules then let the counters into Redis", async () => {
  const t = await startTenantry({ env: { REDIS_URL: patiently(await userWith("app", "~* &* +@all -@scripting")) } });
  const line = await until("the warning", () => t.logs.find((one) => one.includes("ACL denies")));
  await userWith("app", JSON.parse(line).msg.split("Give the user: ")[1]);
  expect(await checked(`redis://app:hush@127.0.0.1:${redis.port}`)).toMatch(/^It answers/);
  expect(await redis.client.keys("*")).toEqual([]);
  await redis.client.call("acl", "log", "reset");
  await t.anonymous.accounts.requestPasswordReset({ email: newEmail() });
  expect(await redis.client.keys("tenantry:mail:*")).toHaveLength(1);
  expect(await redis.client.call("acl", "log")).toEqual([]);
  await t.stop();
});

test.each(["~other:* &* +@all", "~* +@all", "~* &* +@all -evalsha", "~* &* +@all -incrby"])(
  "the ACL %s is found wanting",
  async (rules) => expect(await checked(await userWith("limited", rules))).toMatch(/ACL denies/),
);

test("each other mistake names its cause", async () => {
  expect(await checked(`redis://nobody:hush@127.0.0.1:${redis.port}`)).toMatch(/refused the login/);
  expect(await checked(`redis://127.0.0.1:${await freePort()}`)).toMatch(/connection refused/);
  expect(await checked(`redis://127.0.0.1:${(await sniFront()).port}`)).toMatch(/rediss:\/\/ for TLS/);
  expect(await checked(`redis://127.0.0.1:${redis.port}/99`)).toMatch(/no database of that number/);
  expect(await checked(`redis+cluster://127.0.0.1:${redis.port}`)).toMatch(/no cluster/);
  expect(await checked(`redis+sentinel://127.0.0.1:${redis.port}/main`)).toMatch(/no sentinel\)/);
  await redis.client.call("replicaof", "127.0.0.1", await freePort());
  expect(await checked(`redis://127.0.0.1:${redis.port}`)).toMatch(/read-only replica/);
});
