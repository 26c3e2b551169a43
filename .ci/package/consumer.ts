// A user's program. It is compiled against the installed package's declarations, then run beside `npx tenantry serve`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createTenantry, DecisionReason, DeniedError } from "tenantry/client";

const [url = "", httpUrl = ""] = process.argv.slice(2);

const { account } = await createTenantry({ url }).accounts.setup({
  setupToken: process.env.TENANTRY_SETUP_TOKEN ?? "",
  email: "ana@example.com",
  name: "Ana",
  password: "change-me-1",
});
assert.ok(account);

const createKey = ["--no", "tenantry", "service-key", "create", "--name", "datasets", "--scopes", "check"];
const credential = execFileSync("npx", createKey, { encoding: "utf8", stdio: "pipe" }).trim();
const tenantry = createTenantry({ url, credential, checkTimeoutMs: 30_000 });
const subject = { accountId: account.id };

assert.equal((await tenantry.require({ subject, permission: "dataset.create" })).role, "owner");
const payroll = { subject, permission: "dataset.view", resourceId: "payroll" } as const;
assert.equal((await tenantry.check(payroll)).reason, DecisionReason.RESOURCE_NOT_FOUND);
await assert.rejects(tenantry.require(payroll), DeniedError);

const page = await fetch(`${httpUrl}/console`);
assert.equal(page.status, 200);
const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)];
assert.ok(assets.length > 0, "The console loads no script.");
for (const [, path = ""] of assets) {
  const asset = await fetch(new URL(path, page.url));
  assert.equal(asset.status, 200, path);
  assert.match(asset.headers.get("content-type") ?? "", /javascript|css/, path);
}

const proto = createRequire(import.meta.url).resolve("tenantry/proto/tenantry/v1/permission_service.proto");
assert.match(readFileSync(proto, "utf8"), /rpc CheckPermission\(/);
