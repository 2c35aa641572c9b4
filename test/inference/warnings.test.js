import { anova, compare, compareBatch, compareReplicated } from "akme";
import { expect, test } from "vitest";
import { codes, many, points } from "../helpers.js";

const patterns = (sizes) => sizes.map((size, i) => points(size, i));

test.each([
  [[15, 978], ["welch-unsafe"]],
  [[978, 100], ["welch-unsafe"]],
  [[15, 29], ["welch-unsafe"]],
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
    {
      code: "few-points",
      message: expect.stringContaining('resample: { method: "permutation" }'),
      parts: expect.arrayContaining([{ option: "resample", value: { method: "permutation" } }]),
    },
  ]);
  expect(codes(compare(...tiny, { resample: { count: 9 } }))).toEqual([]);
});

test("a few replicates against many are doubted", () => {
  const groups = (...sizes) => sizes.map((size) => many(size, (i) => points(30, 100 * size + i)));
  expect(codes(compareReplicated(...groups(4, 30)))).toEqual(["welch-unsafe"]);
  expect(codes(compareReplicated(...groups(20, 60)))).toEqual([]);
});

test("effective sizes and tiles are doubted as counts are", () => {
  expect(codes(compare(...patterns([900, 900]), { effectiveSize: [20, 900] }))).toEqual(["welch-unsafe"]);
  expect(codes(compare(...patterns([20, 900]), { resample: { method: "tiles", count: 9 } }))).toEqual([
    "welch-unsafe",
  ]);
});

test("pooling or resampling a few sparse replicates with many dense ones is doubted", () => {
  const group = (size, count) => many(size, (i) => points(count, count + i));
  for (const options of [{ variance: "pooled" }, { resample: { count: 9 } }]) {
    expect(codes(compareReplicated(group(5, 100), group(20, 200), options))).toEqual(["unequal-replicates"]);
    expect(codes(compareReplicated(group(5, 200), group(20, 200), options))).toEqual([]);
  }
});

test("strays beside a small group are warned of with either variance, and permutation is the remedy", () => {
  const large = points(715, 1, (u, v, i) => (i < 5 ? [30 * u, 30 * v] : [u, v]));
  const strayCodes = (small, options) =>
    codes(compare(points(small, 2), large, { window: [0, 0, 30, 30], ...options }));
  for (const variance of ["welch", "pooled"]) expect(strayCodes(14, { variance })).toEqual(["strays"]);
  expect([strayCodes(14, { resample: { count: 9 } }), strayCodes(715)]).toEqual([[], []]);
  expect(codes(compareBatch([points(14, 2), large], { window: [0, 0, 30, 30], variance: "pooled" }))).toEqual(
    ["strays"],
  );
});

test("an effective size above the count is warned of", () => {
  const group = (seed) => many(4, (i) => points(30, seed + i));
  expect(codes(compareReplicated(group(1), group(9), { effectiveSize: [8, 8] }))).toEqual([
    "effective-size-too-large",
  ]);
  expect(codes(compareReplicated(group(1), group(9), { effectiveSize: [4, 3] }))).toEqual([]);
});
