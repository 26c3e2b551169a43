import { beforeAll, describe, expect, test } from "vitest";
import { AccountStatus, SystemRole } from "../../gen/tenantry/v1/account_pb.js";
import { TenantStatus } from "../../gen/tenantry/v1/tenant_pb.js";
import { failureOf } from "../support/failures.js";
import { startTenantry, useTenantry } from "../support/tenantry.js";
import { until } from "../support/wait.js";
import { allPages, ban } from "./support.js";

const NAMES = ["100% sure", "snake_case", "back\\slash", "O'Brien?", "ÉLODIE", "张伟", "snakeXcase"];
const BY_NAME = [
  ["%", "100% sure"],
  ["e_c", "snake_case"],
  ["\\", "back\\slash"],
  ["'brien?", "O'Brien?"],
  [" élod ", "ÉLODIE"],
  ["张", "张伟"],
];

describe("a small install", () => {
  const t = useTenantry();
  const accounts = (request) => allPages(t.root.admin.searchAccounts, "accounts", request);
  const tenants = (request) => allPages(t.root.admin.searchTenants, "tenants", request);
  const names = async (request) => (await accounts(request)).map(({ name }) => name);
  const tenantNames = async (request) => (await tenants(request)).map(({ tenant }) => tenant.name);
  let ana;
  beforeAll(async () => {
    for (const [index, name] of NAMES.entries()) {
      await t.root.admin.createAccount({ email: `p${index}@example.com`, name });
      await t.root.tenants.createTenant({ name });
    }
    ana = (await t.root.admin.createAccount({ email: "aña+x@bücher.example", name: "Ana" })).account;
  });

  test.each(BY_NAME)("%j is text", async (query, name) => {
    expect(await names({ query })).toEqual([name]);
    expect(await tenantNames({ query })).toEqual([name]);
  });

  test("an account is found by its id, and by its email however that is typed", async () => {
    const typed = [
      "  AÑA+X@BÜCHER.example ",
      ana.email.normalize("NFD"),
      "aña+x@xn--bcher-kva.example",
      "aña＋ｘ＠bücher。example",
    ];
    const pieces = ["@xn--bcher-kva.example", "XN--BCHER-KVA.example", "+X@BÜ", "AÑ".normalize("NFD")];
    for (const query of [...typed, ...pieces, ana.id.toUpperCase()])
      expect(await names({ query }), query).toEqual(["Ana"]);
  });

  test("filters narrow a search, and each other", async () => {
    await ban(t.root, ana);
    expect(await names({ status: AccountStatus.BANNED })).toEqual(["Ana"]);
    expect(await names({ systemRole: SystemRole.SUPER_ADMIN })).toEqual(["Root"]);
    expect(await names({ query: "example", status: AccountStatus.ACTIVE })).toEqual(["Root"]);
    expect(await names({ status: AccountStatus.BANNED, systemRole: SystemRole.SUPER_ADMIN })).toEqual([]);

    const [{ tenant }] = await tenants({ query: "snakeX" });
    await t.member(t.root, "normal", { tenantId: tenant.id });
    await t.root.tenants.setTenantPlan({ tenantId: tenant.id, plan: "team" });
    await t.root.tenants.archiveTenant({ tenantId: tenant.id });
    for (const request of [{ plan: "team" }, { status: TenantStatus.ARCHIVE }, { query: tenant.id }]) {
      expect(await tenants(request)).toMatchObject([
        { tenant: { id: tenant.id }, owner: { id: t.root.id }, memberCount: 2 },
      ]);
    }
    expect(await tenantNames({ query: "snake", status: TenantStatus.NORMAL })).toEqual(["snake_case"]);
  });

  test("pages run newest first and miss nothing, also among rows of one instant", async () => {
    expect(await tenantNames({})).toEqual([...NAMES.toReversed(), "Root's Workspace"]);
    await t.database.query("update accounts set created_at = '2020-01-01'");
    const stored = await t.database.query("select id from accounts order by id desc");
    expect((await accounts({})).map(({ id }) => id)).toEqual(stored.map(({ id }) => id));
  });

  test.each([
    [{ pageToken: "nonsense" }, "page_token"],
    [{ pageSize: 1001 }, "page_size"],
    [{ query: "a\0b" }, "query"],
    [{ query: "a".repeat(256) }, "query"],
  ])("bad input %# names its field", async (request, field) => {
    for (const search of [t.root.admin.searchAccounts, t.root.admin.searchTenants]) {
      expect(await failureOf(search(request))).toMatchObject({ code: "InvalidArgument", field });
    }
  });
});

test("among 20,000 rows, searches read the trigram indexes", async () => {
  const t = await startTenantry();
  try {
    await t.database.query(`
      insert into accounts (id, email, name, status)
        select md5(n::text)::uuid, md5('e' || n) || '@example.com', 'Person ' || n, 'active' from generate_series(1, 20000) n;
      insert into tenants (id, name) select id, md5(name) from accounts where name like 'Person%';
      insert into memberships (tenant_id, account_id, role) select id, id, 'owner' from accounts where name like 'Person%'`);
    await t.database.query("vacuum analyze");
    const [row] = await t.database.query("select email, md5(name) from accounts where name = 'Person 77'");
    expect((await t.root.admin.searchAccounts({ query: row.email.slice(5, 20) })).accounts).toHaveLength(1);
    expect((await t.root.admin.searchTenants({ query: row.md5.slice(5, 20) })).tenants).toHaveLength(1);
    // A connection reports what it read when it closes.
    await t.halt();
    const scanned =
      "select from pg_stat_user_indexes where indexrelname in ('accounts_search', 'tenants_search') and idx_scan > 0";
    await until("a scan of both indexes", async () => (await t.database.query(scanned)).length === 2);
  } finally {
    await t.stop();
  }
});
