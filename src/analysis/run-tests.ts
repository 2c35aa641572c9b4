// Running the scheduled comparisons.
import type { AdaptiveOptions } from "../adaptive/options.js";
import type { StudyOptions } from "../adaptive/study.js";
import { AkmeError } from "../errors.js";
import type { Warning } from "../errors.js";
import { option, say } from "../message.js";
import { benjaminiHochberg } from "../stats/p-values.js";
import { adaptiveTest } from "./adaptive-test.js";
import { forAnalysis } from "./advice.js";
import type { TestChoice } from "./choose-test.js";
import { againstTheRest, contrastData } from "./contrast-data.js";
import type { ContrastData, Tested } from "./contrast-data.js";
import type { Dataset } from "./dataset.js";
import { assumesIndependence, misuse } from "./options.js";
import type { AnalysisOptions } from "./options.js";
import { paperTest } from "./paper-test.js";
import type { Contrast, Schedule } from "./schedule.js";
import type { Space } from "./space.js";
import type { Comparison } from "./types.js";

/** One comparison. Its data is made when asked for, so that a large batch holds only one's at a time. */
export interface Job {
  readonly contrast: Contrast;
  data(): ContrastData;
}

/** The adaptive test takes two groups. Of more, it takes each against the rest. */
export function listJobs(
  dataset: Dataset,
  { contrasts }: Schedule,
  space: Space,
  { test }: TestChoice,
  options: AnalysisOptions,
): Job[] {
  return contrasts.flatMap((contrast) => {
    const data = () => contrastData(contrast, dataset, space, options);
    if (test === "paper" || contrast.sides.length === 2) return { contrast, data };
    return contrast.sides.map((_, g) => ({ contrast, data: () => againstTheRest(data(), g) }));
  });
}

/** In kilometres. A wider disc of a worldwide projection can be far from round on the globe. */
const WIDEST_ON_THE_GLOBE = 1200;

export function adaptiveOptions(
  { options: { window, backend }, projection }: Space,
  { resample }: AnalysisOptions,
  jobs: number,
  fdr: number,
): StudyOptions {
  // A batch's findings need smaller p-values, and so more draws to reach them.
  const draws = Math.min(20_000, Math.max(1000, Math.ceil((4 * jobs) / fdr))) - 1;
  return {
    window,
    backend,
    resample: resample as AdaptiveOptions["resample"],
    draws,
    largestRadius: projection && WIDEST_ON_THE_GLOBE,
  };
}

/** A test's error, under the names of its groups. */
function explained(error: unknown, groups: readonly string[]): unknown {
  if (!(error instanceof AkmeError)) return error;
  const remedy = error.code === "map-mismatch" ? " (akme embed can copy the map of a saved one.)" : "";
  return new AkmeError(error.code, say`${groups.join(" against ")}: ${forAnalysis(error)}${remedy}`);
}

/** Tests of a batch that are kept until its findings are known. Any more are run again. */
const MOST_KEPT = 32;

export function runTests(
  jobs: readonly Job[],
  { groups, embedded }: Schedule,
  space: Space,
  choice: TestChoice,
  options: AnalysisOptions,
): Comparison[] {
  const { combine, bayesFactor, effectiveSize, alpha = 0.05, fdr = alpha } = options;
  const { variance = choice.defaults.variance, resample = choice.defaults.resample } = options;
  if (effectiveSize !== undefined && effectiveSize?.length !== groups.length)
    throw misuse(say`${option("effectiveSize")} needs one number for each of ${groups.join(", ")}.`);

  function run(job: Job): Tested<Comparison["result"]> & { labels: string[] } {
    const data = job.data();
    const { labels } = data;
    try {
      if (choice.test === "adaptive")
        return {
          labels,
          ...adaptiveTest(data, adaptiveOptions(space, options, jobs.length, fdr), space.projection),
        };
      const sizes = effectiveSize && labels.map((label) => effectiveSize[groups.indexOf(label)]);
      return {
        labels,
        ...paperTest(data, {
          ...space.options,
          combine,
          variance,
          bayesFactor,
          resample,
          effectiveSize: sizes,
        }),
      };
    } catch (error) {
      throw explained(error, labels);
    }
  }

  // What is no finding even before adjusting can be described at once.
  const firsts = jobs.map((job, i) => {
    const tested = run(job);
    const { pValue, labels } = tested;
    if (pValue > fdr) return { pValue, labels, result: tested.result(fdr, false) };
    return { pValue, labels, kept: choice.test === "paper" || i < MOST_KEPT ? tested : undefined };
  });
  const adjusted = benjaminiHochberg(firsts.map(({ pValue }) => pValue));
  return jobs.map((job, i) => {
    const { each, sides, warnings } = job.contrast;
    const rejected = adjusted[i] <= fdr;
    const tested = firsts[i].result ? undefined : (firsts[i].kept ?? run(job));
    const result = tested?.result(fdr, rejected) ?? (firsts[i].result as Comparison["result"]);
    const checkable = assumesIndependence(options) && !embedded && sides.every(({ saved }) => !saved);
    const {
      doubtful,
      warnings: doubts = [],
      ...independence
    } = (rejected && checkable && tested?.check(fdr)) || {};
    const own = [...doubts, ...result.warnings].map((warning): Warning => ({
      code: warning.code,
      ...forAnalysis(warning),
    }));
    // The warning of placeholders names their lines and a remedy, so it stands in for the adaptive test's own.
    const told = space.warnings.map(({ code }) => code);
    return {
      each,
      groups: firsts[i].labels,
      verdict: doubtful ? "doubtful" : rejected ? "differ" : "no-evidence",
      adjustedP: adjusted[i],
      rejected,
      result: {
        ...result,
        warnings: [...space.warnings, ...warnings, ...own.filter(({ code }) => !told.includes(code))],
      },
      independence: doubtful === undefined ? undefined : (independence as Comparison["independence"]),
    };
  });
}
