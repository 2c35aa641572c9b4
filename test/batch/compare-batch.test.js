import { benjaminiHochberg, compare, compareBatch, compareReplicated, featureMap } from "akme";
import { expect, test } from "vitest";
import { UNIT, codes, expectClose, expectError, many, pairs, points, tilted } from "../helpers.js";

const patterns = many(6, (i) => points(250 + 30 * i, i, i > 3 ? (u, v) => [u ** 5, v] : undefined));
const listed = ({ a, b }) => Array.from(a, (first, i) => [first, b[i]]);

test.each([{}, { variance: "pooled", combine: "cauchy" }])(
  "each pair is what compare gives, with %j",
  (options) => {
    const shared = { window: UNIT, bayesFactor: true, ...options };
    const sizes = many(6, (i) => 200.5 + i);
    const batch = compareBatch(patterns, { ...shared, effectiveSize: sizes, fdr: 0.01 });
    const singles = listed(batch).map(([i, j]) =>
      compare(patterns[i], patterns[j], { ...shared, effectiveSize: [sizes[i], sizes[j]] }),
    );
    expect(batch.count).toBe(15);
    for (const column of ["pValue", "logPValue", "mmdSquared"])
      expect([...batch[column]]).toEqual(singles.flatMap((single) => single[column]));
    expectClose(
      batch.logBayesFactor,
      singles.map((single) => single.logBayesFactor),
      { absolute: 1e-12 },
    );
    expect(batch.adjustedP).toEqual(benjaminiHochberg(batch.pValue));
    expect([...batch.rejected]).toEqual(listed(batch).map(([i, j]) => Number(i > 3 !== j > 3)));
  },
);

test("pairs come as a list, all, or one against the rest", () => {
  const three = patterns.slice(0, 3);
  expect(listed(compareBatch(three))).toEqual([
    [0, 1],
    [0, 2],
    [1, 2],
  ]);
  expect(listed(compareBatch(three, { pairs: { reference: 1 } }))).toEqual([
    [1, 0],
    [1, 2],
  ]);
  expect(
    listed(
      compareBatch(three, {
        pairs: [
          [2, 0],
          [2, 0],
        ],
      }),
    ),
  ).toEqual([
    [2, 0],
    [2, 0],
  ]);
  expect(compareBatch([]).count).toBe(0);
});

test("each pattern is read once, however many pairs it is in", () => {
  let reads = 0;
  const watched = {
    get x() {
      return (reads++, patterns[0].x);
    },
    y: patterns[0].y,
  };
  compareBatch([watched, ...patterns], { window: UNIT, replicated: false });
  expect(reads).toBe(1);
});

test("groups of replicates are recognised in every form", () => {
  const map = featureMap({ window: UNIT });
  const groups = many(3, (g) => many(4 + g, (i) => points(60, 10 * g + i, g ? tilted : undefined)));
  const expected = [1, 2].map((g) => compareReplicated(groups[0], groups[g], { map }).pValue);
  for (const form of [(same) => same, pairs, map.embed]) {
    expect([
      ...compareBatch(
        groups.map((group) => group.map(form)),
        { map, pairs: { reference: 0 } },
      ).pValue,
    ]).toEqual(expected);
  }
  expect(compareBatch([groups[0], [groups[1][0]], groups[2]]).errors).toMatchObject([
    { pattern: 1, code: "too-few-replicates" },
  ]);
});

test.each([{ window: UNIT }, {}])(
  "a bad pattern fails its own pairs and sways no other, with %j",
  (options) => {
    const bad = [
      [
        [900, 900],
        [0.5, NaN],
      ],
      [[70, 70]],
      null,
    ];
    const batch = compareBatch([bad[0], ...patterns.slice(0, 3), bad[1], bad[2]], options);
    expect(batch.errors).toEqual([
      {
        pattern: 0,
        code: "non-finite-coordinate",
        message: expect.stringMatching(/^Pattern 0, point 1: y is NaN/),
      },
      { pattern: 4, code: "too-few-points", message: expect.stringMatching(/^Pattern 4/) },
      { pattern: 5, code: "invalid-points", message: expect.stringMatching(/^Pattern 5/) },
    ]);
    expect([...batch.failed]).toEqual(listed(batch).map(([i, j]) => Number(i === 0 || j > 3)));
    expect(batch.adjustedP.filter((_, i) => !batch.failed[i])).toEqual(
      compareBatch(patterns.slice(0, 3), options).adjustedP,
    );
    expect(batch.warnings).toEqual([
      { code: "failed-pairs", message: expect.stringMatching(/^12 of 15 pairs failed/) },
    ]);
  },
);

test("a spoilt or foreign embedding fails alone, even in first place", () => {
  const embeddings = featureMap({ window: UNIT }).embedAll(patterns);
  const foreign = featureMap({ sigmas: [1] }).embed(patterns[0]);
  for (const [odd, code] of [
    [{ ...embeddings[0], count: 0 }, "invalid-embedding"],
    [foreign, "map-mismatch"],
  ]) {
    expect(compareBatch([odd, ...embeddings]).errors).toMatchObject([{ pattern: 0, code }]);
  }
});

test("an embedding that contradicts the options fails alone", () => {
  const foreign = featureMap({ sigmas: [1] }).embed(patterns[0]);
  expect(compareBatch([...patterns, foreign], { window: UNIT }).errors).toMatchObject([
    { pattern: 6, code: "map-mismatch" },
  ]);
});

test("warnings are summed over the batch", () => {
  const line = (count, seed) => points(count, seed, (u) => [2 * u, 0.5]);
  expect(codes(compareBatch([line(20, 1), line(900, 2)], { window: UNIT }))).toEqual([
    "points-outside-window",
    "constant-dimensions",
    "welch-unsafe",
  ]);
});

test("progress runs through both phases to the end", () => {
  const seen = [];
  compareBatch(
    many(100, (i) => points(5, i)),
    { onProgress: (progress) => seen.push(progress) },
  );
  expect(seen.findLast(({ phase }) => phase === "embed")).toEqual({ phase: "embed", done: 100, total: 100 });
  expect(seen.filter(({ phase }) => phase === "test").length).toBeGreaterThan(1);
  expect(seen.at(-1)).toEqual({ phase: "test", done: 4950, total: 4950 });
});

test("the columns take under 100 bytes a pair", () => {
  const batch = compareBatch(patterns, { bayesFactor: true });
  const bytes = Object.values(batch).reduce((total, column) => total + (column.buffer?.byteLength ?? 0), 0);
  expect(bytes / batch.count).toBeLessThan(100);
});

test("a bad call is refused whole", () => {
  expectError(() => compareBatch(patterns, { pairs: [[0, 6]] }), "invalid-option", /pairs\[0\] is \[0, 6\]/);
  expectError(() => compareBatch(patterns, { pairs: "every" }), "invalid-option", /"every"/);
  expectError(() => compareBatch(patterns, { pairs: { reference: -1 } }), "invalid-option", /reference/);
  expectError(() => compareBatch(patterns, { fdr: 5 }), "invalid-option", /fdr/);
  expectError(() => compareBatch(Array(20000).fill(patterns[0])), "limit-exceeded", /199990000 pairs/);
});
