// Signs that points depend on each other. Each comes with the units that would allow for it.
import type { DependenceOptions } from "../inference/options.js";
import { Numbering, codesFromCells } from "../inference/units/codes.js";
import type { UnitCodes } from "../inference/units/codes.js";
import type { Advice } from "../message.js";
import { concatenate, pickValues } from "../points/pick.js";
import { openColumns } from "../points/reader.js";
import { Random, indices } from "../stats/random.js";
import { addUp, concordance } from "./concordance.js";
import type { Concordance } from "./concordance.js";
import { coreWidth, equalCells, isSorted, tieCodes } from "./places.js";

export type SignKind = "ties" | "fine-scale" | "row-order" | "units";

/** Labels that the points may depend on each other within, such as their dates. */
export interface Suspect extends UnitCodes {
  /** What messages call one of them, such as "a day of Date". */
  readonly name: string;
  /** The option that allows for them. */
  readonly advice: Advice;
  /** The code of one point, where `codes` are costly to make. */
  codeAt?(pattern: number, row: number): number;
}

export interface Sign {
  readonly kind: SignKind;
  readonly suspect?: Suspect;
  /** How many standard deviations the sign stands out by. */
  readonly z: number;
  /** By what factor such dependence multiplies the variance of a mean. */
  readonly designEffect: number;
  /** The options of a test that allows for it. */
  allowance(): DependenceOptions;
}

/** Signs are sought in a random sample of about this many points. */
const SAMPLE_SIZE = 60_000;
/** Cells of these fractions of the width. */
export const CELL_LEVELS = [512, 64, 16];
const TEST_CELLS = 16;
/** The rows of a pattern are cut into this many runs, and also into runs of this length. */
const RUNS = 20;
const SHORT_RUN = 6;

type Columns = readonly Float64Array[];

function joinColumns(patterns: readonly Columns[]): Float64Array[] {
  return patterns[0].map((_, axis) =>
    concatenate(
      Float64Array,
      patterns.map((columns) => columns[axis]),
    ),
  );
}

function splitCodes(codes: Int32Array, patterns: readonly Columns[]): Int32Array[] {
  let end = 0;
  return patterns.map(([{ length }]) => codes.subarray(end, (end += length)));
}

/** Each pattern's rows in `RUNS` runs, none shared. */
function rowRuns(patterns: readonly Columns[]): Int32Array[] {
  return patterns.map(([{ length }], g) =>
    new Int32Array(length).map((_, i) => g * RUNS + Math.floor((i * RUNS) / length)),
  );
}

/** Keeps each of `count` rows with the chance `rate`. The gaps between such rows are geometric. */
function thin(count: number, rate: number, random: Random): Int32Array {
  const gap = () => Math.floor(Math.log(random.uniform()) / Math.log1p(-rate));
  const rows: number[] = [];
  for (let row = gap(); row < count; row += 1 + gap()) rows.push(row);
  return Int32Array.from(rows);
}

/** Looks for each kind of sign. `patterns` are columns of coordinates, and `levels` some of `CELL_LEVELS`. */
export function findSigns(
  patterns: readonly Columns[],
  suspects: readonly Suspect[],
  levels: readonly number[],
): Sign[] {
  const total = patterns.reduce((sum, [{ length }]) => sum + length, 0);
  const rate = Math.min(1, SAMPLE_SIZE / total);
  const random = new Random(1);
  const rows = patterns.map(([{ length }]) => (rate === 1 ? indices(length) : thin(length, rate, random)));
  const sampled = patterns.map((columns, g) => columns.map((column) => pickValues(column, rows[g])));
  const pooled = joinColumns(sampled);
  const groups = concatenate(
    Int32Array,
    rows.map(({ length }, g) => new Int32Array(length).fill(g)),
  );

  /** The strongest of several looks at one kind. Thinning leaves a share `rate` of each point's partners. */
  function sign(kind: SignKind, looks: readonly Concordance[], allowance: Sign["allowance"]): Sign {
    const scores = looks.map(({ excess, variance }) => (variance > 0 ? excess / Math.sqrt(variance) : 0));
    const effects = looks.map(({ correlations }) => 1 + correlations / groups.length / rate);
    return { kind, z: Math.max(0, ...scores), designEffect: Math.max(1, ...effects), allowance };
  }

  // Do the points at one place belong to one group more often than by chance?
  const mixing = (codes: Int32Array, count: number) => concordance(codes, count, groups, patterns.length);
  const ties = tieCodes(pooled);
  const signs = [
    sign("ties", [mixing(ties.codes, ties.count)], () => ({
      units: splitCodes(tieCodes(joinColumns(patterns)).codes, patterns),
    })),
  ];
  const width = coreWidth(pooled);
  if (width > 0) {
    const box = [Math.min, Math.max].flatMap((extreme) =>
      pooled.map((column) => column.reduce((a, b) => extreme(a, b))),
    );
    const looks = levels.map((level) => {
      const { codes, count } = codesFromCells([openColumns(pooled, "The sample")], box, width / level);
      return mixing(codes[0], count);
    });
    signs.push(
      sign("fine-scale", looks, () => ({ dependenceRange: Number((width / TEST_CELLS).toPrecision(2)) })),
    );
  }

  // Within each pattern, do the points of one unit lie together more often than by chance?
  const places = sampled.map((columns) => {
    const { length } = columns[0];
    return (length < 64 ? [2] : length < 1024 ? [4] : [4, 16]).map((side) => ({
      cells: equalCells(columns, side),
      count: side * side,
    }));
  });
  function huddling(
    unitOf: (g: number, row: number) => number,
    skipped: readonly boolean[] = [],
  ): Concordance[] {
    const each = places.map((partitions, g) => {
      const numbering = new Numbering<number>();
      const units = rows[g].map((row) => numbering.code(unitOf(g, row)));
      return skipped[g]
        ? []
        : partitions.map(({ cells, count }) => concordance(units, numbering.count, cells, count));
    });
    return [0, 1].map((level) => addUp(each.flatMap((looks) => looks[level] ?? [])));
  }
  const sorted = sampled.map(isSorted);
  const inRuns = [
    ...huddling((g, row) => Math.floor((row * RUNS) / patterns[g][0].length), sorted),
    ...huddling((_, row) => Math.floor((row * rate) / SHORT_RUN), sorted),
  ];
  signs.push(sign("row-order", inRuns, () => ({ units: rowRuns(patterns) })));
  for (const suspect of suspects)
    signs.push({
      ...sign("units", huddling(suspect.codeAt ?? ((g, row) => suspect.codes[g][row])), () => ({
        units: suspect.codes,
      })),
      suspect,
    });
  return signs;
}
