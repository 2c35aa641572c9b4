// Running the scheduled comparisons.
import { AkmeError, plural } from "../../errors.js";
import type { Warning } from "../../errors.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { benjaminiHochberg } from "../../stats/p-values.js";
import type { Contrast, Schedule } from "../design/contrasts.js";
import type { TestChoice } from "../design/method.js";
import type { Space } from "../design/plane.js";
import { adaptiveOptions, drawsFor } from "../design/questions.js";
import type { Job } from "../design/questions.js";
import { assumesIndependence, misuse } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import type { Comparison } from "../types.js";
import { adaptiveTest } from "./adaptive.js";
import { forAnalysis } from "./advice.js";
import type { Tested } from "./observations.js";
import { paperTest } from "./paper.js";

/** A test's error, under the names of its groups. */
function explained(error: unknown, { each }: Contrast, groups: readonly string[]): unknown {
  if (!(error instanceof AkmeError)) return error;
  const remedy = error.code === "map-mismatch" ? " (akme embed can copy the map of a saved one.)" : "";
  return new AkmeError(
    error.code,
    say`${each === undefined ? "" : `${each}: `}${groups.join(" against ")}: ${forAnalysis(error)}${remedy}`,
  );
}

/** A job's first run. */
interface First {
  readonly job: Job;
  readonly pValue: number;
  readonly labels: string[];
  readonly result?: Comparison["result"];
  readonly kept?: Tested<Comparison["result"]>;
}

/** Tests of a batch that are kept until its findings are known. Any more are run again. */
const MOST_KEPT = 32;

/** For a comparison that is no finding: what may have kept resampling from making it one. */
function resamplingWarnings(result: Comparison["result"]): Warning[] {
  const adaptive = "regions" in result;
  const draws = adaptive ? !result.resampled?.exact && result.resampled?.draws : result.resample?.count;
  if (!draws || result.pValue > 1 / draws) return [];
  return [
    {
      code: "few-draws",
      ...say`The p-value is the least that ${draws} draws can give, and that is too large for a finding. Ask for more (${option("resample", { count: 10 * (draws + 1) - 1 })}).`,
    },
  ];
}

/** Each comparison that could be tested, in order, with its job. */
export function runTests(
  jobs: readonly Job[],
  { groups, embedded }: Schedule,
  space: Space,
  choice: TestChoice,
  options: AnalysisOptions,
  notes: Message[],
): Map<Comparison, Job> {
  const { combine, bayesFactor, effectiveSize, alpha = 0.05, fdr = alpha } = options;
  const { variance = choice.defaults.variance } = options;
  const resample =
    options.resample ?? (choice.defaults.permuted ? { count: drawsFor(jobs.length, fdr) } : undefined);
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
      throw explained(error, job.contrast, labels);
    }
  }

  // In a batch, a comparison with too few units is left out, like one with too few points.
  const refusals: AkmeError[] = [];
  const firsts = jobs.flatMap((job, i): First[] => {
    try {
      const tested = run(job);
      const { pValue, labels } = tested;
      // What is no finding even before adjusting can be described at once.
      if (pValue > fdr) return [{ job, pValue, labels, result: tested.result(fdr, false) }];
      return [{ job, pValue, labels, kept: choice.test === "paper" || i < MOST_KEPT ? tested : undefined }];
    } catch (error) {
      if (!(error instanceof AkmeError && error.code === "too-few-units")) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (firsts.length === 0) throw refusals[0];
  if (refusals.length > 0)
    notes.push(
      say`${plural(refusals.length, "comparison")} could not be tested. The first is ${refusals[0]}`,
    );

  const adjusted = benjaminiHochberg(firsts.map(({ pValue }) => pValue));
  const comparisons = firsts.map(({ job }, i): Comparison => {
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
    const own = [...doubts, ...result.warnings, ...(rejected ? [] : resamplingWarnings(result))].map(
      (warning): Warning => ({
        code: warning.code,
        ...forAnalysis(warning),
      }),
    );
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
  return new Map(comparisons.map((comparison, i) => [comparison, firsts[i].job]));
}
