// Where the grid lies. It depends on the pooled locations alone, and moves and scales with them.
import { AkmeError, quote } from "../errors.js";
import { emptyBox, widenBox } from "../points/chunks.js";
import type { PlanarPoints } from "../points/reader.js";
import type { Domain } from "../points/window.js";

export interface Frame {
  readonly left: number;
  readonly bottom: number;
  /** The side of a cell. */
  readonly cell: number;
  readonly rows: number;
  readonly columns: number;
  /** The box that the grid was laid over, and that of all points. */
  readonly box: readonly number[];
  readonly bounds: readonly number[];
}

type Extent = Pick<Domain, "box" | "diameter">;

/** Cells across a square of the data's diameter. The grid is halved up to four times, so its sides are multiples of 16. */
const CELLS = 120;
const QUANTILE_SAMPLE = 1024;
/** Rounded coordinates often lie exactly on an edge. This nudge, in cells, keeps rounding from choosing their side. */
const NUDGE = 1e-5;

/** The cell of a point, or −1 off the grid. */
export function cellAt({ left, bottom, cell, rows, columns }: Frame, x: number, y: number): number {
  const across = (x - left) / cell + NUDGE;
  const up = (y - bottom) / cell + NUDGE;
  return across >= 0 && up >= 0 && across < columns && up < rows ? (up | 0) * columns + (across | 0) : -1;
}

/** The box of the points inside a fence, and their greatest width along the axes and the diagonals. */
function extentWithin(sides: readonly PlanarPoints[], fence: readonly number[]): Extent {
  const [west, south, east, north] = fence;
  // The least and then the greatest of x, y, x + y and x − y.
  const edges = new Float64Array(emptyBox(4));
  for (const { x: xs, y: ys } of sides) {
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i];
      const y = ys[i];
      if (x < west || y < south || x > east || y > north) continue;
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

/** The box of the central 90% on each axis, grown by a little over its longer side. Whatever lies beyond is a stray. */
function fenceOf(sides: readonly PlanarPoints[]): number[] {
  const [a, b] = sides;
  const total = a.x.length + b.x.length;
  const size = Math.min(total, QUANTILE_SAMPLE);
  const trim = Math.ceil(size / 20);
  const [xs, ys] = (["x", "y"] as const).map((axis) =>
    new Float64Array(size)
      .map((_, k) => {
        const i = Math.floor((k * total) / size);
        return i < a.x.length ? a[axis][i] : b[axis][i - a.x.length];
      })
      .sort(),
  );
  const central = [xs[trim], ys[trim], xs[size - 1 - trim], ys[size - 1 - trim]];
  const reach = Math.SQRT2 * Math.max(central[2] - central[0], central[3] - central[1]) || Infinity;
  return central.map((edge, i) => (i < 2 ? edge - reach : edge + reach));
}

/** A window that is more than this many times as wide as its points would waste the grid. */
const LOOSEST_WINDOW = 2;

function extentInWindow(sides: readonly PlanarPoints[], window: Domain): Extent {
  const held = extentWithin(sides, window.box);
  if (held.box[0] > held.box[2])
    throw new AkmeError("invalid-window", `No point lies in the window, whose box is ${quote(window.box)}.`);
  return window.diameter > LOOSEST_WINDOW * held.diameter && held.diameter > 0 ? held : window;
}

function extentWithoutStrays(sides: readonly PlanarPoints[], all: Extent): Extent {
  const fence = fenceOf(sides);
  const fenced = [...fence];
  widenBox(fenced, all.box);
  return fenced.some((edge, i) => edge !== fence[i]) ? extentWithin(sides, fence) : all;
}

export function chooseFrame(sides: readonly PlanarPoints[], window?: Domain): Frame {
  const all = extentWithin(sides, [-Infinity, -Infinity, Infinity, Infinity]);
  const { box, diameter } = window ? extentInWindow(sides, window) : extentWithoutStrays(sides, all);
  // Points that all coincide have no scale, and any cell gives the same answer.
  const cell = diameter / Math.SQRT2 / CELLS || Math.max(1, ...box.map(Math.abs)) / CELLS;
  const [columns, rows] = [0, 1].map(
    (axis) => 16 * Math.ceil(((box[axis + 2] - box[axis]) / cell + 0.123) / 16),
  );
  return {
    left: (box[0] + box[2] - columns * cell) / 2,
    bottom: (box[1] + box[3] - rows * cell) / 2,
    cell,
    rows,
    columns,
    box,
    bounds: all.box,
  };
}
