// Records what a built release stores, answers and exports, for the tests beside this file:
//   npx tsx test/project/release/record.ts <folder of the built release> <URL of a scratch PostgreSQL> [version]
// It makes two databases there and drops them. openssl and that server's pg_dump must be on the PATH.
import "../../support/environment.js";
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import pg from "pg";
import { startGithub } from "../../identity/oauth/github-stand-in.js";
import { startMailbox } from "../../support/mailbox.js";
import { launch, listening, PATIENT } from "../../support/process.js";
import { FILES } from "./companies.js";
import { commandsOf, exportsOf, jsonCaller, variablesOf } from "./interface.js";
import { recordAnswers } from "./questions.js";
import { playScene, SETTINGS } from "./scene.js";
import { startStandIns } from "./stand-ins.js";

const [folder, postgresUrl, version] = process.argv.slice(2);
if (!folder || !postgresUrl)
  throw new Error("Give the folder of a built release, and the URL of a scratch PostgreSQL.");
const release = resolve(folder);
const manifest = JSON.parse(readFileSync(join(release, "package.json"), "utf8"));
const cli = join(release, manifest.bin.tenantry);
const clientEntry = manifest.exports["./client"];
const client = await import(pathToFileURL(join(release, clientEntry.default)).href);
const output = join(import.meta.dirname, version ?? manifest.version);

const cleanUps = [];
async function connect(url) {
  const connection = new pg.Client(url);
  await connection.connect();
  cleanUps.unshift(() => connection.end());
  return connection;
}
async function scratchDatabase(cluster) {
  const name = `record_${randomUUID().slice(0, 8)}`;
  await cluster.query(`create database ${name}`);
  cleanUps.unshift(() => cluster.query(`drop database ${name} with (force)`));
  const url = Object.assign(new URL(postgresUrl), { pathname: name }).href;
  return { url, connection: await connect(url) };
}
const save = (name, data) => writeFileSync(join(output, name), `${JSON.stringify(data)}\n`);

try {
  const cluster = await connect(postgresUrl);
  const [database, dify] = [await scratchDatabase(cluster), await scratchDatabase(cluster)];
  const [mail, github, standIns] = await Promise.all([startMailbox(), startGithub(), startStandIns()]);
  cleanUps.unshift(mail.stop, github.stop, standIns.stop);
  mkdirSync(output, { recursive: true });
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(output, name), text);
  const files = { TENANTRY_MODEL: join(output, "model.yaml"), TENANTRY_GATEWAY_ROUTES: join(output, "routes.yaml") };
  const ports = { TENANTRY_GRPC_PORT: "0", TENANTRY_HTTP_PORT: "0" };
  const services = { ...github.env, ...standIns.env, DATABASE_URL: database.url, SMTP_URL: mail.url };
  const env = { ...PATIENT, ...SETTINGS, ...files, ...ports, ...services };
  const server = await listening(launch(process.execPath, [cli, "serve"], { env }));
  cleanUps.unshift(server.stop);

  const { httpUrl } = server;
  const call = jsonCaller(client, httpUrl);
  const runCli = (...args) => execFileSync(process.execPath, [cli, ...args], { env: { ...process.env, ...env } });
  const scene = await playScene({ call, httpUrl, mail, github, dify, runCli, standIns });
  const answers = await recordAnswers(call, httpUrl, scene);
  await server.stop();

  const tables = await database.connection.query("select tablename from pg_tables where schemaname = 'public'");
  for (const { tablename } of tables.rows) {
    const { rowCount } = await database.connection.query(`select from "${tablename}" limit 1`);
    if (rowCount === 0) throw new Error(`The scene leaves ${tablename} empty.`);
  }
  const flags = ["--no-owner", "--no-privileges", "--no-comments", "--rows-per-insert=1000"];
  const dump = execFileSync("pg_dump", [...flags, database.url], { encoding: "utf8" });
  // Without psql's own commands, so that any client can run it.
  writeFileSync(join(output, "database.sql"), dump.replace(/^\\(un)?restrict .*\n/gm, ""));
  save("scene.json", { recordedAt: Date.now(), settings: SETTINGS, urls: standIns.urls, ...scene });
  writeFileSync(join(output, "answers.jsonl"), answers.map((answer) => `${JSON.stringify(answer)}\n`).join(""));
  save("interface.json", {
    client: exportsOf(client, join(release, clientEntry.types)),
    commands: await commandsOf(cli),
    variables: variablesOf(release),
  });
} finally {
  for (const cleanUp of cleanUps) await cleanUp();
}
