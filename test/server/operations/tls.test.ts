import { Agent, get } from "node:https";
import { createConnectTransport } from "@connectrpc/connect-node";
import { credentials } from "@grpc/grpc-js";
import { afterAll, describe, expect, test } from "vitest";
import { readSettings } from "../../../src/platform/config/settings.js";
import { readTls } from "../../../src/platform/config/tls.js";
import { makeCertificates } from "../../support/certificates.js";
import { clientsOf } from "../../support/clients.js";
import { outcomeOf } from "../../support/failures.js";
import { grpcJsTransport } from "../../support/grpc-transport.js";
import { runProgram } from "../../support/process.js";
import { useTenantry } from "../../support/tenantry.js";
import { freePort } from "../../support/wait.js";

const files = makeCertificates();
afterAll(files.remove);

const serving = (env = {}) => ({
  setUp: false,
  env: { TENANTRY_TLS_CERT_FILE: files.server.certFile, TENANTRY_TLS_KEY_FILE: files.server.keyFile, ...env },
});
const callOn = (transport) => outcomeOf(clientsOf(transport).accounts.getFeatures({}));

/** The outcomes on the gRPC and the HTTP port. */
async function callBoth(t, { cert, key } = {}, ca = files.ca.cert) {
  const grpc = grpcJsTransport(t.grpcAddress.replace("127.0.0.1", "localhost"), credentials.createSsl(ca, key, cert));
  const http = createConnectTransport({ baseUrl: t.httpUrl, httpVersion: "1.1", nodeOptions: { ca, cert, key } });
  const outcomes = [await callOn(grpc), await callOn(http)];
  grpc.close();
  return outcomes;
}

function fetchWith(agent, url) {
  return new Promise((resolve, reject) => {
    get(url, { agent }, (response) => {
      const result = { status: response.statusCode, resumed: response.socket.isSessionReused() };
      response.resume().on("end", () => resolve(result));
    }).on("error", reject);
  });
}

describe("TLS", () => {
  const t = useTenantry(serving());

  test("both ports serve a client that trusts the authority, and no other", async () => {
    expect(await callBoth(t)).toEqual(["OK", "OK"]);
    expect(await callBoth(t, {}, files.stranger.cert)).not.toContain("OK");
  });

  test("neither port speaks plain text", async () => {
    expect(await callOn(t.transports.grpc)).toBe("Unavailable");
    await expect(fetch(`${t.httpUrl.replace("https", "http")}/healthz`)).rejects.toThrow();
  });

  test("mistakes in the files are reported together, by name", () => {
    const read = (env) => () => readTls(readSettings(env));
    const { env } = serving();
    expect(read({ TENANTRY_TLS_CLIENT_CA_FILE: files.ca.keyFile })).toThrow(
      /_CERT_FILE is required.*\n.*_KEY_FILE is required.*\n.*_CLIENT_CA_FILE must name/,
    );
    expect(
      read({ TENANTRY_TLS_CERT_FILE: `${files.ca.certFile}.gone`, TENANTRY_TLS_KEY_FILE: files.ca.certFile }),
    ).toThrow(/_CERT_FILE .*ENOENT.*\n.*_KEY_FILE must name/);
    expect(read({ ...env, TENANTRY_TLS_KEY_FILE: files.client.keyFile })).toThrow(/_KEY_FILE is not the key/);
  });
});

describe("mutual TLS", () => {
  const t = useTenantry(serving({ TENANTRY_TLS_CLIENT_CA_FILE: files.ca.certFile }));

  test("only a certificate from the authority gets in", async () => {
    expect(await callBoth(t, files.client)).toEqual(["OK", "OK"]);
    expect(await callBoth(t)).toEqual(["Unavailable", "PermissionDenied"]);
    const [grpc, http] = await callBoth(t, files.stranger);
    expect(grpc).toBe("Unavailable");
    expect(http).not.toBe("OK");
  });

  test("probes need no certificate, and resuming their session opens nothing else", async () => {
    const agent = new Agent({ ca: files.ca.cert });
    expect((await fetchWith(agent, `${t.httpUrl}/healthz`)).status).toBe(200);
    expect((await fetchWith(agent, `${t.httpUrl}/readyz`)).status).toBe(200);
    expect(await fetchWith(agent, `${t.httpUrl}/metrics`)).toEqual({ status: 403, resumed: true });
  });

  test("a client with a certificate may resume its session", async () => {
    const agent = new Agent({ ca: files.ca.cert, cert: files.client.cert, key: files.client.key });
    await fetchWith(agent, `${t.httpUrl}/metrics`);
    expect(await fetchWith(agent, `${t.httpUrl}/metrics`)).toEqual({ status: 200, resumed: true });
  });

  test("the container health check passes, and fails with no server", async () => {
    const run = async (port) => {
      const env = { ...t.environment, TENANTRY_HTTP_PORT: String(port) };
      return (await runProgram(process.execPath, ["dist/src/observability/health-check.js"], { env })).code;
    };
    expect([await run(new URL(t.httpUrl).port), await run(await freePort())]).toEqual([0, 1]);
  });
});

describe("mutual TLS on the gRPC port only", () => {
  const t = useTenantry(serving({ TENANTRY_TLS_CLIENT_CA_FILE: files.ca.certFile, TENANTRY_TLS_CLIENT_PORTS: "grpc" }));

  test("browsers need no certificate, and services do", async () => {
    expect(await callBoth(t)).toEqual(["Unavailable", "OK"]);
  });
});
