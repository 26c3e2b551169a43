import { getOption } from "@bufbuild/protobuf";
import { afterAll, expect, test } from "vitest";
import { access } from "../../../gen/tenantry/v1/options_pb.js";
import { startGithub } from "../../identity/oauth/github-stand-in.js";
import { SERVICES } from "../../support/clients.js";
import { startDns } from "../../support/dns.js";
import { describeFailure, times } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { SECRET_KEY } from "../../support/tenantry.js";
import { diceOf } from "./fuzz/dice.js";
import { HEADERS } from "./fuzz/hostile.js";
import { encode, mangle, pathsOf, requestOf } from "./fuzz/messages.js";
import { buildScene, NEEDS, NEEDS_ONCE } from "./fuzz/scene.js";
import { WIRES } from "./fuzz/wires.js";
import { startLoad } from "./load.js";
import { useReplicas } from "./replicas.js";

// For a longer search: FUZZ_SEED=7 FUZZ_DEPTH=50 npm test -- test/server/faults/fuzz.slow.test.ts
const SEED = process.env.FUZZ_SEED ?? "1";
const VALUES_PER_FIELD = Number(process.env.FUZZ_DEPTH ?? 8);
const RPCS_AT_ONCE = 6;

const READS = /^(Get|List|Search|Check|Explain|Watch|Batch(Get|Check))/;
const INNARDS =
  /node_modules|\.[jt]s:\d|select .* from|insert into|violates|(Type|Range|Syntax)Error|undefined|\[object |postgres|ECONN/i;
const NEVER = ["Internal", "Unknown", "DataLoss", "Unimplemented", "Unavailable", "DeadlineExceeded"];
/** They need an install that is not set up, a sign-up code, a person at a provider, or an authenticator. */
const CANNOT_SUCCEED = [
  "Setup",
  "InitializeAccount",
  "CompleteOAuthLogin",
  "CompleteOAuthLink",
  "CompleteSsoLogin",
  "CompleteSsoTest",
  "UnlinkIdentity",
  "CompleteSecondFactor",
  "LoginWithPasskey",
  "ConfirmTotpEnrollment",
  "ConfirmPasskeyEnrollment",
  "RenameSecondFactor",
  "RemoveSecondFactor",
  "RegenerateRecoveryCodes",
];

let github: Awaited<ReturnType<typeof startGithub>>;
afterAll(() => github?.stop());
// It knows no name, so no URL that is made up here leads anywhere.
const dns = await startDns();
afterAll(() => dns.stop());
const t = useReplicas(async () => {
  github = await startGithub();
  const limits = [
    "WRONG_PASSWORDS",
    "WRONG_CODES",
    "LOGIN_CODES",
    "OAUTH_PER_IP",
    "WRONG_CODES_OVER_DAYS",
    "FACTOR_CHANGES",
    "PASSKEY_LOGINS_PER_IP",
  ];
  return {
    env: {
      ...github.env,
      TENANTRY_DNS_SERVERS: dns.address,
      ...Object.fromEntries(limits.map((name) => [`TENANTRY_LIMIT_${name}`, "100000/1m"])),
      TENANTRY_REGISTRATION: "true",
      TENANTRY_CODE_LOGIN: "true",
      TENANTRY_TRUSTED_PROXIES: "127.0.0.1",
    },
  };
});

function rightfulCaller(method) {
  const { anyone, scope, superAdmin } = getOption(method, access);
  if (!scope && ["LeaveTenant", "CloseAccount"].includes(method.name)) return "member";
  if (anyone) return "anonymous";
  if (scope) return "service";
  return superAdmin ? "superAdmin" : "owner";
}

/** Sends one RPC its messages. Returns what went wrong, and whether any call succeeded. */
async function fuzz(method, scene) {
  const dice = diceOf(`${SEED}:${method.name}`);
  const paths = pathsOf(method.input);
  const secrets = [SECRET_KEY, PASSWORD, ...Object.values(scene.credentials).filter(Boolean)];
  const known = { ...scene.known, ...(await (NEEDS[method.name] ?? NEEDS_ONCE[method.name])?.(t, scene)) };
  const faults = [];
  let succeeded = false;

  async function send(caller, wire, spoilt, mangled = false) {
    const whole = encode(method.input, requestOf(dice, method.input, known, spoilt), wire.json);
    if (!whole) return false;
    const bytes = mangled ? mangle(dice, method.input, whole, wire.json) : whole;
    const credential = scene.credentials[caller];
    const headers = credential ? { authorization: `Bearer ${credential}` } : {};
    const [header, values] = dice.pick(Object.entries(HEADERS));
    if (dice.oneIn(4)) headers[header] = dice.pick(values);
    const fault = (problem) =>
      faults.push(
        `${method.name} as ${caller} by ${wire.name}: ${problem} ${JSON.stringify(`${bytes}`.slice(0, 400))}`,
      );
    function inspect(code, reason, message) {
      if (NEVER.includes(code) || !reason || reason === "INTERNAL") fault(`${code} "${message}"`);
      else if (INNARDS.test(message) || secrets.some((secret) => message.includes(secret))) fault(`leak "${message}"`);
    }
    try {
      const { results = [] } = await wire.send(t.replicas[dice.below(2)], method, headers, bytes);
      for (const item of results) {
        const error = item.error ?? (item.result?.case === "error" && item.result.value);
        if (error) inspect("item", error.reason, error.message);
      }
      succeeded = true;
      return true;
    } catch (error) {
      const { code, reason } = describeFailure(error);
      inspect(code, reason, error.rawMessage);
      return false;
    }
  }

  const rightful = rightfulCaller(method);
  for (const path of paths) {
    for (let count = 0; count < VALUES_PER_FIELD; count++) {
      const used = await send(rightful, WIRES[count % 2], [path]);
      if (used && !READS.test(method.name)) Object.assign(known, await NEEDS[method.name]?.(t, scene));
    }
  }
  for (let count = 0; count < 20 && !succeeded; count++) await send(rightful, WIRES[0], []);
  for (const wire of WIRES) {
    for (let count = 0; count < VALUES_PER_FIELD / 4; count++) await send(rightful, wire, [], true);
  }
  for (const caller of Object.keys(scene.credentials)) {
    for (const wire of [WIRES[0], dice.pick(WIRES.slice(1))]) {
      await send(
        caller,
        wire,
        paths.filter(() => dice.oneIn(2 * paths.length)),
      );
      await send(caller, wire, [], true);
    }
  }
  const log = t.output();
  if (secrets.some((secret) => log.includes(secret))) faults.push(`${method.name}: a secret is in the log`);
  return { faults, succeeded };
}

test.each(Object.values(SERVICES).map((service) => [service.name, service]))(
  "hostile and malformed messages to every RPC of %s get clean refusals",
  async (_name, { methods }) => {
    const load = await startLoad(t);
    const faults = [];
    const neverSucceeded = [];
    const waiting = [...methods];
    async function takeRpcs() {
      let scene: Awaited<ReturnType<typeof buildScene>> | undefined;
      for (let method = waiting.shift(); method; method = waiting.shift()) {
        scene ??= await buildScene(t);
        const result = await fuzz(method, scene);
        faults.push(...result.faults);
        if (!result.succeeded && !CANNOT_SUCCEED.includes(method.name)) neverSucceeded.push(method.name);
        if (!READS.test(method.name)) scene = undefined;
      }
    }
    await Promise.all(times(RPCS_AT_ONCE, takeRpcs));
    expect.soft(faults, `with seed ${SEED}`).toEqual([]);
    expect.soft(neverSucceeded, "RPCs whose messages may all have stopped at the door").toEqual([]);
    await load.finish();
    t.expectUnharmed();
  },
  VALUES_PER_FIELD * 60_000,
);
