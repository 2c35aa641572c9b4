// One question by the adaptive test. Other files of an analysis know only the types of its result.
import { openComparison, testComparison } from "../../adaptive/comparison.js";
import type { TestedComparison } from "../../adaptive/comparison.js";
import type { Region } from "../../adaptive/describe/region.js";
import { describeComparison } from "../../adaptive/describe/result.js";
import type { AdaptiveResult, Description } from "../../adaptive/describe/result.js";
import { findDiscs } from "../../adaptive/describe/search.js";
import { largestBunch } from "../../adaptive/engine/bunches.js";
import type { AdaptiveOptions } from "../../adaptive/options.js";
import type { Projection } from "../../io/geo/projection.js";
import type { Question, StudyDesign } from "../design/study-design.js";
import { levelsOf } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import type { Answer } from "./answers.js";
import { checkFinding } from "./doubts.js";
import { drawsFor } from "./draws.js";
import { observationsOf } from "./observations.js";
import type { Decision, TestRun } from "./test-run.js";

/** In kilometres. A wider disc of a worldwide projection can be far from round on the globe. */
const WIDEST_ON_THE_GLOBE = 1200;

function testQuestion(question: Question, design: StudyDesign, given: AnalysisOptions): TestedComparison {
  const { window, backend } = design.mapOptions;
  const { groups, labels, options } = observationsOf(question);
  const { replicated } = question.units;
  const resample = given.resample as AdaptiveOptions["resample"];
  const comparison = openComparison(
    replicated ? groups : groups.flat(),
    { window, backend, resample, ...options, replicated },
    labels,
  );
  const count = resample?.count ?? drawsFor(design.questions.length, levelsOf(given).fdr);
  return testComparison(comparison, resample && { ...resample, count });
}

/**
 * Readers look for where the group of interest is in excess. That is the first if the user chose the order, or if it is set
 * against the rest, or if the other has at least half as many points. Otherwise it is that rarer one.
 */
function leadingSide(
  { outcome }: Question,
  { sides }: TestedComparison,
  { groups, reference }: AnalysisOptions,
): number {
  const ordered = outcome.kind === "rest" || (groups !== undefined && reference === undefined);
  return ordered || sides[0].events <= 2 * sides[1].events ? 0 : 1;
}

function descriptionFor(
  question: Question,
  tested: TestedComparison,
  design: StudyDesign,
  options: AnalysisOptions,
): Omit<Description, "alpha" | "finding"> {
  return {
    lead: leadingSide(question, tested, options),
    largestRadius: design.projection && WIDEST_ON_THE_GLOBE,
  };
}

/** A region in the input's coordinates. Its radius and area stay in kilometres. */
function unprojected(region: Region, projection: Projection | undefined): Region {
  if (!projection) return region;
  const invert = ([x, y]: readonly number[]) => projection.invert(x, y);
  return { ...region, centre: invert(region.centre), outline: region.outline.map(invert) };
}

export function adaptiveTest(question: Question, design: StudyDesign, options: AnalysisOptions): TestRun {
  const tested = testQuestion(question, design, options);
  const description = descriptionFor(question, tested, design, options);
  const { assumed, clues } = question.units;
  return {
    pValue: tested.pValue,
    logPValue: tested.logPValue,
    conclude(decision: Decision) {
      const planar = describeComparison(tested, { ...description, ...decision });
      const result = {
        ...planar,
        regions: planar.regions.map((region) => unprojected(region, design.projection)),
      };
      if (!decision.finding) return { result };
      return {
        result,
        independence: clues && checkFinding(tested, question, planar.regions, decision.alpha),
        largestBunch: assumed ? largestBunch(tested.test, decision.level) : undefined,
      };
    },
    strongestPlace(alpha) {
      const [disc] = findDiscs(tested.test, { alpha });
      return disc && ((x, y) => (x - disc.x) ** 2 + (y - disc.y) ** 2 <= disc.radius ** 2);
    },
  };
}

/** An answer's result in the plane, with its surface. */
export function mappedResult(
  { question, comparison }: Answer,
  design: StudyDesign,
  options: AnalysisOptions,
): AdaptiveResult {
  const tested = testQuestion(question, design, options);
  const decision = { alpha: levelsOf(options).fdr, finding: comparison.rejected };
  return describeComparison(tested, {
    ...descriptionFor(question, tested, design, options),
    ...decision,
    surface: true,
  });
}
