import { readFileSync } from "node:fs";
import {
  anova,
  compare,
  compareBatch,
  compareReplicated,
  deserializeEmbedding,
  differenceMap,
  featureMap,
  goodnessOfFit,
  mergeEmbeddings,
  randomFourierMap,
  serializeEmbedding,
} from "akme";
import { createPool } from "akme/pool";
import { describe, expect, test } from "vitest";
import {
  BACKENDS,
  UNIT,
  codes,
  expectClose,
  expectError,
  expectSameEmbedding,
  many,
  pairs,
  part,
  points,
  sum,
  tilted,
} from "../helpers.js";

const countsFor = (count, seed) => points(count, seed).x.map((u) => Math.floor(4 * u));
const weightsFor = (count, seed) => points(count, seed).x.map((u) => Math.exp(3 * u));
const expanded = (pattern, counts) => pairs(pattern).flatMap((point, i) => Array(counts[i]).fill(point));
const map = featureMap({ window: UNIT });

/** Each feature's mean and variance under some weights, by their definitions. */
function moments(pattern, weights) {
  const features = map.features(pattern);
  const total = sum(weights);
  const average = (value) => sum(weights.map((weight, i) => weight * value(i))) / total;
  const mean = many(96, (k) => average((i) => features[96 * i + k]));
  return { mean, variance: many(96, (k) => average((i) => (features[96 * i + k] - mean[k]) ** 2)) };
}

function expectSameWeighted(actual, expected) {
  expectSameEmbedding(actual, expected);
  expectSameEmbedding({ ...actual.weighted, count: 0 }, { ...expected.weighted, count: 0 });
  expectClose(
    [actual.weighted.total, ...actual.weighted.shares],
    [expected.weighted.total, ...expected.weighted.shares],
    { relative: 1e-11 },
  );
}

describe.each(BACKENDS)("on the %s backend", (backend) => {
  const own = featureMap({ window: UNIT, backend });
  // These reach the direct kernel, both grids and a second chunk.
  const CASES = [
    [9, 1],
    [401, 1],
    [401, 1e-3],
    [6001, 1],
    [33001, 1],
  ];
  const patternOf = (count, width) =>
    points(count, count, (u, v) => [0.3 + 0.8 * width * u, 0.1 + 0.8 * width * v]);

  test.each(CASES)(
    "multiplicities on %i points %f wide give the expanded data's embedding",
    (count, width) => {
      const [pattern, multiplicity] = [patternOf(count, width), countsFor(count, 2)];
      const [found, wanted] = [
        own.embed(pattern, { multiplicity }),
        map.embed(expanded(pattern, multiplicity)),
      ];
      expectSameEmbedding(found, wanted);
      expect([found.bounds, found.outside, found.weighted]).toEqual([
        wanted.bounds,
        wanted.outside,
        undefined,
      ]);
    },
  );

  test.each(CASES.slice(0, 4))("weights on %i points %f wide give the weighted moments", (count, width) => {
    const [pattern, weights] = [patternOf(count, width), weightsFor(count, 3)];
    const total = sum(weights);
    const shares = [2, 3, 4].map((power) => sum(weights.map((weight) => (weight / total) ** power)));
    const weighted = {
      total,
      shares,
      ...moments(
        pattern,
        weights.map((weight) => weight * weight),
      ),
    };
    expectSameWeighted(own.embed(pattern, { weights }), { count, ...moments(pattern, weights), weighted });
  });

  test("weights and multiplicities together, in three dimensions too", () => {
    const [pattern, multiplicity, weights] = [points(900, 1), countsFor(900, 2), weightsFor(900, 3)];
    const each = Array.from(weights).flatMap((weight, i) => Array(multiplicity[i]).fill(weight));
    expectSameWeighted(
      own.embed(pattern, { multiplicity, weights }),
      map.embed(expanded(pattern, multiplicity), { weights: each }),
    );
    const [solid, lift] = [
      randomFourierMap({ sigmas: [0.3], backend }),
      (list) => list.map(([x, y]) => [x, y, x * y]),
    ];
    expectSameEmbedding(
      solid.embed(lift(pairs(pattern)), { multiplicity }),
      solid.embed(lift(expanded(pattern, multiplicity))),
    );
  });

  test("parts of very different weight accumulate and merge to the whole, and a part without weights has weight 1", () => {
    const pattern = points(40000, 1);
    const weights = weightsFor(40000, 2).map((weight, i) =>
      i < 100 ? 1 : i < 300 ? weight * 1e-3 : i < 400 ? 0 : weight * 50,
    );
    const parts = [
      [0, 100],
      [100, 300],
      [300, 40000],
    ].map(([from, to]) => [part(pattern, from, to), from ? { weights: weights.slice(from, to) } : {}]);
    const whole = map.embed(pattern, { weights });
    const accumulator = own.accumulator();
    for (const each of parts) accumulator.add(...each);
    expectSameWeighted(accumulator.embedding(), whole);
    expectSameWeighted(mergeEmbeddings(parts.map((each) => own.embed(...each))), whole);
    expect(whole.count).toBe(39900);
  });
});

const [a, b] = [points(200, 1), points(300, 2, tilted)];
const multiplicity = [countsFor(200, 3), countsFor(300, 4)];
const weights = [weightsFor(200, 5), weightsFor(300, 6)];
const [allA, allB] = [expanded(a, multiplicity[0]), expanded(b, multiplicity[1])];

test("every test takes multiplicities for the expanded data", () => {
  for (const options of [{ bayesFactor: true }, { variance: "pooled", resample: { count: 49 } }]) {
    const [found, wanted] = [compare(a, b, { ...options, multiplicity }), compare(allA, allB, options)];
    expectClose(
      [found.logPValue, found.logBayesFactor ?? 0, ...found.counts, ...found.sigmas],
      [wanted.logPValue, wanted.logBayesFactor ?? 0, ...wanted.counts, ...wanted.sigmas],
      { relative: 1e-9 },
    );
  }
  const same = (found, wanted) => expectClose(found, wanted, { relative: 1e-8, absolute: 1e-9 });
  same(
    anova([a, b, a], { multiplicity: [...multiplicity, null] }).logPValue,
    anova([allA, allB, a]).logPValue,
  );
  same(
    compareReplicated([a, b], [b, a, b], { multiplicity: [multiplicity, null] }).dimensions.t,
    compareReplicated([allA, allB], [b, a, b]).dimensions.t,
  );
  same(
    goodnessOfFit(b, { window: UNIT, multiplicity: multiplicity[1] }).logPValue,
    goodnessOfFit(allB, { window: UNIT }).logPValue,
  );
  same(compareBatch([a, b], { multiplicity }).logPValue, compareBatch([allA, allB]).logPValue);
  same(
    differenceMap(a, b, { multiplicity, resolution: 32 }).z,
    differenceMap(allA, allB, { resolution: 32 }).z,
  );
});

test("the weighted t is the difference over its sandwich error", () => {
  const [one, other] = [a, b].map((pattern, g) => {
    const features = map.features(pattern);
    const shares = weights[g].map((weight) => weight / sum(weights[g]));
    const [s2, s3, s4] = [2, 3, 4].map((power) => sum(shares.map((share) => share ** power)));
    const { mean } = moments(pattern, weights[g]);
    const errors = mean.map(
      (centre, k) =>
        (sum(shares.map((share, i) => (share * (features[96 * i + k] - centre)) ** 2)) * s2) /
        (s2 - 2 * s3 + s2 * s2),
    );
    return { mean, errors, df: (s2 * s2) / s4 - 1 };
  });
  const { t, df } = compare(a, b, { map, weights }).dimensions;
  expectClose(
    t,
    one.mean.map((mean, k) => (mean - other.mean[k]) / Math.sqrt(one.errors[k] + other.errors[k])),
    { absolute: 1e-8 },
  );
  expectClose(
    df,
    one.errors.map(
      (error, k) => (error + other.errors[k]) ** 2 / (error ** 2 / one.df + other.errors[k] ** 2 / other.df),
    ),
    { relative: 1e-8 },
  );
});

test("the scale of weights changes nothing, and equal ones are no weights", () => {
  const scaled = [weights[0].map((weight) => weight * 1e-250), weights[1].map((weight) => weight * 1e250)];
  for (const options of [{}, { variance: "pooled" }, { resample: { count: 49 } }])
    expectClose(
      compare(a, b, { ...options, weights: scaled }).logPValue,
      compare(a, b, { ...options, weights }).logPValue,
      { relative: 1e-9 },
    );
  const equal = [Array(200).fill(7), Array(300).fill(0.1)];
  for (const variance of ["welch", "pooled"])
    expectClose(
      compare(a, b, { variance, weights: equal }).dimensions.logP,
      compare(a, b, { variance }).dimensions.logP,
      { absolute: 1e-8 },
    );
});

test("weights can undo a tilt, and a few heavy ones are warned of", () => {
  const [flat, leaning] = [points(3000, 1), points(3000, 2, (u, v) => [Math.sqrt(1 + 3 * u) - 1, v])];
  expect(compare(flat, leaning).pValue).toBeLessThan(1e-6);
  expect(
    compare(flat, leaning, { weights: [null, leaning.x.map((x) => 1 / (1 + x))] }).pValue,
  ).toBeGreaterThan(0.05);
  expect(codes(compare(a, b, { weights: [many(200, (i) => (i < 3 ? 500 : 1)), null] }))).toEqual([
    "uneven-weights",
  ]);
});

test("only weights need format version 2, which keeps every bit, as its fixture shows", () => {
  const version = (embedding) => serializeEmbedding(embedding)[4];
  const weighted = map.embed(a, { weights: weights[0] });
  expect([version(map.embed(a, { multiplicity: multiplicity[0] })), version(weighted)]).toEqual([1, 2]);
  expect(deserializeEmbedding(serializeEmbedding(weighted))).toEqual(weighted);
  expectSameWeighted(
    deserializeEmbedding(readFileSync(new URL("../fixtures/format-2-weighted.akme", import.meta.url))),
    weighted,
  );
});

test("batches and the pool take both, and a bad list fails only its own pairs", async () => {
  const pool = createPool({ workers: 2 });
  const options = {
    map,
    weights: [weights[0], null, many(200, () => -1)],
    multiplicity: [null, multiplicity[1], null],
  };
  const batch = compareBatch([a, b, a], options);
  expect(batch.pValue[0]).toBe(
    compare(a, b, { map, weights: [weights[0], null], multiplicity: [null, multiplicity[1]] }).pValue,
  );
  expect(batch.errors).toMatchObject([{ pattern: 2, code: "invalid-amount" }]);
  expect(await pool.compareBatch([a, b, a], options)).toEqual(batch);
  expect(await pool.embedAll(map, [a, b], { weights, multiplicity })).toEqual(
    map.embedAll([a, b], { weights, multiplicity }),
  );
  const [huge, heavy] = [points(600000, 1), { weights: weightsFor(600000, 2) }];
  expectSameWeighted(await pool.embed(map, huge, heavy), map.embed(huge, heavy));
  await pool.close();
});

test("a map's methods can still be given to Array.map", () => {
  expect([a, b].map(map.embed)).toEqual(map.embedAll([a, b]));
});

const three = [
  [0, 0],
  [1, 1],
  [0, 1],
];
test.each([
  [{ weights: [1, -2, 1] }, "invalid-amount", /point 1: `weights` is -2/],
  [{ weights: [1, 1, NaN] }, "invalid-amount", /point 2.*NaN/],
  [{ weights: [null, 1, 1] }, "invalid-amount", /point 0.*null/],
  [{ weights: [1, "2", 1] }, "invalid-amount", /"2"/],
  [{ weights: [1, Infinity, 1] }, "invalid-amount", /Infinity/],
  [{ weights: [0, 0, 0] }, "invalid-amount", /is 0 for all 3/],
  [{ multiplicity: [1, 1, 2.5] }, "invalid-amount", /2\.5.*use `weights`/],
  [{ multiplicity: [0, 0, 0] }, "invalid-amount", /`multiplicity` is 0/],
  [{ multiplicity: [1, 1] }, "length-mismatch", /3 points.*2 values/],
  [{ multiplicity: [1e15, 1e15, 1] }, "limit-exceeded", /sums to/],
  [{ weight: [1, 1, 1] }, "unknown-option", /"weights"/],
])("%j is refused", (options, code, message) => {
  for (const backend of BACKENDS)
    expectError(() => featureMap({ window: UNIT, backend }).embed(three, options), code, message);
});

test("a refused part leaves an accumulator as it was, and what cannot take weights says so", () => {
  const accumulator = map.accumulator().add(a);
  expectError(() => accumulator.add([[0, NaN]], { weights: [1e9] }), "non-finite-coordinate");
  expect(accumulator.embedding()).toEqual(map.embed(a));
  expectError(() => compare(map.embed(a), b, { weights }), "points-required", /when embedding/);
  expectError(() => differenceMap(a, b, { weights }), "invalid-option", /`weights`/);
});
