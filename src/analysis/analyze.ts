// The pipeline behind the command and the app: table → groups → projection → test → verdict.
import type { AdaptiveResult } from "../adaptive/study.js";
import { AkmeError } from "../errors.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { adaptiveWords } from "./describe/adaptive-words.js";
import { paperWords } from "./describe/paper-words.js";
import { distinctWarnings, strongestFirst } from "./describe/verdict.js";
import { scheduleTests } from "./design/contrasts.js";
import { chooseTest } from "./design/method.js";
import { chooseSpace } from "./design/plane.js";
import { listJobs } from "./design/questions.js";
import { loadDataset } from "./load/index.js";
import { listInputs } from "./load/inputs.js";
import type { AnalysisSource, Input } from "./load/inputs.js";
import { checkOptions, misuse } from "./options.js";
import type { AnalysisOptions } from "./options.js";
import { runTests } from "./test/index.js";
import type { Analysis, Comparison, Findings, PaperResult } from "./types.js";

/** Simes's p-value for the hypothesis that nothing differs. It is the smallest adjusted p-value, but kept in logs. */
function overallLogP(comparisons: readonly Comparison[]): number {
  const logs = comparisons.map(({ result }) => result.logPValue).sort((a, b) => a - b);
  return logs.reduce((least, log, i) => Math.min(least, log + Math.log(logs.length / (i + 1))), 0);
}

async function run(inputs: readonly Input[], given: AnalysisOptions, notes: Message[]): Promise<Analysis> {
  const dataset = await loadDataset(inputs, given, notes);
  const options = { ...given, by: given.by ?? dataset.impliedBy };
  const { by, replicate, each, unit, alpha = 0.05, fdr = alpha, figures } = options;
  if (inputs.length < 2 && by === undefined)
    throw misuse(
      say`There is only one group. Give a second file, or a column to split this one by (${option("by")}).`,
    );
  const schedule = scheduleTests(dataset, options, notes);
  const space = chooseSpace(dataset, schedule, options, notes);
  const choice = chooseTest(dataset, schedule, options, notes);
  const jobs = listJobs(dataset, schedule, space, choice, options);
  const tested = runTests(jobs, schedule, space, choice, options, notes);
  const comparisons = [...tested.keys()];
  const geographic = space.projection !== undefined;
  const lengthUnit = geographic ? "km" : options.lengthUnit;
  const findings: Findings = {
    test: choice.test,
    batch: schedule.batch || jobs.length > 1,
    comparisons,
    alpha,
    fdr,
    by,
    replicate,
    each,
    unit,
    weight: options.weight,
    geographic,
    lengthUnit,
  };
  if (figures) {
    // The drawing modules are loaded only when needed.
    const { illustrate } = await import("./describe/figures.js");
    await illustrate(findings, tested, space, options);
  }
  const ranked = strongestFirst(comparisons);
  return {
    verdict:
      (["differ", "doubtful"] as const).find((kind) => comparisons.some(({ verdict }) => verdict === kind)) ??
      "no-evidence",
    pValue: comparisons.reduce((least, { adjustedP }) => Math.min(least, adjustedP), 1),
    logPValue: overallLogP(comparisons),
    ...(choice.test === "paper"
      ? paperWords(findings as Findings<PaperResult>)
      : adaptiveWords(findings as Findings<AdaptiveResult>)),
    regions: ranked.flatMap(({ each, groups, result }) =>
      "regions" in result
        ? result.regions.map((region, i) => ({ each, groups, rank: i + 1, ...region }))
        : [],
    ),
    effect: "effect" in ranked[0].result ? ranked[0].result.effect : undefined,
    groups: schedule.groups,
    allGroups: schedule.allGroups,
    warnings: distinctWarnings(comparisons),
    notes,
    ...findings,
  };
}

/**
 * From files, GeoJSON or records to a verdict. An error carries the `notes` that were made before it.
 *
 * @example const { verdict, headline } = await analyze(file, { by: "type" });
 */
export async function analyze(
  source: AnalysisSource | readonly AnalysisSource[],
  options: AnalysisOptions = {},
): Promise<Analysis> {
  checkOptions(options);
  const inputs = listInputs(source, options.names);
  const notes: Message[] = [];
  try {
    return await run(inputs, options, notes);
  } catch (error) {
    throw error instanceof AkmeError ? Object.assign(error, { notes }) : error;
  }
}
