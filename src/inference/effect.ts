import type { Sample } from "./sample.js";

/** The squared distance between two samples' means, over the features of one of `bands` bandwidths. */
export function mmdSquared(a: Sample, b: Sample, band: number, bands: number): number {
  const length = a.mean.length / bands;
  let sum = 0;
  for (let k = band * length; k < (band + 1) * length; k++) sum += (a.mean[k] - b.mean[k]) ** 2;
  return sum;
}
