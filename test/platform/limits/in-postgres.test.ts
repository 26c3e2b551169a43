import { describe } from "vitest";
import { testLimits } from "./limits-suite.js";

describe("counted in PostgreSQL, on two replicas", () => testLimits("PostgreSQL"));
