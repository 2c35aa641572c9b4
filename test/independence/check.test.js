import { checkIndependence, compare } from "akme";
import { maternCluster } from "akme/simulate";
import { expect, test } from "vitest";
import { Random } from "../../src/stats/random.ts";
import { codes, expectClose, expectError, many, pairs, points, tilted } from "../helpers.js";

const present = ({ signs }) => signs.filter((sign) => sign.present).map(({ kind }) => kind);
function shuffled(list, seed) {
  return Array.from(new Random(seed).shuffle(Int32Array.from(list.keys())), (i) => list[i]);
}

test("rows repeated five times are ties, and worth a fifth of their number", () => {
  const patterns = [1, 2].map((seed) =>
    shuffled(
      pairs(points(150, seed)).flatMap((point) => Array(5).fill(point)),
      seed,
    ),
  );
  const result = checkIndependence(...patterns);
  expect(result).toMatchObject({ doubtful: true, pValue: compare(...patterns).pValue });
  expect(present(result)).toEqual(["ties", "fine-scale"]);
  expectClose(result.effectiveSize, [150, 150], { relative: 0.15 });
  expect(result.warnings).toMatchObject([
    { code: "maybe-dependent", parts: expect.arrayContaining([{ option: "units" }]) },
  ]);
  expect(checkIndependence(patterns)).toEqual(result);
});

test("places that both groups share at random are no sign", () => {
  const snapped = (u, v) => [Math.round(12 * u), Math.round(12 * v)];
  const result = checkIndependence(points(900, 1, snapped), points(900, 2, snapped));
  expect([present(result), result.effectiveSize]).toEqual([[], [900, 900]]);
});

test("clusters show at a fine scale, and the advised range settles it", () => {
  const patterns = [1, 2].map((seed) =>
    shuffled(pairs(maternCluster({ count: 800, radius: 0.004, meanClusterSize: 5 })(seed)), seed),
  );
  const result = checkIndependence(patterns);
  expect([result.doubtful, present(result)]).toEqual([true, ["fine-scale"]]);
  // A Poisson number of offspring with mean μ has the design effect 1 + μ.
  expectClose(result.designEffect, 6, { relative: 0.25 });
  const { value } = result.warnings[0].parts.find(({ option }) => option === "dependenceRange");
  expect(compare(...patterns, { dependenceRange: value }).pValue).toBeGreaterThan(0.05);
});

function walk(seed) {
  const random = new Random(seed);
  let [x, y] = [0, 0];
  return many(400, () => [(x = 0.9 * x + random.normal()), (y = 0.9 * y + random.normal())]);
}

test("a track shows in its row order or, once shuffled, in its days; a mere sort does not", () => {
  expect(present(checkIndependence(walk(1), walk(2)))).toContain("row-order");
  const mixed = [1, 2].map((seed) =>
    shuffled(
      walk(seed).map((point, i) => ({ point, day: `${seed}-${Math.floor(i / 20)}` })),
      seed,
    ),
  );
  const column = (name) => mixed.map((rows) => rows.map((row) => row[name]));
  const dated = checkIndependence(column("point"), { units: column("day") });
  expect([dated.doubtful, present(dated).includes("units"), present(dated).includes("row-order")]).toEqual([
    true,
    true,
    false,
  ]);
  expect(
    present(checkIndependence([1, 2].map((seed) => pairs(points(400, seed)).sort(([p], [q]) => p - q)))),
  ).toEqual([]);
});

test("a true difference is not doubted, nor one that outlasts real dependence", () => {
  const plain = checkIndependence(points(400, 1), points(400, 2, tilted));
  expect([plain.pValue < 1e-3, plain.doubtful, codes(plain)]).toEqual([true, false, []]);
  const twice = (pattern) => pairs(pattern).flatMap((point) => [point, point]);
  const strong = checkIndependence(twice(points(400, 1)), twice(points(400, 2, tilted)));
  expect([present(strong).includes("ties"), strong.doubtful, strong.signs[0].pValue < 0.01]).toEqual([
    true,
    false,
    true,
  ]);
});

test("bad calls are refused", () => {
  expectError(() => checkIndependence([points(9, 1)]), "too-few-groups");
  expectError(
    () => checkIndependence(points(9, 1), points(9, 2), { paired: true }),
    "unknown-option",
    /paired/,
  );
});

test("a file sorted by district is no track", () => {
  const district = ([x, y]) => ((3 * Math.floor(4 * x) + 7 * Math.floor(4 * y)) % 4) * 4 + Math.floor(4 * y);
  const patterns = [1, 2].map((seed) => pairs(points(400, seed)).sort((p, q) => district(p) - district(q)));
  expect(present(checkIndependence(patterns))).toEqual([]);
});

test("among 300,000 points, repeated rows are doubted and a strong trend is not", () => {
  const repeated = [1, 2].map((seed) => {
    const { x, y } = points(7500, seed);
    const rows = new Random(seed).shuffle(new Int32Array(150000).map((_, i) => i % 7500));
    return { x: Float64Array.from(rows, (row) => x[row]), y: Float64Array.from(rows, (row) => y[row]) };
  });
  const check = checkIndependence(repeated);
  expect([check.pValue < 1e-4, check.doubtful]).toEqual([true, true]);
  expectClose(check.effectiveSize, [7500, 7500], { relative: 0.15 });
  const trend = checkIndependence(points(150000, 1), points(150000, 2, tilted));
  expect([trend.doubtful, trend.signs.find(({ kind }) => kind === "fine-scale").pValue < 0.005]).toEqual([
    false,
    true,
  ]);
});
