// Where there are too few replicates, units, draws or heavy points for the usual answer.
import { compare, compareAdaptive, compareReplicated } from "akme";
import { analyze } from "akme/analysis";
import { expect, test } from "vitest";
import { codes, expectClose, expectRejection, many, pairs, points } from "../helpers.js";

const half = (side, seed) => points(40, seed, (u, v) => [(side + u) / 2, v]);
const apart = (count) => [0, 1].map((side) => many(count, (i) => half(side, 10 * side + i)));
const rowsOf = (groups, more) =>
  groups.flatMap((patterns, g) =>
    patterns.flatMap((pattern, s) => pairs(pattern).map(([x, y]) => ({ x, y, g: "ab"[g], s, ...more }))),
  );

test.each([1, 2, 3])("no seed takes five pairs below 2/32 (seed %i)", (seed) => {
  const options = { paired: true, resample: { seed } };
  expect(compareAdaptive(...apart(5), options).pValue).toBe(2 / 32);
  expectClose(compareReplicated(...apart(5), options).pValue, 2 / 32, { absolute: 1e-3 });
});

test("4 against 5 replicates have 126 arrangements, of which the data's is the most extreme", () => {
  const [a, b] = apart(5);
  expect(compareAdaptive(a.slice(1), b, { resample: {} })).toMatchObject({
    pValue: 1 / 126,
    resampled: { exact: true },
  });
});

test.each([
  [2, false, "paper"],
  [3, false, "adaptive"],
  [3, true, "paper"],
  [5, true, "adaptive"],
])("%i replicates (paired: %s) get the %s test, and a finding", async (count, paired, kind) => {
  const analysis = await analyze(rowsOf(apart(count)), { by: "g", replicate: "s", paired });
  expect(analysis).toMatchObject({ test: kind, verdict: "differ" });
  expect(analysis.notes.some(({ message }) => /could never reach 0.05/.test(message))).toBe(kind === "paper");
});

test("with three coordinates, the draws follow the level, and few replicates are not permuted", async () => {
  const rows = rowsOf(apart(3)).map((row, i) => ({ ...row, z: i % 7 }));
  expect(await analyze(rows, { by: "g", z: "z", alpha: 0.0005 })).toMatchObject({ pValue: 1 / 8000 });
  expect(await analyze(rows, { by: "g", z: "z", replicate: "s" })).toMatchObject({ verdict: "differ" });
});

test("too few draws for a finding are warned of", async () => {
  const { pValue, warnings } = await analyze(rowsOf(apart(2)), { by: "g", resample: { count: 9 } });
  expect(pValue).toBe(0.1);
  expect(warnings).toMatchObject([{ code: "few-draws" }]);
  expect(warnings[0].parts).toContainEqual({ option: "resample", value: { count: 99 } });
});

test.each(["adaptive", "paper"])(
  "a batch of the %s test names a comparison of one unit, and goes on",
  async (kind) => {
    const lone = rowsOf(apart(1), { e: "lone" });
    const options = { by: "g", each: "e", unit: "s", test: kind };
    const { comparisons, notes } = await analyze([...lone, ...rowsOf(apart(12), { e: "many" })], options);
    expect(comparisons).toMatchObject([{ each: "many", verdict: "differ" }]);
    expect(notes.at(-1).message).toMatch(/^1 comparison could not be tested. The first is lone: a against b/);
    await expectRejection(analyze(lone, options), "too-few-units", /^lone: a against b/);
  },
);

test.each([1e6, 1e9, 1e12, 1e20])("one weight of %d makes no finding, and a warning", (heavy) => {
  const like = [points(120, 1), points(120, 2)];
  const weights = [many(120, (i) => (i === 5 ? heavy : 1)), null];
  for (const result of [compare, compareAdaptive].map((run) => run(...like, { weights }))) {
    expect(result.pValue).toBeGreaterThan(0.05);
    expect(codes(result)).toEqual(["uneven-weights"]);
  }
});

test("a small group that lies wholly apart is not told to exclude itself", async () => {
  const { warnings } = await analyze([points(12, 1, (u, v) => [100 + u, v]), points(2000, 2)], {
    names: ["cases", "controls"],
  });
  expect(warnings.find(({ code }) => code === "far-outliers").message).toMatch(
    /^Most or all of cases lies far/,
  );
});
