// Designs at which a test raises too many false alarms. docs/calibration.md has the rates behind each boundary.
import type { MapPlan } from "../embedding/plan.js";
import type { Warning } from "../errors.js";
import { option, say } from "../message.js";
import type { Settings, VarianceMethod } from "./options.js";
import type { Sample } from "./sample.js";
import { imbalance, pairKurtosis } from "./strays.js";
import type { Dependence } from "./units/dependence.js";

const POOLED = option("variance", "pooled");
const PERMUTATION = option("resample", { method: "permutation" });

const FEW_POINTS = {
  code: "few-points",
  ...say`With under 25 points in each pattern, this test raises too many false alarms. Use ${PERMUTATION}.`,
};
const SMALL_PATTERN = {
  code: "welch-unsafe",
  ...say`With so small a pattern, Welch's test raises too many false alarms. Use ${POOLED}.`,
};
const FEW_REPLICATES = {
  code: "welch-unsafe",
  ...say`With so small a group, Welch's test raises too many false alarms. Use ${POOLED}, or more replicates.`,
};
const UNEQUAL_REPLICATES = {
  code: "unequal-replicates",
  ...say`With fewer points in the replicates of the smaller group, this test raises too many false alarms. Thin the others to match.`,
};

const STRAYS = {
  code: "strays",
  ...say`A few points lie far from the rest, and one group is small, so this test raises too many false alarms with either variance. Use ${PERMUTATION}, or leave those points out.`,
};
const UNEVEN_WEIGHTS = {
  code: "uneven-weights",
  ...say`A few points carry much of the weight, so the p-value is rough and a real difference is easily missed. Use ${PERMUTATION}.`,
};
const SIZE_TOO_LARGE = {
  code: "effective-size-too-large",
  ...say`${option("effectiveSize")} is above the number of points or replicates. That raises false alarms, unless they repel each other.`,
};
const FEW_UNITS = {
  code: "few-units",
  ...say`The units are so few, or so unequal, that the p-value is rough and a real difference is easily missed. Choose smaller units if they are still independent, or use ${PERMUTATION}.`,
};
const LOPSIDED_UNITS = {
  code: "welch-unsafe",
  ...say`With so few units in one group, Welch's errors raise too many false alarms. Use ${POOLED}.`,
};

/** Under this kurtosis a pattern has no tails to speak of; a Gaussian one has 3. */
const HEAVY_TAILS = 5;
/** The skewness of a difference of means from which each variance fails. */
const MOST_SKEW = { welch: 0.13, pooled: 0.5 };
/** Groups that are better balanced than this are spared the search for strays. */
const LEAST_IMBALANCE = 0.005;
const LEAST_UNIT_DF = 12;

/** Whether one of some sizes is too small, beside the others, for Welch's test of replicates or units. */
function isLopsided(sizes: readonly number[]): boolean {
  const [smallest, largest] = [Math.min(...sizes), Math.max(...sizes)];
  return (
    (largest >= 2 * smallest && 1 / smallest - 1 / largest > 1 / 20) || smallest < 2 * (sizes.length - 2)
  );
}

function hasStrays(plan: MapPlan, samples: readonly Sample[], variance: VarianceMethod): boolean {
  const skew = imbalance(samples);
  if (skew < LEAST_IMBALANCE || samples.some(({ plain }) => !plain)) return false;
  const kurtosis = pairKurtosis(plan, samples);
  return kurtosis > HEAVY_TAILS && skew * Math.sqrt(kurtosis) > MOST_SKEW[variance];
}

export function unitWarning(
  { kind, errors }: Dependence,
  { variance, resample }: Settings,
): Warning | undefined {
  const { unitDf, effectiveUnits } = errors;
  if (kind === "paired" || resample) return undefined;
  if (unitDf - (effectiveUnits.length - 2) < LEAST_UNIT_DF) return FEW_UNITS;
  return variance === "welch" && isLopsided(effectiveUnits) ? LOPSIDED_UNITS : undefined;
}

/** The doubt, if any, about the level of a test of independent points or replicates. It is one of a few constants. */
export function levelWarning(
  plan: MapPlan,
  samples: readonly Sample[],
  settings: Settings,
): Warning | undefined {
  if (settings.effectiveSize && samples.some(({ size, count }) => size > count)) return SIZE_TOO_LARGE;
  if (!settings.resample || settings.resample.method === "tiles") {
    if (samples.some(({ df, count }) => df < 30 && df < count / 4) && !settings.effectiveSize)
      return UNEVEN_WEIGHTS;
    // Where pooling is enough of a remedy, it is the one to name.
    const ofSize = sizeWarning(samples, settings);
    if (hasStrays(plan, samples, ofSize ? "pooled" : settings.variance)) return STRAYS;
    return ofSize;
  }
  return sizeWarning(samples, settings);
}

/**
 * The doubt, if any, about a test's level at these sample sizes. The boundaries are where false alarms at 0.05 pass
 * about 0.06 in the simulations of docs/calibration.md.
 */
function sizeWarning(samples: readonly Sample[], { variance, resample }: Settings): Warning | undefined {
  let [smallest, largest, most] = [Infinity, 0, 0];
  // Sums for the variance of a difference of replicate means: as it is, and as pooling would have it.
  let [actual, pooled, reciprocals, df] = [0, 0, 0, 0];
  for (const { size, count, sparsity = 0 } of samples) {
    smallest = Math.min(smallest, size);
    largest = Math.max(largest, size);
    most = Math.max(most, count);
    actual += sparsity / count;
    pooled += sparsity * (count - 1);
    reciprocals += 1 / count;
    df += count - 1;
  }
  const replicated = actual > 0;
  if ((resample || variance === "pooled") && actual * df > 1.1 * pooled * reciprocals)
    return UNEQUAL_REPLICATES;
  // Tiles keep the observed standard errors, and with them Welch's weakness.
  if (resample && resample.method !== "tiles") return undefined;
  if (!replicated && most < 25) return FEW_POINTS;
  if (variance === "pooled") return undefined;

  const gap = 1 / smallest - 1 / largest;
  const lopsided = largest >= 2 * smallest;
  const groups = samples.length;
  if (replicated) return isLopsided(samples.map(({ size }) => size)) ? FEW_REPLICATES : undefined;
  return gap > (lopsided ? 1 / 200 : 1 / 60) || (groups > 2 && smallest < Math.min(150, 12 * groups))
    ? SMALL_PATTERN
    : undefined;
}
