import type { Sample } from "./sample.js";

/** The squared distance between two samples' means, over the features of one of `bands` bandwidths. */
export function mmdSquared({ mean: a }: Sample, { mean: b }: Sample, band: number, bands: number): number {
  const length = (a.length / bands) | 0;
  let sum = 0;
  // Features come in pairs.
  for (let k = band * length, end = k + length; k < end; k += 2) {
    const even = a[k] - b[k];
    const odd = a[k + 1] - b[k + 1];
    sum += even * even + odd * odd;
  }
  return sum;
}
