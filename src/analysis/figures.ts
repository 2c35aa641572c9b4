// The figures of an analysis.
import { differenceMap } from "../difference/difference-map.js";
import { AkmeError } from "../errors.js";
import { facets } from "../inference/facets.js";
import { concatenate } from "../io/bytes.js";
import { option, say } from "../message.js";
import { plotDifference } from "../plot/difference.js";
import { plotFacets } from "../plot/facets.js";
import { plotPatterns } from "../plot/patterns.js";
import type { Contrast, Schedule } from "./schedule.js";
import type { Space } from "./space.js";
import type { Comparison, Figures, Findings } from "./types.js";
import { strongestFirst } from "./verdict.js";

/** A batch gets figures for its findings, up to this many, or else for its strongest comparison. */
const MOST_ILLUSTRATED = 6;

function figuresOf(
  { groups: labels, result }: Comparison,
  { sides }: Contrast,
  findings: Findings,
  space: Space,
  width: number,
): Figures {
  const { alpha, lengthUnit: unit } = findings;
  const { window, backend } = space.options;
  const figures: Figures = { facets: plotFacets(facets(result, { alpha }), { width, unit }), notes: [] };
  if (sides.some(({ saved }) => saved))
    return { ...figures, notes: [say`A saved embedding holds no points to map.`] };

  const groups = sides.map(({ patterns }) => patterns.map(space.points));
  const pooled = groups.map((patterns) => ({
    x: concatenate(
      Float64Array,
      patterns.map(({ x }) => x),
    ),
    y: concatenate(
      Float64Array,
      patterns.map(({ y }) => y),
    ),
  }));
  figures.patterns = plotPatterns(pooled, { width, unit, labels, window });
  if (sides.length > 2)
    return {
      ...figures,
      notes: [say`No difference map: it needs two groups (${option("groups")} or ${option("reference")}).`],
    };
  try {
    const [a, b] = findings.replicate === undefined ? pooled : groups;
    const map = differenceMap(a, b, { window, sigmas: result.sigmas, alpha, backend });
    figures.difference = plotDifference(map, { width, unit, labels });
  } catch (error) {
    if (!(error instanceof AkmeError)) throw error;
    figures.notes.push(say`No difference map: ${error}`);
  }
  return figures;
}

/** Gives figures to the comparisons that matter most. */
export function illustrate(findings: Findings, { contrasts }: Schedule, space: Space, width = 420): void {
  const { comparisons } = findings;
  strongestFirst(comparisons).forEach((comparison, rank) => {
    if (rank === 0 || (comparison.rejected && rank < MOST_ILLUSTRATED))
      comparison.figures = figuresOf(
        comparison,
        contrasts[comparisons.indexOf(comparison)],
        findings,
        space,
        width,
      );
  });
}
