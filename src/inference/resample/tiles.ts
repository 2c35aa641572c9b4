import { emptyBox, widenBox } from "../../points/chunks.js";
import type { Random } from "../../stats/random.js";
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
  const { plan, kernel, region } = design.embedder;
  const columns = pooledColumns(design);
  const population = pointPopulation(columns, design, space);
  const bounds = emptyBox(plan.axes);
  for (const { embeddings } of design.groups) widenBox(bounds, embeddings[0].bounds);

  const [a, b] = blankSamples(design.groups.map(({ sample }) => sample));
  const width = aligned(plan.featureCount);
  const terms = new Float64Array(side * side * width);
  const sums = new Float64Array(space.width);
  for (const [first, count, sign] of [
    [0, a.count, 1],
    [a.count, b.count, -1],
  ]) {
    byTile(columns, first, first + count, region?.box ?? bounds, side).forEach((members, tile) => {
      population.addSums(members, sums.fill(0));
      for (let k = 0; k < plan.featureCount; k++) terms[tile * width + k] += (sign * sums[k]) / count;
    });
  }
  const sumRows = kernel.rowSummer(terms, width);
  const difference = a.mean.map((mean, k) => mean - b.mean[k]);
  const picks = new Int32Array(side * side);
  b.mean.fill(0);
  return () => {
    let count = 0;
    for (let tile = 0; tile < picks.length; tile++) if (random.word() < 0) picks[count++] = tile;
    const flipped = sumRows(picks, count);
    for (let k = 0; k < difference.length; k++) a.mean[k] = difference[k] - 2 * flipped[k];
    return [a, b];
  };
}
