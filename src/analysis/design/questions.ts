// The tests that a schedule calls for, and the options of each.
import type { AdaptiveOptions } from "../../adaptive/options.js";
import type { StudyOptions } from "../../adaptive/study.js";
import type { Dataset } from "../load/index.js";
import type { AnalysisOptions } from "../options.js";
import { againstTheRest, contrastData } from "../test/observations.js";
import type { ContrastData } from "../test/observations.js";
import type { Contrast, Schedule } from "./contrasts.js";
import type { TestChoice } from "./method.js";
import type { Space } from "./plane.js";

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

/** A batch's findings need smaller p-values, and so more draws to reach them. */
export function drawsFor(jobs: number, fdr: number): number {
  return Math.min(20_000, Math.max(1000, Math.ceil((4 * jobs) / fdr))) - 1;
}

export function adaptiveOptions(
  { options: { window, backend }, projection }: Space,
  { resample }: AnalysisOptions,
  jobs: number,
  fdr: number,
): StudyOptions {
  return {
    window,
    backend,
    resample: resample as AdaptiveOptions["resample"],
    draws: drawsFor(jobs, fdr),
    largestRadius: projection && WIDEST_ON_THE_GLOBE,
  };
}
