// Measures of a difference beside its p-value.
import { bayesFactorFor, logBayesFactorBound } from "../stats/bayes-factor.js";
import type { DimensionTests } from "./dimensions.js";
import type { Sample } from "./sample.js";

/** The squared distance between two samples' means, over the features of one of `bands` bandwidths. */
export function mmdSquared(a: Sample, b: Sample, band: number, bands: number): number {
  const length = a.mean.length / bands;
  let sum = 0;
  for (let k = band * length; k < (band + 1) * length; k++) sum += (a.mean[k] - b.mean[k]) ** 2;
  return sum;
}

/**
 * The log of the mean Bayes factor over the tested dimensions. `pooled` is overwritten. Each dimension's log factor
 * is written to `each` if it is given; otherwise those too small to change the mean are not worked out.
 */
export function logMeanBayesFactor(pooled: DimensionTests, a: Sample, b: Sample, each?: number[]): number {
  const { statistic, features, count } = pooled.runT(a, b);
  if (count === 0) return 0;
  const logFactor = bayesFactorFor(a.size, b.size);
  let largest = 0;
  for (let i = 0; i < count; i++) largest = Math.max(largest, Math.abs(statistic[i]));
  const top = logFactor(largest);
  let sum = 0;
  for (let i = 0; i < count; i++) {
    if (!each && top > 40 && logBayesFactorBound(statistic[i] ** 2, a.size + b.size - 2) < top - 40) continue;
    const log = logFactor(statistic[i]);
    if (each) each[features[i]] = log;
    sum += Math.exp(log - top);
  }
  return top + Math.log(sum / count);
}
