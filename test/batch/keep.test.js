import { compare, compareBatch, featureMap } from "akme";
import { createPool } from "akme/pool";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FindingKeeper } from "../../src/batch/keep.ts";
import { listPairs } from "../../src/batch/pairs.ts";
import { noRemarks } from "../../src/batch/remarks.ts";
import { allocateRows } from "../../src/batch/rows.ts";
import { Random } from "../../src/stats/random.ts";
import { UNIT, codes, expectClose, expectError, many, points } from "../helpers.js";

const map = featureMap({ window: UNIT });
const COLUMNS = ["a", "b", "pValue", "logPValue", "adjustedP", "rejected", "failed", "logBayesFactor"];
const mixed = (count, size, seed, lean) =>
  many(count, (i) => map.embed(points(size + 7 * i, seed + i, (u, v) => [i % 6 ? u : u ** lean, v])));

function expectFindingsOf(full, kept) {
  const rows = [...full.rejected.keys()].filter((row) => full.rejected[row]);
  expect([kept.count, kept.tested]).toEqual([rows.length, full.count - full.failed.filter(Boolean).length]);
  for (const name of COLUMNS.filter((each) => full[each]))
    expect([...kept[name]]).toEqual(rows.map((row) => full[name][row]));
  expect([...kept.mmdSquared]).toEqual(
    rows.flatMap((row) => [...full.mmdSquared.subarray(3 * row, 3 * row + 3)]),
  );
}

describe('keep: "rejected"', () => {
  test("gives exactly the findings of the full batch", () => {
    let findings = 0;
    const cases = fc.record({
      size: fc.constantFrom(4, 40, 400),
      lean: fc.constantFrom(1, 1.3, 2, 30),
      seed: fc.nat(1e6),
      options: fc.record({
        fdr: fc.constantFrom(0.001, 0.05, 0.3, 0.9),
        combine: fc.constantFrom("harmonic", "cauchy", "bonferroni", "harmonic-worst-case"),
        variance: fc.constantFrom("welch", "pooled"),
        pairs: fc.constantFrom("all", { reference: 6 }),
        bayesFactor: fc.boolean(),
      }),
    });
    fc.assert(
      fc.property(cases, ({ size, lean, seed, options }) => {
        const patterns = mixed(24, size, seed, lean);
        const kept = compareBatch(patterns, { ...options, keep: "rejected" });
        expectFindingsOf(compareBatch(patterns, options), kept);
        findings += kept.count;
      }),
      { seed: 1, numRuns: 60 },
    );
    expect(findings).toBeGreaterThan(500);
  });

  test("counts failed and degenerate pairs, on one thread and on the pool", async () => {
    const line = (seed) => points(200, seed, (u) => [u, 0.3]);
    const patterns = [
      ...mixed(12, 300, 1, 2),
      [
        [NaN, 0],
        [1, 1],
      ],
      line(1),
      line(2),
    ];
    const [full, kept] = ["all", "rejected"].map((keep) => compareBatch(patterns, { keep }));
    expectFindingsOf(full, kept);
    expect(kept.tested).toBe(91);
    expect(codes(kept)).toEqual(expect.arrayContaining(["failed-pairs", "constant-dimensions"]));
    expect(kept.warnings[0].message).toMatch(/^14 of 105 pairs failed/);
    const pool = createPool({ workers: 2 });
    expect(await pool.compareBatch(patterns, { keep: "rejected" })).toEqual(kept);
    expect(await pool.compareBatch(patterns)).toEqual(full);
    await pool.close();
  });

  test("has no limit on the pairs", () => {
    const patterns = Array(10001).fill(map.embed(points(50, 1)));
    expectError(() => compareBatch(patterns), "limit-exceeded", /50005000 pairs.*keep: "rejected"/);
    const onProgress = ({ phase, total }) => {
      if (phase === "test") throw new Error(`testing ${total}`);
    };
    expect(() => compareBatch(patterns, { keep: "rejected", onProgress })).toThrow("testing 50005000");
    expectError(() => compareBatch(patterns, { keep: "some" }), "invalid-option", /keep/);
  });
});

test.each([
  ["no findings", () => false, 1],
  ["findings throughout", (i) => i % 10 === 0, 1],
  ["findings only at the end", (i) => i >= 18000, 2],
])("with little room and %s, all of them and few others are held", (_, differs, passes) => {
  const random = new Random(4);
  const p = new Float64Array(20000).map((_, i) => random.uniform() ** (differs(i) ? 12 : 1));
  const cut = p.toSorted().findLast((value, i) => value <= (0.05 * (i + 1)) / p.length) ?? 0;
  const keeper = new FindingKeeper({ pairs: { count: p.length }, settings: {}, fdr: 0.05 }, 1, 40);
  let [kept, pass] = [undefined, 0];
  for (; !kept; pass++, kept = keeper.finish()) {
    for (let first = 0; first < p.length; first += 200) {
      const small = many(200, (i) => first + i).filter((row) => p[row] <= keeper.limit);
      const rows = {
        ...allocateRows(small.length, 1, {}),
        a: Uint32Array.from(small),
        pValue: Float64Array.from(small, (row) => p[row]),
      };
      keeper.take(first, { rows, remarks: noRemarks() });
    }
  }
  const findings = [...p.keys()].filter((row) => p[row] <= cut);
  expect([...kept.rows.a].filter((row) => p[row] <= cut)).toEqual(findings);
  expect(kept.rows.a.length).toBeLessThanOrEqual(1.1 * findings.length + 5);
  expect(pass).toBe(passes);
});

test("pairs that failed do not count towards the cut", () => {
  // Benjamini and Hochberg reject 0.004 as the least of 10, but not as the least of 100.
  const keeper = new FindingKeeper({ pairs: { count: 100 }, settings: {}, fdr: 0.05 }, 1);
  const rows = { ...allocateRows(1, 1, {}), pValue: Float64Array.of(0.004) };
  keeper.take(0, { rows, remarks: { ...noRemarks(), failed: 90 } });
  expect([...keeper.finish().rows.pValue]).toEqual([0.004]);
});

test("any slice of all pairs is in order, also past 2³²", () => {
  const list = (patterns) => listPairs("all", patterns, () => {});
  const expected = many(9, (i) => many(8 - i, (k) => [i, i + 1 + k])).flat();
  for (let first = 0; first < 36; first++) {
    const { a, b } = list(9).slice(first, 36);
    expect(Array.from(a, (i, at) => [i, b[at]])).toEqual(expected.slice(first));
  }
  const { a, b } = list(100000).slice(4999949997, 4999950000);
  expect([...a, ...b]).toEqual([99997, 99997, 99998, 99998, 99999, 99999]);
});

test("the quick p-values of a batch are those of compare, to 1e-9 in logs", () => {
  for (const [size, lean] of [
    [20, 2],
    [45, 1.8],
    [90, 1.5],
    [400, 1.4],
    [5000, 1.15],
    [400, 40],
  ]) {
    const patterns = mixed(24, size, size, lean);
    for (const variance of ["welch", "pooled"]) {
      const { a, b, logPValue } = compareBatch(patterns, { variance });
      const exact = Array.from(
        a,
        (first, i) => compare(patterns[first], patterns[b[i]], { variance }).logPValue,
      );
      expectClose(logPValue, exact, { absolute: 1e-9 });
    }
  }
});
