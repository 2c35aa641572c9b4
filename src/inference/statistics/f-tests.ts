// One-way F statistics. `leastError` is the least squared standard error that rounding lets a feature have.
import type { Sample } from "../sample.js";
import type { Columns } from "./columns.js";

/** Σ precision × (mean − their weighted mean)² of one feature. Means are measured from the first, to keep their digits. */
function betweenSquares(
  samples: readonly Sample[],
  k: number,
  precisions: Float64Array,
  total: number,
): number {
  const origin = samples[0].mean[k];
  let centre = 0;
  for (let g = 0; g < samples.length; g++) centre += (precisions[g] * (samples[g].mean[k] - origin)) / total;
  let squares = 0;
  for (let g = 0; g < samples.length; g++)
    squares += precisions[g] * (samples[g].mean[k] - origin - centre) ** 2;
  return squares;
}

/** Welch's F (1951). */
export function welchF(
  samples: readonly Sample[],
  leastError: Float64Array,
  { statistic, df }: Columns,
): void {
  const groups = samples.length;
  const precisions = new Float64Array(groups);
  for (let k = 0; k < statistic.length; k++) {
    let total = 0;
    for (let g = 0; g < groups; g++) {
      precisions[g] = 1 / Math.max(samples[g].variance[k] / samples[g].size, leastError[k]);
      total += precisions[g];
    }
    let imbalance = 0;
    for (let g = 0; g < groups; g++) imbalance += (1 - precisions[g] / total) ** 2 / samples[g].df;
    imbalance /= groups * groups - 1;
    const between = betweenSquares(samples, k, precisions, total) / (groups - 1);
    statistic[k] = between / (1 + 2 * (groups - 2) * imbalance);
    df[k] = 1 / (3 * imbalance);
  }
}

/** The classical F, on the pooled variance. */
export function pooledF(
  samples: readonly Sample[],
  leastError: Float64Array,
  { statistic, df }: Columns,
): void {
  const groups = samples.length;
  const withinDf = samples.reduce((sum, sample) => sum + sample.df, 0);
  const precisions = new Float64Array(groups);
  for (let k = 0; k < statistic.length; k++) {
    let within = 0;
    for (const sample of samples) within += (sample.df * sample.variance[k]) / withinDf;
    let total = 0;
    for (let g = 0; g < groups; g++) {
      precisions[g] = 1 / Math.max(within / samples[g].size, leastError[k]);
      total += precisions[g];
    }
    statistic[k] = betweenSquares(samples, k, precisions, total) / (groups - 1);
    df[k] = withinDf;
  }
}
