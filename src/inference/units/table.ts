// The data by unit. A part is what one unit has in one group.
import { embed, featureMatrix } from "../../embedding/embedder.js";
import type { Embedder } from "../../embedding/embedder.js";
import type { Embedding } from "../../embedding/embedding.js";
import { pickPoints, sharesOf } from "../../points/amounts.js";
import type { PointReader } from "../../points/reader.js";
import { sortByCode } from "./codes.js";
import type { UnitCodes } from "./codes.js";

export interface UnitTable {
  readonly groups: number;
  /** Parts are sorted by unit, and then by group. Those of unit u run from `starts[u]` to `starts[u + 1]`. */
  readonly starts: Int32Array;
  readonly group: Int32Array;
  /** A part's share of its group's mass, and the sum of the squared shares of its observations. */
  readonly share: Float64Array;
  readonly squares: Float64Array;
  /** A part's mean features. Ask for the parts in order; each answer may overwrite the last. */
  meanOf(part: number): Float64Array;
}

/** From this size a part is embedded. Smaller ones are averaged from the features of a run of points. */
const EMBED_FROM = 48;
const RUN_LENGTH = 256;

/** One group's points in the order of their units. */
class SortedGroup {
  readonly starts: Int32Array;
  readonly shares: Float64Array;
  readonly squares: Float64Array;
  private readonly embedder: Embedder;
  private readonly reader: PointReader;
  private readonly order: Int32Array;
  private readonly mean: Float64Array;
  private run: { first: number; end: number; features: Float64Array } = {
    first: 0,
    end: 0,
    features: new Float64Array(),
  };

  constructor(embedder: Embedder, reader: PointReader, codes: Int32Array, count: number) {
    const { order, starts } = sortByCode(codes, count);
    const { shares, squares } = sharesOf(reader);
    this.embedder = { ...embedder, domain: undefined };
    this.reader = reader;
    this.order = order;
    this.starts = starts;
    this.shares = shares;
    this.squares = squares;
    this.mean = new Float64Array(embedder.plan.featureCount);
  }

  sum(values: Float64Array, unit: number): number {
    let sum = 0;
    for (let i = this.starts[unit]; i < this.starts[unit + 1]; i++) sum += values[this.order[i]];
    return sum;
  }

  meanOf(unit: number, share: number): Float64Array {
    const { embedder, reader, order, mean } = this;
    const first = this.starts[unit];
    const end = this.starts[unit + 1];
    if (end - first >= EMBED_FROM)
      return embed(embedder, pickPoints(reader, order.subarray(first, end))).mean;
    if (first < this.run.first || end > this.run.end) {
      const rows = order.subarray(first, first + RUN_LENGTH);
      this.run = {
        first,
        end: first + rows.length,
        features: featureMatrix(embedder, pickPoints(reader, rows)),
      };
    }
    const { features } = this.run;
    mean.fill(0);
    for (let i = first, at = (first - this.run.first) * mean.length; i < end; i++) {
      const weight = share > 0 ? this.shares[order[i]] / share : 0;
      for (let k = 0; k < mean.length; k++) mean[k] += weight * features[at++];
    }
    return mean;
  }
}

/** Means are worked out as they are asked for, so memory does not grow with units × features. The readers have `columns`. */
export function tableOfPoints(
  embedder: Embedder,
  readers: readonly PointReader[],
  { codes, count }: UnitCodes,
): UnitTable {
  const sorted = readers.map((reader, g) => new SortedGroup(embedder, reader, codes[g], count));
  const starts = new Int32Array(count + 1);
  const [units, groups]: number[][] = [[], []];
  for (let unit = 0; unit < count; unit++) {
    for (let g = 0; g < sorted.length; g++) {
      if (sorted[g].starts[unit + 1] === sorted[g].starts[unit]) continue;
      units.push(unit);
      groups.push(g);
    }
    starts[unit + 1] = units.length;
  }
  const sums = (name: "shares" | "squares") =>
    new Float64Array(units.length).map((_, part) =>
      sorted[groups[part]].sum(sorted[groups[part]][name], units[part]),
    );
  const share = sums("shares");
  return {
    groups: readers.length,
    starts,
    group: Int32Array.from(groups),
    share,
    squares: sums("squares"),
    meanOf: (part) => sorted[groups[part]].meanOf(units[part], share[part]),
  };
}

/** Each pair is a unit, and each of its replicates one observation. */
export function tableOfPairs(groups: readonly (readonly Embedding[])[]): UnitTable {
  const pairs = groups[0].length;
  const parts = pairs * groups.length;
  return {
    groups: groups.length,
    starts: new Int32Array(pairs + 1).map((_, pair) => pair * groups.length),
    group: new Int32Array(parts).map((_, part) => part % groups.length),
    share: new Float64Array(parts).fill(1 / pairs),
    squares: new Float64Array(parts).fill(1 / pairs ** 2),
    meanOf: (part) => groups[part % groups.length][Math.floor(part / groups.length)].mean,
  };
}
