// Sums over parts of the map, and how much more they vary between units than independent points would make them.
import { sortByCode } from "../../inference/units/codes.js";
import type { Matrix } from "../../kernel/matrix.js";
import { HEAP } from "../../kernel/scratch.js";
import type { Allocator } from "../../kernel/scratch.js";
import { studentTail } from "../../stats/student.js";
import { shareAt } from "../sides.js";
import type { Side, SideUnits } from "../sides.js";

/** The sum of any rectangle of a grid's cells, from a table of running sums. The far edges are excluded. */
export function rectangleSums(
  { rows, columns, values }: Matrix,
  allocator: Allocator = HEAP,
): (left: number, bottom: number, right: number, top: number) => number {
  const width = columns + 1;
  const running = allocator.numbers((rows + 1) * width).fill(0);
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let column = 0; column < columns; column++) {
      sum += values[row * columns + column];
      running[(row + 1) * width + column + 1] = running[row * width + column + 1] + sum;
    }
  }
  return (left, bottom, right, top) =>
    Math.max(
      0,
      running[top * width + right] -
        running[top * width + left] -
        running[bottom * width + right] +
        running[bottom * width + left],
    );
}

/**
 * The variance of the sides' differences in their shares of some parts, between units, over that of independent points.
 * It is at least 1, and is widened as Student's interval is for few units. `partOf` is below `parts`.
 */
export function designEffect(
  sides: readonly Side[],
  units: SideUnits,
  partOf: (x: number, y: number) => number,
  parts: number,
): number {
  const assigned = sides.map(({ x, y }) => new Int32Array(x.length).map((_, i) => partOf(x[i], y[i])));
  const shares = sides.map((side, g) => {
    const own = new Float64Array(parts);
    assigned[g].forEach((part, i) => (own[part] += shareAt(side, i)));
    return own;
  });
  const sorted = units.codes.map((own) => sortByCode(own, units.count));
  const [variances, residuals] = [new Float64Array(parts), new Float64Array(parts)];
  const squaredShares = [0, 0];
  for (let unit = 0; unit < units.count; unit++) {
    residuals.fill(0);
    sides.forEach((side, g) => {
      const { order, starts } = sorted[g];
      const factor = g === 0 ? 1 : -1;
      let total = 0;
      for (let i = starts[unit]; i < starts[unit + 1]; i++) {
        residuals[assigned[g][order[i]]] += factor * shareAt(side, order[i]);
        total += factor * shareAt(side, order[i]);
      }
      for (let part = 0; part < parts && total !== 0; part++) residuals[part] -= total * shares[g][part];
      squaredShares[g] += total * total;
    });
    for (let part = 0; part < parts; part++) variances[part] += residuals[part] ** 2;
  }
  let [robust, independent] = [0, 0];
  for (let part = 0; part < parts; part++) {
    robust += variances[part];
    sides.forEach(({ size }, g) => (independent += (shares[g][part] * (1 - shares[g][part])) / size));
  }
  const df = Math.max(1, 1 / Math.max(...squaredShares) - 1);
  return independent > 0 ? Math.max(1, ((robust / independent) * (df + 1)) / df) * widening(df) : 1;
}

/** (Student's 97.5% point / the normal's)², by bisection. */
function widening(df: number): number {
  let [low, high] = [Z, 13];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (studentTail(middle, df) > 0.05) low = middle;
    else high = middle;
  }
  return (high / Z) ** 2;
}

/** Intervals are at 95%. */
export const Z = 1.959963984540054;
