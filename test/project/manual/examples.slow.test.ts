import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SETUP_TOKEN } from "../../support/people.js";
import { PROJECT, runProgram } from "../../support/process.js";
import { findProgram } from "../../support/programs.js";
import { useTenantry } from "../../support/tenantry.js";

describe.skipIf(!findProgram("bash") || !findProgram("curl"))("with bash and curl", () => {
  const t = useTenantry({ setUp: false });

  test("the examples that open the guides run", async () => {
    await t.anonymous.accounts.setup({
      setupToken: SETUP_TOKEN,
      email: "ana@example.com",
      name: "Ana",
      password: "change-me-1",
    });
    const exampleOf = (name) =>
      /```sh\n(.*?)```/s
        .exec(readFileSync(`${PROJECT}docs/${name}.md`, "utf8"))[1]
        .replaceAll("http://127.0.0.1:8080", t.httpUrl);
    for (const [name, printed] of Object.entries({
      accounts: '"timeZone":"Europe/Lisbon"',
      sessions: '"current":true',
      workspaces: "INVITE_STATUS_INVITED",
      administration: "ACCOUNT_STATUS_BANNED",
      keys: "sk-123",
      events: '"type":"member.added"',
    })) {
      const { stdout, stderr } = await runProgram("bash", ["-ec", exampleOf("api") + exampleOf(name)], {
        env: t.environment,
      });
      expect(stdout + stderr, name).toContain(printed);
      expect(stdout + stderr, name).not.toContain('"code":');
    }
  });
});
