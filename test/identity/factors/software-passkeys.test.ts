import { describe } from "vitest";
import { testPasskeys } from "./passkeys-suite.js";
import { softwareAuthenticator } from "./software-authenticator.js";

describe("passkeys", () => {
  testPasskeys(softwareAuthenticator, "http://localhost:3000", "http://localhost:3001");
});
