// Ways to sort points by place.
import { Numbering } from "../inference/units/codes.js";
import { kernelFor } from "../kernel/backend.js";
import { emptyBox, forEachChunk } from "../points/chunks.js";
import { findOutliers } from "../points/outliers.js";
import { openColumns } from "../points/reader.js";

const QUANTILE_SAMPLE = 4096;

/** An evenly spaced sample of some values, sorted. */
function sortedSample(values: ArrayLike<number>): Float64Array {
  const size = Math.min(values.length, QUANTILE_SAMPLE);
  return new Float64Array(size).map((_, i) => values[Math.floor((i * values.length) / size)]).sort();
}

/** The longest side of the box of all points but strays. */
export function coreWidth(columns: readonly Float64Array[]): number {
  const kernel = kernelFor("auto");
  const reader = openColumns([columns[0], columns[1] ?? columns[0]], "The sample");
  const box = emptyBox(2);
  forEachChunk(reader, kernel, box);
  const [left, bottom, right, top] = findOutliers([reader], box, kernel)?.core ?? box;
  return Math.max(right - left, top - bottom);
}

/** A function that says in which of `parts` equally filled intervals a value lies. `parts` is a power of two. */
function quantileSteps(values: ArrayLike<number>, parts: number): (value: number) => number {
  const sorted = sortedSample(values);
  const edges = new Float64Array(parts).map((_, i) => sorted[Math.floor((i * sorted.length) / parts)]);
  return (value) => {
    let step = 0;
    for (let half = parts >> 1; half > 0; half >>= 1) if (value >= edges[step + half]) step += half;
    return step;
  };
}

/** `side` strips in x, each cut into `side` cells in y, all about equally filled. */
export function equalCells([xs, ys]: readonly Float64Array[], side: number): Int32Array {
  const stripOf = quantileSteps(xs, side);
  const cells = new Int32Array(xs.length);
  const members = Array.from({ length: side }, (): number[] => []);
  for (let i = 0; i < xs.length; i++) {
    cells[i] = stripOf(xs[i]);
    members[cells[i]].push(ys[i]);
  }
  const stepOf = members.map((values) => quantileSteps(values, side));
  for (let i = 0; i < xs.length; i++) cells[i] = cells[i] * side + stepOf[cells[i]](ys[i]);
  return cells;
}

/** One code for all points at exactly the same place. */
export function tieCodes(columns: readonly Float64Array[]): { codes: Int32Array; count: number } {
  const codes = new Int32Array(columns[0].length);
  let count = 1;
  for (const column of columns) {
    const [values, pairs] = [new Numbering<number>(), new Numbering<number>()];
    for (let i = 0; i < codes.length; i++) codes[i] = pairs.code(values.code(column[i]) * count + codes[i]);
    count = pairs.count;
  }
  return { codes, count };
}

/** Whether points were sorted along an axis, so that their order says nothing of how they arose. */
export function isSorted(columns: readonly Float64Array[]): boolean {
  return columns.some((column) => {
    let rises = 0;
    let falls = 0;
    for (let i = 1; i < column.length; i++) {
      if (column[i] > column[i - 1]) rises++;
      if (column[i] < column[i - 1]) falls++;
    }
    return Math.min(rises, falls) < 0.02 * (rises + falls) - 0.5;
  });
}

const COURSE_STEPS = 8;
const COURSE_SIDE = 4;

/**
 * Whether all groups' rows pass through the same places in the same order, as in a file sorted by district. Rows at like
 * positions in different groups then share a cell nearly as often as those in one group do, and far more than by chance.
 */
export function shareCourse(pooled: readonly Float64Array[], sizes: readonly number[]): boolean {
  const cells = equalCells(pooled, COURSE_SIDE);
  const places = COURSE_SIDE * COURSE_SIDE;
  const pairs = (counts: Float64Array) => counts.reduce((sum, count) => sum + count * (count - 1), 0);
  const newTally = () => ({
    near: new Float64Array(COURSE_STEPS * places),
    all: new Float64Array(COURSE_STEPS),
  });
  const together = newTally();
  const within = { near: 0, all: 0 };
  let row = 0;
  for (const size of sizes) {
    const own = newTally();
    for (let i = 0; i < size; i++, row++) {
      const step = Math.floor((i * COURSE_STEPS) / size);
      for (const { near, all } of [own, together]) {
        near[step * places + cells[row]]++;
        all[step]++;
      }
    }
    within.near += pairs(own.near);
    within.all += pairs(own.all);
  }
  const excessWithin = within.near / within.all - 1 / places;
  const excessAcross = (pairs(together.near) - within.near) / (pairs(together.all) - within.all) - 1 / places;
  return excessWithin > 1 / places && excessAcross > excessWithin / 3;
}

/** Codes below `count`, alike for all points at one place and otherwise as good as random. It needs no table of places. */
export function hashPlaces(columns: readonly Float64Array[], count: number): Int32Array {
  const hashes = new Int32Array(columns[0].length);
  for (const column of columns) {
    const words = new Int32Array(column.buffer, column.byteOffset, 2 * column.length);
    for (let i = 0; i < words.length; i++) {
      const mixed = Math.imul(hashes[i >> 1] ^ words[i], 0x9e3779b1);
      hashes[i >> 1] = mixed ^ (mixed >>> 15);
    }
  }
  for (let i = 0; i < hashes.length; i++) hashes[i] = (hashes[i] >>> 0) % count;
  return hashes;
}
