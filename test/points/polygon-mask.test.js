import { featureMap } from "akme";
import { expect, test } from "vitest";
import { Random } from "../../src/stats/random.ts";
import { BACKENDS, many, points } from "../helpers.js";

/** The crossing number, edge by edge. */
function isInside(polygon, x, y) {
  let inside = false;
  polygon.forEach(([x1, y1], i) => {
    const [x2, y2] = polygon[(i + 1) % polygon.length];
    if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
  });
  return inside;
}

function star(corners, seed) {
  const random = new Random(seed);
  return many(corners, (i) => {
    const radius = 0.05 + 0.4 * random.uniform();
    return [Math.cos, Math.sin].map((wave) => 0.5 + radius * wave((2 * Math.PI * i) / corners));
  });
}

// prettier-ignore
const SHAPES = {
  "a triangle": star(3, 1),
  "a star": star(60, 2),
  "a slit thinner than a cell": [[0, 0], [1, 0], [1, 0.5], [0.1, 0.5], [1, 0.501], [1, 1], [0, 1]],
  "a bow tie": [[0.1, 0.1], [0.9, 0.8], [0.9, 0.2], [0.1, 0.9]],
};

test.each(Object.entries(SHAPES))("many points outside %s are counted exactly", (_, shape) => {
  const place = (u, v) => [5e5 + 900 * u, 4e6 + 70 * v];
  const window = shape.map(([u, v]) => place(u, v));
  const pattern = points(40001, 3, (u, v) => place(1.2 * u - 0.1, 1.2 * v - 0.1));
  const outside = Array.from(pattern.x, (x, i) => !isInside(window, x, pattern.y[i]));
  const multiplicity = outside.map((_, i) => 1 + (i % 3));
  for (const backend of BACKENDS) {
    const map = featureMap({ window, backend, directions: 1, roots: 1 });
    expect(map.embed(pattern).outside).toBe(outside.filter(Boolean).length);
    expect(map.embed(pattern, { multiplicity }).outside).toBe(
      multiplicity.reduce((sum, count, i) => sum + count * outside[i], 0),
    );
  }
});
