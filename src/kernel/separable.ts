// Sums of products u(row) × v(column) over the occupied cells of a grid. Gaussian windows and waves are such products.
import { MATRICES_LENGTH } from "./capacities.js";
import { extrasOn } from "./extras.js";
import type { Kernel } from "./kernel.js";
import type { Matrix } from "./matrix.js";

/** A cell is numbered `row × CELLS_A_ROW + column`, whatever the width of its grid. */
export const COLUMN_BITS = 8;
export const CELLS_A_ROW = 1 << COLUMN_BITS;

/** A number for each of some cells, in any order. */
export interface SparseGrid {
  readonly cells: Int32Array;
  readonly values: Float64Array;
}

/** Functions of a position along an axis, of which only `band` neighbouring ones are not 0 at any one position. */
export interface Basis {
  /** An even number. */
  readonly band: number;
  /** The first of those functions is number `position >> stride`. */
  readonly stride: number;
  /** `band` values for each position in turn. */
  readonly values: Float64Array;
}

/** The kernel writes this many sums at a time. */
export const PANEL = 12;

/** Which sums to take. A cell's position is its row or column, halved `level` times. */
export interface SumShape {
  readonly level: number;
  readonly rows: number;
  /** A multiple of `PANEL`. */
  readonly columns: number;
}

function sumsInJs(
  { cells, values }: SparseGrid,
  basis: Basis,
  { level, rows, columns }: SumShape,
): Float64Array {
  const { band, stride } = basis;
  const lines: (Float64Array | undefined)[] = [];
  for (let i = 0; i < cells.length; i++) {
    const line = (lines[(cells[i] / CELLS_A_ROW) >> level] ??= new Float64Array(columns));
    const column = (cells[i] % CELLS_A_ROW) >> level;
    for (let k = 0; k < band; k++)
      line[(column >> stride) + k] += values[i] * basis.values[column * band + k];
  }
  const sums = new Float64Array(rows * columns);
  lines.forEach((line, row) => {
    for (let k = 0; line && k < band; k++) {
      const factor = basis.values[row * band + k];
      const start = ((row >> stride) + k) * columns;
      for (let column = 0; column < columns; column++) sums[start + column] += factor * line[column];
    }
  });
  return sums;
}

/** What assembly/extras.ts exports for this. */
interface Exports {
  MATRICES: { value: number };
  separableSums(...addressesAndSizes: number[]): void;
}

/** Where each operand starts in the kernel's room for matrices, in numbers. Each has room for more cells than two grids have. */
const FULL = CELLS_A_ROW * CELLS_A_ROW;
const [CELLS, VALUES, BASIS, USED, LINES, SUMS] = [0, FULL, 2 * FULL, 3 * FULL, 4 * FULL, 5 * FULL];

const views = new WeakMap<WebAssembly.Memory, { wasm: Exports; room: Float64Array; cells: Int32Array }>();

/** A test takes hundreds of small sums, which would each cost as much again to make these. */
function viewsOf(memory: WebAssembly.Memory) {
  const known = views.get(memory);
  if (known) return known;
  const wasm = extrasOn<Exports>(memory);
  const room = new Float64Array(memory.buffer, wasm.MATRICES.value, MATRICES_LENGTH);
  const made = { wasm, room, cells: new Int32Array(memory.buffer, room.byteOffset + 8 * CELLS, FULL) };
  views.set(memory, made);
  return made;
}

/**
 * Entry (j, k) is the sum over cells of value × uⱼ(row) × uₖ(column), for the functions u of a basis.
 * The next call of the kernel overwrites it.
 */
export function separableSums({ memory }: Kernel, grid: SparseGrid, basis: Basis, shape: SumShape): Matrix {
  const { level, rows, columns } = shape;
  if (!memory) return { rows, columns, values: sumsInJs(grid, basis, shape) };
  const { wasm, room, cells } = viewsOf(memory);
  const at = (start: number) => room.byteOffset + 8 * start;
  cells.set(grid.cells);
  room.set(grid.values, VALUES);
  room.set(basis.values, BASIS);
  // prettier-ignore
  wasm.separableSums(
    at(CELLS), at(VALUES), grid.cells.length, level, at(BASIS), basis.band, basis.stride,
    at(USED), at(LINES), at(SUMS), rows, columns,
  );
  return { rows, columns, values: room.subarray(SUMS, SUMS + rows * columns) };
}
