// One question by the adaptive test. Other files of an analysis know only the types of its result.
import { openComparison, testComparison } from "../../adaptive/comparison.js";
import type { TestedComparison } from "../../adaptive/comparison.js";
import type { Region } from "../../adaptive/describe/region.js";
import { describeComparison } from "../../adaptive/describe/result.js";
import type { AdaptiveResult, Description } from "../../adaptive/describe/result.js";
import type { AdaptiveOptions } from "../../adaptive/options.js";
import { unitsOf } from "../../adaptive/sides.js";
import { weighDoubt } from "../../independence/doubt.js";
import type { Independence } from "../../independence/doubt.js";
import { findSigns } from "../../independence/signs.js";
import type { Projection } from "../../io/geo/projection.js";
import { boxDiameter } from "../../points/window.js";
import { sumOf } from "../../stats/vectors.js";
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

function descriptionFor(
  { questions, projection }: StudyDesign,
  alpha: number,
  finding: boolean,
): Description {
  const level = finding ? alpha : alpha / questions.length;
  return { alpha, level, finding, largestRadius: projection && WIDEST_ON_THE_GLOBE };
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
function siteWidth({ test, layout }: TestedComparison): number | undefined {
  const sites = test.grids.filter(({ grid }) => grid.box !== layout.box);
  const shared = sites.every(({ parts }) => {
    const shares = parts.map(({ masses }) => sumOf(masses.values));
    return Math.min(...shares) >= SHARED_FROM * Math.max(...shares);
  });
  const widths = sites.map(({ grid }) => boxDiameter(grid.box) / Math.SQRT2);
  return shared && sites.length > 0 ? Math.max(...widths) : undefined;
}

/** Whether a finding, whose `regions` are in the plane, may come from dependence alone. */
function checkFinding(
  study: TestedComparison,
  question: Question,
  regions: readonly Region[],
  alpha: number,
): Independence {
  const { sides, logPValue } = study;
  const isFound = (x: number, y: number) =>
    regions.some(
      ({ centre, radius }) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2 < (FRINGE * radius) ** 2,
    );
  const signs = findSigns(
    sides.map(({ x, y }) => [x, y]),
    suspectsOf(question),
    { ...SEARCH, isFound, width: siteWidth(study) },
  );
  return weighDoubt(signs, {
    logPValue,
    alpha,
    counts: sides.map(({ events }) => events),
    retest: (sign) => testComparison({ ...study, units: unitsOf(sides, false, sign.allowance()) }).pValue,
  });
}

export function adaptiveTest(question: Question, design: StudyDesign, options: AnalysisOptions): TestRun {
  const study = testQuestion(question, design, options);
  return {
    pValue: study.pValue,
    conclude(alpha, finding) {
      const planar = describeComparison(study, descriptionFor(design, alpha, finding));
      const result = {
        ...planar,
        regions: planar.regions.map((region) => unprojected(region, design.projection)),
      };
      if (!finding || !question.units.assumed) return { result };
      return { result, independence: checkFinding(study, question, planar.regions, alpha) };
    },
  };
}

/** An answer's result in the plane, with its surface. */
export function mappedResult(
  { question, comparison }: Answer,
  design: StudyDesign,
  options: AnalysisOptions,
): AdaptiveResult {
  const description = descriptionFor(design, levelsOf(options).fdr, comparison.rejected);
  return describeComparison(testQuestion(question, design, options), { ...description, surface: true });
}
