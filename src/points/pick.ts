// Choosing and joining rows of columns.
import type { PlanarPoints } from "./reader.js";

/** The rows that pass a test. */
export function keepRows(rows: Int32Array, keeps: (row: number) => boolean): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (keeps(rows[i])) kept[count++] = rows[i];
  return kept.subarray(0, count);
}

export function pickValues(column: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
  return picked;
}

export function pickRows({ x, y }: PlanarPoints, rows: ArrayLike<number>): PlanarPoints {
  return { x: pickValues(x, rows), y: pickValues(y, rows) };
}

export function concatenate<T extends Uint8Array | Int32Array | Float64Array>(
  Type: new (length: number) => T,
  parts: readonly T[],
): T {
  const whole = new Type(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
