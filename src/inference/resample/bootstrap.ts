import type { Kernel } from "../../kernel/kernel.js";
import { indices } from "../../stats/random.js";
import type { Random } from "../../stats/random.js";
import type { Sample } from "../sample.js";
import type { Population } from "./population.js";
import { blankSamples } from "./sums.js";
import type { Draw, SumSpace } from "./sums.js";

/** A smaller sample would change too much in the rounding, and is embedded afresh. */
const FEWEST_BLOCKS = 25;

/**
 * Draws every sample from the pooled observations with replacement. Where a row is a random block of points, a large
 * sample is drawn a block at a time, and its size is rounded to whole blocks.
 */
export function bootstrap(
  population: Population,
  observed: readonly Sample[],
  space: SumSpace,
  kernel: Kernel,
  random: Random,
): Draw {
  const { block } = population;
  const usesTable = (count: number) => block === 1 || count >= FEWEST_BLOCKS * block;
  const order = indices(population.count);
  const rows = Math.floor(population.count / block);
  const sumRows = kernel.rowSummer(population.table(block > 1 ? random.shuffle(order) : order), space.width);
  const sums = new Float64Array(space.width);
  const samples = blankSamples(observed);
  const picksOf = samples.map(
    ({ count }) => new Int32Array(usesTable(count) ? Math.round(count / block) : count),
  );
  return () => {
    samples.forEach((sample, g) => {
      const picks = picksOf[g];
      const tabled = usesTable(sample.count);
      for (let i = 0, range = tabled ? rows : population.count; i < picks.length; i++)
        picks[i] = random.below(range);
      if (tabled) space.read(sumRows(picks, picks.length), picks.length * block, sample);
      else space.read(population.addSums(picks, sums.fill(0)), picks.length, sample);
    });
    return samples;
  };
}
