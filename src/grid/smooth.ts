// Gaussian sums over a grid. The kernel exp(−d²/2σ²) separates into rows and columns.
import type { Kernel } from "../kernel/kernel.js";
import { transform, zeros } from "../kernel/matrix.js";
import type { Matrix } from "../kernel/matrix.js";

/** Beyond this many standard deviations the kernel is below 4e-6, and is cut. */
export const REACH = 5;

/** Evenly spaced centres along an axis, in cells from the middle of the first cell. The step is a whole number. */
export interface Centres {
  readonly count: number;
  readonly first: number;
  readonly step: number;
}

/** The kernel from each of `cells` cells to each centre. */
function gaussianMatrix({ count, first, step }: Centres, cells: number, sigma: number): Matrix {
  const reach = Math.ceil(REACH * sigma);
  const start = Math.ceil(first - reach);
  const profile = new Float64Array(Math.floor(first + reach) - start + 1);
  for (let i = 0; i < profile.length; i++) profile[i] = Math.exp(-(((start + i - first) / sigma) ** 2) / 2);
  const matrix = zeros(count, cells);
  for (let centre = 0; centre < count; centre++) {
    const from = start + centre * step;
    for (let cell = Math.max(0, from); cell < Math.min(cells, from + profile.length); cell++)
      matrix.values[centre * cells + cell] = profile[cell - from];
  }
  return matrix;
}

/** Sums of one Gaussian over grids of one shape, at a lattice of centres. `sigma` is in cells. */
export function smoother(
  kernel: Kernel,
  { rows, columns }: Omit<Matrix, "values">,
  sigma: number,
  centresFor: (cells: number) => Centres,
): (values: Float64Array) => Float64Array {
  const up = gaussianMatrix(centresFor(rows), rows, sigma);
  const across = columns === rows ? up : gaussianMatrix(centresFor(columns), columns, sigma);
  return (values) => transform(kernel, up, { rows, columns, values }, across).values;
}
