import type { Warning } from "../errors.js";
import { option, say } from "../message.js";
import type { Design } from "./design.js";
import type { Settings } from "./options.js";
import type { Sample } from "./sample.js";
import type { Tester } from "./tester.js";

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

/**
 * The doubt, if any, about a test's level at these sample sizes. The boundaries are where false alarms at 0.05 pass
 * about 0.06 in the simulations of docs/calibration.md.
 */
export function sizeWarning(
  samples: readonly Sample[],
  { variance, resample }: Settings,
): Warning | undefined {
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
  if (replicated)
    return (lopsided && gap > 1 / 20) || smallest < 2 * (groups - 2) ? FEW_REPLICATES : undefined;
  return gap > (lopsided ? 1 / 200 : 1 / 60) || (groups > 2 && smallest < Math.min(150, 12 * groups))
    ? SMALL_PATTERN
    : undefined;
}

export function outsideWarning(label: string, outside: number | "some", points: number): Warning {
  return {
    code: "points-outside-window",
    message: `${label}: ${outside} of ${points} points lie outside the window. They were kept; check the window and the coordinates.`,
  };
}

export function outsideWarnings({ groups }: Design): Warning[] {
  return groups
    .filter(({ sample }) => sample.outside > 0)
    .map(({ label, sample }) => outsideWarning(label, sample.outside, sample.points));
}

/** What the caller should know about a test that has just been run. */
export function testWarnings(design: Design, settings: Settings, { screened }: Tester): Warning[] {
  const { groups, replicated } = design;
  const warnings = outsideWarnings(design);

  const total = design.embedder.plan.featureCount;
  if (screened.leftOut.length > 0) {
    warnings.push({
      code: "constant-dimensions",
      message:
        `${screened.leftOut.length} of ${total} dimensions are constant and equal throughout, as when all points lie ` +
        "on one line. They were left out.",
    });
  }
  if (screened.separated > 0) {
    warnings.push({
      code: "zero-variance",
      message:
        `${screened.separated} of ${total} dimensions differ between the ${replicated ? "groups" : "patterns"} but do ` +
        "not vary within them. The size of the p-value means little.",
    });
  }
  const doubt = sizeWarning(
    groups.map(({ sample }) => sample),
    settings,
  );
  return doubt ? [...warnings, { code: doubt.code, ...say`${doubt}` }] : warnings;
}
