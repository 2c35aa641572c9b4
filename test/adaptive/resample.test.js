import { compareAdaptive } from "akme";
import { expect, test } from "vitest";
import { expectClose, expectError, many, pairs, points, tilted } from "../helpers.js";

const clump = (count, seed, x) => points(count, seed, (u, v) => [x + 0.1 * u, 0.1 * v]);
const group = (count, x) => many(count, (i) => clump(20, 10 * x + i, x));

// Where the sides lie apart, only the data and, for equal sides, their mirror image are as extreme.
test.each([
  ["3 + 3 points", [clump(3, 1, 0), clump(3, 2, 1)], {}, { by: "points", units: 6, draws: 20 }, 2 / 20],
  ["5 + 3 points", [clump(5, 1, 0), clump(3, 2, 1)], {}, { by: "points", units: 8, draws: 56 }, 1 / 56],
  [
    "4 + 3 events in four rows",
    [clump(2, 1, 0), clump(2, 2, 1)],
    {
      multiplicity: [
        [3, 1],
        [1, 2],
      ],
    },
    { by: "points", units: 7, draws: 35 },
    1 / 35,
  ],
  ["3 + 4 replicates", [group(3, 0), group(4, 1)], {}, { by: "replicates", units: 7, draws: 35 }, 1 / 35],
  ["6 pairs", [group(6, 0), group(6, 1)], { paired: true }, { by: "paired", units: 6, draws: 32 }, 1 / 32],
])("every arrangement of %s is tried", (_, sides, options, resampled, pValue) => {
  const result = compareAdaptive(...sides, { ...options, resample: {} });
  expect(result.resampled).toEqual({ ...resampled, exact: true });
  expectClose(result.pValue, pValue, { relative: 1e-12 });
});

test("an exact p-value is the share of all splits whose own p-value is as small", () => {
  const all = pairs(points(9, 3)).toSorted((p, q) => p[0] + 0.5 * p[1] - q[0] - 0.5 * q[1]);
  const split = (mask) => [1, 0].map((bit) => all.filter((_, i) => ((mask >> i) & 1) === bit));
  const logOf = (mask) => compareAdaptive(...split(mask), { alpha: 1e-300 }).logPValue;
  const logs = many(512, (mask) => mask)
    .filter((mask) => split(mask)[0].length === 3)
    .map(logOf);
  const observed = logOf(0b10011);
  const extreme = logs.filter((log) => log <= observed + 1e-9).length;
  expect([logs.length, extreme > 1, extreme < 84]).toEqual([84, true, true]);
  expectClose(compareAdaptive(...split(0b10011), { resample: {} }).pValue, extreme / 84, { relative: 1e-12 });
});

const labels = (label) => [0, 1].map((g) => many(300, (i) => label(i, g)));

test.each([
  ["points", {}],
  ["points", { weights: labels((i) => 1 + (i % 3)) }],
  ["units", { units: labels((i, g) => 2 * (i % 20) + g) }],
  ["units", { units: labels((i) => i % 30), backend: "js" }],
  ["dependenceRange", { dependenceRange: 0.03 }],
])("draws of %s give a strong finding the least p-value that they can (%#)", (by, options) => {
  const a = points(300, 1, (u, v) => tilted(u ** 2, v));
  const result = compareAdaptive(a, points(300, 2), { ...options, resample: { count: 24 } });
  expect(result).toMatchObject({ pValue: 1 / 25, resampled: { by, draws: 24, exact: false } });
  expectClose(result.regions[0].pValue, 1 / 25, { relative: 1e-12 });
});

test("for like sides the draws stop at the 60th that is as extreme, and follow their seed", () => {
  const run = (seed) => compareAdaptive(points(100, 1), points(100, 2), { resample: { seed } });
  const { pValue, resampled } = run(1);
  expect(resampled.draws).toBeLessThan(999);
  expect(pValue).toBe(60 / resampled.draws);
  expect([run(1).pValue === pValue, [2, 3].every((seed) => run(seed).pValue === pValue)]).toEqual([
    true,
    false,
  ]);
});

test("fractions of events cannot be drawn", () => {
  expectError(
    () => compareAdaptive(points(300, 1), points(300, 2), { multiplicity: labels(() => 1.5), resample: {} }),
    "invalid-amount",
    /whole events.*1\.5/,
  );
});
