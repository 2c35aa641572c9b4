import { compareAdaptive, featureMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { describe, expect, test } from "vitest";
import { UNIT, codes, expectClose, expectError, many, pairs, points, sum, tilted } from "../helpers.js";

const bump = (x, y, sigma) => (u, v) => Math.exp(-((u - x) ** 2 + (v - y) ** 2) / (2 * sigma * sigma));
const drawn = (count, seed, intensity) => poissonProcess({ count, exact: true, intensity })(seed);
const spot = bump(0.7, 0.25, 0.04);
const [cases, controls] = [drawn(800, 1, (x, y) => 1 + 14 * spot(x, y)), drawn(1500, 2)];
const found = compareAdaptive(cases, controls);
const moved = ({ x, y }, place) => pairs({ x, y }).map(([u, v]) => place(u, v));

/** By the even–odd rule. */
function inside(ring, [x, y]) {
  const crosses = ([x0, y0], [x1, y1]) => y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0);
  return ring.slice(1).filter((vertex, i) => crosses(ring[i], vertex)).length % 2 === 1;
}

test("a hot spot is the first region, and its figures are those of the points in its outline", () => {
  const [{ centre, outline, area, counts, shares, ratio, ratioInterval, pValue }] = found.regions;
  expect(found.logPValue).toBeLessThan(-30);
  expectClose(centre, [0.7, 0.25], { absolute: 0.03 });
  expect(counts).toEqual(
    [cases, controls].map((pattern) => pairs(pattern).filter((point) => inside(outline, point)).length),
  );
  expectClose([...shares, ratio], [counts[0] / 800, counts[1] / 1500, counts[0] / 800 / (counts[1] / 1500)], {
    relative: 1e-12,
  });
  expectClose(area, sum(outline.slice(1).map(([x, y], i) => outline[i][0] * y - x * outline[i][1])) / 2, {
    relative: 1e-9,
  });
  // Katz's interval, which the score interval approaches.
  const margin = Math.exp(1.96 * Math.sqrt(1 / counts[0] - 1 / 800 + 1 / counts[1] - 1 / 1500));
  expectClose(ratioInterval, [ratio / margin, ratio * margin], { relative: 0.02 });
  expect([ratio > 4, pValue < 1e-10]).toEqual([true, true]);
});

test("swapping the sides keeps the p-value, and turns the ratio over", () => {
  const swapped = compareAdaptive(controls, cases);
  expectClose([swapped.logPValue, swapped.regions[0].ratio], [found.logPValue, 1 / found.regions[0].ratio], {
    relative: 1e-8,
  });
});

test("two spots of opposite sign are two regions that do not overlap", () => {
  const other = bump(0.2, 0.7, 0.05);
  const { regions } = compareAdaptive(
    drawn(1500, 3, (x, y) => 1 + 14 * spot(x, y)),
    drawn(1500, 4, (x, y) => 1 + 5 * other(x, y)),
  );
  expectClose(
    regions.slice(0, 2).flatMap(({ centre }) => centre),
    [0.7, 0.25, 0.2, 0.7],
    { absolute: 0.035 },
  );
  expect(regions.slice(0, 2).map(({ ratio }) => ratio > 1)).toEqual([true, false]);
  for (const [i, one] of regions.entries())
    for (const another of regions.slice(0, i))
      expect(
        Math.hypot(one.centre[0] - another.centre[0], one.centre[1] - another.centre[1]),
      ).toBeGreaterThanOrEqual(0.999 * (one.radius + another.radius));
});

test.each([
  ["slanted stripes", (x, y) => 1 + 0.6 * Math.sin(31 * (0.92 * x + 0.38 * y))],
  ["a road", (x, y) => 1 + 4 * Math.exp(-((0.92 * x + 0.38 * y - 0.6) ** 2) / 0.00045)],
  ["a gradient", (x, y) => Math.exp(-x - 0.4 * y)],
])("%s is found, and has a region", (_, intensity) => {
  const { pValue, regions } = compareAdaptive(drawn(1500, 5, intensity), controls);
  expect([pValue < 1e-4, regions.length > 0]).toEqual([true, true]);
});

test("moving, rescaling or turning the data by a right angle changes no p-value, even on a lattice", () => {
  for (const snap of [(value) => value, (value) => Math.round(40 * value) / 40]) {
    const run = (place) =>
      compareAdaptive(
        ...[cases, controls].map((pattern) => moved(pattern, (u, v) => place(snap(u), snap(v)))),
      ).logPValue;
    const original = run((u, v) => [u, v]);
    expectClose(
      [
        run((u, v) => [5e5 + 37e3 * u, 6e6 + 37e3 * v]),
        run((u, v) => [1e-9 * u, 1e-9 * v - 3e-9]),
        run((u, v) => [v, u]),
      ],
      [original, original, original],
      { relative: 1e-7 },
    );
  }
});

test("one far placeholder does not blur it, and is warned of", () => {
  const result = compareAdaptive(cases, [...pairs(controls), [-9999, -9999]]);
  expectClose(result.logPValue, found.logPValue, { relative: 0.05 });
  expectClose(result.regions[0].centre, found.regions[0].centre, { absolute: 0.01 });
  expect(result.warnings).toMatchObject([
    { code: "far-outliers", message: expect.stringMatching(/^1 of 2301/) },
  ]);
});

test("the JS backend agrees", () => {
  const plain = compareAdaptive(cases, controls, { backend: "js" });
  expectClose(plain.logPValue, found.logPValue, { relative: 1e-9 });
  expect([plain.backend, plain.regions[0].counts]).toEqual(["js", found.regions[0].counts]);
});

test("like patterns have no region, and a bound on their difference that shrinks with their size", () => {
  const [small, large] = [300, 30000].map((count) => compareAdaptive(points(count, 1), points(count, 2)));
  expect([small.regions, large.regions, small.effect.interval[0], large.effect.interval[0]]).toEqual([
    [],
    [],
    0,
    0,
  ]);
  expect(large.effect.interval[1]).toBeLessThan(0.05);
  expect(small.effect.interval[1]).toBeGreaterThan(0.1);
});

test("the effect is the total variation distance, and a p-value far below 1e-308 keeps its log", () => {
  // The density 2x is ½ ∫ |2x − 1| = ¼ from the flat one.
  const { effect, pValue, logPValue } = compareAdaptive(
    points(40000, 1, (u, v) => [Math.sqrt(u), v]),
    points(40000, 2),
  );
  expectClose(effect.share, 0.25, { absolute: 0.012 });
  expect([
    effect.interval[0] < 0.25,
    effect.interval[1] > 0.25,
    effect.interval[1] - effect.interval[0] < 0.08,
  ]).toEqual([true, true, true]);
  expect([pValue, logPValue < -1000, Number.isFinite(logPValue)]).toEqual([0, true, true]);
});

test("multiplicities are the expanded data; weights have no scale", () => {
  const multiplicity = [800, 1500].map((count) => many(count, (i) => i % 3));
  const expanded = [cases, controls].map((pattern, g) =>
    pairs(pattern).flatMap((point, i) => Array(multiplicity[g][i]).fill(point)),
  );
  const [counted, whole] = [compareAdaptive(cases, controls, { multiplicity }), compareAdaptive(...expanded)];
  expectClose(counted.logPValue, whole.logPValue, { relative: 1e-9 });
  expect(counted.regions[0].counts).toEqual(whole.regions[0].counts);
  expectClose(
    compareAdaptive(cases, controls, { weights: [Array(800).fill(1e-200), Array(1500).fill(3)] }).logPValue,
    found.logPValue,
    { relative: 1e-7 },
  );
});

test("weights that undo a difference give false alarms at the level, also against a small side", () => {
  const runs = many(120, (seed) => {
    // The density of u^(2/3) is proportional to √x.
    const leaning = points(1500, 2 * seed + 1, (u, v) => [(0.02 + u) ** (2 / 3), v]);
    const [low, high] = [0.02, 1.02].map((u) => u ** (2 / 3));
    const flat = points(150, 2 * seed + 2, (u, v) => [low + (high - low) * u, v]);
    const weights = [leaning.x.map((x) => x ** -0.5), null];
    return [
      compareAdaptive(leaning, flat, { weights }).pValue,
      seed < 10 && compareAdaptive(leaning, flat).pValue,
    ];
  });
  // A binomial count of 120 at 0.05 is over 12 once in a hundred times.
  expect(runs.filter(([weighted]) => weighted <= 0.05).length).toBeLessThanOrEqual(12);
  // Without the weights there is a difference: 4 of 10 would come by chance once in a thousand times.
  expect(runs.slice(0, 10).filter(([, plain]) => plain <= 0.05).length).toBeGreaterThanOrEqual(4);
});

describe("by resampling", () => {
  const days = (seed, count, intensity) => many(count, (i) => drawn(60, seed + i, intensity));

  test("a spot that is there every day is found in place; one day's burst is not", () => {
    const result = compareAdaptive(
      days(1, 15, (x, y) => 1 + 14 * spot(x, y)),
      days(50, 15),
    );
    expect(result).toMatchObject({
      pValue: 0.001,
      counts: [15, 15],
      pointCounts: [900, 900],
      resampled: { by: "replicates", units: 30, draws: 999 },
    });
    expectClose(result.regions[0].centre, [0.7, 0.25], { absolute: 0.03 });
    const burst = [
      ...pairs(points(600, 1)),
      ...pairs(points(120, 2, (u, v) => [0.5 + 0.02 * u, 0.5 + 0.02 * v])),
    ];
    const units = [burst.map((_, i) => (i < 600 ? i % 20 : 0)), many(1500, (i) => 20 + (i % 40))];
    expect(compareAdaptive(burst, controls).pValue).toBeLessThan(1e-10);
    expect(compareAdaptive(burst, controls, { units })).toMatchObject({
      regions: [],
      pValue: expect.toSatisfy((p) => p > 0.05),
    });
    expect(compareAdaptive(burst, controls, { dependenceRange: 0.05 }).pValue).toBeGreaterThan(0.05);
  });

  test("units that span both sides keep a real difference, and never beat independent points", () => {
    const units = [800, 1500].map((count) => many(count, (i) => i % 100));
    expect(compareAdaptive(cases, controls, { units }).pValue).toBe(0.001);
    const like = [points(800, 7), points(1500, 8)];
    expect(compareAdaptive(...like, { units }).pValue).toBeGreaterThanOrEqual(
      compareAdaptive(...like).pValue,
    );
  });

  test("pairing finds a shift that the differences between subjects hide", () => {
    const subjects = (seed, shift) => many(16, (i) => points(80, seed + i, (u, v) => [i / 5 + u + shift, v]));
    expect(compareAdaptive(subjects(1, 0), subjects(50, 0.15)).pValue).toBeGreaterThan(0.2);
    expect(compareAdaptive(subjects(1, 0), subjects(50, 0.15), { paired: true }).pValue).toBeLessThan(0.01);
  });

  test("3 + 3 points can be dealt in 20 ways, and are warned of", () => {
    const result = compareAdaptive(
      points(3, 1, (u, v) => [0.1 * u, 0.1 * v]),
      points(3, 2, (u, v) => [1 + 0.1 * u, 0.1 * v]),
    );
    expect(result).toMatchObject({ pValue: 2 / 20, resampled: { draws: 20, exact: true } });
    expect(codes(result)).toEqual(["few-units"]);
  });
});

test("points on a line, or all in one place, give a sound answer", () => {
  expect(
    compareAdaptive(
      points(300, 1, (u) => [u, 2]),
      points(300, 2, (u, v) => [tilted(u, v)[0] ** 2, 2]),
    ).pValue,
  ).toBeLessThan(1e-6);
  for (const count of [5, 100]) {
    const result = compareAdaptive(...[1, 2].map((seed) => points(count, seed, () => [3, 4])));
    expect([result.pValue, result.regions, result.effect.share]).toEqual([1, [], 0]);
  }
  expect(
    compareAdaptive(
      points(60, 1, () => [3, 4]),
      points(60, 1, () => [5, 4]),
    ).regions[0].counts.toSorted((p, q) => p - q),
  ).toEqual([0, 60]);
});

test.each([
  [() => compareAdaptive(cases, [[0, 0]]), "too-few-points", /Pattern b has 1 point/],
  [
    () =>
      compareAdaptive(cases, [
        [0, 0],
        [1, NaN],
      ]),
    "non-finite-coordinate",
    /point 1: y is NaN/,
  ],
  [
    () => compareAdaptive(cases, featureMap({ window: UNIT }).embed(controls)),
    "points-required",
    /Use compare/,
  ],
  [() => compareAdaptive(cases, controls, { sigmas: [1] }), "unknown-option", /sigmas/],
  [() => compareAdaptive(cases, controls, { paired: true }), "invalid-option", /paired/],
])("bad call %# is refused", expectError);

test("a region's p-value allows for the search: among like patterns, the best place is seldom significant", () => {
  const best = many(
    30,
    (seed) =>
      compareAdaptive(points(300, 2 * seed + 1), points(300, 2 * seed + 2), { alpha: 0.999 }).regions[0],
  ).filter(Boolean);
  expect(best.length).toBeGreaterThan(15);
  // A binomial count of 30 at 0.05 is over 5 three times in a thousand.
  expect(best.filter(({ pValue }) => pValue <= 0.05).length).toBeLessThanOrEqual(5);
});
