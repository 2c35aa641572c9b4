import { anova, compare, compareReplicated } from "akme";
import { expect, test } from "vitest";
import { codes, many, points } from "../helpers.js";

const patterns = (sizes) => sizes.map((size, i) => points(size, i));

test.each([
  [[15, 978], ["welch-unsafe"]],
  [[978, 100], ["welch-unsafe"]],
  [[30, 40], []],
  [[400, 5000], []],
  [[30, 30, 30], ["welch-unsafe"]],
  [[60, 60, 60], []],
])("Welch's test at sizes %j warns %j, and the remedy silences it", (sizes, expected) => {
  expect(codes(anova(patterns(sizes)))).toEqual(expected);
  expect(codes(anova(patterns(sizes), { variance: "pooled" }))).toEqual([]);
});

test("very small patterns are pointed to permutation", () => {
  const tiny = patterns([10, 12]);
  expect(compare(...tiny, { variance: "pooled" }).warnings).toEqual([
    { code: "few-points", message: expect.stringMatching(/permutation/) },
  ]);
  expect(codes(compare(...tiny, { resample: { count: 9 } }))).toEqual([]);
});

test("a few replicates against many are doubted", () => {
  const groups = (...sizes) => sizes.map((size) => many(size, (i) => points(30, 100 * size + i)));
  expect(codes(compareReplicated(...groups(4, 30)))).toEqual(["welch-unsafe"]);
  expect(codes(compareReplicated(...groups(20, 60)))).toEqual([]);
});
