// adjustedP against the expected Euler characteristic of a rectangle (Worsley 1994), written out here.
import { differenceMap } from "akme";
import { expect, test } from "vitest";
import { expectClose, many, pairs, points, sum } from "../helpers.js";

/** Cells are 1 by 1. */
const [WIDTH, HEIGHT] = [32, 20];
const GRID = { window: [0, 0, WIDTH, HEIGHT], resolution: WIDTH };
const CENTRES = many(WIDTH * HEIGHT, (i) => [(i % WIDTH) + 0.5, Math.floor(i / WIDTH) + 0.5]);

function simpson(f, from, to, steps = 2000) {
  const step = (to - from) / steps;
  const weight = (i) => (i === 0 || i === steps ? 1 : i % 2 ? 4 : 2);
  return (step / 3) * sum(many(steps + 1, (i) => weight(i) * f(from + i * step)));
}

const normalField = (z) => ({
  height: z,
  above: simpson((u) => Math.exp((-u * u) / 2), z, z + 10) / Math.sqrt(2 * Math.PI),
  decay: Math.exp((-z * z) / 2),
});

/** With t = √df × tan θ, Student's density is proportional to cos θ to the power df − 1. */
function studentField(t, df) {
  const from = (angle) => simpson((theta) => Math.cos(theta) ** (df - 1), angle, Math.PI / 2);
  return {
    height: t,
    above: from(Math.atan(t / Math.sqrt(df))) / (2 * from(0)),
    decay: (1 + (t * t) / df) ** (-(df - 1) / 2),
  };
}

/** The chance of so high a peak, or so deep a trough, at any of the bandwidths. */
function chanceAnywhere({ height, above, decay }, sigmas) {
  const oneSided = sigmas.map((sigma) => {
    const [across, up] = [WIDTH - 1, HEIGHT - 1].map((length) => length / (Math.SQRT2 * sigma));
    const euler =
      above + ((across + up) * decay) / (2 * Math.PI) + (across * up * height * decay) / (2 * Math.PI) ** 1.5;
    return Math.min(euler, CENTRES.length * above);
  });
  return Math.min(1, 2 * sum(oneSided));
}

/** Points at cell centres, which binning leaves in place: two in every cell, and `extra` in a square at `corner`. */
function pattern(seed, extra, [x, y], side) {
  const heap = points(extra, seed, (u, v) => [
    x + Math.floor(side * u) + 0.5,
    y + Math.floor(side * v) + 0.5,
  ]);
  return [...CENTRES, ...CENTRES, ...pairs(heap)];
}

// At a bandwidth of one cell, Bonferroni's bound is the lower for high peaks.
test.each([[[1]], [[3]], [[2, 4]], [[1, 1.5, 3, 6]]])("for single patterns at bandwidths %j", (sigmas) => {
  const [a, b] = [pattern(1, 130, [4, 4], 5), pattern(2, 130, [22, 10], 5)];
  const map = differenceMap(a, b, { ...GRID, sigmas, alpha: 0.01 });
  expect(sum(map.masked)).toBe(0);

  const cells = [...map.z.keys()].filter((cell) => Math.abs(map.z[cell]) > 2);
  const expected = cells.map((cell) => chanceAnywhere(normalField(Math.abs(map.z[cell])), sigmas));
  expect(new Set(cells.filter((_, i) => expected[i] < 0.01).map((cell) => Math.sign(map.z[cell]))).size).toBe(
    2,
  );
  expectClose(
    cells.map((cell) => map.adjustedP[cell]),
    expected,
    { relative: 1e-6 },
  );
  expect(cells.map((cell) => map.significant[cell])).toEqual(expected.map((p) => Number(p <= 0.01)));
});

test.each([[[3]], [[2, 3, 5]]])("for replicates at bandwidths %j", (sigmas) => {
  // Replicates have equal counts and vary far more than independent points would, so the test is plainly Welch's.
  const replicate = (seed, left) => [
    ...pattern(seed, left, [4, 6], 6),
    ...pattern(seed + 50, 3000 - left, [22, 8], 6),
  ];
  const groups = [1700, 600].map((least, g) =>
    many(8, (i) => replicate(10 * g + i, least + (90 + 30 * g) * i)),
  );
  const map = differenceMap(...groups, { ...GRID, sigmas });

  for (const cell of [8 * WIDTH + 6, 9 * WIDTH + 7, 10 * WIDTH + 24, 11 * WIDTH + 25]) {
    const [x, y] = CENTRES[cell];
    const kernel = ([u, v]) => Math.exp(-((u - x) ** 2 + (v - y) ** 2) / (2 * map.sigma ** 2));
    const [a, b] = groups.map((group) => {
      const values = group.map((each) => sum(each.map(kernel)) / each.length);
      const mean = sum(values) / 8;
      return { mean, error: sum(values.map((value) => (value - mean) ** 2)) / (8 * 7) };
    });
    const t = Math.abs(a.mean - b.mean) / Math.sqrt(a.error + b.error);
    const df = (7 * (a.error + b.error) ** 2) / (a.error ** 2 + b.error ** 2);
    const expected = chanceAnywhere(studentField(t, df), sigmas);
    expect(expected).toBeLessThan(0.5);
    expectClose(map.adjustedP[cell], expected, { relative: 1e-3 });
  }
});
