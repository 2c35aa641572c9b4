// A few far points make features heavy-tailed. The mean of a small group is then far from normal, whatever the variance.
import type { MapPlan } from "../embedding/plan.js";
import type { Sample } from "./sample.js";

/** One feature over the pooled points. */
function pooledFeature(samples: readonly Sample[], k: number): { term: number; variance: number } {
  let total = 0;
  let sum = 0;
  let squares = 0;
  for (let g = 0; g < samples.length; g++) {
    total += samples[g].count;
    sum += samples[g].count * samples[g].mean[k];
  }
  for (let g = 0; g < samples.length; g++) {
    const { count, mean, variance } = samples[g];
    const offset = mean[k] - sum / total;
    squares += (count - 1) * variance[k] + count * offset * offset;
  }
  return { term: Math.abs(sum / total) * Math.sqrt(squares / total), variance: squares / total };
}

/** For each rate, the largest |μ|² of a sample's cosine–sine pairs, as on a circle of radius 1. */
function longestMeans({ slots, amplitudes, lineCount, sineOffset }: MapPlan, { mean }: Sample): number[] {
  const lengths: number[] = [];
  for (let r = 0; r < slots.length; r++) {
    let longest = 0;
    for (let k = slots[r], j = k + sineOffset; k < slots[r] + lineCount; k++, j++)
      longest = Math.max(longest, mean[k] * mean[k] + mean[j] * mean[j]);
    lengths.push(longest / (amplitudes[r] * amplitudes[r]));
  }
  return lengths;
}

/**
 * Whether some cosine–sine pair z has a kurtosis E|z − μ|⁴ / (E|z − μ|²)² above `limit`, over the pooled points. A lower
 * bound on it needs only means and variances: z lies on a circle, so |z − μ|² is linear in z, and varies as 2μ·z does.
 * Whatever the covariance of cosine and sine, μ·z has a standard deviation of at least the difference of its two terms'.
 */
export function kurtosisExceeds(plan: MapPlan, samples: readonly Sample[], limit: number): boolean {
  const { slots, amplitudes, lineCount, sineOffset } = plan;
  // On a circle of radius 1 that bound is at most 1 + 4|μ|² / (1 − |μ|²), and the pooled |μ| at most the largest sample's.
  const leastLength = (limit - 1) / (limit + 3);
  for (let g = 0; g < samples.length; g++) {
    const lengths = (samples[g].longestMeans ??= longestMeans(plan, samples[g]));
    for (let r = 0; r < slots.length; r++) {
      if (lengths[r] <= leastLength) continue;
      for (let k = slots[r]; k < slots[r] + lineCount; k++) {
        const cosine = pooledFeature(samples, k);
        const sine = pooledFeature(samples, k + sineOffset);
        const spread = cosine.variance + sine.variance;
        const ratio = (2 * (cosine.term - sine.term)) / spread;
        // In a smaller spread the difference is all rounding.
        if (spread > 1e-10 * amplitudes[r] ** 2 && 1 + ratio * ratio > limit) return true;
      }
    }
  }
  return false;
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
  return (1 / small - 1 / rest) / Math.sqrt(1 / small + 1 / rest);
}
