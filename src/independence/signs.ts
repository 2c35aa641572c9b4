// Signs that points depend on each other. Each comes with the units that would allow for it.
import type { DependenceOptions } from "../inference/options.js";
import { Numbering, codesFromCells } from "../inference/units/codes.js";
import type { UnitCodes } from "../inference/units/codes.js";
import type { Advice } from "../message.js";
import { concatenate, keepRows, pickValues } from "../points/pick.js";
import { openColumns } from "../points/reader.js";
import { Random, indices } from "../stats/random.js";
import { addUp, concordance } from "./concordance.js";
import type { Concordance } from "./concordance.js";
import { coreWidth, equalCells, hashPlaces, isSorted, shareCourse, tieCodes } from "./places.js";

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
  /** The options of a test that allows for it: of all the points, or of some `rows` of each pattern. */
  allowance(rows?: readonly Int32Array[]): DependenceOptions;
}

export interface Search {
  /** Cells of these fractions of the width are looked at. */
  readonly levels: readonly number[];
  /** The `dependenceRange` that allows for them, as a fraction of the width. */
  readonly range: number;
  /** In place of that of all points but strays. */
  readonly width?: number;
  /** The places that the finding is about. That they are uneven is the finding itself, and no sign. */
  readonly isFound?: (x: number, y: number) => boolean;
}

/** Signs are sought in a random sample of about this many points. */
const SAMPLE_SIZE = 60_000;
/** More places than this are joined at random. */
const MOST_PLACES = 4096;
/** The rows of a pattern are cut into this many runs, and also into runs of this length. */
const RUNS = 20;
const SHORT_RUN = 6;
/** A test takes fewer and longer runs as units, so that few bursts straddle two. */
const TEST_RUNS = 8;

type Columns = readonly Float64Array[];

function joinColumns(patterns: readonly Columns[]): Float64Array[] {
  return patterns[0].map((_, axis) =>
    concatenate(
      Float64Array,
      patterns.map((columns) => columns[axis]),
    ),
  );
}

/** Keeps each of `count` rows with the chance `rate`. The gaps between such rows are geometric. */
function thin(count: number, rate: number, random: Random): Int32Array {
  const gap = () => Math.floor(Math.log(random.uniform()) / Math.log1p(-rate));
  const rows: number[] = [];
  for (let row = gap(); row < count; row += 1 + gap()) rows.push(row);
  return Int32Array.from(rows);
}

/** The rows in which signs are sought, for patterns of these sizes, and the chance that each had of being taken. */
export function sampleRows(sizes: readonly number[]): { rows: Int32Array[]; rate: number } {
  const rate = Math.min(1, SAMPLE_SIZE / sizes.reduce((sum, size) => sum + size));
  const random = new Random(1);
  return { rows: sizes.map((size) => (rate === 1 ? indices(size) : thin(size, rate, random))), rate };
}

/** Each place is a unit. */
function tieUnits(patterns: readonly Columns[]): Int32Array[] {
  const total = patterns.reduce((sum, [{ length }]) => sum + length, 0);
  if (total > 4 * MOST_PLACES) return patterns.map((columns) => hashPlaces(columns, MOST_PLACES));
  const { codes } = tieCodes(joinColumns(patterns));
  let end = 0;
  return patterns.map(([{ length }]) => codes.subarray(end, (end += length)));
}

/** Looks for each kind of sign. `patterns` are columns of coordinates. */
export function findSigns(
  patterns: readonly Columns[],
  suspects: readonly Suspect[],
  search: Search,
): Sign[] {
  const sizes = patterns.map(([{ length }]) => length);
  const { rows, rate } = sampleRows(sizes);
  const pick = (some: readonly Int32Array[]) =>
    patterns.map((columns, g) => columns.map((column) => pickValues(column, some[g])));
  const sampled = pick(rows);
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
  const ties = tieCodes(pooled);
  const signs = [
    sign("ties", [concordance(ties.codes, ties.count, groups, patterns.length)], (some) => ({
      units: tieUnits(some ? pick(some) : patterns),
    })),
  ];
  const width = search.width ?? coreWidth(pooled);
  if (width > 0) {
    const box = [Math.min, Math.max].flatMap((extreme) =>
      pooled.map((column) => column.reduce((a, b) => extreme(a, b))),
    );
    const rest = keepRows(indices(groups.length), (row) => !search.isFound?.(pooled[0][row], pooled[1][row]));
    const reader = openColumns(
      pooled.map((column) => pickValues(column, rest)),
      "The sample",
    );
    const labels = rest.map((row) => groups[row]);
    const looks = search.levels.map((level) => {
      const { codes, count } = codesFromCells([reader], box, width / level);
      return concordance(codes[0], count, labels, patterns.length);
    });
    signs.push(
      sign("fine-scale", looks, () => ({ dependenceRange: Number((width * search.range).toPrecision(2)) })),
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
  const byPlace = shareCourse(
    pooled,
    rows.map(({ length }) => length),
  );
  const sorted = sampled.map((columns) => byPlace || isSorted(columns));
  const inRunsOf = (runs: number) => (g: number, row: number) =>
    g * runs + Math.floor((row * runs) / sizes[g]);
  const unitsBy =
    (unitOf: (g: number, row: number) => number) =>
    (some: readonly Int32Array[] = sizes.map(indices)) => ({
      units: some.map((own, g) => own.map((row) => unitOf(g, row))),
    });
  const inRuns = [
    ...huddling(inRunsOf(RUNS), sorted),
    ...huddling((_, row) => Math.floor((row * rate) / SHORT_RUN), sorted),
  ];
  signs.push(sign("row-order", inRuns, unitsBy(inRunsOf(TEST_RUNS))));
  for (const suspect of suspects) {
    const unitOf = suspect.codeAt ?? ((g: number, row: number) => suspect.codes[g][row]);
    signs.push({ ...sign("units", huddling(unitOf), unitsBy(unitOf)), suspect });
  }
  return signs;
}
