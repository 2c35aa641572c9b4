// Ruling out a pair without testing it. Student's tail is at least the normal's, so one look-up in t² bounds a feature's
// 1/p from above, and the mean of those bounds the combined p-value from below.
import { isClearOfNoise } from "../inference/noise-floor.js";
import type { Settings } from "../inference/options.js";
import type { Sample } from "../inference/sample.js";
import { errorShare } from "../inference/statistics/t-tests.js";
import { leastCombination } from "../stats/combine.js";
import { erfcx } from "../stats/erfc.js";

const STEPS_PER_UNIT = 32;
const STEPS = 48 * STEPS_PER_UNIT;

/** The normal's 1/p at the upper end of each step of t². */
function reciprocalBounds(): Float64Array {
  return new Float64Array(STEPS).map((_, step) => {
    const half = (step + 1.001) / STEPS_PER_UNIT / 2;
    return Math.exp(half) / erfcx(Math.sqrt(half));
  });
}

/** A function that is true only of two samples, by their positions, whose p-value is above `limit`. */
export function createScreen(
  samples: readonly (Sample | undefined)[],
  { variance, combine }: Settings,
  features: number,
  limit: number,
): (first: number, second: number) => boolean {
  const bounds = reciprocalBounds();
  const clear = samples.map((sample) => (sample && isClearOfNoise(sample) ? sample : undefined));
  // Bisect for the largest mean of 1/p that is sure to stay above the limit.
  let safeLog = 0;
  for (let step = 32; step > 1e-6; step /= 2)
    if (leastCombination(combine, Math.exp(safeLog + step), features) > limit * 1.000001) safeLog += step;
  const safeSum = features * Math.exp(safeLog);

  return (first, second) => {
    const a = clear[first];
    const b = clear[second];
    if (!a || !b) return false;
    const shareA = errorShare(a, b, variance) / STEPS_PER_UNIT;
    const shareB = errorShare(b, a, variance) / STEPS_PER_UNIT;
    const { mean: meanA, variance: varianceA } = a;
    const { mean: meanB, variance: varianceB } = b;
    let sum = 0;
    for (let k = 0; k < meanA.length; k++) {
      const difference = meanA[k] - meanB[k];
      const step = (difference * difference) / (shareA * varianceA[k] + shareB * varianceB[k]);
      if (!(step < STEPS)) return false;
      sum += bounds[step | 0];
    }
    return sum < safeSum;
  };
}
