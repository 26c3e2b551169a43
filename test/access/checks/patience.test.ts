import { expect, test } from "vitest";
import { databaseWaitMs } from "../../../src/policy/facts-loader.js";

test.each([
  [Number.POSITIVE_INFINITY, 3000],
  [10_000, 3000],
  [2000, 1800],
  [200, 150],
  [40, 20],
])("with %d ms left and a timeout of 3 s, a check waits %d ms for the database", (leftMs, expected) => {
  expect(databaseWaitMs(leftMs, 3000)).toBe(expected);
});
