// Whether a finding of the adaptive test may come from dependence alone.
import { testComparison } from "../../adaptive/comparison.js";
import type { TestedComparison } from "../../adaptive/comparison.js";
import type { Region } from "../../adaptive/describe/region.js";
import { unitsOf } from "../../adaptive/sides.js";
import { weighDoubt } from "../../independence/doubt.js";
import type { Independence } from "../../independence/doubt.js";
import { coreWidth } from "../../independence/places.js";
import { findSigns } from "../../independence/signs.js";
import type { Observed, Sign } from "../../independence/types.js";
import { concatenate, pickValues } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import { boxDiameter } from "../../points/window.js";
import { sumOf } from "../../stats/vectors.js";
import type { Question } from "../design/study-design.js";
import { cluesOf } from "./observations.js";

/** A true road or ring also makes coarser cells uneven, so only these are looked at. The test's cells are two ranges wide. */
const SEARCH = { levels: [512, 64], range: 1 / 32 };
/** A hot spot fades out beyond its region, over about this many radii. */
const FRINGE = 1.5;
/** A cluster is shared if each side has at least this much of its due share there. */
const SHARED_FROM = 0.25;

/** If the sides share each of some distant clusters, dependence is sought at the scale of the widest of those. */
function clusterWidth({ test, layout }: TestedComparison): number | undefined {
  const clusters = test.grids.filter(({ grid }) => grid.box !== layout.box);
  const shared = clusters.every(({ parts }) => {
    const shares = parts.map(({ masses }) => sumOf(masses.values));
    return Math.min(...shares) >= SHARED_FROM * Math.max(...shares);
  });
  const widths = clusters.map(({ grid }) => boxDiameter(grid.box) / Math.SQRT2);
  return shared && clusters.length > 0 ? Math.max(...widths) : undefined;
}

/** Each group stays apart, even within the rest, since the order in which they were joined says nothing. */
function observedOf({ outcome, count }: Question): Observed[] {
  const first = outcome.kind === "rest" ? outcome.index : 0;
  return outcome.groups.map(({ patterns: [pattern], rows: [rows] }, g) => {
    const { x, y } = pattern as PlanarPoints;
    return { columns: [x, y], counts: count && pickValues(count, rows), side: Number(g !== first) };
  });
}

/** `regions` are in the plane. */
export function checkFinding(
  tested: TestedComparison,
  question: Question,
  regions: readonly Region[],
  alpha: number,
): Independence {
  const { sides, logPValue } = tested;
  const regionAt = (x: number, y: number) =>
    regions.findIndex(
      ({ centre, radius }) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2 < (FRINGE * radius) ** 2,
    );
  const groups = observedOf(question);
  const signs = findSigns(groups, cluesOf(question), {
    ...SEARCH,
    regionAt,
    widthOf: (columns) => clusterWidth(tested) ?? coreWidth(columns),
  });
  function retest(sign: Sign): number {
    const { units: byGroup, dependenceRange } = sign.allowance();
    const units =
      byGroup &&
      sides.map((_, side) =>
        concatenate(
          Int32Array,
          (byGroup as Int32Array[]).filter((_, g) => groups[g].side === side),
        ),
      );
    return testComparison({ ...tested, units: unitsOf(sides, false, { units, dependenceRange }) }).pValue;
  }
  const counts = sides.map(({ events }) => events);
  return weighDoubt(signs, { logPValue, alpha, counts, counted: question.count !== undefined, retest });
}
