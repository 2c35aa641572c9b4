import { badOption } from "../../options.js";
import { combine, logSumOfReciprocals } from "../../stats/combine.js";
import type { CombineMethod } from "../../stats/combine.js";
import { Random } from "../../stats/random.js";
import { toLogP } from "../../stats/tail.js";
import type { Design } from "../design.js";
import { DimensionTests } from "../dimensions.js";
import type { Resampling, Settings } from "../options.js";
import { bootstrap } from "./bootstrap.js";
import { permutation } from "./permutation.js";
import { pointPopulation, pooledColumns, replicatePopulation, smoothedColumns } from "./population.js";
import { SumSpace, blankSamples } from "./sums.js";
import type { Draw } from "./sums.js";
import { tiles } from "./tiles.js";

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

/** Orders results as their combined p-value does, but also where that is capped at 1. Lower is more extreme. */
function rank(method: CombineMethod, { tails, count }: DimensionTests): number {
  if (count === 0) return 0;
  if (method === "cauchy") return toLogP(combine(method, tails, count));
  if (method === "bonferroni")
    return toLogP(tails.subarray(0, count).reduce((least, tail) => Math.min(least, tail)));
  return Math.log(count) - logSumOfReciprocals(tails, count);
}

/** (b + 1) / (B + 1), where b of B draws from the null are at least as extreme as what was observed. */
export function resampledPValue(design: Design, settings: Settings, resampling: Resampling): number {
  const observed = blankSamples(design.groups.map(({ sample }) => sample));
  const space = new SumSpace(design.embedder, observed);
  const draw = nullDraw(design, space, resampling);
  for (const sample of observed)
    space.read(space.add(sample, new Float64Array(space.width)), sample.count, sample);
  const tests = new DimensionTests(design.embedder.plan, settings.variance);
  // A draw that repeats the observed split must count, although its sums were rounded differently.
  const observedRank = rank(settings.combine, tests.run(observed));
  const threshold = observedRank + 1e-6 * (1 - observedRank);
  let extreme = 0;
  for (let i = 0; i < resampling.count; i++)
    if (rank(settings.combine, tests.run(draw())) <= threshold) extreme++;
  return (extreme + 1) / (resampling.count + 1);
}
