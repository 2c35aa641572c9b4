import { anova, compare, compareReplicated, featureMap } from "akme";
import { describe, expect, test } from "vitest";
import {
  BACKENDS,
  UNIT,
  expectClose,
  expectError,
  fixture,
  many,
  pairs,
  points,
  tilted,
} from "../helpers.js";
import { Random, indices } from "../../src/stats/random.ts";

const METHODS = ["permutation", "bootstrap", "smoothed-bootstrap", "tiles"];
const resampled = (a, b, resample, more) => compare(a, b, { window: UNIT, resample, ...more });

test.each(BACKENDS)("on %s, permutation approaches SciPy's full enumeration", (backend) => {
  const { patterns, p } = fixture("independent").permutation;
  const { pValue } = resampled(...patterns, { count: 9999 }, { backend });
  expectClose(pValue, p, { absolute: 4 * Math.sqrt((p * (1 - p)) / 9999) });
});

// The sizes reach single rows, blocks of points, and a small pattern embedded afresh.
describe.each([
  [80, 120],
  [1500, 1301],
  [40, 2500],
])("with %i and %i points", (sizeA, sizeB) => {
  const [a, b] = [points(sizeA, 11), points(sizeB, 12)];
  const pooled = [...pairs(a), ...pairs(b)];

  test.each(["permutation", "bootstrap"])("%s agrees with resampling by hand", (method) => {
    const random = new Random(5);
    const observed = compare(a, b, { window: UNIT }).pValue;
    const extreme = many(1000, () => {
      const order =
        method === "permutation"
          ? [...random.shuffle(indices(pooled.length))]
          : pooled.map(() => random.below(pooled.length));
      const drawn = order.map((i) => pooled[i]);
      return compare(drawn.slice(0, sizeA), drawn.slice(sizeA), { window: UNIT }).pValue <= observed;
    });
    expectClose(resampled(a, b, { method, count: 3999 }).pValue, extreme.filter(Boolean).length / 1000, {
      absolute: 0.06,
    });
  });

  test.each(METHODS)("%s is seeded, and the same on both backends", (method) => {
    const run = (seed, backend) => resampled(a, b, { method, count: 199, seed }, { backend }).pValue;
    expect(run(1, "js")).toBe(run(1, "wasm"));
    expect(new Set(many(6, (seed) => run(seed))).size).toBeGreaterThan(1);
  });
});

test.each(METHODS.slice(0, 3))("%s gives (b + 1) / (B + 1)", (method) => {
  const [a, b] = [points(300, 1), points(300, 2, (u, v) => [u ** 3, v])];
  for (const combine of ["harmonic", "cauchy", "bonferroni"]) {
    const result = resampled(a, b, { method, count: 99 }, { combine });
    expect(result).toMatchObject({
      pValue: 0.01,
      logPValue: Math.log(0.01),
      resample: { method, count: 99, seed: 1 },
    });
    expect(result.pHarmonic).toBeLessThan(1e-10);
    expect(resampled(a, a, { method, count: 99 }, { combine }).pValue).toBe(1);
  }
  expect(anova([a, b, a], { resample: { method, count: 49 } }).pValue).toBe(0.02);
});

test("tiles find a plain difference", () => {
  expect(
    resampled(
      points(2000, 1),
      points(900, 2, (u, v) => [u ** 3, v]),
      { method: "tiles" },
    ).pValue,
  ).toBeLessThan(0.02);
});

test("a draw that repeats the observed split counts as extreme", () => {
  // Three against three: the split and its mirror are 2 of 20. Two against three: the split is 1 of 10.
  for (const spread of [0, 1e-7, 1e-6, 1e-5, 1e-4, 0.01]) {
    const [a, b] = [0.2, 0.77].map((at, seed) =>
      points(3, seed, (u, v) => [at + spread * u, at / 3 + spread * v]),
    );
    expectClose(resampled(a, b, { count: 4999 }).pValue, 0.1, { absolute: 0.015 });
    expectClose(resampled(pairs(a).slice(1), b, { count: 4999 }).pValue, 0.1, { absolute: 0.015 });
  }
});

test.each(["permutation", "bootstrap"])(
  "replicates, even as embeddings, are resampled whole by %s",
  (method) => {
    const map = featureMap({ window: UNIT });
    const group = (first, shape) => many(12, (i) => points(80, first + i, shape));
    const resample = { method, count: 199 };
    expect(
      compareReplicated(map.embedAll(group(0)), map.embedAll(group(50, tilted)), { resample }).pValue,
    ).toBe(0.005);
    expect(compareReplicated(group(0), group(50), { resample }).pValue).toBeGreaterThan(0.05);
  },
);

test("bad resampling is refused", () => {
  const a = points(20, 1);
  const embedding = featureMap({ window: UNIT }).embed(a);
  expectError(() => resampled(a, embedding, {}), "points-required", /Pattern b/);
  expectError(() => resampled(a, a, { method: "jackknife" }), "invalid-option", /"jackknife"/);
  expectError(() => resampled(a, a, { count: 0 }), "invalid-option", /resample.count/);
  expectError(() => resampled(a, a, { sede: 1 }), "unknown-option", /"sede"/);
  expectError(() => resampled(a, a, { tiles: 3 }), "invalid-option", /"tiles" when/);
  expectError(
    () => resampled(a, a, {}, { effectiveSize: [5, 5] }),
    "invalid-option",
    /cannot be combined.*"tiles"/,
  );
  expectError(
    () => compareReplicated([a, a], [a, a], { resample: { method: "tiles" } }),
    "invalid-option",
    /replicated/,
  );
  expectError(() => anova([a, a, a], { resample: { method: "tiles" } }), "invalid-option", /three or more/);
});
