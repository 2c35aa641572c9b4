import type { Sample } from "./sample.js";

/** The squared distance between two samples' means, over the features of one of `bands` bandwidths. */
export function mmdSquared({ mean: a }: Sample, { mean: b }: Sample, band: number, bands: number): number {
  const length = (a.length / bands) | 0;
  let sum = 0;
  for (let k = band * length, end = k + length; k < end; k++) {
    const difference = a[k] - b[k];
    sum += difference * difference;
  }
  return sum;
}
