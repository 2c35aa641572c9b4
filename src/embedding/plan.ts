import type { KernelPlan } from "../kernel/kernel.js";
import { Scratch } from "../kernel/scratch.js";
import { Random } from "../stats/random.js";
import { radialRule } from "./quadrature.js";
import { featureCount, specDifference } from "./spec.js";
import type { MapSpec } from "./spec.js";

/** A kernel's plan, with what the tests need to know of each feature. */
export interface MapPlan extends KernelPlan {
  /** For each feature, its amplitude. */
  readonly featureAmplitudes: Float64Array;
  /** For each feature, the most its angle changes, in radians, when every coordinate moves by 1. */
  readonly featureSlopes: Float64Array;
  /** For each feature, its least squared standard error: a mean is stored to one rounding, however many points made it. */
  readonly leastErrors: Float64Array;
  readonly steepestSlope: number;
}

/** Unit vectors at multiples of 180°/`count`. Axes and diagonals are exact, so points on them project to a constant. */
function radialLines(count: number): Float64Array {
  const lines = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    lines[2 * i] = Math.sin((Math.PI * (count - 2 * i)) / (2 * count));
    lines[2 * i + 1] = Math.sin((Math.PI * 2 * Math.min(i, count - i)) / (2 * count));
  }
  return lines;
}

/** Standard normal frequency vectors: the spectrum of the Gaussian kernel (Rahimi and Recht). */
function fourierLines({ directions, dimensions, seed = 1, scales }: MapSpec): Float64Array {
  const random = new Random(seed);
  return new Float64Array(directions * dimensions).map(
    (_, i) => random.normal() * (scales?.[i % dimensions] ?? 1),
  );
}

function buildPlan(spec: MapSpec): MapPlan {
  const { sigmas, directions, dimensions: axes } = spec;
  const rule = spec.kind === "radial" ? radialRule(spec.roots) : { roots: [1], weights: [1] };
  const lines = spec.kind === "radial" ? radialLines(directions) : fourierLines(spec);
  const rateCount = sigmas.length * spec.roots;
  const features = featureCount(spec);
  const arrays = new Scratch(3 * (rateCount + features));
  const plan = {
    axes,
    lineCount: directions,
    featureCount: features,
    lines,
    rates: arrays.numbers(rateCount),
    ratios: arrays.numbers(rateCount),
    amplitudes: arrays.numbers(rateCount),
    slots: new Int32Array(rateCount),
    sineOffset: spec.roots * directions,
    featureAmplitudes: arrays.numbers(features),
    featureSlopes: arrays.numbers(features),
    leastErrors: arrays.numbers(features),
    steepestSlope: 0,
  };
  // Widest bandwidth first within each root, which puts octaves side by side.
  const order = sigmas.map((_, i) => i).sort((i, j) => sigmas[j] - sigmas[i]);
  const topRoot = Math.max(...rule.roots);
  const leastSigma = Math.min(...sigmas);
  for (let r = 0; r < rateCount; r++) {
    const root = Math.floor(r / sigmas.length);
    const band = order[r % sigmas.length];
    plan.rates[r] = rule.roots[root] / (2 * Math.PI * sigmas[band]);
    plan.ratios[r] = (rule.roots[root] / topRoot) * (leastSigma / sigmas[band]);
    plan.amplitudes[r] = Math.sqrt(rule.weights[root] / directions);
    plan.slots[r] = band * 2 * plan.sineOffset + root * directions;
    for (let line = 0; line < directions; line++) {
      let slope = 0;
      for (let axis = 0; axis < axes; axis++)
        slope += 2 * Math.PI * plan.rates[r] * Math.abs(lines[line * axes + axis]);
      const at = plan.slots[r] + line;
      plan.featureAmplitudes[at] = plan.featureAmplitudes[at + plan.sineOffset] = plan.amplitudes[r];
      plan.featureSlopes[at] = plan.featureSlopes[at + plan.sineOffset] = slope;
      plan.leastErrors[at] = plan.leastErrors[at + plan.sineOffset] =
        (Number.EPSILON * plan.amplitudes[r]) ** 2;
      plan.steepestSlope = Math.max(plan.steepestSlope, slope);
    }
  }
  return plan;
}

let last: { spec: MapSpec; plan: MapPlan } | undefined;

/** A map's plan. The latest is kept, so a loop of calls with equal options also keeps the kernel's tables. */
export function planFor(spec: MapSpec): MapPlan {
  if (!last || specDifference(last.spec, spec)) last = { spec, plan: buildPlan(spec) };
  return last.plan;
}
