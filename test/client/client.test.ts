import { once } from "node:events";
import { createServer } from "node:net";
import { Code } from "@connectrpc/connect";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import {
  badFieldsOf,
  createTenantry,
  DecisionReason,
  DeniedError,
  reasonOf,
  retryAfterMsOf,
} from "../../src/client/index.js";
import { times } from "../support/failures.js";
import { startTenantry, useTenantry } from "../support/tenantry.js";
import { freePort } from "../support/wait.js";

const t = useTenantry();
const reported = [];
let client;
let team;
let secret;
beforeAll(async () => {
  team = await t.team();
  ({ secret } = await t.service("check", "events"));
  client = createTenantry({
    url: `http://${t.grpcAddress}`,
    credential: secret,
    checkTimeoutMs: 60_000,
    onCheckError: (error) => reported.push(error),
  });
});
afterAll(() => client.close());

const about = ({ id }, permission, more = {}) => ({ subject: { accountId: id }, permission, ...more });
const caught = (promise) => promise.catch((error) => error);
const batchesServed = () => t.logs.filter((line) => line.includes("/BatchCheckPermissions")).length;

test("the checks of one turn travel as one batch, and past 1,000 as two", async () => {
  for (const [count, batches] of [
    [40, 1],
    [1001, 2],
  ]) {
    const before = batchesServed();
    const answers = await Promise.all(
      times(count, (n) => client.can(about(n % 2 ? team.normal : team.editor, "app.edit"))),
    );
    expect(answers).toEqual(times(count, (n) => n % 2 === 0));
    expect(batchesServed() - before).toBe(batches);
  }
});

test("a bad or oversized check fails alone, and is reported", async () => {
  reported.length = 0;
  const answers = await Promise.all([
    client.can(about(team.owner, "app.fly")),
    client.can({ subject: { accessToken: "x".repeat(1_100_000) }, permission: "app.view" }),
    client.can(about(team.owner, "app.view", { resourceId: "" })),
    client.can({ subject: { accessToken: team.owner.accessToken }, permission: "app.view" }),
  ]);
  expect(answers).toEqual([false, false, false, true]);
  expect(reported.map(reasonOf).sort()).toEqual(["MESSAGE_TOO_LARGE", "UNKNOWN_PERMISSION", undefined]);
});

test("a null resource id is refused, and never checks the role alone", async () => {
  const check = about(team.owner, "app.view", { resourceId: new URLSearchParams().get("id") });
  await expect(client.check(check)).rejects.toMatchObject({ code: Code.InvalidArgument });
});

test("require returns the decision, or throws what a service can pass on", async () => {
  expect(await client.require(about(team.editor, "app.edit"))).toMatchObject({
    role: "editor",
    tenantId: team.owner.tenantId,
  });
  for (const [check, code, reason] of [
    [about(team.normal, "app.edit"), Code.PermissionDenied, DecisionReason.PERMISSION_MISSING],
    [about(team.normal, "app.view", { tenantId: t.root.tenantId }), Code.NotFound, DecisionReason.NOT_A_MEMBER],
    [
      { subject: { apiKey: "tak_unknown" }, permission: "app.view" },
      Code.Unauthenticated,
      DecisionReason.SUBJECT_INVALID,
    ],
  ]) {
    const error = await caught(client.require(check));
    expect(error).toBeInstanceOf(DeniedError);
    expect(error).toMatchObject({ code, decision: { reason } });
  }
  const ownKeyIsBad = await caught(client.as("tsk_revoked").require(about(team.owner, "app.view")));
  expect(ownKeyIsBad).not.toBeInstanceOf(DeniedError);
  expect([ownKeyIsBad.code, reasonOf(ownKeyIsBad.cause)]).toEqual([Code.Unavailable, "CREDENTIAL_INVALID"]);
});

test("it fails closed when the server is away, or silent past the deadline", async () => {
  const silent = createServer((socket) => socket.resume().on("error", () => {})).listen(0, "127.0.0.1");
  await once(silent, "listening");
  onTestFinished(() => silent.close());
  for (const port of [await freePort(), silent.address().port]) {
    const lost = createTenantry({ url: `http://127.0.0.1:${port}`, checkTimeoutMs: 200, onCheckError: () => {} });
    expect(await lost.can(about(team.owner, "app.view"))).toBe(false);
    expect((await caught(lost.require(about(team.owner, "app.view")))).code).toBe(Code.Unavailable);
    lost.close();
  }
});

test("reasons, bad fields and retry delays are read from errors", async () => {
  const bad = await caught(client.accounts.login({ email: "nobody", password: "x" }));
  expect([reasonOf(bad), Object.keys(badFieldsOf(bad)), retryAfterMsOf(bad)]).toEqual([
    "INVALID_FIELD",
    ["email"],
    undefined,
  ]);
  await client.accounts.requestPasswordReset({ email: "twice@example.com" });
  const limited = await caught(client.accounts.requestPasswordReset({ email: "twice@example.com" }));
  expect(reasonOf(limited)).toBe("RATE_LIMITED");
  expect(retryAfterMsOf(limited)).toBeGreaterThan(0);
  expect(reasonOf(new Error("other"))).toBeUndefined();
});

test("a watcher resumes by itself across a restart, and gets what happened meanwhile", async () => {
  const env = { TENANTRY_GRPC_PORT: String(await freePort()) };
  let replica = await startTenantry({ beside: t, env });
  const watching = createTenantry({ url: `http://${replica.grpcAddress}`, credential: secret });
  const abort = new AbortController();
  const messages = watching.watch({ types: ["tenant.created"], signal: abort.signal });
  async function nextName() {
    for (;;) {
      const { event } = (await messages.next()).value;
      if (event) return event.after.name;
    }
  }
  await messages.next();
  await t.root.tenants.createTenant({ name: "before" });
  expect(await nextName()).toBe("before");

  await replica.stop();
  const pending = nextName();
  await t.root.tenants.createTenant({ name: "meanwhile" });
  replica = await startTenantry({ beside: t, env });
  expect(await pending).toBe("meanwhile");

  const last = messages.next();
  abort.abort();
  expect((await last).done).toBe(true);
  watching.close();
  await replica.stop();
});

test("a watcher gives up on what retrying cannot cure", async () => {
  expect(reasonOf(await caught(client.as("tsk_revoked").watch().next()))).toBe("CREDENTIAL_INVALID");
  expect(reasonOf(await caught(client.watch({ cursor: "999999" }).next()))).toBe("CURSOR_EXPIRED");
});
