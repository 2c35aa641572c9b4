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
  // Katz's interval, which the score interval approaches. Towards 1 it reaches as far as the best of some thousands of
  // places must stand out: between the normal's points for 0.05 / 100 and 0.05 / 100,000.
  const error = Math.sqrt(1 / counts[0] - 1 / 800 + 1 / counts[1] - 1 / 1500);
  expectClose(ratioInterval[1], ratio * Math.exp(1.96 * error), { relative: 0.02 });
  expectClose(Math.log(ratio / ratioInterval[0]) / error, (3.48 + 5.03) / 2, { absolute: (5.03 - 3.48) / 2 });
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

describe("with units", () => {
  const days = (seed, count, intensity) => many(count, (i) => drawn(60, seed + i, intensity));

  test("a spot that is there every day is found in place; one day's burst is not", () => {
    const result = compareAdaptive(
      days(1, 15, (x, y) => 1 + 14 * spot(x, y)),
      days(50, 15),
    );
    expect(result).toMatchObject({
      pValue: expect.toSatisfy((p) => p < 1e-6),
      counts: [15, 15],
      pointCounts: [900, 900],
      resampled: { by: "replicates", units: 30, draws: 0, exact: false },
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
    expect(compareAdaptive(cases, controls, { units }).pValue).toBeLessThan(1e-10);
    const like = [points(800, 7), points(1500, 8)];
    expect(compareAdaptive(...like, { units }).pValue).toBeGreaterThanOrEqual(
      compareAdaptive(...like).pValue,
    );
    expect(compareAdaptive(cases, controls, { units }).logPValue).toBeGreaterThan(found.logPValue);
  });

  test("pairing finds a shift that the differences between subjects hide", () => {
    const subjects = (seed, shift) => many(16, (i) => points(80, seed + i, (u, v) => [i / 5 + u + shift, v]));
    expect(compareAdaptive(subjects(1, 0), subjects(50, 0.15)).pValue).toBeGreaterThan(0.2);
    expect(compareAdaptive(subjects(1, 0), subjects(50, 0.15), { paired: true }).pValue).toBeLessThan(0.01);
  });

  test("stronger findings get smaller p-values, far below 0.001", () => {
    const logs = [10, 20, 40].map(
      (height) =>
        compareAdaptive(
          days(1, 20, (x, y) => 1 + height * spot(x, y)),
          days(50, 20),
        ).logPValue,
    );
    expect(logs[0]).toBeLessThan(Math.log(1e-4));
    expect(logs[1]).toBeLessThan(logs[0] - 1);
    expect(logs[2]).toBeLessThan(logs[1] - 1);
  });

  test("pairs that are all the same show their common difference, or none", () => {
    const slides = days(1, 8).map(pairs);
    const reversed = slides.map((slide) => slide.toReversed());
    expect(compareAdaptive(slides, reversed, { paired: true }).pValue).toBeGreaterThan(0.99);
    const copies = slides.slice(0, 2).map((slide) => many(8, () => slide));
    expect(compareAdaptive(...copies, { paired: true }).pValue).toBeLessThan(0.01);
  });

  test("thousands of households at a few addresses give false alarms at the level", () => {
    const alarms = many(20, (seed) => {
      const homes = [0, 1].map((g) =>
        pairs(points(2000, 2 * seed + g, (u, v) => [Math.floor(3 * u), Math.floor(3 * v)])),
      );
      const members = homes.map((own) => own.flatMap((home) => many(4, () => home)));
      const units = [0, 1].map((g) => many(8000, (i) => 2 * (i >> 2) + g));
      return compareAdaptive(...members, { units, alpha: 1e-300 }).pValue;
    }).filter((p) => p <= 0.05);
    // A binomial count of 20 at 0.05 is over 4 three times in a thousand.
    expect(alarms.length).toBeLessThanOrEqual(4);
  });

  test("one animal with most of its group's fixes gives no false alarms", () => {
    const alarms = many(30, (seed) => {
      const fixes = [0, 1].map((g) =>
        pairs(points(12, 2 * seed + g)).flatMap(([x, y], animal) =>
          pairs(points(animal + g === 0 ? 600 : 10, 100 * seed + 20 * g + animal + 100)).map(([u, v]) => ({
            at: [x + 0.15 * u, y + 0.15 * v],
            unit: 2 * animal + g,
          })),
        ),
      );
      const units = fixes.map((own) => own.map(({ unit }) => unit));
      return compareAdaptive(...fixes.map((own) => own.map(({ at }) => at)), { units, alpha: 1e-300 }).pValue;
    }).filter((p) => p <= 0.05);
    expect(alarms.length).toBeLessThanOrEqual(5);
  });

  const shapes = {
    "a square": (u, v) => [u, v],
    "a line": (u) => [u, 2],
    "a lattice": (u, v) => [Math.round(3 * u), Math.round(3 * v)],
    "a square with a placeholder": (u, v, i) => (i === 0 ? [-1e6, -1e6] : [u, v]),
  };
  const designs = {
    "100 units": (i, g) => 2 * (i % 50) + g,
    "100 shared units": (i) => i % 100,
    "600 units": (i, g) => 2 * i + g,
  };
  describe.each(Object.keys(shapes))("on %s", (shape) => {
    test.each(Object.keys(designs))("%s ignore labels, row order, sides, shift and scale", (design) => {
      const sides = [0, 1].map((g) =>
        pairs(points(300, g + 1, shapes[shape])).map((at, i) => ({ at, unit: designs[design](i, g) })),
      );
      const run = (own, place = (at) => at, label = (unit) => unit) =>
        compareAdaptive(...own.map((rows) => rows.map(({ at }) => place(at))), {
          units: own.map((rows) => rows.map(({ unit }) => label(unit))),
          alpha: 1e-300,
        }).logPValue;
      const changed = [
        run(sides.toReversed()),
        run(sides.map((rows) => rows.toSorted((p, q) => p.at[0] - q.at[0]))),
        run(
          sides,
          ([x, y]) => [64 * x + 1000, 64 * y - 77],
          (unit) => `unit ${999 - unit}`,
        ),
      ];
      expectClose(changed, Array(3).fill(run(sides)), { relative: 1e-6, absolute: 1e-9 });
    });
  });
});

describe("small designs", () => {
  const apart = (m, n) => [points(m, 1, (u, v) => [0.3 * u, v]), points(n, 2, (u, v) => [0.7 + 0.3 * u, v])];

  test("3 + 3 points can be split in 10 ways, which a warning says, with a remedy", () => {
    const result = compareAdaptive(...[0, 1].map((g) => points(3, g, (u, v) => [g + 0.1 * u, 0.1 * v])));
    expectClose(result.pValue, 1 / 10, { relative: 1e-12 });
    expect(result.warnings).toMatchObject([
      {
        code: "few-units",
        message: expect.stringMatching(/6 independent points.* 0\.1,.* 0\.05 .*Collect more points/),
      },
    ]);
  });

  test("the warning for too few replicates depends on the level asked for", () => {
    const groups = [0, 1].map((g) => many(6, (i) => points(40, 10 * g + i)));
    expect(codes(compareAdaptive(...groups))).toEqual([]);
    expect(compareAdaptive(...groups, { alpha: 1e-8 }).warnings).toMatchObject([
      {
        code: "few-units",
        message: expect.stringMatching(/12 independent replicates.*1e-8.*Collect more replicates/),
      },
    ]);
  });

  test("one more point makes no jump in the p-value at 50", () => {
    const logs = [23, 24, 25, 26].map((count) => compareAdaptive(...apart(25, count)).logPValue);
    expect(logs[0]).toBeLessThan(Math.log(1e-6));
    // Each point doubles the number of splits, or so.
    expectClose(logs.slice(1), logs.slice(0, -1), { absolute: 1.5 });
  });

  test("under 50 points, `resampled` says that no draw was made", () => {
    expect(compareAdaptive(...apart(25, 24)).resampled).toEqual({
      by: "points",
      units: 49,
      draws: 0,
      exact: false,
    });
    expect(compareAdaptive(...apart(25, 25))).not.toHaveProperty("resampled");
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
