import { MATRICES_LENGTH } from "./capacities.js";
import { extrasOn } from "./extras.js";
import type { Kernel } from "./kernel.js";

/** Numbers row by row. As a grid of cells, row 0 is at the bottom. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns) };
}

/** (a × b)ᵀ, skipping the zeros of a. */
function transposedProduct(a: Matrix, b: Matrix): Matrix {
  const product = zeros(b.columns, a.rows);
  const line = new Float64Array(b.columns);
  for (let row = 0; row < a.rows; row++) {
    line.fill(0);
    for (let k = 0; k < a.columns; k++) {
      const factor = a.values[row * a.columns + k];
      if (factor === 0) continue;
      for (let column = 0, at = k * b.columns; column < line.length; column++)
        line[column] += factor * b.values[at++];
    }
    for (let column = 0; column < line.length; column++) product.values[column * a.rows + row] = line[column];
  }
  return product;
}

/** What assembly/extras.ts exports for this. */
interface Exports {
  MATRICES: { value: number };
  transform(...addressesThenSizes: number[]): void;
}

/** left × grid × rightᵀ. It is quickest where the rows of `left` and `right` start and end with zeros. */
export function transform({ memory }: Kernel, left: Matrix, grid: Matrix, right: Matrix): Matrix {
  const room = left.rows * Math.max(grid.columns, right.rows) + 8;
  const gridAt = left.values.length;
  const rightAt = gridAt + grid.values.length;
  const spareAt = rightAt + right.values.length;
  const outAt = spareAt + room;
  if (!memory || outAt + room > MATRICES_LENGTH)
    return transposedProduct(right, transposedProduct(left, grid));
  const wasm = extrasOn<Exports>(memory);
  const matrices = new Float64Array(memory.buffer, wasm.MATRICES.value, MATRICES_LENGTH);
  matrices.set(left.values);
  matrices.set(grid.values, gridAt);
  matrices.set(right.values, rightAt);
  const addresses = [0, gridAt, rightAt, spareAt, outAt].map((at) => matrices.byteOffset + 8 * at);
  wasm.transform(...addresses, left.rows, grid.rows, grid.columns, right.rows);
  return {
    rows: left.rows,
    columns: right.rows,
    values: matrices.slice(outAt, outAt + left.rows * right.rows),
  };
}
