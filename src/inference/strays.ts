// A few far points make features heavy-tailed. The mean of a small group is then far from normal, whatever the variance.
import type { MapPlan } from "../embedding/plan.js";
import type { Sample } from "./sample.js";

/**
 * A lower bound on the largest kurtosis E|z − μ|⁴ / (E|z − μ|²)² among the cosine–sine pairs z, over the pooled points.
 * It needs only means and variances: z lies on a circle, so |z − μ|² is linear in z, and varies as 2μ·z does. Whatever
 * the covariance of cosine and sine, μ·z has a standard deviation of at least the difference of its two terms'.
 */
export function pairKurtosis(plan: MapPlan, samples: readonly Sample[]): number {
  const total = samples.reduce((sum, { count }) => sum + count, 0);
  const pooled = (k: number) => {
    let mean = 0;
    let variance = 0;
    for (const sample of samples) mean += (sample.count * sample.mean[k]) / total;
    for (const sample of samples)
      variance +=
        ((sample.count - 1) * sample.variance[k] + sample.count * (sample.mean[k] - mean) ** 2) / total;
    return { term: Math.abs(mean) * Math.sqrt(variance), variance };
  };
  let largest = 1;
  for (const slot of plan.slots) {
    for (let k = slot; k < slot + plan.lineCount; k++) {
      const cosine = pooled(k);
      const sine = pooled(k + plan.sineOffset);
      const spread = cosine.variance + sine.variance;
      // In a smaller spread the difference is all rounding.
      if (spread > 1e-10 * plan.featureAmplitudes[k] ** 2)
        largest = Math.max(largest, 1 + ((2 * (cosine.term - sine.term)) / spread) ** 2);
    }
  }
  return largest;
}

/** The skewness of the smallest group's mean less that of the rest, for points of skewness 1. */
export function imbalance(samples: readonly Sample[]): number {
  let small = Infinity;
  let total = 0;
  for (const { size } of samples) {
    small = Math.min(small, size);
    total += size;
  }
  const rest = total - small;
  return (1 / small ** 2 - 1 / rest ** 2) / (1 / small + 1 / rest) ** 1.5;
}
