import { geoAzimuthalEqualAreaRaw, geoRotation } from "d3-geo";
import { describe, expect, test } from "vitest";
import { kernelFor } from "../../dist/kernel/backend.js";
import { sphereOf } from "../../dist/kernel/sphere.js";
import { BACKENDS, expectClose, pairs, points } from "../helpers.js";

const radians = (degrees) => (degrees * Math.PI) / 180;
const WORLD = pairs(points(501, 1, (u, v) => [540 * u - 180, 180 * v - 90]));

function load(kernel, places) {
  kernel.input.fill(NaN);
  places.forEach(([longitude, latitude], i) => {
    kernel.input[i] = longitude;
    kernel.input[kernel.input.length / 2 + i] = latitude;
  });
}

describe.each(BACKENDS)("the %s kernel", (backend) => {
  const kernel = kernelFor(backend);

  test.each([
    [-87.7, 41.8],
    [179.9, -17],
    [0, 90],
    [30, -90],
  ])("projects about %d, %d as d3 does", (...centre) => {
    const near = WORLD.map(([u, v]) => [
      centre[0] + u / 1000,
      centre[1] - (Math.sign(centre[1]) * Math.abs(v)) / 1000,
    ]);
    // d3 itself loses digits towards the point opposite the centre.
    const rotate = geoRotation([-centre[0], -centre[1]]);
    const expected = (place) => geoAzimuthalEqualAreaRaw(...rotate(place).map(radians));
    const places = [centre, ...near, ...WORLD.filter((place) => Math.hypot(...expected(place)) < 1.98)];
    load(kernel, places);
    sphereOf(kernel).flatten(places.length, centre, 1);
    const found = places.flatMap((_, i) => [kernel.input[i], kernel.input[kernel.input.length / 2 + i]]);
    expectClose(found, places.flatMap(expected), { absolute: 1e-13 });
  });

  test("adds up directions, for an odd number of points too", () => {
    load(kernel, WORLD);
    const sum = (part) => WORLD.reduce((total, place) => total + part(...place.map(radians)), 0);
    const expected = [
      sum((longitude, latitude) => Math.cos(latitude) * Math.cos(longitude)),
      sum((longitude, latitude) => Math.cos(latitude) * Math.sin(longitude)),
      sum((_, latitude) => Math.sin(latitude)),
    ];
    expectClose([...sphereOf(kernel).sumDirections(WORLD.length)], expected, { absolute: 1e-12 });
    expect([...sphereOf(kernel).sumDirections(0)]).toEqual([0, 0, 0]);
  });
});
