// A raster of a polygon, which spares most points the test of containment.
import { MASK_SIDE } from "../kernel/capacities.js";
import type { Mask } from "../kernel/kernel.js";
import type { Vertex } from "./polygon.js";

/** In cells. It is far more than any rounding of a position. */
const MARGIN = 0.01;

/** Flags every cell that an edge comes near, a row of cells at a time. Its ends are in cells. */
function flagEdge(cells: Uint8Array, [x0, y0]: Vertex, [x1, y1]: Vertex): void {
  const [low, high] = [Math.min(y0, y1), Math.max(y0, y1)];
  const xAt = (y: number) => x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
  for (let row = Math.round(low - MARGIN); row <= Math.round(high + MARGIN); row++) {
    const from = low === high ? x0 : xAt(Math.max(low, row - 0.5 - MARGIN));
    const to = low === high ? x1 : xAt(Math.min(high, row + 0.5 + MARGIN));
    const start = row * MASK_SIDE;
    cells.fill(
      1,
      start + Math.round(Math.min(from, to) - MARGIN),
      start + Math.round(Math.max(from, to) + MARGIN) + 1,
    );
  }
}

/** The mask of the cells that are not wholly inside a polygon. Two rings of cells lie outside its box. */
export function polygonMask(
  vertices: readonly Vertex[],
  box: readonly number[],
  contains: (x: number, y: number) => boolean,
): Mask {
  const [perX, perY] = [0, 1].map((axis) => (MASK_SIDE - 5) / (box[axis + 2] - box[axis]));
  const [left, bottom] = [box[0] - 2 / perX, box[1] - 2 / perY];
  const cells = new Uint8Array(MASK_SIDE * MASK_SIDE);
  // Where coordinates are so large that they hardly tell the cells apart, no cell is sure.
  if (!(Math.max(...box.map(Math.abs)) * Math.max(perX, perY) < 1e12))
    return { left: 0, bottom: 0, perX: 0, perY: 0, cells: cells.fill(1) };
  const inCells = vertices.map(([x, y]): Vertex => [(x - left) * perX, (y - bottom) * perY]);
  inCells.forEach((vertex, i) => flagEdge(cells, vertex, inCells[(i + 1) % inCells.length]));
  // Between two edges, a run of cells is all inside or all outside.
  for (let row = 0; row < MASK_SIDE; row++) {
    const own = cells.subarray(row * MASK_SIDE, (row + 1) * MASK_SIDE);
    for (let start = own.indexOf(0), end; start >= 0; start = own.indexOf(0, end)) {
      end = own.indexOf(1, start);
      if (end < 0) end = MASK_SIDE;
      if (!contains(left + start / perX, bottom + row / perY)) own.fill(1, start, end);
    }
  }
  return { left, bottom, perX, perY, cells };
}
