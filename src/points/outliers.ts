// The one rule for strays: a few points so far from the rest that they make the bounding box over three times too wide.
import type { Warning } from "../errors.js";
import type { Kernel } from "../kernel/kernel.js";
import { option, say } from "../message.js";
import { emptyBox, forEachChunk } from "./chunks.js";
import type { PlanarPoints, PointReader } from "./reader.js";
import { boxDiameter } from "./window.js";

/** A few planar points far from all the rest. */
export interface Outliers {
  count: number;
  /** The first of them: its pattern's position, its index there, and its coordinates. */
  example: { pattern: number; index: number; x: number; y: number };
  /** The bounding box of the other points. */
  core: number[];
}

const SAMPLE_SIZE = 100;
/** A point is far when it is this many diameters away from the box of the central 80%. */
const FAR = 3;

/**
 * The box between the 10% and 90% quantiles of an evenly spaced sample. It is not worth finding, and so undefined, if each of
 * its edges is within 3/7 of `box`'s width of that box's edge: three times the seventh that is left then reach all points.
 */
function centralBox(
  readers: readonly PointReader[],
  total: number,
  box: readonly number[],
  sample: Float64Array,
): number[] | undefined {
  const size = sample.length / 2;
  for (let k = 0, pattern = 0, before = 0; k < size; k++) {
    const index = Math.floor(((k + 0.5) * total) / size);
    while (index >= before + readers[pattern].count) before += readers[pattern++].count;
    const reader = readers[pattern];
    for (let axis = 0; axis < 2; axis++) {
      if (reader.columns) sample[axis * size + k] = reader.columns[axis][index - before];
      else reader.read(axis, index - before, 1, sample, axis * size + k);
    }
  }
  const trim = Math.ceil(size / 10);
  const isNear = (end: number, edge: number) => {
    const axis = edge & 1;
    const near = 0.42 * (box[axis + 2] - box[axis]);
    let count = 0;
    for (let k = 0; k < size; k++) count += Number(Math.abs(sample[axis * size + k] - end) <= near);
    return count > trim;
  };
  if (box.every(isNear)) return undefined;
  const [xs, ys] = [sample.subarray(0, size).sort(), sample.subarray(size).sort()];
  return [xs[trim], ys[trim], xs[size - 1 - trim], ys[size - 1 - trim]];
}

/** Finds the few points, if any, that make `box`, the bounding box of all, over three times too wide. */
export function findOutliers(
  readers: readonly PointReader[],
  box: readonly number[],
  kernel: Kernel,
): Outliers | undefined {
  const total = readers.reduce((sum, reader) => sum + reader.count, 0);
  if (total < 8) return undefined;
  const central = kernel.scratch.lend((allocator) =>
    centralBox(readers, total, box, allocator.numbers(2 * Math.min(SAMPLE_SIZE, total))),
  );
  if (!central) return undefined;
  const reach = FAR * boxDiameter(central);
  const fence = central.map((edge, i) => (i < 2 ? edge - reach : edge + reach));
  if (reach === 0 || fence.every((edge, i) => (i < 2 ? box[i] >= edge : box[i] <= edge))) return undefined;

  const core = emptyBox(2);
  const { input } = kernel;
  let count = 0;
  let example: Outliers["example"] | undefined;
  readers.forEach((reader, pattern) =>
    forEachChunk(reader, kernel, emptyBox(2), (size, first) => {
      for (let i = 0; i < size; i++) {
        const x = input[i];
        const y = input[input.length / 2 + i];
        if (x < fence[0] || y < fence[1] || x > fence[2] || y > fence[3]) {
          count++;
          example ??= { pattern, index: first + i, x, y };
        } else {
          if (x < core[0]) core[0] = x;
          if (y < core[1]) core[1] = y;
          if (x > core[2]) core[2] = x;
          if (y > core[3]) core[3] = y;
        }
      }
    }),
  );
  const few = count <= Math.ceil(total / 10);
  return example && few && boxDiameter(box) > FAR * boxDiameter(core) ? { count, example, core } : undefined;
}

export function rowsOutside({ x, y }: PlanarPoints, [left, bottom, right, top]: readonly number[]): number[] {
  const rows: number[] = [];
  for (let i = 0; i < x.length; i++)
    if (x[i] < left || y[i] < bottom || x[i] > right || y[i] > top) rows.push(i);
  return rows;
}

/** A code for an unknown place repeats, and slips of the pen are few. Far points at this many places are neither. */
const MANY_PLACES = 30;

/** Whether far points are data, such as trips from a colony. */
export function areScattered(patterns: readonly PlanarPoints[]): boolean {
  const places = new Set<string>();
  for (const { x, y } of patterns)
    for (let i = 0; i < x.length && places.size < MANY_PLACES; i++) places.add(`${x[i]} ${y[i]}`);
  return places.size === MANY_PLACES;
}

/** The default window: the bounding box of all points, with a warning if outliers stretch it. */
export function boundingWindow(
  readers: readonly PointReader[],
  kernel: Kernel,
  warnings: Warning[],
): number[] {
  const box = emptyBox(2);
  for (const reader of readers) forEachChunk(reader, kernel, box);
  const outliers = findOutliers(readers, box, kernel);
  if (outliers) {
    const { pattern, index, x, y } = outliers.example;
    const stretch = Math.round(boxDiameter(box) / boxDiameter(outliers.core));
    warnings.push({
      code: "far-outliers",
      ...say`Far outliers make the default window ${stretch} times as wide as the rest of the data, so the bandwidths are too coarse. ${readers[pattern].label}, point ${index} is at (${x}, ${y}); there are ${outliers.count} in all. Drop them, or pass ${option("window", outliers.core)}.`,
    });
  }
  // Points that all coincide have no scale, and any window gives the same answer.
  return box[0] > box[2] || boxDiameter(box) === 0 ? [0, 0, 1, 1] : box;
}
