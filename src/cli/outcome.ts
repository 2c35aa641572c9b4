// Running the planned comparisons.
import { anova, anovaReplicated } from "../inference/anova.js";
import { compare } from "../inference/compare.js";
import { compareReplicated } from "../inference/compare-replicated.js";
import type { TestOptions } from "../inference/options.js";
import type { Dimensions, TestResult } from "../inference/result.js";
import { benjaminiHochberg } from "../stats/p-values.js";
import type { Comparison, Plan } from "./comparisons.js";
import { BAD_USAGE, Failure, toFailure } from "./failure.js";
import type { CompareFlags } from "./flags.js";
import type { Space } from "./space.js";
import { inFlags } from "./words.js";

export interface Row extends Comparison {
  readonly groups: string[];
  readonly result: TestResult<Dimensions>;
  readonly adjustedP: number;
  readonly rejected: boolean;
}

/** Everything that the outputs show. */
export interface Outcome {
  readonly rows: Row[];
  readonly batch: boolean;
  readonly flags: CompareFlags;
  readonly space: Space;
  readonly notes: string[];
}

function test({ sides }: Comparison, plan: Plan, space: Space, flags: CompareFlags): TestResult<Dimensions> {
  const {
    combine,
    variance,
    bayesFactor,
    resample: method,
    resamples: count,
    seed,
    tiles,
    jitter: bandwidth,
  } = flags;
  if (bayesFactor && sides.length > 2)
    throw new Failure(BAD_USAGE, "--bayes-factor needs two groups at a time. Use --groups or --reference.");
  const options: TestOptions = {
    ...space.options,
    combine,
    variance,
    bayesFactor,
    effectiveSize:
      flags.effectiveSize &&
      sides.map(({ label }) => flags.effectiveSize?.[plan.groups.indexOf(label)] ?? NaN),
    resample: method && { method, count, seed, tiles, bandwidth },
  };
  const groups = sides.map(({ patterns, saved }) => (saved ? [saved] : patterns.map(space.points)));
  if (flags.replicate !== undefined)
    return groups.length > 2
      ? anovaReplicated(groups, options)
      : compareReplicated(groups[0], groups[1], options);
  return groups.length > 2 ? anova(groups.flat(), options) : compare(groups[0][0], groups[1][0], options);
}

export function runComparisons(plan: Plan, space: Space, flags: CompareFlags): Row[] {
  if (flags.effectiveSize && flags.effectiveSize.length !== plan.groups.length) {
    throw new Failure(BAD_USAGE, `--effective-size needs one number for each of ${plan.groups.join(", ")}.`);
  }
  const tested = plan.comparisons.map((comparison) => {
    const groups = comparison.sides.map(({ label }) => label);
    try {
      const result = test(comparison, plan, space, flags);
      return {
        ...comparison,
        groups,
        result: {
          ...result,
          warnings: [...space.warnings, ...result.warnings.map((warning) => inFlags(warning, groups))],
        },
      };
    } catch (error) {
      const failure = toFailure(error, groups.join(" against "));
      if ((error as { code?: string }).code === "map-mismatch")
        failure.message += " (akme embed --like copies the map of a saved one.)";
      throw failure;
    }
  });
  const adjusted = benjaminiHochberg(tested.map(({ result }) => result.pValue));
  return tested.map((row, i) => ({
    ...row,
    adjustedP: adjusted[i],
    rejected: adjusted[i] <= (flags.fdr ?? flags.alpha),
  }));
}
