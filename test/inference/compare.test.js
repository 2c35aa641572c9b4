import { compare, compareReplicated, featureMap, randomFourierMap } from "akme";
import { describe, expect, test } from "vitest";
import {
  BACKENDS,
  UNIT,
  chorley,
  codes,
  expectClose,
  expectError,
  fixture,
  many,
  pairs,
  points,
  tilted,
} from "../helpers.js";

const reference = fixture("chorley");
const independent = fixture("independent");
const { lung, larynx } = chorley();
const [a, b] = [points(300, 1), points(300, 2, tilted)];

describe.each(BACKENDS)("on %s", (backend) => {
  const { window } = reference;
  const close = (actual, expected) => expectClose(actual, expected, { relative: 1e-8 });

  test("the Chorley study matches R in every dimension", () => {
    const result = compare(lung, larynx, { window, bayesFactor: true, backend });
    for (const field of ["sigmas", "pHarmonic", "pCauchy", "bayesFactor"])
      close(result[field], reference[field]);
    for (const field of ["t", "df", "p"]) close(result.dimensions[field], reference[field]);
    close(result.dimensions.bayesFactor, reference.bayesFactors);
    close(
      [result.logPValue, result.logBayesFactor],
      [reference.pHarmonic, reference.bayesFactor].map(Math.log),
    );
    expect(result).toMatchObject({ pValue: result.pHarmonic, counts: [978, 58], backend });
    for (const [name, pattern] of Object.entries({ lung, larynx })) {
      const embedding = featureMap({ window, backend }).embed(pattern);
      for (const field of ["count", "mean", "variance"]) close(embedding[field], reference[name][field]);
    }
  });

  test("pooled, it matches SciPy, and Welch's warning goes", () => {
    const pooled = compare(lung, larynx, { window, variance: "pooled", combine: "cauchy", backend });
    close([pooled.pHarmonic, pooled.pValue], [reference.pooled.pHarmonic, reference.pooled.pCauchy]);
    expect(pooled.warnings).toEqual([]);
    expect(compare(lung, larynx, { window, backend }).warnings).toMatchObject([
      { code: "welch-unsafe", message: expect.stringContaining('variance: "pooled"') },
    ]);
  });

  test("replicates, one of a single point, match SciPy", () => {
    const result = compareReplicated(independent.groups[0], independent.groups[1], { window: UNIT, backend });
    for (const field of ["t", "p"]) close(result.dimensions[field], independent.replicated[field]);
    expect(result).toMatchObject({ counts: [5, 7], pointCounts: [15, 77], warnings: [] });
  });

  test("effective sizes match SciPy", () => {
    const { sizes, p } = independent.effectiveSize;
    const result = compare(...independent.patterns.slice(0, 2), {
      window: UNIT,
      effectiveSize: sizes,
      backend,
    });
    close(result.dimensions.p, p);
    expect(result.counts).toEqual([12, 30]);
  });

  test("identical patterns, duplicates included, give a p-value near 1", () => {
    const doubled = [...pairs(a), ...pairs(a)];
    for (const other of [doubled, doubled.toReversed(), a]) {
      const result = compare(doubled, other, { backend });
      expect(Math.min(result.pHarmonic, result.pCauchy)).toBeGreaterThan(0.999);
      expect(Math.max(result.pHarmonic, result.pCauchy)).toBeLessThanOrEqual(1);
    }
  });

  test.each([
    ["horizontal", (u) => [u, 0.3], 2],
    ["diagonal, with rounded coordinates", (u) => [u, u + 0.1], 3],
    ["diagonal, in UTM", (u) => [5e5 + 900 * u, 57e5 - 900 * u], 1],
  ])("on a line (%s) the constant dimensions are left out", (_, line, direction) => {
    const result = compare(points(400, 1, line), points(400, 2, line), { backend, bayesFactor: true });
    expect(result.dimensions.leftOut).toEqual(many(24, (i) => 4 * i + direction));
    expect(result.warnings).toEqual([
      { code: "constant-dimensions", message: expect.stringMatching(/^24 of 96/) },
    ]);
    expect(result.pValue).toBeGreaterThan(0.01);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(
      compare(
        points(400, 1, line),
        points(400, 2, (u) => line(u * u)),
        { backend },
      ).pValue,
    ).toBeLessThan(1e-6);
  });

  test("points at one site are alike, and at two sites differ", () => {
    const site = (x) => many(5, () => [x, 2]);
    expect(compare(site(1), site(1), { backend, bayesFactor: true })).toMatchObject({
      pValue: 1,
      bayesFactor: 1,
    });
    const apart = compare(site(1), site(3), { backend, bayesFactor: true });
    expect(codes(apart)).toContain("zero-variance");
    expect(apart.pValue).toBeLessThan(1e-20);
    expect([apart.logPValue, apart.logBayesFactor].every(Number.isFinite)).toBe(true);
  });

  test("tiny clusters are told apart, and not when alike", () => {
    const cluster = (seed, shift) => points(500, seed, (u, v) => [0.3 + 1e-5 * (u + shift), 0.6 + 1e-5 * v]);
    const test = (shift) => compare(cluster(1, 0), cluster(2, shift), { window: UNIT, backend });
    expect(test(0).pValue).toBeGreaterThan(0.05);
    expect(test(0.2).pValue).toBeLessThan(1e-10);
    expect(test(0).warnings).toEqual([]);
  });
});

test("a million points a side give finite, rankable logs", () => {
  const map = featureMap({ window: UNIT });
  const flat = map.embed(points(1e6, 1));
  const others = [1.2, 1.6, 3].map((power) => map.embed(points(1e6, 2, (u, v) => [u ** power, v])));
  for (const combine of ["harmonic", "cauchy", "bonferroni", "harmonic-worst-case"]) {
    const results = others.map((other) => compare(flat, other, { combine, bayesFactor: true }));
    expect(results.map(({ pValue }) => pValue)).toEqual([0, 0, 0]);
    for (const evidence of [results.map((r) => -r.logPValue), results.map((r) => r.logBayesFactor)]) {
      expect(
        745 < evidence[0] && evidence[0] < evidence[1] && evidence[1] < evidence[2] && evidence[2] < Infinity,
      ).toBe(true);
    }
  }
});

describe("embeddings", () => {
  const map = featureMap({ window: UNIT });
  const expected = compare(a, b, { window: UNIT });

  test("serve as points do: alone, mixed, cloned, or with options that agree", () => {
    expect(compare(map.embed(a), map.embed(b))).toEqual(expected);
    expect(compare(a, structuredClone(map.embed(b)))).toEqual(expected);
    expect(compare(map.embed(a), b, { window: UNIT, roots: 4 })).toEqual(expected);
    expect(compare(a, b, { map })).toEqual(expected);
  });

  test("of different maps are refused", () => {
    const other = (options) => featureMap({ window: UNIT, ...options }).embed(b);
    expectError(
      () => compare(map.embed(a), other({ window: [0, 0, 2, 2] })),
      "map-mismatch",
      /sigmas: Pattern b has \[0.125/,
    );
    expectError(
      () => compare(map.embed(a), other({ directions: 2, roots: 8 })),
      "map-mismatch",
      /directions/,
    );
    expectError(() => compare(map.embed(a), other({ crs: "UTM 30" })), "map-mismatch", /crs/);
    expectError(() => compare(map.embed(a), b, { window: [0, 0, 3, 3] }), "map-mismatch", /the call/);
    expectError(() => compare(map.embed(a), b, { roots: 5 }), "map-mismatch", /the call has 5/);
    expectError(
      () => compareReplicated([a, map.embed(a)], [b, other({ roots: 3 })]),
      "map-mismatch",
      /Group b, replicate 1/,
    );
    const seeded = (seed) => randomFourierMap({ window: UNIT, seed }).embed(a);
    expectError(() => compare(seeded(1), seeded(2)), "map-mismatch", /seed/);
  });

  test("that are spoilt are refused", () => {
    const good = map.embed(a);
    expectError(
      () => compare(good, { ...good, mean: good.mean.with(3, NaN) }),
      "invalid-embedding",
      /Pattern b.*mean\[3\] is NaN/,
    );
    expectError(
      () => compare(good, JSON.parse(JSON.stringify(good))),
      "invalid-embedding",
      /serializeEmbedding/,
    );
    expectError(() => compare({ mean: [1] }, good), "invalid-embedding", /map is undefined/);
  });
});

test("too little data is refused", () => {
  expectError(() => compare(a, [[0, 0]]), "too-few-points", /Pattern b has 1 point;/);
  expectError(() => compare([], []), "too-few-points", /Pattern a has 0 points/);
  expectError(() => compareReplicated([a], [a, b]), "too-few-replicates", /Group a has 1 replicate;/);
  expectError(() => compareReplicated([a, b], [a, []]), "empty-replicate", /Group b, replicate 1/);
  expectError(() => compareReplicated(a, b), "invalid-argument", /Group a must be an array of patterns/);
});

test.each([
  [{ bayesfactor: true }, "unknown-option", /Did you mean "bayesFactor"/],
  [{ widnow: UNIT }, "unknown-option", /Did you mean "window"/],
  [{ combine: "fisher" }, "invalid-option", /"fisher"/],
  [{ variance: "equal" }, "invalid-option", /"welch", "pooled"/],
  [{ bayesFactor: "yes" }, "invalid-option", /true or false/],
  [{ effectiveSize: [10] }, "invalid-option", /list of 2/],
  [{ effectiveSize: [10, 1] }, "invalid-option", /\[10, 1\]/],
  [{ map: {} }, "invalid-option", /featureMap/],
  [null, "invalid-option", /must be an object/],
])("options %j are refused", (options, code, message) =>
  expectError(() => compare(a, b, options), code, message),
);
