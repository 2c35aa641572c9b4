import type { Kernel } from "../../kernel/kernel.js";
import { indices } from "../../stats/random.js";
import type { Random } from "../../stats/random.js";
import type { Sample } from "../sample.js";
import type { Population } from "./population.js";
import { blankSamples } from "./sums.js";
import type { Draw, SumSpace } from "./sums.js";

/** With fewer blocks than this in a pattern, their permutations would be too coarse. */
const FEWEST_BLOCKS = 64;

/** Units that change places, and how to add up those dealt to one sample. */
interface Deck {
  readonly cards: Int32Array;
  /** How many cards each sample holds. */
  readonly hands: number[];
  sum(hand: Int32Array, sample: number): Float64Array;
}

/**
 * Rows of the table change places. Where a row is a block, each pattern is cut into random blocks and its remainder
 * stays put. Those swaps are a subgroup of all permutations, so the test is still exact.
 */
function tableDeck(
  population: Population,
  samples: readonly Sample[],
  space: SumSpace,
  kernel: Kernel,
  random: Random,
): Deck {
  const { block } = population;
  const all = indices(population.count);
  const hands = samples.map(({ count }) => Math.floor(count / block));
  let [start, kept] = [0, 0];
  const remainders = samples.map(({ count }, g) => {
    const own = all.subarray(start, (start += count));
    if (block > 1) random.shuffle(own);
    const remainder = population.addSums(own.subarray(hands[g] * block), new Float64Array(space.width));
    all.set(own.subarray(0, hands[g] * block), kept);
    kept += hands[g] * block;
    return remainder;
  });
  const sumRows = kernel.rowSummer(population.table(all.subarray(0, kept)), space.width);
  return {
    cards: indices(kept / block),
    hands,
    sum(hand, g) {
      const sums = sumRows(hand, hand.length);
      if (block > 1) for (let k = 0; k < sums.length; k++) sums[k] += remainders[g][k];
      return sums;
    },
  };
}

/** A small pattern beside a large one is quickest embedded afresh. */
function pointDeck(population: Population, samples: readonly Sample[], space: SumSpace): Deck {
  const sums = new Float64Array(space.width);
  return {
    cards: indices(population.count),
    hands: samples.map(({ count }) => count),
    sum: (hand) => population.addSums(hand, sums.fill(0)),
  };
}

/** Deals the pooled observations out afresh. The largest sample is not added up: it is what the others leave. */
export function permutation(
  population: Population,
  observed: readonly Sample[],
  space: SumSpace,
  kernel: Kernel,
  random: Random,
): Draw {
  const { cards, hands, sum } = observed.every(
    ({ count }) => population.block === 1 || count >= FEWEST_BLOCKS * population.block,
  )
    ? tableDeck(population, observed, space, kernel, random)
    : pointDeck(population, observed, space);
  const largest = hands.indexOf(Math.max(...hands));
  const rest = space.total.slice();
  const samples = blankSamples(observed);
  return () => {
    random.shuffle(cards, cards.length - hands[largest]);
    rest.set(space.total);
    for (let g = 0, start = 0; g < samples.length; g++) {
      if (g === largest) continue;
      const sums = sum(cards.subarray(start, (start += hands[g])), g);
      for (let k = 0; k < rest.length; k++) rest[k] -= sums[k];
      space.read(sums, samples[g].count, samples[g]);
    }
    space.read(rest, samples[largest].count, samples[largest]);
    return samples;
  };
}
