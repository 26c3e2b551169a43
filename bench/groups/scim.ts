import { table } from "../../scripts/reference/markdown.js";
import { hashToken, randomToken } from "../../src/platform/secrets/random.js";
import type { Bench } from "../bench.js";
import type { Tenantry } from "../contenders/tenantry.js";
import { DataSet, idOf } from "../data.js";
import { quantile } from "../load/driver.js";
import { atMost, type Findings, whole } from "../report.js";
import { runSql } from "../seed.js";

const GROUPS = 100;
const SMALL_GROUP = 10;

type Send = (method: string, path: string, body?: object) => Promise<{ id: string }>;

interface Directory {
  domain: string;
  send: Send;
}

/** A new workspace with a verified domain and a SCIM token. */
async function openDirectory({ env, httpAddress }: Tenantry, name: string): Promise<Directory> {
  const [secret, domain] = [randomToken(), `${name}.example`];
  await runSql(
    env.DATABASE_URL,
    `with tenant as (insert into tenants (id, name) values (gen_random_uuid(), $1) returning id),
      owner as (insert into memberships (tenant_id, account_id, role) select id, $2, 'owner' from tenant),
      domain as (insert into domains (tenant_id, name, challenge, verified_at) select id, $1, '', now() from tenant)
    insert into scim_tokens (id, tenant_id, name, default_role, secret_hash, secret_hint)
    select gen_random_uuid(), id, '', 'normal', $3, '' from tenant`,
    [domain, idOf("account", 0), hashToken(secret)],
  );
  const headers = { authorization: `Bearer ${secret}`, "content-type": "application/scim+json" };
  const send: Send = async (method, path, body) => {
    const response = await fetch(`http://${httpAddress}/scim/v2${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${text}`);
    return JSON.parse(text || "{}");
  };
  return { domain, send };
}

function changeMember({ send }: Directory, op: string, groupId: string, userId: string): Promise<unknown> {
  return send("PATCH", `/Groups/${groupId}`, { Operations: [{ op, path: "members", value: [{ value: userId }] }] });
}

async function addUser({ send, domain }: Directory, name: string): Promise<string> {
  const userName = `${name}@${domain}`;
  await send("GET", `/Users?filter=${encodeURIComponent(`userName eq "${userName}"`)}`);
  return (await send("POST", "/Users", { userName, externalId: name, displayName: name })).id;
}

/** A first sync, one request at a time: each user is looked for, created, and added to one of the groups. */
async function sync(directory: Directory, count: number): Promise<{ userIds: string[]; seconds: number }> {
  const groupIds: string[] = [];
  while (groupIds.length < GROUPS) {
    groupIds.push((await directory.send("POST", "/Groups", { displayName: `group ${groupIds.length}` })).id);
  }
  // The groups are left out of the time, since their fixed cost would flatter the larger sync.
  const started = performance.now();
  const userIds: string[] = [];
  for (let index = 0; index < count; index++) {
    const id = await addUser(directory, `user-${index}`);
    await changeMember(directory, "Add", groupIds[index % GROUPS] ?? "", id);
    userIds.push(id);
  }
  return { userIds, seconds: (performance.now() - started) / 1000 };
}

/** The median milliseconds of adding one member to a group of each list of users, taken in turns. */
async function timeAdding(directory: Directory, memberLists: string[][], samples: number): Promise<number[]> {
  const newcomer = await addUser(directory, "newcomer");
  const groups: { id: string; times: number[] }[] = [];
  for (const ids of memberLists) {
    const group = { displayName: `of ${ids.length}`, members: ids.map((value) => ({ value })) };
    groups.push({ id: (await directory.send("POST", "/Groups", group)).id, times: [] });
  }
  for (let sample = 0; sample < samples; sample++) {
    for (const { id, times } of groups) {
      const started = performance.now();
      await changeMember(directory, "Add", id, newcomer);
      times.push(performance.now() - started);
      await changeMember(directory, "Remove", id, newcomer);
    }
  }
  return groups.map(({ times }) => quantile(times, 0.5));
}

export default async function scim(bench: Bench): Promise<Findings> {
  const { quick } = bench.options;
  const [few, many] = quick ? [20, 200] : [1000, 10_000];
  const tenantry = await bench.serve(await bench.install(new DataSet(100_000)));
  await sync(await openDirectory(tenantry, "warm-up"), quick ? 40 : 500);
  const small = await sync(await openDirectory(tenantry, "small"), few);
  const directory = await openDirectory(tenantry, "large");
  const large = await sync(directory, many);
  const lists = [large.userIds.slice(0, SMALL_GROUP), large.userIds];
  const [toSmall = 0, toLarge = 0] = await timeAdding(directory, lists, quick ? 21 : 201);
  const perUserMs = ({ seconds, userIds }: typeof small): number => (seconds * 1000) / userIds.length;
  return {
    title: "SCIM",
    targets: [
      atMost(`Time per user, syncing ${whole(many)} ÷ ${whole(few)}`, perUserMs(large) / perUserMs(small), 1.25),
      atMost(`Adding a member, group of ${whole(many)} ÷ of ${SMALL_GROUP}`, toLarge / toSmall, 1.25),
    ],
    details: [
      `A first sync into ${GROUPS} groups, one request at a time and three for each user: look-up, creation, group.`,
      table(
        ["Users", "Seconds", "ms a user"],
        [small, large].map((one) => [whole(one.userIds.length), one.seconds.toFixed(1), perUserMs(one).toFixed(1)]),
      ),
      table(
        ["Members in the group", "Adding one, median ms"],
        [
          [whole(SMALL_GROUP), toSmall.toFixed(1)],
          [whole(many), toLarge.toFixed(1)],
        ],
      ),
    ],
  };
}
