import pg from "pg";
import { DATASETS, type DataSet, SEAT_ROLES, SEATS } from "./data.js";

export async function connected<Result>(url: string, work: (client: pg.Client) => Promise<Result>): Promise<Result> {
  const client = new pg.Client(url);
  await client.connect();
  return await work(client).finally(() => client.end());
}

export function runSql(url: string, statements: string, values?: unknown[]): Promise<pg.QueryResult> {
  return connected(url, (client) => client.query(statements, values));
}

export async function createDatabase(clusterUrl: string, name: string, template = "template1"): Promise<string> {
  await runSql(clusterUrl, `create database ${name} template ${template}`);
  return Object.assign(new URL(clusterUrl), { pathname: name }).href;
}

export function sqlId(kind: string, index: string): string {
  return `md5('${kind}' || (${index}))::uuid`;
}

export function sqlRole(index: string): string {
  return `('{${SEAT_ROLES}}'::text[])[(${index}) % ${SEATS} + 1]`;
}

/** The rows are consistent by construction, so foreign keys are not checked while they load. */
export async function load(url: string, statements: string): Promise<void> {
  await runSql(url, `set session_replication_role = replica; ${statements}`);
  await runSql(url, "vacuum analyze");
  await runSql(url, "checkpoint");
}

export function seedTenantry(url: string, data: DataSet, passwordHash: string): Promise<void> {
  const account = (seat: string): string => sqlId("account", `(${seat}) % ${data.accounts}`);
  const datasets = `generate_series(0, ${data.tenants - 1}) t, (values ${DATASETS.map(
    ({ visibility, creator, grantee }, place) => `('dataset-${place}', '${visibility}', ${creator}, ${grantee})`,
  )}) d(id, visibility, creator, grantee)`;
  return load(
    url,
    `update installation set setup_at = now();
    insert into accounts (id, email, name, status, password_hash, last_active_at)
      select ${sqlId("account", "n")}, n || '@example.com', 'Person', 'active', '${passwordHash}', now()
      from generate_series(0, ${data.accounts - 1}) n;
    insert into tenants (id, name) select ${sqlId("tenant", "n")}, 'Workspace' from generate_series(0, ${data.tenants - 1}) n;
    insert into memberships (tenant_id, account_id, role)
      select ${sqlId("tenant", `n / ${SEATS}`)}, ${account("n")}, ${sqlRole("n")} from generate_series(0, ${data.memberships - 1}) n;
    insert into resources (tenant_id, type, id, creator_id, visibility)
      select ${sqlId("tenant", "t")}, 'dataset', id, ${account(`t * ${SEATS} + creator`)}, visibility from ${datasets};
    insert into resource_grants (tenant_id, resource_type, resource_id, account_id)
      select ${sqlId("tenant", "t")}, 'dataset', id, ${account(`t * ${SEATS} + grantee`)} from ${datasets} where grantee >= 0;`,
  );
}

/** Adds a workspace of the first accounts, with as many invitations as members and as many events as resources. */
export function seedWorkspace(url: string, tenantId: string, members: number, resources: number): Promise<void> {
  const tenant = `'${tenantId}'::uuid`;
  const account = (index: string): string => sqlId("account", index);
  return load(
    url,
    `insert into tenants (id, name) values (${tenant}, 'Workspace');
    insert into memberships (tenant_id, account_id, role)
      select ${tenant}, ${account("n")}, case when n > 0 and n % ${SEATS} = 0 then 'normal' else ${sqlRole("n")} end
      from generate_series(0, ${members - 1}) n;
    insert into resources (tenant_id, type, id, creator_id, visibility)
      select ${tenant}, 'dataset', 'dataset-' || n, ${account(`n % 100`)},
        ('{all_team_members,partial_members,only_me}'::text[])[n % 3 + 1]
      from generate_series(0, ${resources - 1}) n;
    insert into resource_grants (tenant_id, resource_type, resource_id, account_id)
      select ${tenant}, 'dataset', 'dataset-' || n, ${account("n % 7")} from generate_series(1, ${resources - 1}, 3) n;
    insert into invitations (id, tenant_id, email, role, inviter_id, token_hash, expires_at)
      select gen_random_uuid(), ${tenant}, 'invited-' || n || '@example.com', 'normal', ${account("0")}, gen_random_uuid(), now() + '1 day'
      from generate_series(1, ${members}) n;
    insert into events (id, position, type, tenant_id, actor_type, target_type, target_id, ip)
      select gen_random_uuid(), last_position + n, 'resource.registered', ${tenant}, 'operator', 'dataset', 'dataset-' || n, ''
      from event_feed, generate_series(1, ${resources}) n;
    update event_feed set last_position = last_position + ${resources};`,
  );
}
