// The figures of an analysis.
import { differenceMap } from "../difference/difference-map.js";
import { isEmbedding } from "../embedding/embedding.js";
import { AkmeError } from "../errors.js";
import { facets } from "../inference/facets.js";
import { option, say } from "../message.js";
import { plotDifference } from "../plot/difference.js";
import { plotFacets } from "../plot/facets.js";
import { plotPatterns } from "../plot/patterns.js";
import { concatenate } from "../points/pick.js";
import type { PlanarPoints } from "../points/reader.js";
import { adaptiveStudy } from "./adaptive-test.js";
import { forAnalysis } from "./advice.js";
import type { ContrastData } from "./contrast-data.js";
import type { AnalysisOptions } from "./options.js";
import { adaptiveOptions } from "./run-tests.js";
import type { Job } from "./run-tests.js";
import type { Space } from "./space.js";
import type { Comparison, Figures, Findings, PaperResult } from "./types.js";
import { strongestFirst } from "./verdict.js";

/** A batch gets figures for its findings, up to this many, or else for its strongest comparison. */
const MOST_ILLUSTRATED = 6;

function paperFigures(
  { groups: labels, result }: Comparison<PaperResult>,
  data: ContrastData,
  findings: Findings,
  space: Space,
  width: number,
): Figures {
  const { alpha, lengthUnit: unit } = findings;
  const { window, backend } = space.options;
  const figures: Figures = { facets: plotFacets(facets(result, { alpha }), { width, unit }), notes: [] };
  if (data.groups.flat().some(isEmbedding))
    return { ...figures, notes: [say`A saved embedding holds no points to map.`] };

  const groups = data.groups as PlanarPoints[][];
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
  if (space.options.map) return { ...figures, notes: [say`No difference map: it needs two coordinates.`] };
  if (groups.length > 2)
    return {
      ...figures,
      notes: [say`No difference map: it needs two groups (${option("groups")} or ${option("reference")}).`],
    };
  try {
    const [a, b] = findings.replicate === undefined ? pooled : groups;
    const map = differenceMap(a, b, { ...data.options, window, sigmas: result.sigmas, alpha, backend });
    figures.difference = plotDifference(map, { width, unit, labels });
  } catch (error) {
    if (!(error instanceof AkmeError)) throw error;
    figures.notes.push(say`No difference map: ${forAnalysis(error)}`);
  }
  return figures;
}

/** Gives figures to the comparisons that matter most. */
export function illustrate(
  findings: Findings,
  jobs: readonly Job[],
  space: Space,
  options: AnalysisOptions,
): void {
  const { comparisons, fdr, lengthUnit: unit } = findings;
  const { width = 420 } = typeof options.figures === "object" ? options.figures : {};
  strongestFirst(comparisons).forEach((comparison, rank) => {
    if (rank > 0 && !(comparison.rejected && rank < MOST_ILLUSTRATED)) return;
    const data = jobs[comparisons.indexOf(comparison)].data();
    if (findings.test === "paper") {
      comparison.figures = paperFigures(comparison as Comparison<PaperResult>, data, findings, space, width);
      return;
    }
    // This result has a surface, and its regions are still in the projected plane.
    const planar = adaptiveStudy(data, adaptiveOptions(space, options, jobs.length, fdr)).describe(
      fdr,
      comparison.rejected,
      true,
    );
    comparison.figures = {
      patterns: plotPatterns(data.groups.flat() as PlanarPoints[], {
        width,
        unit,
        title: `${planar.regions.length} regions`,
      }),
      notes: [],
    };
  });
}
