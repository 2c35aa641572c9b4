import { AkmeError, quote } from "../errors.js";
import { createMoments, resetMoments } from "../kernel/anchor.js";
import { CELL } from "../kernel/capacities.js";
import { chunkLength } from "../kernel/kernel.js";
import type { Kernel, Moments } from "../kernel/kernel.js";
import { emptyBox, forEachChunk } from "../points/chunks.js";
import type { PointReader } from "../points/reader.js";
import { countOutside } from "../points/window.js";
import type { Domain } from "../points/window.js";
import type { Embedding } from "./embedding.js";
import type { MapPlan } from "./plan.js";
import type { MapSpec } from "./spec.js";

/** A checked map, ready to run on a kernel. */
export interface Embedder {
  readonly spec: MapSpec;
  readonly domain?: Domain;
  readonly plan: MapPlan;
  readonly kernel: Kernel;
}

/** The points added so far. */
export interface Tally {
  readonly moments: Moments;
  bounds: number[];
  outside: number;
}

export function copyTally(from: Tally, to: Tally): Tally {
  to.moments.count = from.moments.count;
  to.moments.anchor.set(from.moments.anchor);
  to.moments.cells.set(from.moments.cells);
  to.bounds = from.bounds.slice();
  to.outside = from.outside;
  return to;
}

/** An angle's rounding error is about 1e-16 of the angle, so a wider pattern would lose its digits. */
const MAX_WAVELENGTHS = 1e9;
const MAX_MATRIX_LENGTH = 2 ** 28;

/** Anchors at the median of three buffered points, so that one stray point does not become the origin. */
function anchor({ plan, kernel }: Embedder, moments: Moments, size: number): void {
  for (let axis = 0; axis < plan.axes; axis++) {
    const start = axis * chunkLength(plan.axes);
    const a = kernel.input[start];
    const b = kernel.input[start + (size >> 1)];
    moments.anchor[axis] = Math.max(Math.min(a, b), Math.min(Math.max(a, b), kernel.input[start + size - 1]));
  }
  resetMoments(plan, moments);
}

export function checkWidth({ plan, spec }: Embedder, bounds: readonly number[], label: string): void {
  for (let axis = 0; axis < plan.axes; axis++) {
    const [low, high] = [bounds[axis], bounds[plan.axes + axis]];
    const slope = spec.scales ? (spec.scales[axis] * 4) / Math.min(...spec.sigmas) : plan.steepestSlope;
    if ((high - low) * slope <= 2 * Math.PI * MAX_WAVELENGTHS) continue;
    throw new AkmeError(
      "pattern-too-wide",
      `${label} runs from ${low} to ${high}, more than ${MAX_WAVELENGTHS.toExponential()} wavelengths at ` +
        `bandwidths ${quote(spec.sigmas)}. Drop placeholder coordinates, or check the units.`,
    );
  }
}

/** Adds points to a tally. If it throws, the tally is spoilt. */
export function absorb(embedder: Embedder, tally: Tally, reader: PointReader): void {
  const { plan, kernel, domain } = embedder;
  forEachChunk(reader, kernel, tally.bounds, (size) => {
    checkWidth(embedder, tally.bounds, reader.label);
    if (tally.moments.count === 0) anchor(embedder, tally.moments, size);
    if (domain)
      tally.outside += countOutside(domain, kernel.input, chunkLength(plan.axes), size, kernel.bounds);
    kernel.accumulate(plan, tally.moments, size);
  });
}

export function toEmbedding({ plan, spec }: Embedder, tally: Tally, label: string): Embedding {
  const { count, cells } = tally.moments;
  if (count === 0) throw new AkmeError("too-few-points", `${label} has no points.`);
  // One allocation serves both: for a small pattern it costs as much as the sums.
  const buffer = new ArrayBuffer(16 * plan.featureCount);
  const mean = new Float64Array(buffer, 0, plan.featureCount);
  const variance = new Float64Array(buffer, 8 * plan.featureCount);
  for (let line = 0, cell = 0; line < plan.lineCount; line++) {
    for (let r = 0; r < plan.rates.length; r++, cell += CELL) {
      const amplitude = plan.amplitudes[r];
      const factor = count > 1 ? (amplitude * amplitude) / (count - 1) : 0;
      for (let part = 0, at = plan.slots[r] + line; part < 2; part++, at += plan.sineOffset) {
        mean[at] = amplitude * (cells[cell + part] + cells[cell + part + 2]);
        variance[at] = factor * Math.max(0, cells[cell + part + 4]);
      }
    }
  }
  return { count, mean, variance, map: spec, bounds: tally.bounds.slice(), outside: tally.outside };
}

export function embed(embedder: Embedder, reader: PointReader): Embedding {
  return embedder.kernel.scratch.lend((allocator) => {
    const tally = {
      moments: createMoments(embedder.plan, allocator),
      bounds: emptyBox(reader.axes),
      outside: 0,
    };
    absorb(embedder, tally, reader);
    return toEmbedding(embedder, tally, reader.label);
  });
}

/** The features of every point, one row after another. */
export function featureMatrix(embedder: Embedder, reader: PointReader): Float64Array {
  const { plan, kernel } = embedder;
  if (reader.count * plan.featureCount > MAX_MATRIX_LENGTH) {
    throw new AkmeError(
      "limit-exceeded",
      `${reader.count} points × ${plan.featureCount} features is over the limit of ${MAX_MATRIX_LENGTH} ` +
        "numbers in one matrix. Ask for the points in parts.",
    );
  }
  const matrix = new Float64Array(reader.count * plan.featureCount);
  const bounds = emptyBox(plan.axes);
  kernel.scratch.lend((allocator) => {
    const moments = createMoments(plan, allocator);
    forEachChunk(reader, kernel, bounds, (size, first) => {
      checkWidth(embedder, bounds, reader.label);
      anchor(embedder, moments, size);
      kernel.features(plan, moments, size, matrix.subarray(first * plan.featureCount));
    });
  });
  return matrix;
}
