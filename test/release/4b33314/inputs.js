// Inputs on which any sound test gives the same verdict, made by arithmetic alone.
import { readFileSync } from "node:fs";
import { scatter, table, times } from "../inputs.js";

export const SPOT = [0.7, 0.3];

/** Draws a coordinate of the unit square to within 0.08 of `centre`, most densely there. */
function towards(centre, value) {
  const signed = 2 * value - 1;
  return centre + 0.04 * signed * (1 + Math.abs(signed));
}

/** Even points, of which every `step`th is moved to the spot. */
export const spotted = (count, seed, step = 3) =>
  scatter(count, seed).map(([x, y], i) => (i % step ? [x, y] : [towards(SPOT[0], x), towards(SPOT[1], y)]));

/** A near copy in another order. It is closer to its original than chance would put it, so no test finds a difference. */
export function twin(points) {
  const nudges = scatter(points.length, 77);
  return points
    .map(([x, y], i) => [0.99 * x + 0.01 * nudges[i][0], 0.99 * y + 0.01 * nudges[i][1]])
    .reverse();
}

export const [CASES, CONTROLS] = [spotted(420, 11), scatter(500, 12)];
export const TWINS = twin(CONTROLS);

export const spottedSlides = (count) => times(count, (i) => spotted(60 + 3 * i, 200 + i));
export const evenSlides = (count) => times(count, (i) => scatter(66 + 2 * i, 300 + i));

/** A value for each point of each pattern, from its position and the pattern's. */
export const perPoint = (patterns, make) =>
  patterns.map((points, side) => points.map((_, i) => make(i, side)));
export const animalOf = (i, side) => `${"ab"[side]}${i % 29}`;
export const visitOf = (i) => i % 31;
export const eventsOf = (i) => (i % 50 === 1 ? 0 : 1 + (i % 2));
export const weightOf = (i) => 0.5 + (i % 5) / 4;

/** Records of `{ label: points }`, with the label as `kind` and any `more(i, side)`. */
export const records = (groups, more = () => ({})) =>
  Object.entries(groups).flatMap(([kind, points], side) =>
    points.map(([x, y], i) => ({ x, y, kind, ...more(i, side) })),
  );

/** Records of `{ label: replicates }`. Paired groups share the labels of their slides. */
export const slideRecords = (groups, paired = false) =>
  Object.entries(groups).flatMap(([kind, slides]) =>
    slides.flatMap((points, s) =>
      points.map(([x, y]) => ({ x, y, kind, slide: `${paired ? "s" : kind}${10 + s}` })),
    ),
  );

export const csv = (rows) => table(Object.keys(rows[0]).join(), rows.map(Object.values));

/** Every row ten times: a difference that comes from dependence alone. */
export const REPEATED = [21, 22].map((seed) => scatter(60, seed).flatMap((point) => times(10, () => point)));

export const stored = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));

/** The rows of the table that the SQL statements read. One has no place. */
export const TRIPS = [
  ...["Ayr", 'St "Ives", é'].flatMap((town, t) =>
    times(3, (shift) =>
      scatter(25 + 5 * shift, 400 + 10 * t + shift, 0.8 * t).map(([x, y], i) => ({
        town,
        shift,
        x,
        y,
        lon: -87.8 + 0.2 * x,
        lat: 41.8 + 0.15 * y,
        riders: 1 + (i % 3),
      })),
    ).flat(),
  ),
  { town: "Ayr", shift: 0, x: null, y: 0.5, lon: null, lat: 41.9, riders: 1 },
];

/** Statements that make `TRIPS` a table, in DuckDB or PostgreSQL. */
export function createTrips(name) {
  const literal = (value) => (value === null ? "NULL" : `'${value}'`);
  const numbers = ["x", "y", "lon", "lat"].map((column) => `${column} DOUBLE PRECISION`);
  const values = TRIPS.map((trip) => `(${Object.values(trip).map(literal)})`);
  return `CREATE TABLE ${name} (town TEXT, shift INTEGER, ${numbers}, riders INTEGER);
    INSERT INTO ${name} VALUES ${values};`;
}
