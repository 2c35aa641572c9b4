// What intervals, later regions and p-values allow for: units, the search, the edges of cells and the data's own draw.
import { compare, compareAdaptive } from "akme";
import { describe, expect, test } from "vitest";
import { generator } from "../../calibration/designs/parts.js";
import { expectClose, many, points } from "../helpers.js";

function spotAndFlat(seed, count, share, sd = 0.04) {
  const r = generator(seed);
  return [share, 0].map((own) => many(count, (i) => (i < own * count ? r.near([0.3, 0.6], sd) : r.flat())));
}

describe("points that come six times each, as a unit", () => {
  const sides = spotAndFlat(1, 1000, 0.2);
  const copies = sides.map((side) => side.flatMap((point) => Array(6).fill(point)));
  const units = copies.map((side, g) => side.map((_, i) => 2 * Math.floor(i / 6) + g));
  const tested = () => compareAdaptive(...copies, { units });

  test("give a ratio the interval of the distinct points, which reaches further towards 1", () => {
    const [{ ratio, ratioInterval, shares }] = tested().regions;
    // Katz's standard error of the log of a ratio of shares.
    const error = Math.sqrt(shares.reduce((sum, share) => sum + (1 - share) / (1000 * share), 0));
    const [below, above] = ratioInterval.map((limit) => Math.abs(Math.log(limit / ratio)) / error);
    expectClose(above, 1.96, { relative: 0.1 });
    expect(below).toBeGreaterThan(3);
  });

  test("give the effect an interval about √6 times as wide as independent ones would", () => {
    const width = ({ effect: { interval } }) => interval[1] - interval[0];
    expectClose(width(tested()) / width(compareAdaptive(...copies)), Math.sqrt(6), { relative: 0.2 });
  });
});

test("swapping the sides turns a region's interval over", () => {
  const sides = spotAndFlat(2, 1000, 0.2);
  const [[low, high], swapped] = [sides, sides.toReversed()].map(
    (own) => compareAdaptive(...own).regions[0].ratioInterval,
  );
  expectClose(swapped, [1 / high, 1 / low], { relative: 1e-6 });
});

test("the lack that a hot spot leaves everywhere else is no region", () => {
  const { regions } = compareAdaptive(...spotAndFlat(3, 2000, 0.5, 0.001), { alpha: 0.001 });
  expect(regions.length).toBeGreaterThan(0);
  expect(regions.map(({ ratio }) => ratio).filter((ratio) => ratio < 1)).toEqual([]);
});

describe.each([
  ["the paper's test", compare, 1],
  ["the adaptive test", compareAdaptive, 2],
])("%s", (_, run, rangesACell) => {
  test("allows with dependenceRange for more than its cells would as units", () => {
    const r = generator(4);
    const sides = [2, 1].map((power) =>
      many(300, () => {
        const [x, y] = r.flat();
        return many(10, () => r.near([x ** power, y], 0.005));
      }).flat(),
    );
    const corner = [0, 1].map((axis) => Math.min(...sides.flat().map((point) => point[axis])));
    const cellOf = (point) =>
      point.map((value, axis) => Math.floor((value - corner[axis]) / (0.02 * rangesACell))).join();
    const byCells = run(...sides, { units: sides.map((side) => side.map(cellOf)) }).logPValue;
    expect(byCells).toBeLessThan(-10);
    expect(run(...sides, { dependenceRange: 0.02 }).logPValue).toBeGreaterThan(0.9 * byCells);
  });

  test("counts the data among its own draws", () => {
    const [a, resample] = [points(60, 1), { count: 9 }];
    const far = points(60, 2, (u, v) => [u + 2, v]);
    // No draw is as extreme as sides that lie apart, and all are as extreme as equal sides.
    expect([run(a, far, { resample }).pValue, run(a, a, { resample }).pValue]).toEqual([1 / 10, 1]);
  });
});
