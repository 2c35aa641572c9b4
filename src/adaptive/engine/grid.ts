// A grid of square cells over some points. It moves and scales with them.
import { CELLS_A_ROW, COLUMN_BITS } from "../../kernel/separable.js";
import { emptyBox } from "../../points/chunks.js";
import type { PlanarPoints } from "../../points/reader.js";
import type { Domain } from "../../points/window.js";

export interface Grid {
  readonly left: number;
  readonly bottom: number;
  /** The side of a cell. */
  readonly cell: number;
  readonly rows: number;
  readonly columns: number;
  /** The box that the grid was laid over. */
  readonly box: readonly number[];
}

export type Extent = Pick<Domain, "box" | "diameter">;

/** Cells across a square of the data's diameter. */
const CELLS = 120;
/** The cells are joined in twos several times over, so a grid's sides are multiples of this. */
const MULTIPLE = 16;
/** The most rows or columns, which points along an axis get. */
export const LONGEST_SIDE = MULTIPLE * Math.ceil((Math.SQRT2 * CELLS + 1) / MULTIPLE);
/** Rounded coordinates often lie exactly on an edge. This nudge, in cells, keeps rounding from choosing their side. */
const NUDGE = 1e-5;

/** The number of a point's cell, or −1 off the grid. */
export function cellAt({ left, bottom, cell, rows, columns }: Grid, x: number, y: number): number {
  const across = (x - left) / cell + NUDGE;
  const up = (y - bottom) / cell + NUDGE;
  return across >= 0 && up >= 0 && across < columns && up < rows ? (up | 0) * CELLS_A_ROW + (across | 0) : -1;
}

export const rowOf = (cell: number) => cell >> COLUMN_BITS;
export const columnOf = (cell: number) => cell & (CELLS_A_ROW - 1);

/** The box of some points, and their greatest width along the axes and the diagonals. */
export function extentOf(blocks: readonly PlanarPoints[]): Extent {
  // The least and then the greatest of x, y, x + y and x − y.
  const edges = new Float64Array(emptyBox(4));
  for (const { x: xs, y: ys } of blocks) {
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i];
      const y = ys[i];
      if (x < edges[0]) edges[0] = x;
      if (y < edges[1]) edges[1] = y;
      if (x + y < edges[2]) edges[2] = x + y;
      if (x - y < edges[3]) edges[3] = x - y;
      if (x > edges[4]) edges[4] = x;
      if (y > edges[5]) edges[5] = y;
      if (x + y > edges[6]) edges[6] = x + y;
      if (x - y > edges[7]) edges[7] = x - y;
    }
  }
  const widths = [0, 1, 2, 3].map((line) => (edges[4 + line] - edges[line]) * (line < 2 ? 1 : Math.SQRT1_2));
  return { box: [edges[0], edges[1], edges[4], edges[5]], diameter: Math.max(...widths) };
}

export function gridOver({ box, diameter }: Extent): Grid {
  // Points that all coincide have no scale, and any cell gives the same answer.
  const cell = diameter / Math.SQRT2 / CELLS || Math.max(1, ...box.map(Math.abs)) / CELLS;
  // The spare part of a cell keeps the outermost points inside. It is no simple fraction, which a lattice could hit.
  const [columns, rows] = [0, 1].map(
    (axis) => MULTIPLE * Math.ceil(((box[axis + 2] - box[axis]) / cell + 0.123) / MULTIPLE),
  );
  const left = (box[0] + box[2] - columns * cell) / 2;
  const bottom = (box[1] + box[3] - rows * cell) / 2;
  return { left, bottom, cell, rows, columns, box };
}
