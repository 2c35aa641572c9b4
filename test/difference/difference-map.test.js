import { differenceMap, featureMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { expect, test } from "vitest";
import { UNIT, codes, expectClose, expectError, many, pairs, points, sum } from "../helpers.js";

const bump = (x, y) => Math.exp(-((x - 0.7) ** 2 + (y - 0.25) ** 2) / (2 * 0.05 ** 2));
const hot = (count) => poissonProcess({ count, intensity: (x, y) => 1 + 3 * bump(x, y) });

function centre({ extent, width }, cell) {
  const side = (extent[2] - extent[0]) / width;
  return [extent[0] + ((cell % width) + 0.5) * side, extent[1] + (Math.floor(cell / width) + 0.5) * side];
}
const kernels = (pattern, [x, y], sigma) =>
  pairs(pattern).map((p) => Math.exp(-((p[0] - x) ** 2 + (p[1] - y) ** 2) / (2 * sigma ** 2)));
const mean = (values) => sum(values) / values.length;
const variance = (values) =>
  sum(values.map((value) => value ** 2)) / (values.length - 1) -
  (mean(values) ** 2 * values.length) / (values.length - 1);

test("the difference and z are those of direct kernel sums, counting points outside the window", () => {
  const [a, b] = [hot(3000)(1), points(3000, 2)];
  const map = differenceMap(a, b, { window: [0.1, 0.2, 0.9, 0.6], sigma: 0.08 });
  expect(map).toMatchObject({ width: 128, height: 64, sigma: 0.08 });
  expect(codes(map)).toEqual(["points-outside-window", "points-outside-window"]);
  for (const cell of [0, 127, 1120, 4000, 8191]) {
    const [ka, kb] = [a, b].map((pattern) => kernels(pattern, centre(map, cell), 0.08));
    expectClose(map.difference[cell], (mean(ka) - mean(kb)) / (2 * Math.PI * 0.08 ** 2), { absolute: 2e-3 });
    const z = (mean(ka) - mean(kb)) / Math.sqrt(variance([...ka, ...kb]) * (1 / ka.length + 1 / kb.length));
    expectClose(map.z[cell], z, { absolute: 0.02, relative: 0.03 });
  }
});

test.each([
  ["single patterns", hot(3000)(1), points(3000, 2)],
  ["replicates", many(15, hot(200)), many(15, (i) => points(200, 100 + i))],
])("with %s a hot spot is found in place", (_, a, b) => {
  const map = differenceMap(a, b, { window: UNIT });
  const distance = (cell) => Math.hypot(centre(map, cell)[0] - 0.7, centre(map, cell)[1] - 0.25);
  const flagged = [...map.significant.keys()].filter((cell) => map.significant[cell]);
  expect(distance(map.z.indexOf(Math.max(...map.z)))).toBeLessThan(0.04);
  expect(flagged.length).toBeGreaterThan(50);
  expect(flagged.every((cell) => distance(cell) < 0.2 && map.z[cell] > 3 && map.difference[cell] > 0)).toBe(
    true,
  );
  expectClose(
    differenceMap(b, a, { window: UNIT }).z,
    map.z.map((z) => -z),
    { absolute: 1e-5 },
  );
  expect(map.sigma).toBeLessThan(0.2);
});

test("cells outside the polygon, or far from any point, are masked", () => {
  const left = (seed) => points(4000, seed, (u, v) => [0.4 * u, 0.5 * v]);
  const map = differenceMap(left(1), left(2), {
    window: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    sigma: 0.15,
  });
  map.masked.forEach((masked, cell) => {
    const [x, y] = centre(map, cell);
    const gap = Math.hypot(Math.max(0, x - 0.4), Math.max(0, y - 0.5));
    if (x + y > 1 || gap > 0.17) expect([masked, map.z[cell], map.adjustedP[cell]]).toEqual([1, 0, 1]);
    else if (gap < 0.13) expect(masked).toBe(0);
  });
});

test("degenerate patterns give numbers, never NaN", () => {
  const site = (x) => many(30, () => [x, 0.5]);
  const line = (seed) => points(100, seed, (u) => [u, 0]);
  for (const [a, b, options] of [
    [site(0.5), site(0.5), { window: UNIT }],
    [site(0), site(1)],
    [line(1), line(2)],
    [
      [site(0), site(0)],
      [site(1), site(1)],
    ],
  ]) {
    const map = differenceMap(a, b, options);
    expect([...map.z, ...map.difference, ...map.adjustedP].every(Number.isFinite)).toBe(true);
  }
  expect(
    codes(
      differenceMap(
        [
          [0, 0],
          [1, 1],
        ],
        [
          [0, 1],
          [1, 0],
        ],
        { sigma: 0.05 },
      ),
    ),
  ).toEqual(["all-masked"]);
});

test("bad calls are refused", () => {
  const a = points(50, 1);
  expectError(() => differenceMap(a, featureMap({ window: UNIT }).embed(a)), "points-required", /Pattern b/);
  expectError(() => differenceMap(a, a, { sigma: 1e-4 }), "invalid-bandwidth", /one cell.*0\.0001/);
  expectError(() => differenceMap(a, a, { resolution: 1e5 }), "invalid-option", /32 to 512/);
  expectError(
    () =>
      differenceMap(a, [
        [0, NaN],
        [1, 1],
      ]),
    "non-finite-coordinate",
    /Pattern b, point 0/,
  );
});
