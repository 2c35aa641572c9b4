// What is resampled: the pooled points of single patterns, or the pooled replicates.
import { embed, featureMatrix } from "../../embedding/embedder.js";
import type { Embedder } from "../../embedding/embedder.js";
import { TABLE_LENGTH } from "../../kernel/capacities.js";
import { expand } from "../../points/amounts.js";
import { openColumns } from "../../points/reader.js";
import type { Random } from "../../stats/random.js";
import { designPoints } from "../design.js";
import type { Design } from "../design.js";
import type { SumSpace } from "./sums.js";

export interface Population {
  readonly count: number;
  /** How many observations share a row of `table`. It is 1 unless that would make too many rows. */
  readonly block: number;
  /** A row of sums for each run of `block` observations in `order`. */
  table(order: Int32Array): Float64Array;
  /** Adds the sums of the picked observations to `sums`, without a table. */
  addSums(picks: Int32Array, sums: Float64Array, row?: number): Float64Array;
}

/** Past this many rows, adding them up costs as much as embedding the points again. */
const MAX_ROWS = 1024;
/** A bootstrap adds twice as many rows as a permutation, so it turns to blocks sooner. */
const MAX_BOOTSTRAP_POINTS = 600;

export function replicatePopulation({ groups }: Design, space: SumSpace): Population {
  const means = groups.flatMap(({ embeddings }) => embeddings.map(({ mean }) => mean));
  const zeros = new Float64Array(means[0].length);
  return {
    count: means.length,
    block: 1,
    table(order) {
      const table = new Float64Array(order.length * space.width);
      order.forEach((i, row) => space.writeOne(means[i], 0, table, row));
      return table;
    },
    addSums(picks, sums, row) {
      for (const i of picks) space.add({ count: 1, mean: means[i], variance: zeros }, sums, row);
      return sums;
    },
  };
}

/** The points of all patterns, one pattern after another. */
export function pooledColumns(design: Design): Float64Array[] {
  const need = "resampling single patterns needs their points. Pass the points, with the map option.";
  const readers = designPoints(design, need).flat().map(expand);
  const total = readers.reduce((sum, { count }) => sum + count, 0);
  return Array.from({ length: design.embedder.plan.axes }, (_, axis) => {
    const column = new Float64Array(total);
    let offset = 0;
    for (const reader of readers) {
      reader.read(axis, 0, reader.count, column, offset);
      offset += reader.count;
    }
    return column;
  });
}

export function pointPopulation(
  columns: Float64Array[],
  design: Design,
  space: SumSpace,
  replacing = false,
): Population {
  const embedder: Embedder = { ...design.embedder, domain: undefined };
  const count = columns[0].length;
  const block = Math.max(
    Math.ceil(count / Math.min(MAX_ROWS, Math.floor(TABLE_LENGTH / space.width))),
    replacing && count > MAX_BOOTSTRAP_POINTS ? 2 : 1,
  );
  const picked = (picks: Int32Array) => ({
    ...openColumns(columns, "A resample"),
    count: picks.length,
    columns: undefined,
    inert: true,
    read(axis: number, first: number, size: number, target: Float64Array, offset: number) {
      const column = columns[axis];
      for (let i = 0; i < size; i++) target[offset + i] = column[picks[first + i]];
    },
  });
  const addSums = (picks: Int32Array, sums: Float64Array, row?: number) =>
    picks.length > 0 ? space.add(embed(embedder, picked(picks)), sums, row) : sums;
  return {
    count,
    block,
    addSums,
    table(order) {
      const rows = Math.floor(order.length / block);
      const table = new Float64Array(rows * space.width);
      const features = block === 1 ? featureMatrix(embedder, picked(order)) : undefined;
      for (let row = 0; row < rows; row++) {
        if (features) space.writeOne(features, row * embedder.plan.featureCount, table, row);
        else addSums(order.subarray(row * block, (row + 1) * block), table, row);
      }
      return table;
    },
  };
}

/** Draws from the pooled points' Gaussian kernel density estimate: one for each point, or several if they are few. */
export function smoothedColumns(
  columns: Float64Array[],
  random: Random,
  bandwidth: number | undefined,
): Float64Array[] {
  const count = columns[0].length;
  const size = count * Math.max(1, Math.floor(MAX_BOOTSTRAP_POINTS / count));
  return columns.map((column) => {
    const mean = column.reduce((sum, value) => sum + value / count, 0);
    const deviation = Math.sqrt(column.reduce((sum, value) => sum + (value - mean) ** 2 / (count - 1), 0));
    const jitter = bandwidth ?? deviation * count ** (-1 / (columns.length + 4));
    return (size === count ? column : new Float64Array(size)).map(
      (_, i) => column[i % count] + jitter * random.normal(),
    );
  });
}
