import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { outcomeOf } from "../../support/failures.js";
import { PASSWORD } from "../../support/people.js";
import { findProgram } from "../../support/programs.js";
import { useTenantry } from "../../support/tenantry.js";
import { codeOf, nextStep, signInWith, totp } from "./support.js";

const oathtool = findProgram("oathtool");

// The other tests make their codes with the library that the server uses, so a fault in it would go unnoticed there.
describe.skipIf(!oathtool)("an independent generator", () => {
  const t = useTenantry();

  function independentCode(secret, steps = 0) {
    const seconds = Math.floor(Date.now() / 1000) + steps * 30;
    return execFileSync(oathtool, ["--totp", "--base32", `--now=@${seconds}`, secret], { encoding: "utf8" }).trim();
  }

  test("enrolls and signs in, and gives the same codes as the other tests use", async () => {
    const { secret } = await t.root.accounts.startTotpEnrollment({ password: PASSWORD });
    await t.root.accounts.confirmTotpEnrollment({ code: independentCode(secret) });
    await nextStep();
    const steps = [-2, -1, 0, 1, 2];
    expect(steps.map((step) => codeOf(secret, step))).toEqual(steps.map((step) => independentCode(secret, step)));
    expect(await outcomeOf(signInWith(t, t.root, totp(independentCode(secret))))).toBe("OK");
  });
});
