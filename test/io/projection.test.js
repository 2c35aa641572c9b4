import { findPlaceholders, localProjection, projectionFromCrs } from "akme/io";
import { expect, test } from "vitest";
import { expectClose, expectError, pairs, points } from "../helpers.js";

const RADIUS = 6371.0088;
const radians = (degrees) => (degrees * Math.PI) / 180;

function haversine([lon1, lat1], [lon2, lat2]) {
  const half = (degrees) => Math.sin(radians(degrees) / 2) ** 2;
  return (
    2 *
    RADIUS *
    Math.asin(
      Math.sqrt(half(lat2 - lat1) + Math.cos(radians(lat1)) * Math.cos(radians(lat2)) * half(lon2 - lon1)),
    )
  );
}

test.each([
  ["in a city", (u, v) => [-87.9 + 0.4 * u, 41.7 + 0.3 * v]],
  ["across the antimeridian", (u, v) => [((359.5 + u) % 360) - 180, -17 + v]],
  ["with longitudes to 360", (u, v) => [179.5 + u, -17 + v]],
  ["around the north pole", (u, v) => [360 * u - 180, 90 - v]],
  ["around the south pole", (u, v) => [360 * u - 180, v - 90]],
])("distances are kept %s", (_, place) => {
  const degrees = pairs(points(40, 1, place));
  const planar = pairs(localProjection([degrees]).project(degrees));
  expectClose(
    planar.map(([x, y]) => Math.hypot(x - planar[0][0], y - planar[0][1])),
    degrees.map((each) => haversine(each, degrees[0])),
    { relative: 1e-4 },
  );
});

test("it matches Snyder's formulas for the oblique Lambert projection, and inverts", () => {
  const projection = projectionFromCrs(localProjection([[[-100, 40]]]).crs);
  const [lambda, phi, phi1] = [100 - -100, -20, 40].map(radians);
  const k =
    RADIUS *
    Math.sqrt(2 / (1 + Math.sin(phi1) * Math.sin(phi) + Math.cos(phi1) * Math.cos(phi) * Math.cos(lambda)));
  const expected = [
    k * Math.cos(phi) * Math.sin(lambda),
    k * (Math.cos(phi1) * Math.sin(phi) - Math.sin(phi1) * Math.cos(phi) * Math.cos(lambda)),
  ];
  expectClose(pairs(projection.project([[100, -20]]))[0], expected, { relative: 1e-12 });
  expectClose(projection.invert(...expected), [100, -20], { relative: 1e-12 });
});

test("points spread evenly over the globe fill a disc evenly, the antipode included", () => {
  const world = points(20000, 1, (u, v) => [360 * u - 180, (Math.asin(2 * v - 1) * 180) / Math.PI]);
  const radii = pairs(localProjection([world]).project(world)).map((point) => Math.hypot(...point));
  expectClose(radii.filter((radius) => radius < RADIUS).length / 20000, 0.25, { absolute: 0.015 });
  expectClose(Math.hypot(...pairs(localProjection([[[0, 0]]]).project([[180, 0]]))[0]), 2 * RADIUS, {
    relative: 1e-9,
  });
});

test("what is not in degrees is refused", () => {
  expectError(
    () =>
      localProjection([
        [
          [0, 0],
          [41.8, -187],
        ],
      ]),
    "invalid-points",
    /Pattern 0, point 1/,
  );
  expectError(() => projectionFromCrs("EPSG:27700"), "invalid-argument", /EPSG:27700/);
});

test("placeholders are found, with a box that keeps exactly the rest", () => {
  const city = (u, v, i) =>
    i === 5 ? [0, 0] : i % 100 === 7 ? [-91.69, 36.62] : [-87.9 + 0.4 * u, 41.7 + 0.3 * v];
  const table = { ...points(3000, 1, city), geographic: true };
  const { rows, zeros, bbox } = findPlaceholders(table);
  expect([rows.length, zeros]).toEqual([31, 1]);
  expect(
    [...table.x.keys()].filter(
      (i) => table.x[i] < bbox[0] || table.x[i] > bbox[2] || table.y[i] < bbox[1] || table.y[i] > bbox[3],
    ),
  ).toEqual(rows);
  expect(findPlaceholders(points(100, 1, (u, v, i) => (i ? [u, v] : [0, 0])))).toBeUndefined();
  expect(findPlaceholders(points(100, 1, (u, v, i) => (i % 3 ? [5e5 + u, 4e6 + v] : [0, 0]))).zeros).toBe(34);
});
