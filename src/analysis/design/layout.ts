// The points of all patterns, one pattern after another.
import type { GroupRows } from "./contrast.js";

/** Where each pattern starts, by its rows. No row is in two patterns. */
export type Layout = ReadonlyMap<Int32Array, number>;

/** Groups may share a pattern. It is laid out once. */
export function layoutOf(groups: readonly GroupRows[]): Layout {
  const starts = new Map<Int32Array, number>();
  let end = 0;
  for (const rows of groups.flatMap((group) => group.rows)) {
    if (starts.has(rows)) continue;
    starts.set(rows, end);
    end += rows.length;
  }
  return starts;
}

function pickInto(target: Float64Array, column: Float64Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) target[i] = column[rows[i]];
}

/**
 * Overwrites columns with their values in the order of a layout. The first pattern's rows rise, so it can close up where
 * it is, and only the others need room meanwhile.
 */
export function rearrange(columns: readonly Float64Array[], layout: Layout): Float64Array[] {
  const [first = new Int32Array(), ...others] = layout.keys();
  const spare = new Float64Array(others.reduce((sum, { length }) => sum + length, 0));
  return columns.map((column) => {
    for (const [rows, start] of layout)
      if (rows !== first) pickInto(spare.subarray(start - first.length), column, rows);
    pickInto(column, column, first);
    column.set(spare, first.length);
    return column.subarray(0, first.length + spare.length);
  });
}
