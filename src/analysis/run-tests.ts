// Running the scheduled comparisons.
import { AkmeError } from "../errors.js";
import { option, say } from "../message.js";
import { benjaminiHochberg } from "../stats/p-values.js";
import { forAnalysis } from "./advice.js";
import { contrastData } from "./contrast-data.js";
import type { Dataset } from "./dataset.js";
import { assumesIndependence, misuse } from "./options.js";
import type { AnalysisOptions } from "./options.js";
import { paperTest } from "./paper-test.js";
import type { Schedule } from "./schedule.js";
import type { Space } from "./space.js";
import type { Comparison } from "./types.js";

/** A test's error, under the names of its groups. */
function explained(error: unknown, groups: readonly string[]): unknown {
  if (!(error instanceof AkmeError)) return error;
  const remedy = error.code === "map-mismatch" ? " (akme embed can copy the map of a saved one.)" : "";
  return new AkmeError(error.code, say`${groups.join(" against ")}: ${forAnalysis(error)}${remedy}`);
}

export function runTests(
  dataset: Dataset,
  schedule: Schedule,
  space: Space,
  options: AnalysisOptions,
): Comparison[] {
  const { combine, variance, bayesFactor, resample, effectiveSize, alpha = 0.05, fdr = alpha } = options;
  if (effectiveSize !== undefined && effectiveSize?.length !== schedule.groups.length)
    throw misuse(say`${option("effectiveSize")} needs one number for each of ${schedule.groups.join(", ")}.`);
  const tested = schedule.contrasts.map((contrast) => {
    const data = contrastData(contrast, dataset, space, options);
    const sizes = effectiveSize && data.labels.map((label) => effectiveSize[schedule.groups.indexOf(label)]);
    try {
      return paperTest(data, {
        ...space.options,
        combine,
        variance,
        bayesFactor,
        resample,
        effectiveSize: sizes,
      });
    } catch (error) {
      throw explained(error, data.labels);
    }
  });
  const adjusted = benjaminiHochberg(tested.map(({ result }) => result.pValue));
  return tested.map(({ result, check }, i) => {
    const { each, sides, warnings } = schedule.contrasts[i];
    const rejected = adjusted[i] <= fdr;
    const checkable = assumesIndependence(options) && sides.every(({ saved }) => !saved);
    const independence = rejected && checkable ? check(fdr) : undefined;
    const own = [...(independence?.warnings ?? []), ...result.warnings].map((warning) => ({
      code: warning.code,
      ...forAnalysis(warning),
    }));
    return {
      each,
      groups: sides.map(({ label }) => label),
      verdict: independence?.doubtful ? "doubtful" : rejected ? "differ" : "no-evidence",
      adjustedP: adjusted[i],
      rejected,
      result: { ...result, warnings: [...space.warnings, ...warnings, ...own] },
      independence: independence && {
        designEffect: independence.designEffect,
        effectiveSize: independence.effectiveSize,
        signs: independence.signs,
      },
    };
  });
}
