// Features that vary only by rounding. A test of them would divide noise by noise.
import type { MapPlan } from "../embedding/plan.js";
import type { Sample } from "./sample.js";

/** However far from the origin, a feature that varies by more than this share of its amplitude is real. */
const LARGEST_NOISE = 1e-7;

export interface Screened {
  /** The samples, with the variances of the `separated` features raised to their noise. */
  readonly samples: readonly Sample[];
  /** Features that are constant and equal throughout, in order. */
  readonly leftOut: readonly number[];
  /** How many features are constant within every sample, yet differ between them. */
  readonly separated: number;
}

/** How much a feature can vary from the rounding of coordinates as large as `reach`. */
function noiseOf(plan: MapPlan, k: number, reach: number): number {
  const relative = Number.EPSILON * (8 + 4 * plan.featureSlopes[k] * reach);
  return plan.featureAmplitudes[k] * Math.min(relative, LARGEST_NOISE);
}

/** Whether every feature of a sample varies by more than any noise, so that no test of it screens anything out. */
export function isClearOfNoise({ variance }: Sample): boolean {
  for (let k = 0; k < variance.length; k++) if (!(variance[k] > LARGEST_NOISE * LARGEST_NOISE)) return false;
  return true;
}

export function screenNoise(plan: MapPlan, samples: readonly Sample[]): Screened {
  const first = samples[0];
  if (isClearOfNoise(first)) return { samples, leftOut: [], separated: 0 };
  const leftOut: number[] = [];
  let raised: Sample[] | undefined;
  let separated = 0;
  for (let k = 0; k < plan.featureCount; k++) {
    if (first.variance[k] > LARGEST_NOISE * LARGEST_NOISE) continue;
    const noise = noiseOf(plan, k, Math.max(...samples.map(({ reach }) => reach)));
    if (samples.some(({ variance }) => variance[k] > noise * noise)) continue;
    if (samples.every(({ mean }) => Math.abs(mean[k] - first.mean[k]) <= 2 * noise)) {
      leftOut.push(k);
    } else {
      separated++;
      raised ??= samples.map((sample) => ({ ...sample, variance: sample.variance.slice() }));
      for (const { variance } of raised) variance[k] = noise * noise;
    }
  }
  return { samples: raised ?? samples, leftOut, separated };
}
