// Hot and cold spots: the excess under a Gaussian window, at a lattice of sites, for six bandwidths.
import { skewedScore } from "../grid/labelling.js";
import { smoother } from "../grid/smooth.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Pyramid, Sheet } from "./sheet.js";

/** Sites are at every other corner of a grid's cells. */
export interface PeakScale {
  /** The bandwidth and the sites' spacing, in cells of the finest grid. */
  readonly sigma: number;
  readonly spacing: number;
  readonly columns: number;
  /** The window's sum at each site. */
  sums(grids: Pyramid): Float64Array;
  /** The pooled mass under each site's window. */
  readonly mass: Float64Array;
  /** At the sites that have weight: the null variance of the excess, and the excess as a normal score. */
  readonly variance: Float64Array;
  readonly z: Float64Array;
  /** Each site's part in the test. They sum to 1 over all scales, and do not depend on the labels. */
  readonly weights: Float64Array;
}

/** Each scale's share of the weight, finest first. The broad ones overlap with the waves. */
const SCALE_WEIGHTS = [3, 3, 3, 2, 2, 1];
/** A site has no weight unless the points under its window, if all were the smaller side's, would reach this squared score. */
const LEAST_DEVIANCE = 14;
/** The least mass under a window that counts as data. */
export const NEAR_DATA = 0.7;
/** From this scale up every site with data has weight, so that even a tiny sample has some. */
const BROAD_FROM = 3;

const atCorners = (cells: number) => ({ count: cells / 2 + 1, first: -0.5, step: 2 });

function peakScale(kernel: Kernel, sheet: Sheet, scale: number): PeakScale {
  const { mass, squares, cubes, chance, varianceFactor } = sheet;
  const level = Math.min(scale, mass.grids.length - 1);
  const sigma = 2 ** (scale + 1);
  // A power of a Gaussian is a narrower Gaussian.
  const window = (power: number) => {
    const smooth = smoother(kernel, mass.grids[level], sigma / 2 ** level / Math.sqrt(power), atCorners);
    return (grids: Pyramid) => smooth(grids[level].values);
  };
  const once = window(1);
  // Sums are named for the power of the masses, and then of the window.
  const m11 = once(mass.grids);
  const [variance, z, weights] = [0, 0, 0].map(() => new Float64Array(m11.length));
  const columns = atCorners(mass.grids[level].columns).count;
  const found = { sigma, spacing: 2 ** (level + 1), columns, sums: once, mass: m11, variance, z, weights };

  const leastMass =
    scale < BROAD_FROM ? LEAST_DEVIANCE / (-2 * Math.log(Math.min(chance, 1 - chance))) : NEAR_DATA;
  let all = 0;
  let rich = 0;
  for (let site = 0; site < m11.length; site++) {
    all += m11[site];
    if (m11[site] >= leastMass) rich += m11[site];
  }
  if (rich === 0) return found;

  const twice = window(2);
  const [excess, m22, m33] = [once(sheet.excess), twice(squares.grids), window(3)(cubes.grids)];
  const [m21, m31, m32] =
    squares === mass ? [m11, m11, m22] : [once(squares.grids), once(cubes.grids), twice(cubes.grids)];
  // Weights follow the pooled mass: a hot spot raises it. A few rich sites do not get all of their scale's weight.
  const weight = SCALE_WEIGHTS[scale] / Math.max(rich, all / 4);
  for (let site = 0; site < z.length; site++) {
    const mean = m11[site] / mass.total;
    const second = m22[site] - 2 * mean * m21[site] + mean * mean * squares.total;
    if (m11[site] < leastMass || !(second > 1e-9 * m22[site])) continue;
    const third =
      m33[site] - 3 * mean * m32[site] + 3 * mean * mean * m31[site] - mean * mean * mean * cubes.total;
    variance[site] = varianceFactor * second;
    z[site] = skewedScore(excess[site] / Math.sqrt(variance[site]), second, third, chance);
    weights[site] = weight * m11[site];
  }
  return found;
}

export function peakScales(kernel: Kernel, sheet: Sheet): PeakScale[] {
  const scales = SCALE_WEIGHTS.map((_, scale) => peakScale(kernel, sheet, scale));
  let total = 0;
  for (const { weights } of scales) for (let site = 0; site < weights.length; site++) total += weights[site];
  for (const { weights } of scales)
    for (let site = 0; site < weights.length && total > 0; site++) weights[site] /= total;
  return scales;
}
