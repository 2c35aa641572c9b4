// Two-sample t statistics. `leastError` is the least squared standard error that rounding lets a feature have.
import type { VarianceMethod } from "../options.js";
import type { Sample } from "../sample.js";
import type { Columns } from "./columns.js";

/** The factor on `own`'s variance in the squared standard error of its difference from `other`. */
export function errorShare(own: Sample, other: Sample, variance: VarianceMethod): number {
  return variance === "welch"
    ? 1 / own.size
    : ((1 / own.size + 1 / other.size) * own.df) / (own.df + other.df);
}

/** Welch's t, with Satterthwaite's degrees of freedom. */
export function welchT(a: Sample, b: Sample, leastError: Float64Array, { statistic, df }: Columns): void {
  const perSizeA = 1 / a.size;
  const perSizeB = 1 / b.size;
  const perDfA = 1 / a.df;
  const perDfB = 1 / b.df;
  for (let k = 0; k < statistic.length; k++) {
    const errorA = a.variance[k] * perSizeA;
    const errorB = b.variance[k] * perSizeB;
    const error = errorA + errorB;
    statistic[k] = (a.mean[k] - b.mean[k]) / Math.sqrt(Math.max(error, leastError[k]));
    df[k] = (error * error) / (errorA * errorA * perDfA + errorB * errorB * perDfB);
  }
}

/** Student's t, on the pooled variance. */
export function pooledT(a: Sample, b: Sample, leastError: Float64Array, { statistic, df }: Columns): void {
  const perDf = 1 / (a.df + b.df);
  const perSize = 1 / a.size + 1 / b.size;
  for (let k = 0; k < statistic.length; k++) {
    const variance = (a.df * a.variance[k] + b.df * b.variance[k]) * perDf;
    statistic[k] = (a.mean[k] - b.mean[k]) / Math.sqrt(Math.max(variance * perSize, leastError[k]));
    df[k] = a.df + b.df;
  }
}
