import { chunkLength } from "../kernel/kernel.js";
import type { Kernel } from "../kernel/kernel.js";
import { MAX_COORDINATE, checkRun } from "./reader.js";
import type { PointReader } from "./reader.js";

/** A box that holds nothing: all minima, then all maxima, ready to be widened. */
export function emptyBox(axes: number): number[] {
  const box: number[] = [];
  for (let i = 0; i < 2 * axes; i++) box.push(i < axes ? Infinity : -Infinity);
  return box;
}

export function widenBox(box: number[], other: ArrayLike<number>): void {
  for (let low = 0, high = box.length / 2; high < box.length; low++, high++) {
    box[low] = Math.min(box[low], other[low]);
    box[high] = Math.max(box[high], other[high]);
  }
}

/** A getter on a point may itself use the kernel, so such points are all read before its buffer is touched. */
function fillInput(reader: PointReader, { input, scratch }: Kernel, first: number, size: number): void {
  const { axes } = reader;
  const stride = chunkLength(axes);
  if (reader.inert) {
    for (let axis = 0; axis < axes; axis++) reader.read(axis, first, size, input, axis * stride);
    return;
  }
  scratch.lend((allocator) => {
    const staged = allocator.numbers(axes * size);
    for (let axis = 0; axis < axes; axis++) reader.read(axis, first, size, staged, axis * size);
    for (let axis = 0; axis < axes; axis++)
      input.set(staged.subarray(axis * size, (axis + 1) * size), axis * stride);
  });
}

/**
 * Passes points through the kernel's buffer. Each chunk is checked, and `box` widened to hold it, before
 * `visit` sees it.
 */
export function forEachChunk(
  reader: PointReader,
  kernel: Kernel,
  box: number[],
  visit?: (size: number, first: number) => void,
): void {
  const { axes, count } = reader;
  const stride = chunkLength(axes);
  for (let first = 0; first < count; first += stride) {
    const size = Math.min(stride, count - first);
    fillInput(reader, kernel, first, size);
    let sound = kernel.scan(axes, size);
    for (let i = 0; i < 2 * axes; i++) sound &&= Math.abs(kernel.bounds[i]) <= MAX_COORDINATE;
    for (let axis = 0; axis < axes && !sound; axis++) {
      checkRun(reader.label, axis, first, size, kernel.input, axis * stride);
    }
    widenBox(box, kernel.bounds);
    visit?.(size, first);
  }
}
