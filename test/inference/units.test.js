import {
  anova,
  anovaReplicated,
  compare,
  compareBatch,
  compareReplicated,
  differenceMap,
  facets,
  featureMap,
  goodnessOfFit,
  checkCountDependence,
} from "akme";
import { maternCluster } from "akme/simulate";
import { describe, expect, test } from "vitest";
import {
  BACKENDS,
  UNIT,
  codes,
  expectClose,
  expectError,
  fixture,
  many,
  pairs,
  points,
  sum,
  tilted,
} from "../helpers.js";

const { clustered, paired } = fixture("dependent");
const ONE_WAVE = { sigmas: [0.2], directions: 1, roots: 1 };
const onLine = (xs) => xs.map((x) => [x, 0]);
const ofGroup = (values, g) => values.filter((_, i) => clustered.group[i] === g);
const patterns = [1, 2, 3].map((g) => onLine(ofGroup(clustered.x, g)));
const units = [1, 2, 3].map((g) => ofGroup(clustered.unit, g));
const replicates = paired.x.map((group) => group.map(onLine));

describe.each(BACKENDS)("on the %s backend", (backend) => {
  const options = { ...ONE_WAVE, backend };

  test("the cluster-robust t is R's CR2", () => {
    const result = compare(patterns[0], patterns[1], { ...options, units: units.slice(0, 2) });
    expectClose(result.dimensions.t, clustered.t, { relative: 1e-8 });
    expect(result.units.count).toBe(new Set(units.slice(0, 2).flat()).size);
  });

  test("three groups get R's CR2 Wald statistic, scaled as Hotelling's", () => {
    const { f, df2 } = anova(patterns, { ...options, units }).dimensions;
    expectClose(
      f.map((value, k) => (value * 2 * (df2[k] + 1)) / df2[k]),
      clustered.wald,
      { relative: 1e-8 },
    );
  });

  test("pairs get R's paired t, its Bayes factor, and Hotelling's test for three groups", () => {
    const { dimensions } = compareReplicated(replicates[0], replicates[1], {
      ...options,
      paired: true,
      bayesFactor: true,
    });
    expectClose([...dimensions.t, ...dimensions.p, ...dimensions.df], [...paired.t, ...paired.p, 8, 8], {
      relative: 1e-8,
    });
    expectClose(dimensions.logBayesFactor, paired.logBayesFactor, { absolute: 1e-7 });
    expectClose(anovaReplicated(replicates, { ...options, paired: true }).dimensions.p, paired.hotellingP, {
      relative: 1e-8,
    });
  });
});

test("pooled errors are the squared sums of residuals from the common mean, with normal tails", () => {
  const cosines = patterns
    .slice(0, 2)
    .map((list) => list.map(([x]) => Math.cos((x * Math.sqrt(Math.PI / 2)) / 0.2)));
  const common = sum(cosines.flat()) / cosines.flat().length;
  const terms = many(15, (unit) =>
    sum(
      cosines.map(
        (own, g) =>
          ((g ? -1 : 1) * sum(own.map((value, i) => (units[g][i] === unit ? value - common : 0)))) /
          own.length,
      ),
    ),
  );
  const { t, df } = compare(patterns[0], patterns[1], {
    ...ONE_WAVE,
    units: units.slice(0, 2),
    variance: "pooled",
  }).dimensions;
  expectClose(t[0], sum(terms) / Math.sqrt(sum(terms.map((term) => term * term))), { relative: 1e-8 });
  expect(df[0]).toBeGreaterThan(1e9);
});

const [a, b] = [points(120, 1), points(120, 2, tilted)];
const labels = (label) => [0, 1].map((g) => many(120, (i) => label(i, g)));

test("equal units in one group each are replicates, and units of one point are points", () => {
  const cut = (pattern) => many(12, (unit) => pairs(pattern).slice(10 * unit, 10 * unit + 10));
  const inUnits = compare(a, b, { window: UNIT, units: labels((i, g) => `${g}/${Math.floor(i / 10)}`) });
  expectClose(inUnits.dimensions.t, compareReplicated(cut(a), cut(b), { window: UNIT }).dimensions.t, {
    absolute: 1e-9,
  });
  expectClose([inUnits.dimensions.df[0], ...inUnits.units.effective], [22, 12, 12], { relative: 1e-9 });
  expectClose(
    compare(a, b, { units: labels((i, g) => 1000 * g + i) }).dimensions.t,
    compare(a, b).dimensions.t,
    { absolute: 1e-9 },
  );
});

test("repeating every point within its unit adds no evidence", () => {
  const thrice = (list) => [...list, ...list, ...list];
  const own = labels((i, g) => 1000 * g + i);
  const repeated = compare(thrice(pairs(a)), thrice(pairs(b)), { units: own.map(thrice) });
  expectClose(repeated.logPValue, compare(a, b, { units: own }).logPValue, { relative: 1e-8 });
});

test("a label is the same unit in both patterns, as a number or as text", () => {
  const shared = compare(a, b, { units: labels((i) => i % 30) });
  expect(compare(a, b, { units: labels((i, g) => (g ? String(i % 30) : i % 30)) })).toEqual(shared);
  expectClose([shared.units.count, shared.dimensions.df[0]], [30, 29], { relative: 1e-9 });
  expect(facets(shared).cells[0].logHarmonicMean).toBeLessThan(0);
});

test("units go with multiplicities, and skip the labels of points that count 0", () => {
  const multiplicity = labels((i, g) => (i + g) % 4);
  const own = labels((i) => i % 25);
  const expanded = (lists) =>
    lists.map((list, g) => list.flatMap((item, i) => Array(multiplicity[g][i]).fill(item)));
  expectClose(
    compare(a, b, { units: own, multiplicity }).dimensions.logP,
    compare(...expanded([pairs(a), pairs(b)]), { units: expanded(own) }).dimensions.logP,
    { absolute: 1e-8 },
  );
});

test("cells remove a difference that is only clusters, and keep a real one", () => {
  const process = maternCluster({ count: 600, radius: 0.004, meanClusterSize: 8 });
  const found = (options) =>
    many(12, (i) => compare(process(2 * i), process(2 * i + 1), options)).filter(
      ({ pValue }) => pValue < 0.05,
    ).length;
  expect(found({})).toBe(12);
  expect(found({ dependenceRange: 0.03 })).toBeLessThanOrEqual(2);
  expect(compare(points(900, 1), points(900, 2, tilted), { dependenceRange: 0.03 }).pValue).toBeLessThan(
    1e-6,
  );
});

describe("resampling moves whole units", () => {
  const spots = (seed, count, x) =>
    many(count, (i) => points(30, seed + i, (u, v) => [x + 0.05 * u + 0.01 * i, v]));

  test("3 + 3 units can be dealt in 20 ways, and 2 are as extreme as a perfect split", () => {
    const [left, right] = [spots(1, 3, 0.1), spots(9, 3, 0.7)].map((list) => list.flatMap(pairs));
    const own = [0, 3].map((first) => many(90, (i) => first + Math.floor(i / 30)));
    expectClose(compare(left, right, { units: own, resample: { count: 1999 } }).pValue, 2 / 20, {
      absolute: 0.02,
    });
    expect(compare(left, right, { resample: { count: 1999 } }).pValue).toBe(1 / 2000);
  });

  test.each(["permutation", "bootstrap"])(
    "5 pairs have 32 sign patterns, of which 2 are as extreme, by %s",
    (method) => {
      const { pValue } = compareReplicated(spots(1, 5, 0.1), spots(9, 5, 0.7), {
        paired: true,
        resample: { method, count: 1999 },
      });
      expectClose(pValue, 2 / 32, { absolute: 0.015 });
    },
  );
});

test("few units, and a group with far fewer than the other, are warned of", () => {
  const large = [points(600, 1), points(600, 2)];
  const withUnits = (counts, options) =>
    codes(
      compare(...large, {
        units: counts.map((count, g) => many(600, (i) => 1000 * g + (i % count))),
        ...options,
      }),
    );
  expect([
    withUnits([4, 4]),
    withUnits([30, 30]),
    withUnits([13, 200]),
    withUnits([13, 200], { variance: "pooled" }),
  ]).toEqual([["few-units"], [], ["welch-unsafe"], []]);
});

const own = labels((i) => i % 20);
test.each([
  [() => compare(a, b, { units: own[0] }), "invalid-option", /array of 2 lists/],
  [
    () => compare(a, b, { units: [own[0], own[1].slice(1)] }),
    "length-mismatch",
    /Pattern b has 120 points.*119 labels/,
  ],
  [
    () => compare(a, b, { units: labels((i) => (i === 7 ? null : i)) }),
    "invalid-unit",
    /Pattern a, point 7.*null/,
  ],
  [() => compare(a, b, { units: labels((i, g) => g * i) }), "too-few-units", /Pattern a lies in one unit/],
  [() => compare(a, b, { dependenceRange: 5 }), "too-few-units", /dependenceRange/],
  [() => compare(a, b, { dependenceRange: -1 }), "invalid-option", /-1/],
  [() => compare(a, b, { units: own, dependenceRange: 0.1 }), "invalid-option", /cannot be combined/],
  [() => compare(a, b, { units: own, bayesFactor: true }), "invalid-option", /bayesFactor.*units/],
  [() => compare(featureMap({ window: UNIT }).embed(a), b, { units: own }), "points-required", /units/],
  [() => compare(a, b, { paired: true }), "invalid-option", /paired/],
  [() => compareReplicated([a, b], [a, b], { units: own }), "invalid-option", /units/],
  [
    () => compareReplicated([a, b], [a, b, a], { paired: true }),
    "length-mismatch",
    /has 2 and Group b has 3/,
  ],
])("bad call %# is refused", expectError);

test.each([
  ["units", own],
  ["dependenceRange", 0.1],
  ["paired", true],
])("what cannot honour %s refuses it by name", (name, value) => {
  const options = { [name]: value };
  for (const run of [
    () => differenceMap(a, b, options),
    () => compareBatch([a, b], options),
    () => goodnessOfFit(a, options),
    () => checkCountDependence([a, b], options),
    () => facets(compare(a, b), options),
  ])
    expect(run).toThrow(name);
});
