import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { clientsOf } from "../../support/clients.js";
import { grpcJsTransport } from "../../support/grpc-transport.js";
import { launch, listening, PATIENT, PROJECT, runCli, runProgram, spawnServer } from "../../support/process.js";
import { findProgram } from "../../support/programs.js";
import { until } from "../../support/wait.js";

const readme = await readFile(join(PROJECT, "README.md"), "utf8");
const [startLine, firstCalls] = [...readme.matchAll(/```sh\n(.*?)```/gs)].map((block) => block[1]);
const [bash, ps] = [findProgram("bash"), findProgram("ps", "procps")];

let folder;
const running = [];
const envFor = (name) => ({ TENANTRY_DATA_DIR: join(folder, name), TENANTRY_GRPC_PORT: "0", TENANTRY_HTTP_PORT: "0" });
const keep = (server) => running.push(server) && server;

/** In a process group of its own, as under a terminal, where Ctrl-C goes to the whole group. */
async function startFromShell(line, env) {
  const server = await listening(launch("bash", ["-c", line], { env: { ...PATIENT, ...env }, detached: true }));
  server.stop = () => {
    if (server.child.exitCode === null && server.child.signalCode === null) process.kill(-server.child.pid, "SIGINT");
    return server.exited;
  };
  return keep(server);
}

async function processesUsing(env) {
  const { stdout } = await runProgram("ps", ["-eww", "-o", "args="]);
  const postmaster = (await readdir(env.TENANTRY_DATA_DIR, { recursive: true })).filter((path) =>
    path.endsWith("postmaster.pid"),
  );
  return [...stdout.split("\n").filter((line) => line.includes(env.TENANTRY_DATA_DIR)), ...postmaster];
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "tenantry-start-"));
});
afterAll(async () => {
  await Promise.all(running.map((server) => server.stop()));
  await rm(folder, { recursive: true, force: true });
});

test.skipIf(!bash || !ps)(
  "the README's first screen ends in an allowed and a denied check, and Ctrl-C leaves nothing running",
  async () => {
    const env = envFor("readme");
    const server = await startFromShell(startLine, env);
    const script = firstCalls.replaceAll("127.0.0.1:50051", server.grpcAddress);
    const { code, stdout, stderr } = await runProgram("bash", ["-e", "-o", "pipefail", "-c", script], { env });
    expect(code, stderr).toBe(0);
    expect(JSON.parse(`[${stdout.replace(/^}\s*{/m, "},{")}]`)).toMatchObject([
      { allowed: true, reason: "DECISION_REASON_ALLOWED", role: "owner" },
      { allowed: false, reason: "DECISION_REASON_RESOURCE_NOT_FOUND" },
    ]);
    expect(server.stdout + server.stderr).not.toContain("my-first-run");

    expect(await processesUsing(env)).not.toEqual([]);
    await server.stop();
    await until("every process to end", async () => (await processesUsing(env)).length === 0);
  },
);

test.skipIf(!bash)(
  "the printed command sets up, mail becomes files, and all is still there after kill -9",
  async () => {
    const env = envFor("printed");
    const first = keep(await spawnServer(env));
    const printed = await until("the next command", () => /^ {2}npx buf curl.*\/Setup$/ms.exec(first.stderr)?.[0]);
    expect(first.stderr).toContain(first.httpUrl);
    const { account, tokens } = JSON.parse((await runProgram("bash", ["-c", printed])).stdout);
    await first.stop("SIGKILL");

    const second = keep(await spawnServer(env));
    const transport = grpcJsTransport(second.grpcAddress);
    const ana = clientsOf(transport, tokens.accessToken);
    expect((await ana.accounts.getCurrentAccount({})).account.id).toBe(account.id);
    expect(second.stderr).not.toContain("setup_token");

    await ana.tenants.inviteMembers({ emails: ["bo@example.com"], role: "editor" });
    const mail = join(env.TENANTRY_DATA_DIR, "mail");
    const file = await until("a mail file", async () =>
      (await readdir(mail).catch(() => [])).find((name) => name.endsWith(".eml")),
    );
    expect(await readFile(join(mail, file), "utf8")).toMatch(/^To: .*bo@example\.com/m);
    transport.close();

    for (const [variable, address] of [
      ["TENANTRY_GRPC_PORT", second.grpcAddress],
      ["TENANTRY_HTTP_PORT", new URL(second.httpUrl).host],
    ]) {
      const { code, stderr } = await runCli(["serve"], { env: { ...env, [variable]: address.split(":")[1] } });
      expect({ code, stderr }).toEqual({
        code: 1,
        stderr: `${address} is taken by another program. Stop that program, or set ${variable} to a free port.\n`,
      });
    }
    expect(await second.stop("SIGINT")).toBe(0);
  },
);
