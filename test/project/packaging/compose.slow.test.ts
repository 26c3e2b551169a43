import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { AS_THE_IMAGE } from "../../../bench/contenders/tenantry.js";
import { readSettings, unknownVariables } from "../../../src/platform/config/settings.js";
import { PROJECT, runProgram } from "../../support/process.js";
import { findProgram } from "../../support/programs.js";

const compose = findProgram("docker-compose");
const SECRETS = { POSTGRES_PASSWORD: "a".repeat(64), TENANTRY_SECRET_KEY: "b".repeat(64) };
/** The shell's variables win over a developer's own .env. */
const UNSET = { SMTP_URL: "", TENANTRY_SETUP_TOKEN: "", TENANTRY_WEB_URL: "" };
const dockerfile = readFileSync(`${PROJECT}Dockerfile`, "utf8");
const instruction = (name) => new RegExp(`^${name} (.*)$`, "m").exec(dockerfile)[1].split(" ");

/** Validates the file and fills in its variables, which needs no Docker engine. */
const config = (env) => runProgram(compose, ["--file", "docker-compose.yml", "config"], { env: { ...UNSET, ...env } });

/** Compose 1 prints a port as text, and later versions as an object. */
const portText = (port) => (port.target ? `${port.host_ip}:${port.published}:${port.target}` : port.split("/")[0]);

test("the benchmark measures memory with the image's settings", () => {
  const forTheRuntime = instruction("ENV")
    .filter((pair) => !/^(TENANTRY_|NODE_ENV=)/.test(pair))
    .map((pair) => /^(\w+)=(.*)$/.exec(pair).slice(1));
  expect(AS_THE_IMAGE).toEqual(Object.fromEntries(forTheRuntime));
});

describe.skipIf(!compose)("docker-compose.yml", () => {
  let services;
  let environment;
  beforeAll(async () => {
    const { code, stdout, stderr } = await config({ ...SECRETS, TENANTRY_MAIL_FROM: "Acme <id@example.com>" });
    expect(code, stderr).toBe(0);
    ({ services } = parse(stdout));
    const fromImage = Object.fromEntries(instruction("ENV").map((pair) => pair.split("=")));
    environment = { ...fromImage, ...services.tenantry.environment };
  });

  test("gives Tenantry valid settings that lead to the other services", () => {
    expect(unknownVariables(environment)).toEqual([]);
    const { databaseUrl, redisUrl, smtpUrl, secretKey } = readSettings(environment);
    const { POSTGRES_USER, POSTGRES_PASSWORD, POSTGRES_DB } = services.postgres.environment;
    expect(databaseUrl).toBe(
      `postgresql://${POSTGRES_USER}:${POSTGRES_PASSWORD}@postgres:5432/${POSTGRES_DB}?sslmode=disable`,
    );
    expect(readSettings(environment).mailFrom).toBe("Acme <id@example.com>");
    expect(secretKey).toBe(SECRETS.TENANTRY_SECRET_KEY);
    const hosts = [databaseUrl, redisUrl, smtpUrl].map((url) => new URL(url).hostname);
    expect(hosts.sort()).toEqual(Object.keys(services.tenantry.depends_on).sort());
  });

  test("publishes the ports that Tenantry listens on and the mail catcher's page, all on loopback", () => {
    const { host, grpcPort, httpPort } = readSettings(environment);
    expect(host).toBe("0.0.0.0");
    expect(instruction("EXPOSE").map(Number)).toEqual([grpcPort, httpPort]);
    const published = Object.values(services).flatMap(({ ports = [] }) => ports.map(portText));
    expect(published.sort()).toEqual([grpcPort, httpPort, 8025].map((port) => `127.0.0.1:${port}:${port}`).sort());
  });

  test("waits out Tenantry's shutdown", () => {
    const { shutdownDelayMs, shutdownTimeoutMs } = readSettings(environment);
    const graceMs = Number.parseInt(services.tenantry.stop_grace_period, 10) * 1000;
    expect(graceMs).toBeGreaterThan(shutdownDelayMs + shutdownTimeoutMs);
  });

  test.each(Object.keys(SECRETS))("has no default for %s", async (name) => {
    const { code, stderr } = await config({ ...SECRETS, [name]: "" });
    expect(code).not.toBe(0);
    expect(stderr).toContain("docs/installing.md");
  });
});
