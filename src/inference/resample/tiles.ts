import type { Random } from "../../stats/random.js";
import { designBounds } from "../design.js";
import type { Design } from "../design.js";
import { pointPopulation, pooledColumns } from "./population.js";
import { aligned, blankSamples } from "./sums.js";
import type { Draw, SumSpace } from "./sums.js";

/** Sorts the points from `first` to `end` by tile. Points outside the box go to the nearest tile. */
function byTile(
  [xs, ys]: Float64Array[],
  first: number,
  end: number,
  box: readonly number[],
  side: number,
): Int32Array[] {
  const axes = box.length / 2;
  const step = (value: number, axis: number) =>
    Math.max(
      0,
      Math.min(side - 1, Math.floor((side * (value - box[axis])) / (box[axes + axis] - box[axis] || 1))),
    );
  const tileOf = (i: number) => step(xs[i], 0) + side * step(ys[i], 1);
  const counts = new Int32Array(side * side);
  for (let i = first; i < end; i++) counts[tileOf(i)]++;
  const members = Array.from(counts, (count) => new Int32Array(count));
  for (let i = first; i < end; i++) members[tileOf(i)][--counts[tileOf(i)]] = i;
  return members;
}

/**
 * The difference of two patterns' means is a sum over tiles. Under the null each tile's term has mean zero whatever
 * the intensity and the counts, and terms are nearly independent if clusters are small against a tile. A draw gives
 * each term a random sign, which for equal counts swaps the patterns within that tile. Standard errors stay as observed.
 */
export function tiles(design: Design, space: SumSpace, side: number, random: Random): Draw {
  const { plan, kernel, domain } = design.embedder;
  const columns = pooledColumns(design);
  const population = pointPopulation(columns, design, space);

  const [a, b] = blankSamples(design.groups.map(({ sample }) => sample));
  const width = aligned(plan.featureCount);
  const terms = new Float64Array(side * side * width);
  const sums = new Float64Array(space.width);
  const box = domain?.box ?? designBounds(design);
  const ofB = byTile(columns, a.count, population.count, box, side);
  const total = new Float64Array(plan.featureCount);
  byTile(columns, 0, a.count, box, side).forEach((ofA, tile) => {
    const sumsA = population.addSums(ofA, new Float64Array(space.width));
    population.addSums(ofB[tile], sums.fill(0));
    // The counts are fixed, which shrinks a tile's variance by its share of the points. This undoes that.
    const scale = 1 / Math.sqrt(1 - (ofA.length + ofB[tile].length) / population.count || 1);
    for (let k = 0; k < total.length; k++)
      total[k] += terms[tile * width + k] = scale * (sumsA[k] / a.count - sums[k] / b.count);
  });
  const sumRows = kernel.rowSummer(terms, width);
  const picks = new Int32Array(side * side);
  b.mean.fill(0);
  return () => {
    let count = 0;
    for (let tile = 0; tile < picks.length; tile++) if (random.word() < 0) picks[count++] = tile;
    const flipped = sumRows(picks, count);
    for (let k = 0; k < total.length; k++) a.mean[k] = total[k] - 2 * flipped[k];
    return [a, b];
  };
}
