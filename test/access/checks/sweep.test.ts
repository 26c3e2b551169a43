import { randomUUID } from "node:crypto";
import { getOption } from "@bufbuild/protobuf";
import { beforeAll, describe, expect, test } from "vitest";
import { access as accessOption } from "../../../gen/tenantry/v1/options_pb.js";
import { DecisionReason } from "../../../gen/tenantry/v1/permission_pb.js";
import { SsoProtocol } from "../../../gen/tenantry/v1/sso_service_pb.js";
import { SCOPES } from "../../../src/core/calls/scopes.js";
import { withDirectory } from "../../integrations/scim/client.js";
import { SERVICES } from "../../support/clients.js";
import { describeFailure } from "../../support/failures.js";
import { newEmail } from "../../support/people.js";
import { useTenantry } from "../../support/tenantry.js";
import { PARTIAL_MEMBERS, useScene } from "./scene.js";
import { GUARDED, OWN, PUBLIC, PUBLIC_TRACES } from "./sweep-outcomes.js";
import { fillRequest, namesARecord } from "./sweep-requests.js";

const RPCS = Object.entries(SERVICES).flatMap(([client, service]) =>
  service.methods.map((method) => ({ client, method, name: method.name, access: getOption(method, accessOption) })),
);

const t = useTenantry({
  env: {
    TENANTRY_REGISTRATION: "true",
    TENANTRY_CODE_LOGIN: "true",
    TENANTRY_LIMIT_MAIL_PER_EMAIL: "100/1m",
    TENANTRY_LIMIT_LOGIN_CODES: "100/1m",
  },
});
const victim = useScene(t);
let ids;
let victimTexts;
let stranger;
let lastRows;
const lacking = new Map();

beforeAll(async () => {
  const { owner, editor, tenantId } = victim;
  const role = await victim.role(["app.view"]);
  const dataset = await victim.register("dataset", editor, PARTIAL_MEMBERS, [victim.normal]);
  const { apiKey } = await owner.permissions.createApiKey({
    name: "key",
    permissions: ["dataset.view"],
    resources: [dataset],
  });
  const [{ invitation }] = (await owner.tenants.inviteMembers({ emails: [newEmail()], role: "normal" })).results;
  const { group } = await owner.tenants.createGroup({ name: "victims" });
  const { connection } = await owner.sso.createSsoConnection({ name: "victim", protocol: SsoProtocol.SAML });
  const { scimToken, scim } = await withDirectory({ owner });
  const entry = await scim.addUser(editor.email);
  await owner.domains.addDomain({ domain: "victim.example" });
  const [session] = await t.database.query("select id from sessions where account_id = $1", [editor.id]);
  const link = "insert into identities (id, account_id, provider, open_id) values ($1, $1, 'unconfigured', $2)";
  await t.database.query(link, [editor.id, editor.email]);
  const factorId = randomUUID();
  await t.database.query(
    "insert into second_factors (id, account_id, kind, name, credential_id, public_key, counter) values ($1, $2, 'passkey', '', 'id', '', 0)",
    [factorId, editor.id],
  );
  await t.root.admin.createSignupCodes({ batch: "victim", count: 1 });
  const [signupCode] = await t.database.query("select id from signup_codes");
  for (const scope of ["", ...SCOPES]) lacking.set(scope, await t.service(...SCOPES.filter((held) => held !== scope)));
  ids = {
    tenant_id: tenantId,
    account_id: editor.id,
    creator_id: editor.id,
    new_owner_id: editor.id,
    email: editor.email,
    new_email: editor.email,
    session_id: session.id,
    factor_id: factorId,
    invitation_id: invitation.id,
    api_key_id: apiKey.id,
    group_id: group.id,
    connection_id: connection.id,
    scim_token_id: scimToken.id,
    entry_id: entry.id,
    domain: "victim.example",
    default_role: role,
    issuer: "https://issuer.test",
    metadata_url: "https://issuer.test/metadata",
    id: dataset.id,
    resource_id: dataset.id,
    role,
    key: role,
    provider: "unconfigured",
    plan: "enterprise",
    external_id: "victim",
    inviter_id: owner.id,
    owner_id: editor.id,
    url: "http://hooks.test/",
    description: "Swept",
    webhook_id: randomUUID(),
    event_id: randomUUID(),
    batch: "victim",
    signup_code_id: signupCode.id,
    service_key_id: lacking.get("").id,
    visibility: PARTIAL_MEMBERS,
  };
  const people = [owner, victim.admin, editor, victim.normal, victim.dataset_operator];
  victimTexts = [
    tenantId,
    session.id,
    invitation.id,
    invitation.email,
    apiKey.id,
    group.id,
    connection.id,
    scimToken.id,
    "victim.example",
    dataset.id,
    role,
    ...people.flatMap(({ id, email }) => [id, email]),
  ];
  stranger = await t.owner();
});

/** The outcome, and all that came back as text. A stream is read to its first message. */
async function send({ client, method }, caller, request) {
  try {
    const sent = caller[client][method.localName](request, { timeoutMs: 30_000 });
    const response = await (method.methodKind === "unary" ? sent : sent[Symbol.asyncIterator]().next());
    const itemError = response.results?.[0]?.result?.value?.reason;
    const text = JSON.stringify(response, (_, value) => (typeof value === "bigint" ? String(value) : value));
    return { outcome: typeof itemError === "string" ? itemError : "OK", text };
  } catch (error) {
    const { reason, code } = describeFailure(error);
    return { outcome: reason ?? code, text: error.rawMessage };
  }
}

/** Every row, without what background jobs write at their own pace. */
async function storedRows() {
  await t.mailSent();
  const { event_feed: _, ...tables } = await t.database.dump();
  const settled = (row) => row.replace(/"(last_active_at|position)": [^,}]+/, "");
  const mails = t.mail.all.map(({ to }, index) => `mail ${index} ${to}`);
  return new Set([
    ...Object.entries(tables).flatMap(([table, rows]) => rows.map((row) => `${table} ${settled(row)}`)),
    ...mails,
  ]);
}

/** The rows that `work` added, changed or removed, and the mails it sent. One test's end is the next one's start. */
async function changesBy(work) {
  const before = lastRows ?? (await storedRows());
  lastRows = undefined;
  await work();
  const after = await storedRows();
  lastRows = after;
  // Counters are removed in the background once they have run out.
  const gone = [...before].filter((row) => !after.has(row) && tableOf(row) !== "rate_limits");
  return [...gone, ...[...after].filter((row) => !before.has(row))];
}

const tableOf = (row) => row.split(" ")[0];
const namesVictim = (text) => victimTexts.some((known) => text.includes(known));

async function expectOutcome(rpc, caller, expected, request = fillRequest(rpc.method.input, ids)) {
  const { outcome, text } = await send(rpc, caller, request);
  expect(outcome).toEqual(expected);
  expect(namesVictim(text), text).toBe(false);
}

function strangerOutcome({ name, access }) {
  if (access.permission) return "TENANT_NOT_FOUND";
  if (!access.account) return access.superAdmin ? "SUPER_ADMIN_REQUIRED" : "CALLER_NOT_ALLOWED";
  const outcome = GUARDED[name] ?? OWN[name];
  if (!outcome) throw new Error(`The sweep cannot classify ${name}. Add it to sweep-outcomes.ts.`);
  return outcome;
}

test("the tables name exactly the RPCs that decide in their handler", () => {
  const open = RPCS.filter(({ access }) => access.anyone || access.account).map(({ name }) => name);
  expect([PUBLIC, OWN, GUARDED].flatMap(Object.keys).sort()).toEqual(open.sort());
});

test.each(RPCS.filter(({ access }) => access.anyone))("$name, open to anyone, gives nothing away", async (rpc) => {
  const changes = await changesBy(async () => {
    for (const caller of [t.anonymous, stranger]) await expectOutcome(rpc, caller, PUBLIC[rpc.name]);
    await expectOutcome(rpc, lacking.get(""), rpc.access.account ? "CALLER_NOT_ALLOWED" : PUBLIC[rpc.name]);
  });
  expect(changes.filter((row) => ![...PUBLIC_TRACES, "mail"].includes(tableOf(row)))).toEqual([]);
});

test.each(RPCS.filter(({ access }) => !access.anyone))("$name refuses every stranger", async (rpc) => {
  const { scope } = rpc.access;
  const expected = strangerOutcome(rpc);
  const own = rpc.access.account && rpc.name in OWN;
  const refused = await changesBy(async () => {
    await expectOutcome(rpc, t.anonymous, "CREDENTIAL_MISSING");
    await expectOutcome(rpc, lacking.get(scope), scope ? "SCOPE_MISSING" : "CALLER_NOT_ALLOWED");
    if (!own) await expectOutcome(rpc, stranger, expected);
  });
  expect(refused).toEqual([]);
  if (!own) return;
  // A session of its own, since the RPC may end it.
  const changes = await changesBy(async () => {
    await expectOutcome(rpc, await t.login(stranger.email), expected);
    if (rpc.name === "RevokeAllSessions")
      stranger = { ...(await t.login(stranger.email)), tenantId: stranger.tenantId };
  });
  expect(changes.filter(namesVictim)).toEqual([]);
});

describe("under the stranger's own workspace", () => {
  const scoped = RPCS.filter(
    ({ method, access }) => (access.permission || access.account) && method.input.field.tenantId,
  );

  test.each(scoped.filter(({ method }) => namesARecord(method.input)))(
    "$name finds no record of the victim",
    async (rpc) => {
      const request = fillRequest(rpc.method.input, { ...ids, tenant_id: stranger.tenantId });
      const notFound = expect.stringMatching(/^(?!TENANT)\w+_NOT_FOUND$|^TOKEN_INVALID$/);
      const changes = await changesBy(() => expectOutcome(rpc, stranger, notFound, request));
      // The attempt may count against the stranger's own limits.
      expect(changes.filter((row) => tableOf(row) !== "rate_limits")).toEqual([]);
    },
  );

  test("the victim's custom role does not exist", async () => {
    const changes = await changesBy(async () => {
      for (const [name, expected] of Object.entries({
        UpdateRole: "ROLE_NOT_FOUND",
        DeleteRole: "ROLE_NOT_FOUND",
        ListMembers: "UNKNOWN_ROLE",
      })) {
        const rpc = RPCS.find((one) => one.name === name);
        await expectOutcome(
          rpc,
          stranger,
          expected,
          fillRequest(rpc.method.input, { ...ids, tenant_id: stranger.tenantId }),
        );
      }
    });
    expect(changes).toEqual([]);
  });

  const whole = scoped.filter(({ method }) => !namesARecord(method.input));
  test.each(whole.filter(({ name, access }) => access.permission && /^(List|Get)/.test(name)))(
    "$name shows nothing of the victim",
    async (rpc) => {
      await expectOutcome(rpc, stranger, "OK", { tenantId: stranger.tenantId });
    },
  );
});

test("a stranger who asks about itself learns nothing, not even that the workspace exists", async () => {
  const { permissions } = stranger;
  const ask = async (tenantId) => {
    const question = { tenantId, permission: "dataset.view", resourceId: ids.id, explain: true };
    const answers = await Promise.all([
      permissions.checkPermission(question),
      permissions.listSubjectPermissions(question),
      permissions.listAccessibleResources(question),
    ]);
    return answers.map((answer) => ({ ...answer, tenantId: undefined }));
  };
  const answers = await ask(victim.tenantId);
  expect(answers).toMatchObject([{ reason: DecisionReason.NOT_A_MEMBER }, { permissions: [] }, { resourceIds: [] }]);
  expect(answers).toEqual(await ask(randomUUID()));
});
