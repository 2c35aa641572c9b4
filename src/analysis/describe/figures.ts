// The figures of an analysis.
import { differenceMap } from "../../difference/difference-map.js";
import { isEmbedding } from "../../embedding/embedding.js";
import { AkmeError } from "../../errors.js";
import { facets } from "../../inference/facets.js";
import { boundsOf } from "../../io/geo/placeholders.js";
import { option, say } from "../../message.js";
import { CONTINENTAL, loadCoastlines } from "../../plot/coastlines.js";
import { plotDifference } from "../../plot/difference.js";
import { plotFacets } from "../../plot/facets.js";
import type { MapOptions } from "../../plot/map.js";
import { joined, plotPatterns, withoutStrays } from "../../plot/patterns.js";
import { plotRatio } from "../../plot/ratio.js";
import type { PlanarPoints } from "../../points/reader.js";
import { boxDiameter, toDomain } from "../../points/window.js";
import type { Space } from "../design/plane.js";
import { adaptiveOptions } from "../design/questions.js";
import type { Job } from "../design/questions.js";
import type { AnalysisOptions } from "../options.js";
import { adaptiveStudy } from "../test/adaptive.js";
import { forAnalysis } from "../test/advice.js";
import type { ContrastData } from "../test/observations.js";
import type { Comparison, Figures, Findings, PaperResult } from "../types.js";
import { labelOf, strongestFirst } from "./verdict.js";

/** A batch gets figures for its findings, up to this many, or else for its strongest comparison. */
const MOST_ILLUSTRATED = 6;

/** What the maps of one comparison share. */
interface Scene {
  /** Each group's points, with its replicates joined. */
  readonly pooled: PlanarPoints[];
  /** The box of all points but the strays, and how many those are. */
  readonly box: number[];
  readonly strays: number;
  readonly options: MapOptions & { labels: string[] };
}

async function sceneOf(data: ContrastData, findings: Findings, space: Space, width: number): Promise<Scene> {
  const pooled = (data.groups as PlanarPoints[][]).map(joined);
  const { kept, strays } = withoutStrays(pooled);
  const box = boundsOf(joined(kept));
  const { projection } = space;
  const { window } = space.options;
  const diameter = Math.max(boxDiameter(box), window ? boxDiameter(toDomain(window, 2).box) : 0);
  // A map's margin makes it a little larger than its data.
  const coastlines = projection && diameter >= 0.9 * CONTINENTAL ? await loadCoastlines() : undefined;
  const labels = data.labels.map((label) => labelOf(label, findings.by));
  return {
    pooled,
    box,
    strays,
    options: { width, unit: findings.lengthUnit, labels, projection, coastlines },
  };
}

function differenceFigure(
  { sigmas }: PaperResult,
  data: ContrastData,
  { pooled, box, strays, options }: Scene,
  { alpha }: Findings,
  space: Space,
): Figures {
  const { window, backend } = space.options;
  if (space.options.map) return { notes: [say`No difference map: it needs two coordinates.`] };
  if (pooled.length > 2)
    return {
      notes: [say`No difference map: it needs two groups (${option("groups")} or ${option("reference")}).`],
    };
  // Strays stretch the test's bandwidths too, so a map without them chooses its own.
  const cropped = window === undefined && strays > 0;
  try {
    const [a, b] = data.replicated ? (data.groups as PlanarPoints[][]) : pooled;
    const area = cropped ? { window: box } : { window, sigmas };
    const map = differenceMap(a, b, { ...data.options, ...area, alpha, backend });
    return { difference: plotDifference(map, { ...options, offMap: strays }), notes: [] };
  } catch (error) {
    if (!(error instanceof AkmeError)) throw error;
    return { notes: [say`No difference map: ${forAnalysis(error)}`] };
  }
}

/** Gives figures to the comparisons that matter most. */
export async function illustrate(
  findings: Findings,
  jobs: ReadonlyMap<Comparison, Job>,
  space: Space,
  options: AnalysisOptions,
): Promise<void> {
  const { comparisons, alpha, fdr, lengthUnit: unit } = findings;
  const { width = 520 } = typeof options.figures === "object" ? options.figures : {};
  const { window } = space.options;

  async function figuresOf({ result, rejected }: Comparison, data: ContrastData): Promise<Figures> {
    const evidence =
      "regions" in result ? {} : { facets: plotFacets(facets(result, { alpha }), { width, unit }) };
    if (data.groups.flat().some(isEmbedding))
      return { ...evidence, notes: [say`A saved embedding holds no points to map.`] };
    const scene = await sceneOf(data, findings, space, width);
    const patterns = plotPatterns(scene.pooled, { ...scene.options, window });
    if (!("regions" in result))
      return { ...evidence, patterns, ...differenceFigure(result, data, scene, findings, space) };
    // Unlike the comparison's own result, this one has a surface, and its regions are still in the projected plane.
    const study = adaptiveStudy(data, adaptiveOptions(space, options, jobs.size, fdr));
    const ratio = plotRatio(study.describe(fdr, rejected, true), { ...scene.options, window });
    return { patterns, ratio, notes: [] };
  }

  const chosen = strongestFirst(comparisons).filter(
    ({ rejected }, rank) => rank === 0 || (rejected && rank < MOST_ILLUSTRATED),
  );
  for (const comparison of chosen)
    comparison.figures = await figuresOf(comparison, (jobs.get(comparison) as Job).data());
}
