import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openEmbeddedPostgres } from "../../src/platform/db/embedded/open.js";
import "./environment.js";

/** One PostgreSQL for the run. Each server under test gets a database of its own in it. */
export default async function setup(project) {
  const dataDir = await mkdtemp(join(tmpdir(), "tenantry-test-"));
  // The databases last seconds, so nothing that protects or tidies them is worth its time.
  const settings = { fsync: "off", full_page_writes: "off", autovacuum: "off", max_connections: "300" };
  const postgres = await openEmbeddedPostgres(dataDir, { settings });
  console.log(`The tests run on ${postgres.description}.`);
  project.provide("postgresUrl", postgres.url);
  return async () => {
    await postgres.close();
    await rm(dataDir, { recursive: true, force: true });
  };
}
