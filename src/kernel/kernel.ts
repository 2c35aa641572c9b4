import { BUFFER_LENGTH } from "./capacities.js";
import type { Scratch } from "./scratch.js";

/** The features are amplitude × cos and sin of 2π × rate × (line · point), for every line and rate. */
export interface KernelPlan {
  readonly axes: number;
  readonly lineCount: number;
  readonly featureCount: number;
  /** `axes` components for each line. */
  readonly lines: Float64Array;
  /** Turns per unit length. Kernels share work when a rate is exactly twice the one before it. */
  readonly rates: Float64Array;
  /** Each rate's share of the highest. Scaling a map leaves them the same to the bit. */
  readonly ratios: Float64Array;
  readonly amplitudes: Float64Array;
  /** The cosine feature of a rate and a line is at `slots[rate] + line`, and its sine `sineOffset` later. */
  readonly slots: Int32Array;
  readonly sineOffset: number;
}

/** Running moments of unscaled features. */
export interface Moments {
  /** The number of points, or their total weight. */
  count: number;
  /** The point that angles are measured from. */
  readonly anchor: Float64Array;
  /**
   * For each line, then each rate, three (cos, sin) pairs: the value at the anchor, the mean's offset
   * from that value, and the sum of squared deviations.
   */
  readonly cells: Float64Array;
}

/** The amounts of the buffered points. One that is missing is all 1. Weights are multiplied by `scale`. */
export interface ChunkAmounts {
  readonly multiplicity?: Float64Array;
  readonly weights?: Float64Array;
  readonly scale: number;
}

/** The range and sum of some numbers, and whether all are whole. A NaN among them makes the sum NaN. */
export interface Survey {
  least: number;
  largest: number;
  sum: number;
  whole: boolean;
}

/** A square raster of flags, row by row. A point belongs to the nearest cell. */
export interface Mask {
  /** The centre of the first cell. */
  readonly left: number;
  readonly bottom: number;
  /** Cells per unit length. */
  readonly perX: number;
  readonly perY: number;
  readonly cells: Uint8Array;
}

/** Returns the sum of the first `count` rows named in `picks`. The next call overwrites it. */
export type RowSummer = (picks: Int32Array, count: number) => Float64Array;

export interface Kernel {
  readonly name: "wasm" | "js";
  /** This thread's working arrays. */
  readonly scratch: Scratch;
  /** Of the WASM backend, for `extrasOn`. */
  readonly memory?: WebAssembly.Memory;
  /** The fixed buffer that points pass through. Axis k starts at k × `chunkLength(axes)`. */
  readonly input: Float64Array;
  /** After `scan`: the minimum of each axis, then the maximum of each. */
  readonly bounds: Float64Array;
  /** Finds the bounds of the buffered points. Returns false if a coordinate is not finite. */
  scan(axes: number, count: number): boolean;
  /** The positions of the planar points just scanned whose cell is flagged. The next call overwrites them. */
  findMasked(mask: Mask, count: number): Int32Array;
  /** Empties `moments`, and writes each feature's value at its anchor. */
  reset(plan: KernelPlan, moments: Moments): void;
  /** Adds the points just scanned to `moments`. */
  accumulate(plan: KernelPlan, moments: Moments, count: number): void;
  /**
   * Adds them with multiplicities m and weights w: to the first moments by mw, and to any second ones by mw². Returns Σmwᵏ
   * for k from 0 to 4, which the next call overwrites.
   */
  accumulateWeighted(
    plan: KernelPlan,
    moments: readonly Moments[],
    count: number,
    amounts: ChunkAmounts,
  ): Float64Array;
  survey(values: Float64Array): Survey;
  /** Writes a row of features for each buffered point. `moments` supplies the anchor. */
  features(plan: KernelPlan, moments: Moments, count: number, rows: Float64Array): void;
  /** Prepares to sum rows of a table. A summer is valid until the next one is made. */
  rowSummer(table: Float64Array, width: number): RowSummer;
}

/** How many points fit in the input buffer. */
export function chunkLength(axes: number): number {
  return Math.floor(BUFFER_LENGTH / axes) & ~1;
}
