import { readFileSync } from "node:fs";
import { createDatabase } from "../../support/database.js";
import { startMailbox } from "../../support/mailbox.js";
import { startTenantry } from "../../support/tenantry.js";

const read = (name) => readFileSync(new URL(`0.1.0/${name}`, import.meta.url), "utf8");

/** What record.ts wrote down from release 0.1.0. */
export const RELEASE = {
  scene: JSON.parse(read("scene.json")),
  answers: read("answers.jsonl")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)),
  interface: JSON.parse(read("interface.json")),
};

export async function databaseOfRelease() {
  const database = await createDatabase();
  await database.query(read("database.sql"));
  return database;
}

/** Today's server on the database that the release left. `rowsBefore` is that database before any migration. */
export async function openRelease(env = {}) {
  const [database, mail] = await Promise.all([databaseOfRelease(), startMailbox()]);
  const rowsBefore = await database.dump();
  const t = await startTenantry({
    beside: { database, mail },
    setUp: false,
    env: { ...RELEASE.scene.settings, ...env },
  });
  const stop = () => t.stop().finally(() => Promise.all([database.drop(), mail.stop()]));
  return { ...t, rowsBefore, stop };
}
