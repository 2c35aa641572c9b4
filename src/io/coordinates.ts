// Which columns of a table hold the coordinates, and whether they are degrees.
import { AkmeError, quote } from "../errors.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { axisName, findColumn, listNames, namedPairs } from "./columns.js";
import { looksNumeric, missingNumbers, missingTest, parsePoint } from "./numbers.js";
import type { Shape } from "./table/table-shape.js";
import type { ReadOptions } from "./types.js";

export interface Coordinates {
  /** x and y, or one column of whole points. */
  columns: number[];
  geographic: boolean;
  /** For whole points: whether latitude comes first. */
  swapped?: boolean;
}

export function inDegreeRange(longitude: number, latitude: number): boolean {
  return longitude >= -180 && longitude <= 360 && Math.abs(latitude) <= 90;
}

/** Whether a coordinate system, named as in GeoJSON or by its EPSG code, is one of the usual ones in degrees. */
export function isGeographicCrs(name: string): boolean {
  const code = Number(/(\d+)$/.exec(name)?.[1]);
  const within = (low: number, high: number) => code >= low && code <= high;
  const known = [4019, 4490, 4937, 4979, 6318, 6668, 6706, 7844].includes(code);
  return (
    /CRS:?(84|83|27)|longlat|^WGS ?84$/i.test(name) ||
    known ||
    within(4120, 4329) ||
    within(4600, 4646) ||
    within(4657, 4765)
  );
}

function fromPointColumn(
  { names, sample }: Shape,
  column: number,
  { coordinates, missing }: ReadOptions,
  notes: Message[],
): Coordinates {
  const points = sample
    .flatMap((row) => parsePoint(row[column] ?? "") ?? [])
    .filter(({ first }) => !Number.isNaN(first) && !missingNumbers(missing).includes(first));
  const name = names[column];
  const words = ` ${name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[^a-z]+/gi, " ")
    .toLowerCase()} `;
  const planar = / x ?y /.test(words);
  const latitudeFirst = points.length > 0 && !points[0].xFirst && !planar && !/ (lon|lng).*lat/.test(words);
  const answer = (geographic: boolean) => ({
    columns: [column],
    geographic,
    swapped: geographic && latitudeFirst,
  });
  if (coordinates) return answer(coordinates === "lonlat");
  if (points[0]?.srid) return answer(isGeographicCrs(points[0].srid));
  if (/ (wgs|lat(itude)? ?(long?(itude)?|lng)|(long?(itude)?|lng) ?lat(itude)?) /.test(words))
    return answer(true);
  const [xs, ys] = [points.map(({ first }) => first), points.map(({ second }) => second)];
  const fits = (longitudes: number[], latitudes: number[]) =>
    longitudes.every((longitude, i) => inDegreeRange(longitude, latitudes[i]));
  if (planar || !(fits(xs, ys) || (latitudeFirst && fits(ys, xs)))) return answer(false);
  if (latitudeFirst && !fits(ys, xs)) return { ...answer(true), swapped: false };
  // A plot's or an image's own coordinates start near their origin. Places on Earth seldom do.
  const real = (values: number[]) => values.filter((_, i) => xs[i] !== 0 || ys[i] !== 0);
  const nearOrigin = (values: number[]) =>
    Math.min(...values.map(Math.abs)) <= Math.max(...values) - Math.min(...values);
  if (!nearOrigin(real(xs)) || !nearOrigin(real(ys)) || Math.min(...xs, ...ys) < -100) {
    notes.push(
      say`The points look like degrees. If they are planar, say so (${option("coordinates", "planar")}).`,
    );
    return answer(true);
  }
  throw new AkmeError(
    "ambiguous-input",
    say`The points in column ${quote(name)}, such as (${xs[0]}, ${ys[0]}), may be degrees or planar. Say which (${option("coordinates", "lonlat")} or ${option("coordinates", "planar")}).`,
  );
}

function fromOptions(shape: Shape, options: ReadOptions, x: string, notes: Message[]): Coordinates {
  const first = findColumn(shape.names, x);
  if (options.y === undefined) {
    if (shape.sample.some((row) => parsePoint(row[first] ?? "")))
      return fromPointColumn(shape, first, options, notes);
    throw new AkmeError(
      "invalid-option",
      say`Column ${quote(x)} does not hold whole points, so name the y column too (${option("y")}).`,
    );
  }
  const columns = [first, findColumn(shape.names, options.y)];
  if (columns[0] === columns[1])
    throw new AkmeError("invalid-option", `x and y are the same column, ${quote(x)}.`);
  const axes = columns.map((column) => axisName(shape.names[column]));
  const named = axes.every((axis) => axis?.geographic);
  const geographic = options.coordinates ? options.coordinates === "lonlat" : named;
  if (geographic && named && axes[0]?.axis === 1 && axes[1]?.axis === 0) {
    notes.push(say`x was given as the latitude and y as the longitude; they were swapped.`);
    columns.reverse();
  }
  return { columns, geographic };
}

/** Columns whose sampled values are nearly all numbers, and do not just count the rows. */
function numericColumns({ names, sample }: Shape, options: ReadOptions): number[] {
  const isMissing = missingTest(options);
  return [...names.keys()].filter((column) => {
    const values = sample.map((row) => row[column] ?? "").filter((field) => !isMissing(field));
    const counter =
      column === 0 && names.length > 2 && values.every((field, i) => Number(field) === Number(values[0]) + i);
    return !counter && values.filter(looksNumeric).length > values.length / 2;
  });
}

export function findCoordinates(shape: Shape, options: ReadOptions, notes: Message[]): Coordinates {
  const { names, sample } = shape;
  if (options.x !== undefined) return fromOptions(shape, options, options.x, notes);
  const ambiguous = (choices: string[]) =>
    new AkmeError(
      "ambiguous-input",
      say`The coordinates may be ${choices.slice(0, 6).join(", or ")}. Name them (${option("x")}, ${option("y")}).`,
    );

  const isMissing = missingTest(options);
  const filled = (column: number) =>
    sample.length === 0 || sample.some((row) => !isMissing(row[column] ?? ""));
  const pairs = namedPairs(names);
  const usable = namedPairs(names.map((name, column) => (filled(column) ? name : "")));
  const [pair, ...rivals] = usable.length > 0 ? usable : pairs;
  if (rivals.length > 0)
    throw ambiguous(
      [pair, ...rivals].map(({ columns }) => columns.map((i) => quote(names[i])).join(" and ")),
    );
  if (pair)
    return {
      columns: pair.columns,
      geographic: options.coordinates ? options.coordinates === "lonlat" : pair.geographic,
    };

  const whole = [...names.keys()].filter((column) => sample.some((row) => parsePoint(row[column] ?? "")));
  if (whole.length > 1) throw ambiguous(whole.map((column) => quote(names[column])));
  if (whole.length === 1) return fromPointColumn(shape, whole[0], options, notes);

  const shaped = names.find((_, column) =>
    sample.some((row) =>
      /^\s*(SRID=|(MULTI)?(POINT|LINESTRING|POLYGON) ?[ZM]* ?\(|\{.*coordinates)/i.test(row[column] ?? ""),
    ),
  );
  if (shaped !== undefined) {
    throw new AkmeError(
      "column-not-found",
      say`Column ${quote(shaped)} holds shapes that are not single points. Name the coordinate columns (${option("x")}, ${option("y")}).`,
    );
  }
  const numeric = numericColumns(shape, options);
  if (numeric.length === 2) {
    notes.push(
      say`No column has a coordinate's usual name, so the only two columns of numbers were used (${option("x")} and ${option("y")} override).`,
    );
    return { columns: numeric, geographic: options.coordinates === "lonlat" };
  }
  const found = shape.hasHeader
    ? say`among ${listNames(names)}. Name them (${option("x")}, ${option("y")})`
    : say`among ${names.length} without a header. Give their positions (${option("x", "1")} and ${option("y", "2")})`;
  throw new AkmeError("column-not-found", say`The coordinate columns could not be told ${found}.`);
}
