import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as client from "../../../src/client/index.js";
import { advanceClock, MINUTE } from "../../support/clock.js";
import { createDatabase, withConnection } from "../../support/database.js";
import { startMailbox } from "../../support/mailbox.js";
import { startTenantry } from "../../support/tenantry.js";
import { jsonCaller } from "./interface.js";
import { startStandIns } from "./stand-ins.js";

/** What record.ts wrote down from a release. */
function recording(version) {
  const path = (name) => join(import.meta.dirname, version, name);
  const read = (name) => readFileSync(path(name), "utf8");
  const lines = read("answers.jsonl").trim().split("\n");
  return {
    version,
    path,
    read,
    scene: JSON.parse(read("scene.json")),
    answers: lines.map((line) => JSON.parse(line)),
    interface: JSON.parse(read("interface.json")),
  };
}

export const RELEASES = { "0.1.0": recording("0.1.0"), "0.2.0": recording("0.2.0") };

/** Sets the clock back to just after the recording, when its sessions and links were alive. */
export const returnToTimeOf = ({ scene }) => advanceClock(scene.recordedAt + MINUTE - Date.now());

/** `urls` says where the stand-ins listen now, since the dump has the ports that they had during the recording. */
export async function databaseOfRelease({ scene, read }, urls = {}) {
  const database = await createDatabase();
  const moved = new Map(Object.entries(urls).map(([name, url]) => [scene.urls?.[name], url]));
  const dump = read("database.sql").replace(/http:\/\/127\.0\.0\.1:\d+/g, (url) => moved.get(url) ?? url);
  // On a connection of its own, since a dump empties the search path.
  await withConnection(database.url, (connection) => connection.query(dump));
  return database;
}

/** The settings, files and stand-ins that a release's database needs around it. */
export async function surroundingsOf({ scene, path }) {
  const standIns = await startStandIns();
  const env = { ...scene.settings, ...standIns.env };
  if (scene.companies) {
    for (const { proof } of [scene.companies.acme, scene.companies.globex]) {
      standIns.dns.set(proof.recordName, { TXT: [proof.recordValue] });
    }
    Object.assign(env, { TENANTRY_MODEL: path("model.yaml"), TENANTRY_GATEWAY_ROUTES: path("routes.yaml") });
  }
  return { ...standIns, env };
}

/** Today's server on the database that a release left. `rowsBefore` is that database before any migration. */
export async function openRelease(release, env = {}) {
  const around = await surroundingsOf(release);
  const [database, mail] = await Promise.all([databaseOfRelease(release, around.urls), startMailbox()]);
  const rowsBefore = await database.dump();
  const t = await startTenantry({ beside: { database, mail }, setUp: false, env: { ...around.env, ...env } });
  const stop = () => t.stop().finally(() => Promise.all([database.drop(), mail.stop(), around.stop()]));
  return { ...around, ...t, call: jsonCaller(client, t.httpUrl), rowsBefore, stop };
}
