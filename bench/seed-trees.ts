import { type DataSet, SEATS } from "./data.js";
import { runSql } from "./seed.js";

export const MODEL = `extends: dify
types:
  folder: &type { actions: [view, edit], parents: [folder], levels: { viewer: [view] } }
  doc: *type
roles:
  editor: { permissions: [folder.*, doc.*] }
`;

/** So many workspaces have three nested groups, and so many documents under eight folders. */
export const DEEP_WORKSPACES = 1000;
export const DEEP_DOCS = 5;
/** Seats of editors: the one in the innermost group, and those who reach 1% and 90% of the large tree. */
export const NESTED_SEAT = 2;
export const READERS = { few: 3, most: 4 };

const RESOURCES = "insert into resources (tenant_id, type, id, creator_id, visibility, parent_type, parent_id)";
const GRANTS = "insert into resource_grants (tenant_id, resource_type, resource_id, level, account_id, group_id)";

/** The large tree has `size` documents, a multiple of 1,000, and the small one a tenth of that. */
export async function seedTrees(url: string, data: DataSet, size: number): Promise<void> {
  await seedDeep(url, data);
  const { tenantId, accountId: ownerId } = data.seat(0);
  async function add(
    type: string,
    count: number,
    id: string,
    parent: string,
    visibility = "partial_members",
  ): Promise<void> {
    await runSql(
      url,
      `${RESOURCES} select $1, $2, ${id}, $3, $4, case when ${parent} is not null then 'folder' end, ${parent}
        from generate_series(0, ${count - 1}) n`,
      [tenantId, type, ownerId, visibility],
    );
  }
  await add("app", size, "md5(n::text)", "null::text", "all_team_members");
  await add("folder", 2, "(array['left', 'right'])[n + 1]", "null::text");
  // Under each root lie top folders, and under each of those ten leaves. Ids say nothing of where a document lies.
  const perLeaf = size / 1000;
  for (const [root, tops] of Object.entries({ small: 10, large: 100 })) {
    await add("folder", 1, `'${root}'`, "'left'");
    await add("folder", tops, `'${root}-top-' || n`, `'${root}'`);
    await add("folder", 10 * tops, `'${root}-leaf-' || n`, `'${root}-top-' || n / 10`);
    await add("doc", 10 * tops * perLeaf, `md5('${root}' || n)`, `'${root}-leaf-' || n / ${perLeaf}`);
  }
  for (const [seat, tops] of [
    [READERS.few, 1],
    [READERS.most, 90],
  ] as const) {
    await runSql(
      url,
      `${GRANTS} select $1, 'folder', 'large-top-' || n, 'viewer', $2, null from generate_series(1, ${tops}) n`,
      [tenantId, data.seat(seat).accountId],
    );
  }
  await runSql(url, "vacuum analyze");
}

async function seedDeep(url: string, data: DataSet): Promise<void> {
  const workspaces = Array.from({ length: DEEP_WORKSPACES }, (_, place) => ({
    tenant: data.seat(place * SEATS).tenantId,
    owner: data.seat(place * SEATS).accountId,
    member: data.seat(place * SEATS + NESTED_SEAT).accountId,
  }));
  const each = "jsonb_to_recordset($1) w(tenant uuid, owner uuid, member uuid)";
  const group = (depth: string): string => `md5(tenant::text || ${depth})::uuid`;
  for (const statement of [
    `insert into groups (id, tenant_id, name, roles) select ${group("n")}, tenant, n, '{}' from ${each}, generate_series(1, 3) n`,
    `insert into group_children select tenant, ${group("n")}, ${group("n + 1")} from ${each}, generate_series(1, 2) n`,
    `insert into group_ancestors select ${group("n")}, ${group("up")} from ${each}, generate_series(1, 3) n, generate_series(1, n) up`,
    `insert into group_members select tenant, ${group("3")}, member from ${each}`,
    `${RESOURCES} select tenant, 'folder', 'deep-' || n, owner, 'partial_members', case when n > 1 then 'folder' end,
      'deep-' || nullif(n - 1, 0) from ${each}, generate_series(1, 8) n`,
    `${RESOURCES} select tenant, 'doc', 'deep-' || n, owner, 'partial_members', 'folder', 'deep-8'
      from ${each}, generate_series(0, ${DEEP_DOCS - 1}) n`,
    `${GRANTS} select tenant, 'folder', 'deep-1', 'viewer', null, ${group("1")} from ${each}`,
  ]) {
    await runSql(url, statement, [JSON.stringify(workspaces)]);
  }
}
