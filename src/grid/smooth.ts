// Gaussian sums over a grid. The kernel exp(−d²/2σ²) separates into rows and columns.
import type { Kernel } from "../kernel/kernel.js";
import { transform, zeros } from "../kernel/matrix.js";
import type { Matrix } from "../kernel/matrix.js";

/** Beyond this many standard deviations the kernel is below 4e-6, and is cut. */
export const REACH = 5;

/** Evenly spaced places along an axis, in cells from the centre of the first. The step is a whole number. */
export interface Sites {
  readonly count: number;
  readonly first: number;
  readonly step: number;
}

/** The kernel from each of `cells` cells to each site. */
function gaussianMatrix({ count, first, step }: Sites, cells: number, sigma: number): Matrix {
  const reach = Math.ceil(REACH * sigma);
  const start = Math.ceil(first - reach);
  const profile = new Float64Array(Math.floor(first + reach) - start + 1);
  for (let i = 0; i < profile.length; i++) profile[i] = Math.exp(-(((start + i - first) / sigma) ** 2) / 2);
  const matrix = zeros(count, cells);
  for (let site = 0; site < count; site++) {
    const from = start + site * step;
    for (let cell = Math.max(0, from); cell < Math.min(cells, from + profile.length); cell++)
      matrix.values[site * cells + cell] = profile[cell - from];
  }
  return matrix;
}

/** Sums of one Gaussian over grids of one shape, at a lattice of sites. `sigma` is in cells. */
export function smoother(
  kernel: Kernel,
  { rows, columns }: Omit<Matrix, "values">,
  sigma: number,
  sitesFor: (cells: number) => Sites,
): (values: Float64Array) => Float64Array {
  const up = gaussianMatrix(sitesFor(rows), rows, sigma);
  const across = columns === rows ? up : gaussianMatrix(sitesFor(columns), columns, sigma);
  return (values) => transform(kernel, up, { rows, columns, values }, across).values;
}
