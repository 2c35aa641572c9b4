import { badOption } from "../../options.js";
import { Random } from "../../stats/random.js";
import type { Design } from "../design.js";
import type { Resampling, Settings } from "../options.js";
import type { Statistics } from "../statistics/index.js";
import { Tester } from "../tester.js";
import type { Dependence } from "../units/dependence.js";
import { bootstrap } from "./bootstrap.js";
import { permutation } from "./permutation.js";
import { pointPopulation, pooledColumns, replicatePopulation, smoothedColumns } from "./population.js";
import { SumSpace, blankSamples } from "./sums.js";
import type { Draw, Resampler } from "./sums.js";
import { tiles } from "./tiles.js";
import { unitResampler } from "./units.js";

function nullDraw(
  design: Design,
  space: SumSpace,
  { method, seed, tiles: side = 4, bandwidth }: Resampling,
): Draw {
  const { embedder, replicated, groups } = design;
  if (replicated && method !== "permutation" && method !== "bootstrap") {
    throw badOption("resample.method", '"permutation" or "bootstrap" for replicated patterns', method);
  }
  if (method === "tiles" && groups.length > 2) {
    throw badOption("resample.method", "a permutation or a bootstrap for three or more patterns", method);
  }
  const samples = groups.map(({ sample }) => sample);
  const random = new Random(seed);
  if (method === "tiles") return tiles(design, space, side, random);

  const points = () => {
    const columns = pooledColumns(design);
    return method === "smoothed-bootstrap" ? smoothedColumns(columns, random, bandwidth) : columns;
  };
  const population = replicated
    ? replicatePopulation(design, space)
    : pointPopulation(points(), design, space, method !== "permutation");
  return (method === "permutation" ? permutation : bootstrap)(
    population,
    samples,
    space,
    embedder.kernel,
    random,
  );
}

function plainResampler(design: Design, resampling: Resampling): Resampler {
  const observed = blankSamples(design.groups.map(({ sample }) => sample));
  const space = new SumSpace(design.embedder, observed);
  const draw = nullDraw(design, space, resampling);
  for (const sample of observed)
    space.read(space.add(sample, new Float64Array(space.width)), sample.count, sample);
  return { observed: () => [observed], draw: () => [draw()] };
}

/** (b + 1) / (B + 1), where b of B draws from the null are at least as extreme as what was observed. */
export function resampledPValue(
  statistics: Statistics,
  design: Design,
  dependence: Dependence | undefined,
  settings: Settings,
  resampling: Resampling,
): number {
  const weighted = !design.replicated && design.groups.some(({ embeddings }) => embeddings[0].weighted);
  const resampler =
    dependence || weighted
      ? unitResampler(design, dependence, resampling.method, settings.variance, new Random(resampling.seed))
      : plainResampler(design, resampling);
  const tester = new Tester(statistics, design.embedder.plan, settings);
  // A draw that repeats the observed split must count, although its sums were rounded differently.
  const observedRank = tester.run(...resampler.observed()).rank();
  const threshold = observedRank + 1e-6 * (1 - observedRank);
  let extreme = 0;
  for (let i = 0; i < resampling.count; i++)
    if (tester.run(...resampler.draw()).rank() <= threshold) extreme++;
  return (extreme + 1) / (resampling.count + 1);
}
