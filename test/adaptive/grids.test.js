// Data that would fill only a few cells of one grid.
import { compareAdaptive } from "akme";
import { analyze } from "akme/analysis";
import { plotRatio } from "akme/plot";
import { describe, expect, test } from "vitest";
import { codes, expectClose, expectError, many, pairs, points } from "../helpers.js";

const site = (count, seed, x, place = (u) => u) => pairs(points(count, seed, (u, v) => [x + place(u), v]));
const [left, right] = [(u) => u / 2, (u) => 0.5 + u / 2];

describe("distant sites", () => {
  // The groups are apart at the site at 0, which has three quarters of each, and alike at the other.
  const a = [...site(900, 1, 0, left), ...site(300, 2, 1000)];
  const b = [...site(900, 3, 0, right), ...site(300, 4, 1000)];

  test("a difference within one is found there, and at its size", () => {
    const { logPValue, regions, effect, warnings } = compareAdaptive(a, b);
    expect(logPValue).toBeLessThan(-500);
    expect(regions.length).toBeGreaterThan(1);
    for (const { centre, radius, ratio } of regions) {
      expect(Math.hypot(centre[0] - 0.5, centre[1] - 0.5) + radius).toBeLessThan(1.5);
      expect(ratio > 1).toBe(centre[0] < 0.5);
    }
    expectClose(effect.share, 0.75, { absolute: 0.05 });
    expect(warnings).toEqual([]);
  });

  test("units and analyze see it too", async () => {
    const units = [0, 30].map((first) => many(1200, (i) => first + (i % 30)));
    const { pValue, effect } = compareAdaptive(a, b, { units });
    expect(pValue).toBeLessThan(1e-10);
    // The least that 19 draws can give, however many grids there are.
    expect(compareAdaptive(a, b, { units, resample: { count: 19 } }).pValue).toBe(1 / 20);
    expectClose(effect.share, 0.75, { absolute: 0.05 });
    expect((await analyze([a, b])).verdict).toBe("differ");
  });

  test("a map shows the first region's site, and only the regions there", () => {
    const apart = [left, right].map((place, g) => [
      ...site(600, g, 0, place),
      ...site(600, g + 2, 1000, place),
    ]);
    const result = compareAdaptive(...apart, { surface: true });
    const [west, , east] = result.surface.extent;
    const shown = result.regions.flatMap(({ centre: [x] }, i) => (x > west - 1 && x < east + 1 ? i + 1 : []));
    expect([shown[0], shown.length < result.regions.length, result.surface.offMap]).toEqual([1, true, 1200]);
    const numbers = [...plotRatio(result).matchAll(/class="number"[^>]*>(\d)/g)];
    expect(numbers.map(([, digit]) => Number(digit))).toEqual(shown);
  });

  test("those beyond the sixteenth are counted in a warning", () => {
    const plots = (seed) =>
      many(20, (i) =>
        pairs(points(20, seed + i, (u, v) => [u + 1000 * (i % 5), v + 1000 * Math.floor(i / 5)])),
      );
    expect(compareAdaptive(plots(1).flat(), plots(50).flat()).warnings).toEqual([
      { code: "many-sites", message: expect.stringMatching(/20 distant sites.* 4 smallest/) },
    ]);
  });
});

describe("far points", () => {
  const city = (seed) => pairs(points(1000, seed));
  const town = (count, seed) => pairs(points(count, seed, (u, v) => [300 + 0.2 * u, 100 + 0.2 * v]));

  const withTown = (seed) =>
    compareAdaptive(
      [...city(4 * seed), ...town(60, 4 * seed + 1)],
      [...city(4 * seed + 2), ...town(5, 4 * seed + 3)],
    );

  test.each([1, 2, 3])("a town of 60 against 5 is the first region, and none is empty (%i)", (seed) => {
    const { pValue, regions } = withTown(seed);
    expect(pValue).toBeLessThan(1e-7);
    expect(Math.hypot(regions[0].centre[0] - 300.1, regions[0].centre[1] - 100.1)).toBeLessThan(
      regions[0].radius,
    );
    expect(regions[0].counts[0]).toBeGreaterThan(40);
    expect(regions.filter(({ counts }) => counts[0] + counts[1] === 0)).toEqual([]);
  });

  test("that town makes no false region in the city, beyond the level", () => {
    const inCity = many(20, withTown).filter(({ regions }) => regions.some(({ centre }) => centre[0] < 100));
    // A binomial count of 20 at 0.05 is over 4 three times in a thousand.
    expect(inCity.length).toBeLessThanOrEqual(4);
  });

  test.each([3, 10, 1e3, 1e9])("one placeholder %d widths away does not blur a small spot", (far) => {
    const a = [...city(1), ...pairs(points(40, 2, (u, v) => [0.7 + 0.02 * u, 0.3 + 0.02 * v]))];
    const [plain, result] = [city(3), [...city(3), [-far, -far]]].map((b) => compareAdaptive(a, b));
    expect(plain.pValue).toBeLessThan(1e-4);
    expectClose(result.logPValue, plain.logPValue, { absolute: 0.5 });
    expectClose(result.regions[0].centre, [0.71, 0.31], { absolute: 0.02 });
    expect(result.regions[0].radius).toBeLessThan(0.08);
  });
});

describe("a window", () => {
  const [a, b] = [points(400, 1, (u, v) => [u ** 1.6, v]), points(400, 2)];

  test("that is far wider than the points changes nothing", () => {
    const plain = compareAdaptive(a, b);
    expect(plain.pValue).toBeLessThan(1e-4);
    expect(compareAdaptive(a, b, { window: [-500, -500, 500, 500] })).toEqual(plain);
  });

  test("that holds no point is refused", () => {
    expectError(
      () => compareAdaptive(a, b, { window: [5, 5, 6, 6] }),
      "invalid-window",
      /No point.*\[5, 5, 6, 6\]/,
    );
  });

  test("that is a polygon counts the points outside it", () => {
    const outside = [a, b].flatMap(pairs).filter(([x, y]) => y < x).length;
    const window = [
      [0, 0],
      [1, 1],
      [0, 1],
    ];
    const result = compareAdaptive(a, b, { window });
    expect(codes(result)).toEqual(["points-outside-window"]);
    expect(result.warnings[0].message).toMatch(`${outside} of 800 points`);
  });
});
