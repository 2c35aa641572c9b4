// Inputs made by arithmetic alone, so that they depend on neither akme nor the engine's Math.
import { createRequire } from "node:module";

export const { resolve } = createRequire(import.meta.url);

export const UNIT = [0, 0, 1, 1];
export const PENTAGON = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0.5, 1.25],
  [0, 1],
];
/** A map of 8 features, which keeps the record short. */
export const SMALL = { sigmas: [0.25], directions: 2, roots: 2 };

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** `[x, y]` in the unit square, leaning towards x = 0 as `lean` goes from 0 to 1. Park and Miller's generator. */
export function scatter(count, seed, lean = 0) {
  let state = 1 + ((seed * 1234567891) % 2147483646);
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return times(count, () => {
    const [u, v] = [next(), next()];
    return [u * (1 - lean + lean * u), v];
  });
}

export const replicates = (count, seed, lean) => times(count, (i) => scatter(30 + 3 * i, seed + i, lean));

export const columns = (points) => ({
  x: Float64Array.from(points, ([x]) => x),
  y: Float64Array.from(points, ([, y]) => y),
});

export const inDegrees = (points) => points.map(([x, y]) => [-87.8 + 0.2 * x, 41.8 + 0.15 * y]);

export const table = (header, rows, delimiter = ",") =>
  `${[header, ...rows.map((row) => row.join(delimiter))].join("\n")}\n`;

export const geoJson = (points, properties = () => ({}), members = {}) =>
  JSON.stringify({
    type: "FeatureCollection",
    ...members,
    features: points.map((coordinates, i) => ({
      type: "Feature",
      properties: properties(i),
      geometry: { type: "Point", coordinates },
    })),
  });

/** A table that cannot be read unless every reading option is given. In Windows-1250, the byte E8 is "č". */
export function awkwardTable(count) {
  const comma = (value) => value.toFixed(3).replace(".", ",");
  const rows = scatter(count, 40).map(([x, y], i) => [
    i % 2 ? '"tall' : "\xe8",
    comma(1 + y),
    comma(1 + x),
    i,
  ]);
  return Buffer.from(table("kind!lat!lon!id", [...rows, ["\xe8", -9999, -9999, count]], "!"), "latin1");
}

export const [A, B, C] = [scatter(120, 1), scatter(100, 2, 0.7), scatter(110, 3, 0.3)];
