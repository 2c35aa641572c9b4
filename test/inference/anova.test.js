import { anova, anovaReplicated, checkCountDependence, compare, compareReplicated } from "akme";
import { describe, expect, test } from "vitest";
import { UNIT, codes, expectClose, expectError, fixture, many, points, tilted } from "../helpers.js";

const reference = fixture("independent");
const { patterns, groups } = reference;

describe.each(["welch", "pooled"])("%s", (variance) => {
  const options = { window: UNIT, variance };

  test.each([
    ["anova", anova, patterns],
    ["anovaReplicated", anovaReplicated, groups],
  ])("%s matches R's oneway.test", (name, run, data) => {
    const { dimensions } = run(data, options);
    for (const field of ["f", "df2", "p"])
      expectClose(dimensions[field], reference[name][variance][field], { relative: 1e-9 });
    expect(dimensions.df1).toBe(2);
  });

  test("with two it equals the t-test", () => {
    for (const [f, t] of [
      [anova(patterns.slice(0, 2), options), compare(patterns[0], patterns[1], options)],
      [anovaReplicated(groups.slice(0, 2), options), compareReplicated(groups[0], groups[1], options)],
    ]) {
      expect(f).toMatchObject({
        pValue: t.pValue,
        mmdSquared: t.mmdSquared,
        dimensions: { df1: 1, df2: t.dimensions.df },
      });
      expect(f.dimensions.f).toEqual(t.dimensions.t.map((value) => value * value));
    }
  });

  test("constant dimensions are left out, and a constant pattern gives no NaN", () => {
    const lines = many(3, (i) => points(200, i, (u) => [u, 0.5]));
    expect(anova(lines, options).dimensions.leftOut).toHaveLength(24);
    const mixed = anova([lines[0], points(200, 5), points(200, 6)], options);
    expect(mixed.pValue).toBeLessThan(1e-10);
    expect(mixed.dimensions.logP.every(Number.isFinite)).toBe(true);
    expect(
      codes(
        anova(
          many(3, (i) => points(200, i, (u) => [u, i / 3])),
          options,
        ),
      ),
    ).toEqual(["zero-variance"]);
  });
});

test("bad calls are refused", () => {
  expectError(() => anova([patterns[0]]), "too-few-groups", /given 1/);
  expectError(() => anova([...patterns, [[0, 0]]]), "too-few-points", /Pattern 3/);
  expectError(() => anovaReplicated([...groups, []]), "too-few-replicates", /Group 3/);
  expectError(() => anova(patterns, { bayesFactor: true }), "unknown-option", /bayesFactor/);
  expectError(() => anova(Array(1001).fill(patterns[0])), "limit-exceeded", /1001/);
});

describe("checkCountDependence", () => {
  const days = (busy) => many(30, (i) => (i % 2 ? points(150 + i, i, busy) : points(60 + i, i)));

  test("compares the replicates of few points with those of many", () => {
    const result = checkCountDependence(days(tilted), { window: UNIT });
    const [quiet, busy] = [0, 1].map((odd) => many(15, (i) => 2 * i + odd));
    expect(result.groups).toEqual([
      { minCount: 60, maxCount: 88, replicates: quiet },
      { minCount: 151, maxCount: 179, replicates: busy },
    ]);
    const direct = compareReplicated(...[quiet, busy].map((list) => list.map((i) => days(tilted)[i])), {
      window: UNIT,
    });
    expect(result.pValue).toBe(direct.pValue);
    expect(result.pValue).toBeLessThan(1e-6);
    expect(checkCountDependence(days(), { groups: 3 }).pValue).toBeGreaterThan(0.05);
  });

  test("keeps equal counts together", () => {
    const withCounts = (counts) => counts.map((count, i) => points(count, i));
    expect(checkCountDependence(withCounts([9, 5, 5, 5, 5, 9])).counts).toEqual([4, 2]);
    expect(checkCountDependence(withCounts([3, 3, 4, 4, ...Array(8).fill(5)]), { groups: 3 }).counts).toEqual(
      [2, 2, 8],
    );
    expectError(() => checkCountDependence(withCounts([5, 5, 5, 5])), "too-few-groups", /nothing to check/);
  });
});
