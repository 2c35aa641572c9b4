import type { Warning } from "../errors.js";
import type { Design } from "./design.js";
import type { DimensionTests } from "./dimensions.js";
import type { Settings } from "./options.js";

const FEW_POINTS = {
  code: "few-points",
  message:
    'With under 25 points in each pattern, false alarms are too common. Use resample: { method: "permutation" }.',
};
const SMALL_PATTERN = {
  code: "welch-unsafe",
  message: 'With so small a pattern, Welch\'s test raises too many false alarms. Use variance: "pooled".',
};
const FEW_REPLICATES = {
  code: "welch-unsafe",
  message:
    'With so small a group, Welch\'s test raises too many false alarms. Use variance: "pooled" if the replicates are alike in size, or get more.',
};

/**
 * The doubt, if any, about a test's level at these sample sizes. The boundaries are where false alarms at 0.05 pass
 * about 0.06 in the simulations of docs/calibration.md.
 */
export function sizeWarning(
  smallest: number,
  largest: number,
  groups: number,
  replicated: boolean,
  settings: Settings,
): Warning | undefined {
  if (settings.resample) return undefined;
  const unbalanced = largest >= 2 * smallest && 1 / smallest - 1 / largest > (replicated ? 1 / 20 : 1 / 200);
  const crowded = groups > 2 && smallest < (replicated ? 2 * (groups - 2) : Math.min(150, 12 * groups));
  if (!replicated && largest < 25) return FEW_POINTS;
  if (settings.variance === "pooled" || !(unbalanced || crowded)) return undefined;
  return replicated ? FEW_REPLICATES : SMALL_PATTERN;
}

export function outsideWarning(label: string, outside: number, points: number): Warning {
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
export function testWarnings(design: Design, settings: Settings, tests: DimensionTests): Warning[] {
  const { groups, replicated } = design;
  const warnings = outsideWarnings(design);
  const counts = groups.map(({ sample }) => sample.count);
  const total = tests.features.length;
  if (tests.count < total) {
    warnings.push({
      code: "constant-dimensions",
      message:
        `${total - tests.count} of ${total} dimensions are constant and equal throughout, as when all points lie ` +
        "on one line. They were left out.",
    });
  }
  if (tests.separated > 0) {
    warnings.push({
      code: "zero-variance",
      message:
        `${tests.separated} of ${total} dimensions differ between the ${replicated ? "groups" : "patterns"} but do ` +
        "not vary within them. The difference is plain, but the size of the p-value means little.",
    });
  }
  const doubt = sizeWarning(Math.min(...counts), Math.max(...counts), groups.length, replicated, settings);
  return doubt ? [...warnings, { ...doubt }] : warnings;
}
