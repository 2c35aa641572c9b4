import { anova, compare, facets, randomFourierMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { expect, test } from "vitest";
import { UNIT, expectClose, expectError, fixture, many, points, sum } from "../helpers.js";

const flat = points(4000, 1);
const { roots } = fixture("special-functions").radialQuadrature[2];

function ripple(degrees, wavelength) {
  const [u, v] = [Math.cos, Math.sin].map(
    (wave) => (2 * Math.PI * wave((degrees * Math.PI) / 180)) / wavelength,
  );
  return poissonProcess({ count: 4000, intensity: (x, y) => 1 + 0.4 * Math.cos(u * x + v * y) })(2);
}

test.each([0, 45, 90, 135])("a ripple along %i° comes out on top, at its wavelength", (degrees) => {
  const wavelength = (2 * Math.PI) / 16 / roots[2];
  const found = facets(compare(flat, ripple(degrees, wavelength), { window: UNIT }));
  expect(found.directions.map(({ significant }) => significant)).toEqual([true, false, false, false]);
  expect(found.directions[0].degrees).toBe(degrees);
  expect(found.cells[0]).toMatchObject({ degrees, sigma: 1 / 16 });
  expect(found.bandwidths[0].sigma).toBe(1 / 16);
  expectClose([found.scales[0].wavelength, found.cells[0].wavelength], [wavelength, wavelength], {
    relative: 1e-12,
  });
});

test("a subset's p-value is Wilson's: the Landau tail at its share of Σ 1/p over all D", () => {
  // With every p at 1e-3 / 4, one direction of four has w / HMP = 1 / 1e-3.
  const { p } = fixture("special-functions").harmonicMean.find(
    ({ hmp, count }) => hmp === 0.001 && count === 96,
  );
  const result = compare(flat, flat);
  result.dimensions.logP.fill(Math.log(0.001 / 4));
  expectClose(
    facets(result).directions.map(({ pValue }) => pValue),
    [p, p, p, p],
    { relative: 1e-9 },
  );
});

test("no subset is more significant than the whole, and shares sum to 1", () => {
  const result = anova([flat, points(500, 2), ripple(20, 2)], { window: UNIT });
  const { alpha, ...lists } = facets(JSON.parse(JSON.stringify(result)), { alpha: 0.01 });
  expect([alpha, ...Object.values(lists).map(({ length }) => length)]).toEqual([0.01, 3, 12, 4, 48]);
  for (const list of Object.values(lists)) {
    expect(list[0].logPValue).toBeGreaterThanOrEqual(result.logPValue - 1e-9);
    expectClose(sum(list.map(({ share }) => share)), 1, { absolute: 1e-12 });
  }
});

test("dimensions left out hold no evidence", () => {
  const line = (seed) => points(50, seed, (u) => [u, 0]);
  expect(facets(compare(line(1), line(2))).directions[3]).toMatchObject({ degrees: 90, pValue: 1, share: 0 });
});

test("in three dimensions the strongest direction points along the axis that differs", () => {
  const cloud = (seed, power) => ({
    columns: many(3, (axis) => points(4000, seed + axis).x.map((u) => (axis === 2 ? u ** power : u))),
  });
  const result = compare(cloud(0, 1), cloud(5, 1.5), {
    map: randomFourierMap({ window: [0, 0, 0, 1, 1, 1] }),
  });
  expect(Math.abs(facets(result).directions[0].vector[2])).toBeGreaterThan(0.8);
});

test("anything but a result is refused", () => {
  expectError(() => facets({ pValue: 0.1 }), "invalid-argument", /result of a test/);
  expectError(() => facets(compare(flat, flat), { alpha: 5 }), "invalid-option", /alpha/);
});
