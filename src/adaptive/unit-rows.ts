// Each unit's part in every wave and peak, as a row of standardised numbers. A draw then only adds rows up.
import { aligned } from "../inference/resample/sums.js";
import { sortByCode } from "../inference/units/codes.js";
import type { UnitCodes } from "../inference/units/codes.js";
import type { Kernel } from "../kernel/kernel.js";
import { zeros } from "../kernel/matrix.js";
import { keepRows } from "../points/pick.js";
import { indices } from "../stats/random.js";
import { cellAt } from "./frame.js";
import { NEAR_DATA } from "./peaks.js";
import type { PeakScale } from "./peaks.js";
import { pyramidOf } from "./sheet.js";
import type { Pyramid, Sheet } from "./sheet.js";
import { massAt } from "./sides.js";
import type { Side } from "./sides.js";
import { waveSummer } from "./waves.js";
import type { Wave } from "./waves.js";

/** The spread is the sum of the squared scores at each of these scales. */
export const SPREAD_SCALES = [1, 2];

export interface UnitRows {
  /** A row holds two numbers for each wave, then one for each of `sites`, and is padded to `width`. */
  readonly table: Float64Array;
  readonly width: number;
  /** For each scale, the sites that have weight, or that the spread needs. */
  readonly sites: readonly Int32Array[];
}

/**
 * A unit's row is its sums less their share of both sides' (its residual). `factors` multiply each side's masses.
 */
export function unitRows(
  kernel: Kernel,
  {
    sides,
    sheet,
    peaks,
    waves,
  }: { sides: readonly Side[]; sheet: Sheet; peaks: readonly PeakScale[]; waves: readonly Wave[] },
  { codes, count }: UnitCodes,
  factors: readonly number[],
): UnitRows {
  const { frame, mass } = sheet;
  const sites = peaks.map(({ mass, weights }, s) =>
    keepRows(
      indices(mass.length),
      (site) => weights[site] > 0 || (SPREAD_SCALES.includes(s) && mass[site] >= NEAR_DATA),
    ),
  );
  const width = aligned(sites.reduce((sum, { length }) => sum + length, 2 * waves.length));
  const sumWaves = waveSummer(kernel, sheet, waves);
  function project(grids: Pyramid, row: Float64Array): Float64Array {
    let at = 2 * waves.length;
    row.set(sumWaves(grids));
    peaks.forEach((scale, s) => {
      if (sites[s].length === 0) return;
      const sums = scale.sums(grids);
      for (let i = 0; i < sites[s].length; i++) row[at++] = sums[sites[s][i]];
    });
    return row;
  }

  const pooled = project(mass.grids, new Float64Array(width));
  const sorted = codes.map((own) => sortByCode(own, count));
  const table = new Float64Array(count * width);
  const grid = zeros(frame.rows, frame.columns);
  for (let unit = 0; unit < count; unit++) {
    let total = 0;
    grid.values.fill(0);
    sides.forEach((side, g) => {
      const { order, starts } = sorted[g];
      for (let i = starts[unit]; i < starts[unit + 1]; i++) {
        const own = factors[g] * massAt(side, order[i]);
        const cell = cellAt(frame, side.x[order[i]], side.y[order[i]]);
        total += own;
        if (cell >= 0) grid.values[cell] += own;
      }
    });
    const row = project(pyramidOf(grid), table.subarray(unit * width, (unit + 1) * width));
    const share = total / mass.total;
    for (let k = 0; k < width; k++) row[k] -= share * pooled[k];
  }
  return { table, width, sites };
}

/** Makes the rows sum to zero, in proportion to `shares`. */
export function centre({ table, width }: UnitRows, shares: Float64Array): void {
  const sums = new Float64Array(width);
  for (let at = 0; at < table.length;) for (let k = 0; k < width; k++) sums[k] += table[at++];
  for (let unit = 0, at = 0; at < table.length; unit++)
    for (let k = 0; k < width; k++) table[at++] -= shares[unit] * sums[k];
}

/**
 * Scales each column so that `factor` × its sum of squares is 1, or less where `floors` asks for a larger variance. Each
 * wave's sine is first made orthogonal to its cosine.
 */
export function standardise(
  { table, width }: UnitRows,
  waveCount: number,
  factor: number,
  floors?: Float64Array,
): void {
  const [squares, products] = [new Float64Array(width), new Float64Array(waveCount)];
  for (let at = 0; at < table.length; at += width) {
    for (let k = 0; k < width; k++) squares[k] += table[at + k] * table[at + k];
    for (let w = 0; w < waveCount; w++) products[w] += table[at + 2 * w] * table[at + 2 * w + 1];
  }
  // Below this, a column is rounding noise.
  const least = 1e-14 * squares.reduce((most, sum) => Math.max(most, sum), 1e-6);
  const slopes = products.map((product, w) => (squares[2 * w] > least ? product / squares[2 * w] : 0));
  for (let w = 0; w < waveCount; w++) squares[2 * w + 1] -= slopes[w] * products[w];
  const scales = squares.map((sum, k) =>
    sum > least ? 1 / Math.sqrt(Math.max(factor * sum, floors?.[k] ?? 0)) : 0,
  );
  for (let at = 0; at < table.length; at += width) {
    for (let w = 0; w < waveCount; w++) table[at + 2 * w + 1] -= slopes[w] * table[at + 2 * w];
    for (let k = 0; k < width; k++) table[at + k] *= scales[k];
  }
}
