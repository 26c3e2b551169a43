import { describe } from "vitest";
import { findProgram } from "../../support/programs.js";
import { testLimits } from "./limits-suite.js";

describe.skipIf(!findProgram("redis-server"))("counted in Redis, on two replicas", () => testLimits("Redis"));
