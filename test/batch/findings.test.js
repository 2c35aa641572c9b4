import { compareBatch } from "akme";
import { createPool } from "akme/pool";
import { afterAll, describe, expect, test } from "vitest";
import { UNIT, many, points } from "../helpers.js";
import { stepUp, tellingRates } from "./step-up.js";

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

const graded = many(10, (i) => points(200, i, (u, v) => [u ** (1 + 0.1 * i), v]));

describe.each([
  ["compareBatch", compareBatch],
  ["the pool", pool.compareBatch],
])("the findings of %s", (_, run) => {
  test.each([
    ["all pairs", graded, "all"],
    ["a reference", graded, { reference: 0 }],
    ["pairs of which some fail", [...graded, [], []], "all"],
  ])("follow the step-up rule at every rate, for %s", async (_, patterns, pairs) => {
    const options = { window: UNIT, pairs };
    const { pValue, rejected } = await run(patterns, options);
    expect(Array.from(rejected, Boolean)).toEqual(stepUp(pValue, 0.05));

    const rates = tellingRates(pValue);
    expect(rates.length).toBeGreaterThan(2);
    for (const fdr of rates) {
      const batch = await run(patterns, { ...options, fdr });
      expect(Array.from(batch.rejected, Boolean), `at ${fdr}`).toEqual(stepUp(pValue, fdr));
    }
  });
});
