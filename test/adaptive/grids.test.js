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
    const { pValue, effect } = compareAdaptive(a, b, { units, resample: { count: 99 } });
    // The least that 99 draws can give, times the three grids.
    expectClose(pValue, 3 / 100, { relative: 1e-12 });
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
