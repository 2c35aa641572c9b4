// Binning points on a grid, and smoothing them with a Gaussian.
import { REACH, smoother } from "../grid/smooth.js";
import { chunkLength } from "../kernel/kernel.js";
import type { Kernel } from "../kernel/kernel.js";
import { emptyBox, forEachChunk } from "../points/chunks.js";
import type { PointReader } from "../points/reader.js";

/** Square cells over a box, row 0 at the bottom. Counts are kept on a wider grid, for the points just outside. */
export class Raster {
  readonly width: number;
  readonly height: number;
  readonly cell: number;
  readonly extent: [number, number, number, number];
  private readonly margin: number;
  private readonly stride: number;
  private readonly rows: number;

  /** `bounds` is the bounding box of the points, and `sigma` the widest bandwidth that will be used. */
  constructor(box: readonly number[], bounds: readonly number[], resolution: number, sigma: number) {
    const cell = (this.cell = Math.max(box[2] - box[0], box[3] - box[1]) / resolution);
    const cells = (length: number) => Math.max(1, Math.ceil(length / cell - 1e-6));
    this.width = cells(box[2] - box[0]);
    this.height = cells(box[3] - box[1]);
    const left = (box[0] + box[2] - this.width * cell) / 2;
    const bottom = (box[1] + box[3] - this.height * cell) / 2;
    this.extent = [left, bottom, left + this.width * cell, bottom + this.height * cell];
    const overhang = Math.max(0, ...bounds.map((edge, i) => (i < 2 ? box[i] - edge : edge - box[i])));
    this.margin = 1 + Math.ceil(Math.min(overhang, REACH * sigma) / cell);
    this.stride = this.width + 2 * this.margin;
    this.rows = this.height + 2 * this.margin;
  }

  /** A grid of counts, all 0. */
  blank(): Float64Array {
    return new Float64Array(this.stride * this.rows);
  }

  /** Linear binning: each point is shared among its four nearest cell centres. */
  bin(reader: PointReader, kernel: Kernel): Float64Array {
    const { stride, rows, extent, cell, margin } = this;
    const counts = this.blank();
    const [scale, shift] = [1 / cell, margin - 0.5];
    const [xs, ys] = [kernel.input, kernel.input.subarray(chunkLength(2))];
    forEachChunk(reader, kernel, emptyBox(2), (size, first) => {
      const multiplicity = reader.amounts?.multiplicity?.subarray(first);
      for (let i = 0; i < size; i++) {
        const u = (xs[i] - extent[0]) * scale + shift;
        const v = (ys[i] - extent[1]) * scale + shift;
        if (u < 0 || v < 0 || u >= stride - 1 || v >= rows - 1) continue;
        const across = u - (u | 0);
        const up = v - (v | 0);
        const at = (v | 0) * stride + (u | 0);
        const mass = multiplicity ? multiplicity[i] : 1;
        counts[at] += mass * (1 - across) * (1 - up);
        counts[at + 1] += mass * across * (1 - up);
        counts[at + stride] += mass * (1 - across) * up;
        counts[at + stride + 1] += mass * across * up;
      }
    });
    return counts;
  }

  /** A function that gives, at each cell, the sum over some counts of k = exp(−d²/2σ²). */
  smoother(kernel: Kernel, sigma: number): (counts: Float64Array) => Float64Array {
    const { margin, rows, stride } = this;
    return smoother(kernel, { rows, columns: stride }, sigma / this.cell, (cells) => ({
      count: cells - 2 * margin,
      first: margin,
      step: 1,
    }));
  }

  /** 1 at each cell that has a point within one bandwidth. */
  nearData(counts: Float64Array, sigma: number): Uint8Array {
    const { width, height, stride, rows, margin } = this;
    const spread = sigma / this.cell;
    const near = new Uint8Array(width * height);
    const gaps = new Float64Array(stride);
    for (let row = -margin; row < rows - margin; row++) {
      // The distance along this row to its nearest occupied cell, from each side in turn.
      const start = (row + margin) * stride;
      for (let i = 0, gap = Infinity; i < stride; i++) gaps[i] = gap = counts[start + i] > 0 ? 0 : gap + 1;
      for (let i = stride - 2; i >= 0; i--) gaps[i] = Math.min(gaps[i], gaps[i + 1] + 1);
      for (let j = Math.max(0, Math.ceil(row - spread)); j < height && j <= row + spread; j++) {
        const allowed = Math.sqrt(spread * spread - (j - row) ** 2);
        for (let i = 0; i < width; i++) if (gaps[i + margin] <= allowed) near[j * width + i] = 1;
      }
    }
    return near;
  }
}
