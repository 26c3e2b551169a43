import { createHmac, randomBytes } from "node:crypto";
import { Agent, request } from "node:http";
import { fileURLToPath } from "node:url";
import { type DataSet, holds, randomPermission, SEATS } from "../data.js";
import type { Question, Sender, Workload } from "../load/driver.js";
import { freePort, type Server, startPinned } from "../processes.js";
import { createDatabase, load, sqlId, sqlRole } from "../seed.js";

/** Each account has a session, whose token is its id. */
function seed(url: string, { accounts, tenants, memberships }: DataSet): Promise<void> {
  return load(
    url,
    `insert into "user" (id, name, email, "emailVerified", "createdAt", "updatedAt")
      select ${sqlId("account", "n")}, 'Person', n || '@example.com', true, now(), now() from generate_series(0, ${accounts - 1}) n;
    insert into session (id, token, "userId", "expiresAt", "createdAt", "updatedAt")
      select id, id, id, now() + '7 days', now(), now() from "user";
    insert into organization (id, name, slug, "createdAt")
      select ${sqlId("tenant", "n")}, 'Workspace', n, now() from generate_series(0, ${tenants - 1}) n;
    insert into member (id, "organizationId", "userId", role, "createdAt")
      select n, ${sqlId("tenant", `n / ${SEATS}`)}, ${sqlId("account", `n % ${accounts}`)}, ${sqlRole("n")}, now()
      from generate_series(0, ${memberships - 1}) n;`,
  );
}

/** A question's body is its cookie, a line break and its JSON. */
function httpSender(address: string): Sender {
  const agent = new Agent({ keepAlive: true });
  const origin = `http://${address}`;
  return {
    send(body, done) {
      const [cookie, json] = body.split("\n");
      const headers = { "content-type": "application/json", origin, cookie };
      request(
        `${origin}/api/auth/organization/has-permission`,
        { method: "POST", agent, headers },
        async (response) => {
          const answer = Buffer.concat(await response.toArray());
          done(response.statusCode === 200 ? answer : undefined);
        },
      )
        .on("error", () => done(undefined))
        .end(json);
    },
    close: () => agent.destroy(),
  };
}

export async function startBetterAuth(clusterUrl: string, data: DataSet): Promise<Server & { checks: Workload }> {
  const port = await freePort();
  const env = {
    PORT: String(port),
    DATABASE_URL: await createDatabase(clusterUrl, "better_auth"),
    SECRET: randomBytes(32).toString("hex"),
    BETTER_AUTH_TELEMETRY: "0",
  };
  const script = fileURLToPath(new URL("../servers/better-auth.mjs", import.meta.url));
  const server = await startPinned([process.execPath, script], port, env);
  await seed(env.DATABASE_URL, data);

  function next(): Question {
    const { accountId, tenantId, role } = data.seat();
    const permission = randomPermission();
    const [resource = "", action] = permission.split(".");
    const signed = `${accountId}.${createHmac("sha256", env.SECRET).update(accountId).digest("base64")}`;
    const json = JSON.stringify({ organizationId: tenantId, permissions: { [resource]: [action] } });
    return {
      body: `better-auth.session_token=${encodeURIComponent(signed)}\n${json}`,
      isRight: (answer) => JSON.parse(answer.toString()).success === holds(role, permission),
    };
  }
  return { ...server, checks: { connect: async () => httpSender(server.address), next, checksPerCall: 1 } };
}
