// Running the scheduled comparisons.
import { AkmeError } from "../errors.js";
import { runAnova } from "../inference/anova.js";
import { replicatedDesign, singleDesign } from "../inference/design.js";
import { TEST_OPTIONS, toSettings } from "../inference/options.js";
import type { TestOptions } from "../inference/options.js";
import { runTest } from "../inference/result.js";
import type { Dimensions, TestResult } from "../inference/result.js";
import { option, say } from "../message.js";
import { benjaminiHochberg } from "../stats/p-values.js";
import { misuse } from "./options.js";
import type { AnalysisOptions } from "./options.js";
import type { Contrast, Schedule } from "./schedule.js";
import type { Space } from "./space.js";
import type { Comparison } from "./types.js";

function test(
  { sides }: Contrast,
  schedule: Schedule,
  space: Space,
  options: AnalysisOptions,
): TestResult<Dimensions> {
  const { combine, variance, bayesFactor, resample, effectiveSize } = options;
  if (bayesFactor && sides.length > 2)
    throw misuse(
      say`${option("bayesFactor")} needs two groups at a time. Use ${option("groups")} or ${option("reference")}.`,
    );
  const labels = sides.map(({ label }) => label);
  const test: TestOptions = {
    ...space.options,
    combine,
    variance,
    bayesFactor,
    resample,
    effectiveSize: effectiveSize && labels.map((label) => effectiveSize[schedule.groups.indexOf(label)]),
  };
  const settings = toSettings(test, TEST_OPTIONS, "analyze", sides.length);
  const groups = sides.map(({ patterns, saved }) => (saved ? [saved] : patterns.map(space.points)));
  const design =
    options.replicate === undefined
      ? singleDesign(groups.flat(), test, labels)
      : replicatedDesign(groups, test, labels);
  return sides.length > 2 ? runAnova(design, settings) : runTest(design, settings);
}

/** A test's error, under the names of its groups. */
function explained(error: unknown, groups: readonly string[]): unknown {
  if (!(error instanceof AkmeError)) return error;
  const remedy = error.code === "map-mismatch" ? " (akme embed can copy the map of a saved one.)" : "";
  return new AkmeError(error.code, say`${groups.join(" against ")}: ${error}${remedy}`);
}

export function runTests(
  schedule: Schedule,
  space: Space,
  options: AnalysisOptions,
  fdr: number,
): Comparison[] {
  if (options.effectiveSize !== undefined && options.effectiveSize?.length !== schedule.groups.length)
    throw misuse(say`${option("effectiveSize")} needs one number for each of ${schedule.groups.join(", ")}.`);
  const tested = schedule.contrasts.map((contrast) => {
    const groups = contrast.sides.map(({ label }) => label);
    try {
      const result = test(contrast, schedule, space, options);
      return {
        each: contrast.each,
        groups,
        result: { ...result, warnings: [...space.warnings, ...result.warnings] },
      };
    } catch (error) {
      throw explained(error, groups);
    }
  });
  const adjusted = benjaminiHochberg(tested.map(({ result }) => result.pValue));
  return tested.map((comparison, i) => {
    const rejected = adjusted[i] <= fdr;
    return { ...comparison, verdict: rejected ? "differ" : "no-evidence", adjustedP: adjusted[i], rejected };
  });
}
