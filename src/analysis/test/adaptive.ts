// One question by the adaptive test. Other files of an analysis know only the types of its result.
import type { AdaptiveOptions } from "../../adaptive/options.js";
import type { Region } from "../../adaptive/region.js";
import { AdaptiveStudy } from "../../adaptive/study.js";
import type { AdaptiveResult } from "../../adaptive/study.js";
import { weighDoubt } from "../../independence/doubt.js";
import type { Independence } from "../../independence/doubt.js";
import { findSigns } from "../../independence/signs.js";
import type { Projection } from "../../io/geo/projection.js";
import { boxDiameter } from "../../points/window.js";
import { toLogP, toP } from "../../stats/tail.js";
import type { Question, StudyDesign } from "../design/study-design.js";
import { levelsOf } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import type { Answer } from "./answers.js";
import { drawsFor } from "./draws.js";
import { observationsOf, suspectsOf } from "./observations.js";
import type { TestRun } from "./test-run.js";

/** A true road or ring also makes coarser cells uneven, so only these are looked at. The test's cells are two ranges wide. */
const SEARCH = { levels: [512, 64], range: 1 / 32 };
/** A hot spot fades out beyond its region, over about this many radii. */
const FRINGE = 1.5;
/** In kilometres. A wider disc of a worldwide projection can be far from round on the globe. */
const WIDEST_ON_THE_GLOBE = 1200;

/** Runs the test of a question, as one of so many `comparisons`. */
function studyOf(
  question: Question,
  { mapOptions: { window, backend }, projection }: StudyDesign,
  given: AnalysisOptions,
  comparisons: number,
): AdaptiveStudy {
  const { groups, labels, options } = observationsOf(question);
  const { replicated } = question.units;
  const resample = given.resample as AdaptiveOptions["resample"];
  return new AdaptiveStudy(
    replicated ? groups : groups.flat(),
    { window, backend, resample, ...options, replicated },
    labels,
    { draws: drawsFor(comparisons, levelsOf(given).fdr), largestRadius: projection && WIDEST_ON_THE_GLOBE },
  );
}

/** A region in the input's coordinates. Its radius and area stay in kilometres. */
function unprojected(region: Region, projection: Projection | undefined): Region {
  if (!projection) return region;
  const invert = ([x, y]: readonly number[]) => projection.invert(x, y);
  return { ...region, centre: invert(region.centre), outline: region.outline.map(invert) };
}

/** A site is shared if each group has at least this much of its due share there. */
const SHARED_FROM = 0.25;

/** If the groups share each of some distant sites, dependence is sought at the scale of the widest of those. */
function siteWidth({ views: [, ...sites] }: AdaptiveStudy): number | undefined {
  const shared = sites.every(({ sheet: { masses, off } }) => {
    const shares = masses.map(({ total }, g) => 1 - off[g].mass / total);
    return Math.min(...shares) >= SHARED_FROM * Math.max(...shares);
  });
  const widths = sites.map(({ sheet: { frame } }) => boxDiameter(frame.box) / Math.SQRT2);
  return shared && sites.length > 0 ? Math.max(...widths) : undefined;
}

/** Whether a finding, whose `regions` are in the plane, may come from dependence alone. */
function checkFinding(
  study: AdaptiveStudy,
  question: Question,
  regions: readonly Region[],
  alpha: number,
): Independence {
  const { sides, tail } = study;
  const isFound = (x: number, y: number) =>
    regions.some(
      ({ centre, radius }) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2 < (FRINGE * radius) ** 2,
    );
  // A tiny sample has been spread out into its events, which the dates do not follow.
  const suspects = suspectsOf(question).filter(({ codes }) =>
    codes.every((own, g) => own.length === sides[g].x.length),
  );
  const signs = findSigns(
    sides.map(({ x, y }) => [x, y]),
    suspects,
    { ...SEARCH, isFound, width: siteWidth(study) },
  );
  return weighDoubt(signs, {
    logPValue: toLogP(tail),
    alpha,
    counts: sides.map(({ events }) => events),
    retest: (sign) => study.retest(sign.allowance(), Math.min(9999, Math.ceil(10 / alpha) - 1)),
  });
}

export function adaptiveTest(question: Question, design: StudyDesign, options: AnalysisOptions): TestRun {
  const study = studyOf(question, design, options, design.questions.length);
  return {
    pValue: toP(study.tail),
    conclude(alpha, finding) {
      const planar = study.describe(alpha, finding);
      const result = {
        ...planar,
        regions: planar.regions.map((region) => unprojected(region, design.projection)),
      };
      if (!finding || !question.units.assumed) return { result };
      return { result, independence: checkFinding(study, question, planar.regions, alpha) };
    },
  };
}

/** An answer's result in the plane, with its surface. The answer is one of so many `comparisons`. */
export function mappedResult(
  { question, comparison }: Answer,
  design: StudyDesign,
  options: AnalysisOptions,
  comparisons: number,
): AdaptiveResult {
  return studyOf(question, design, options, comparisons).describe(
    levelsOf(options).fdr,
    comparison.rejected,
    true,
  );
}
