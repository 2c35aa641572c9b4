import { AkmeError, isList, quote } from "../errors.js";
import { adviceOnForm, adviceOnPoint } from "./foreign-forms.js";

/**
 * A point pattern. `{ x, y }` of typed arrays is the fast form. `z`, `columns` and longer tuples are for
 * maps of three or more dimensions.
 */
export type Points =
  | { readonly x: ArrayLike<number>; readonly y: ArrayLike<number>; readonly z?: ArrayLike<number> }
  | { readonly columns: readonly ArrayLike<number>[] }
  | readonly ArrayLike<number>[]
  | readonly { readonly x: number; readonly y: number; readonly z?: number }[];

/** The form in which the library returns planar points. */
export interface PlanarPoints {
  x: Float64Array;
  y: Float64Array;
}

/** How much each point counts: checked, and all above 0. */
export interface Amounts {
  readonly multiplicity?: Float64Array;
  readonly weights?: Float64Array;
  readonly largestWeight: number;
  /** The sum of the multiplicities, or else the number of points. */
  readonly events: number;
  /** If points were left out for counting 0: the positions of the others, and how many there were in all. */
  readonly kept?: { readonly rows: Int32Array; readonly of: number };
}

/** Any form of points, read a run of one axis at a time. */
export interface PointReader {
  readonly count: number;
  readonly axes: number;
  /** What messages call this pattern. */
  readonly label: string;
  /** The caller's own arrays, where they need no conversion. */
  readonly columns?: Float64Array[];
  /** How much each point counts, unless they count alike. */
  readonly amounts?: Amounts;
  /** Whether reading is sure to run none of the caller's code, such as a getter. */
  readonly inert?: boolean;
  /** Copies `count` coordinates of an axis to `target` at `offset`. Refuses any that is not a number. */
  read(axis: number, first: number, count: number, target: Float64Array, offset: number): void;
}

/** Coordinates past this could overflow in a product. */
export const MAX_COORDINATE = 1e100;
const NAMES = ["x", "y", "z"];

/** The error for a value that cannot be a coordinate. */
function badCoordinate(label: string, index: number, axis: number, value: unknown): AkmeError {
  const fact = `${label}, point ${index}: ${NAMES[axis] ?? `coordinate ${axis}`} is ${quote(value)}`;
  if (Number.isFinite(value)) {
    return new AkmeError("coordinate-too-large", `${fact}; the limit is ±${MAX_COORDINATE}.`);
  }
  if (typeof value === "number" || value === null || value === undefined) {
    return new AkmeError("non-finite-coordinate", `${fact}. Drop or fill missing coordinates first.`);
  }
  return new AkmeError("non-numeric-coordinate", `${fact}, not a number. Convert it first.`);
}

export function openPoints(points: unknown, axes: number, label: string): PointReader {
  if (Array.isArray(points)) return openRows(points, axes, label);
  const record = points as Record<string, unknown> | null | undefined;
  const columns = Array.isArray(record?.columns)
    ? record.columns
    : NAMES.slice(0, axes).map((n) => record?.[n]);
  if (!columns.every(isList)) {
    const advice = adviceOnForm(points);
    if (advice) throw new AkmeError("invalid-points", `${label} ${advice}`);
    const names = axes > 3 ? "columns" : NAMES.slice(0, axes).join(", ");
    throw new AkmeError(
      "invalid-points",
      `${label} must be { ${names} } of arrays, or an array of points, not ${quote(points)}.`,
    );
  }
  const found = axes === 2 && isList(record?.z) ? 3 : columns.length;
  if (found !== axes) throw wrongAxes(label, found, axes);
  return openColumns(columns, label);
}

function wrongAxes(place: string, found: number, axes: number): AkmeError {
  const hint = axes === 2 && found > 2 ? " Use randomFourierMap for three or more." : "";
  return new AkmeError(
    "invalid-points",
    `${place} has ${found} coordinates where ${axes} are needed.${hint}`,
  );
}

export function openColumns(columns: readonly ArrayLike<unknown>[], label: string): PointReader {
  const count = columns[0].length;
  const odd = columns.findIndex((column) => column.length !== count);
  if (odd >= 0) {
    const name = NAMES[odd] ?? `column ${odd}`;
    throw new AkmeError(
      "length-mismatch",
      `${label}: x has ${count} values but ${name} has ${columns[odd].length}.`,
    );
  }
  return {
    count,
    axes: columns.length,
    label,
    columns: columns.every((column) => column instanceof Float64Array)
      ? (columns as Float64Array[])
      : undefined,
    inert: columns.every((column) => ArrayBuffer.isView(column)),
    read(axis, first, size, target, offset) {
      const column = columns[axis];
      if (ArrayBuffer.isView(column) && typeof column[0] === "number") {
        const numbers = column as Float64Array;
        target.set(size === count ? numbers : numbers.subarray(first, first + size), offset);
        return;
      }
      for (let i = 0; i < size; i++) {
        const value = column[first + i];
        if (typeof value !== "number") throw badCoordinate(label, first + i, axis, value);
        target[offset + i] = value;
      }
    },
  };
}

function openRows(rows: readonly unknown[], axes: number, label: string): PointReader {
  return {
    count: rows.length,
    axes,
    label,
    read(axis, first, size, target, offset) {
      for (let i = first; i < first + size; i++) {
        const row = rows[i];
        let value: unknown;
        if (isList(row)) {
          if (row.length !== axes) throw wrongAxes(`${label}, point ${i}`, row.length, axes);
          value = row[axis];
        } else if (typeof row === "object" && row !== null) {
          const point = row as Record<string, unknown>;
          value = axis === 0 ? point.x : axis === 1 ? point.y : point[NAMES[axis]];
          const advice = value === undefined && adviceOnPoint(point);
          if (advice) throw new AkmeError("non-finite-coordinate", `${label}, point ${i} ${advice}`);
        } else {
          throw new AkmeError(
            "invalid-points",
            `${label}, point ${i} is ${quote(row)}, not [x, y] or { x, y }.`,
          );
        }
        if (typeof value !== "number") throw badCoordinate(label, i, axis, value);
        target[offset + i - first] = value;
      }
    },
  };
}

/** Throws for the first of `count` coordinates, starting at `offset`, that is NaN, infinite or too large. */
export function checkRun(
  label: string,
  axis: number,
  first: number,
  count: number,
  values: Float64Array,
  offset: number,
): void {
  for (let i = 0; i < count; i++) {
    const value = values[offset + i];
    if (!(Math.abs(value) <= MAX_COORDINATE)) throw badCoordinate(label, first + i, axis, value);
  }
}

/** One checked array for each axis, for work that needs random access. They may be the caller's: do not write. */
export function toColumns(reader: PointReader): Float64Array[] {
  return Array.from({ length: reader.axes }, (_, axis) => {
    const column = reader.columns?.[axis] ?? new Float64Array(reader.count);
    if (!reader.columns) reader.read(axis, 0, reader.count, column, 0);
    checkRun(reader.label, axis, 0, reader.count, column, 0);
    return column;
  });
}
