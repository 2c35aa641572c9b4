// Cluster-robust errors: residuals are added within a unit, and the units' squares are added up.
import type { VarianceMethod } from "../options.js";
import { LEAST_DF } from "../sample.js";
import type { Sample } from "../sample.js";
import type { Covariance } from "../statistics/wald-tests.js";
import type { UnitTable } from "./table.js";

/** Degrees of freedom at which t is normal. */
const NORMAL = 1e15;

/** A part that is nearly all of its group leaves no residual to scale up. */
const leftOver = (share: number) => Math.max(1 - share, 1e-12);

/** The mean features if the null is true: the groups' means, weighted by their sizes. */
export function commonMean(samples: readonly Sample[]): Float64Array {
  const total = samples.reduce((sum, { size }) => sum + size, 0);
  return samples[0].mean.map(
    (origin, k) =>
      origin + samples.reduce((sum, { mean, size }) => sum + (mean[k] - origin) * size, 0) / total,
  );
}

/**
 * Σ rrᵀ over units, r being a unit's term in each contrast: ± share × (its mean − centre). With `corrected`, a term is
 * divided by √(1 − share), which makes the sum unbiased for independent points (CR2 of Bell and McCaffrey 2002).
 */
function sandwich(table: UnitTable, centres: readonly Float64Array[], corrected: boolean): Float64Array {
  const { groups, starts, group, share } = table;
  const features = centres[0].length;
  const q = groups - 1;
  const terms = new Float64Array(groups * features);
  // Products of the groups' own terms. Only those that share a unit are ever touched.
  const products = new Float64Array(groups * groups * features);
  for (let unit = 0; unit + 1 < starts.length; unit++) {
    for (let part = starts[unit]; part < starts[unit + 1]; part++) {
      const g = group[part];
      const [mean, centre] = [table.meanOf(part), centres[g]];
      const factor = corrected ? share[part] / Math.sqrt(leftOver(share[part])) : share[part];
      for (let k = 0; k < features; k++) terms[g * features + k] = factor * (mean[k] - centre[k]);
      for (let other = starts[unit]; other <= part; other++) {
        const h = group[other];
        const at = (g * groups + h) * features;
        for (let k = 0; k < features; k++)
          products[at + k] += terms[g * features + k] * terms[h * features + k];
      }
    }
  }
  const matrices = new Float64Array(q * q * features);
  const product = (g: number, h: number, k: number) => products[(g * groups + h) * features + k];
  for (let s = 1; s <= q; s++) {
    for (let t = 1; t <= s; t++) {
      for (let k = 0; k < features; k++)
        matrices[((s - 1) * q + t - 1) * features + k] =
          product(0, 0, k) - product(s, 0, k) - product(t, 0, k) + product(s, t, k);
    }
  }
  return matrices;
}

function sumByGroup({ groups, group }: UnitTable, value: (part: number) => number): Float64Array {
  const sums = new Float64Array(groups);
  for (let part = 0; part < group.length; part++) sums[group[part]] += value(part);
  return sums;
}

/** The correlation ρ within parts that explains the robust variances, on average over contrasts and features. */
function correlation(table: UnitTable, samples: readonly Sample[], matrices: Float64Array): number {
  const q = table.groups - 1;
  const features = samples[0].mean.length;
  const independent = sumByGroup(table, (part) => table.squares[part]);
  const identical = sumByGroup(table, (part) => table.share[part] ** 2);
  let [excess, room] = [0, 0];
  for (let k = 0; k < features; k++) {
    for (let g = 1; g <= q; g++) {
      const variance = (each: Float64Array) =>
        each[0] * samples[0].variance[k] + each[g] * samples[g].variance[k];
      if (!(variance(independent) > 0)) continue;
      excess += matrices[(g - 1) * (q + 1) * features + k] / variance(independent) - 1;
      room += variance(identical) / variance(independent) - 1;
    }
  }
  return room > 1e-6 ? Math.min(1, Math.max(0, excess / room)) : 0;
}

/**
 * The degrees of freedom η of the Wishart law with the sandwich's total variance, if a part's term has the variance
 * w = ρ share² + (1 − ρ) squares (after Imbens and Kolesár 2016). With Wᵤ the standardised covariance of unit u's terms,
 *   η = q(q + 1) / Σ (tr Wᵤ² + (tr Wᵤ)²) / (1 − hᵤ),
 * where hᵤ, its average share, allows for the estimated means. For n equal pairs that is n − 1, and for equal units in one
 * group each it is Welch's rule.
 */
function wishartDf(table: UnitTable, rho: number): number {
  const { starts, group, share, squares } = table;
  const q = table.groups - 1;
  const variance = (part: number) => rho * share[part] ** 2 + (1 - rho) * squares[part];
  const precisions = sumByGroup(table, variance).map((sum) => 1 / sum);
  const total = precisions.reduce((sum, precision) => sum + precision);
  // The inverse covariance of the contrasts, as a matrix over the groups.
  const inverse = (g: number, h: number) => precisions[g] * (Number(g === h) - precisions[h] / total);
  let spread = 0;
  for (let unit = 0; unit + 1 < starts.length; unit++) {
    let trace = 0;
    let traceOfSquare = 0;
    let remaining = 0;
    for (let part = starts[unit]; part < starts[unit + 1]; part++) {
      const own = variance(part) * inverse(group[part], group[part]);
      trace += own;
      remaining += own * leftOver(share[part]);
      for (let other = starts[unit]; other < starts[unit + 1]; other++)
        traceOfSquare += variance(part) * variance(other) * inverse(group[part], group[other]) ** 2;
    }
    if (trace > 0) spread += ((traceOfSquare + trace * trace) * trace) / remaining;
  }
  return Math.max(LEAST_DF, (q * (q + 1)) / spread);
}

export interface UnitErrors extends Covariance {
  /** The degrees of freedom that the units allow, whichever the variance. */
  readonly unitDf: number;
  /** For each group, how many equal units it is worth. */
  readonly effectiveUnits: number[];
}

/**
 * Welch's errors take residuals from each group's own mean. Pooled ones take them from the common mean: a difference then
 * widens its own error, and the statistic's tail is no heavier than a normal one.
 */
export function unitErrors(
  table: UnitTable,
  samples: readonly Sample[],
  variance: VarianceMethod,
): UnitErrors {
  const common = variance === "pooled" ? commonMean(samples) : undefined;
  const matrices = sandwich(
    table,
    samples.map(({ mean }) => common ?? mean),
    !common,
  );
  const rho = correlation(table, samples, matrices);
  const unitDf = wishartDf(table, rho);
  const weight = (part: number) => rho * table.share[part] ** 2 + (1 - rho) * table.squares[part];
  const squares = sumByGroup(table, (part) => weight(part) ** 2);
  const effectiveUnits = Array.from(sumByGroup(table, weight), (sum, g) => sum ** 2 / squares[g]);
  return { matrices, df: common ? NORMAL : unitDf, unitDf, effectiveUnits };
}
