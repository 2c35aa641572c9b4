// One comparison by the adaptive test.
import type { Region } from "../../adaptive/region.js";
import { AdaptiveStudy } from "../../adaptive/study.js";
import type { AdaptiveResult, StudyOptions } from "../../adaptive/study.js";
import { weighDoubt } from "../../independence/doubt.js";
import { findSigns } from "../../independence/signs.js";
import type { Projection } from "../../io/geo/projection.js";
import { boxDiameter } from "../../points/window.js";
import { toLogP, toP } from "../../stats/tail.js";
import type { ContrastData, Tested } from "./observations.js";

/** A true road or ring also makes coarser cells uneven, so only these are looked at. The test's cells are two ranges wide. */
const SEARCH = { levels: [512, 64], range: 1 / 32 };
/** A hot spot fades out beyond its region, over about this many radii. */
const FRINGE = 1.5;

export function adaptiveStudy(
  { groups, labels, replicated, options }: ContrastData,
  { draws, largestRadius, ...given }: StudyOptions,
): AdaptiveStudy {
  return new AdaptiveStudy(
    replicated ? groups : groups.flat(),
    { ...given, ...options, replicated },
    labels,
    { draws, largestRadius },
  );
}

/** A region in the input's coordinates. Its radius and area stay in kilometres. */
function unprojected(region: Region, projection: Projection | undefined): Region {
  if (!projection) return region;
  const invert = ([x, y]: readonly number[]) => projection.invert(x, y);
  return { ...region, centre: invert(region.centre), outline: region.outline.map(invert) };
}

/** A site is shared if each side has at least this much of its due share there. */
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

export function adaptiveTest(
  data: ContrastData,
  given: StudyOptions,
  projection: Projection | undefined,
): Tested<AdaptiveResult> {
  const study = adaptiveStudy(data, given);
  const { tail } = study;
  let regions: readonly Region[] = [];
  const isFound = (x: number, y: number) =>
    regions.some(
      ({ centre, radius }) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2 < (FRINGE * radius) ** 2,
    );
  return {
    pValue: toP(tail),
    result(alpha, finding) {
      const result = study.describe(alpha, finding);
      regions = result.regions;
      return { ...result, regions: regions.map((region) => unprojected(region, projection)) };
    },
    check(alpha) {
      // A tiny sample has been spread out into its events, which the dates do not follow.
      const suspects = data
        .suspects()
        .filter(({ codes }) => codes.every((own, g) => own.length === study.sides[g].x.length));
      return weighDoubt(
        findSigns(
          study.sides.map(({ x, y }) => [x, y]),
          suspects,
          { ...SEARCH, isFound, width: siteWidth(study) },
        ),
        {
          logPValue: toLogP(tail),
          alpha,
          counts: study.sides.map(({ events }) => events),
          retest: (sign) => study.retest(sign.allowance(), Math.min(9999, Math.ceil(10 / alpha) - 1)),
        },
      );
    },
  };
}
