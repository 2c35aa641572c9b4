// The plain sums: the shifted sums of assembly/direct.ts on `Math.sin` and `Math.cos`.
import { BLOCK, CELL } from "./capacities.js";
import { chunkLength } from "./kernel.js";
import type { KernelPlan, Moments } from "./kernel.js";

/** The points in the input buffer. */
export interface Chunk {
  readonly input: Float64Array;
  readonly bounds: Float64Array;
  readonly count: number;
  readonly weights?: Float64Array;
  /** The sum of the weights, or the count. */
  readonly total: number;
}

/** Writes to `out` `scale` times the projections of `size` input points, measured from `origin`. */
export function projectBlock(
  { axes, lines }: KernelPlan,
  line: number,
  input: Float64Array,
  first: number,
  size: number,
  origin: ArrayLike<number>,
  scale: number,
  out: Float64Array,
): void {
  const stride = chunkLength(axes);
  const x0 = origin[0];
  const y0 = origin[1];
  const alongX = lines[line * axes] * scale;
  const alongY = lines[line * axes + 1] * scale;
  for (let i = 0; i < size; i++)
    out[i] = (input[first + i] - x0) * alongX + (input[stride + first + i] - y0) * alongY;
  for (let axis = 2; axis < axes; axis++) {
    const along = lines[line * axes + axis] * scale;
    for (let i = 0; i < size; i++) out[i] += (input[axis * stride + first + i] - origin[axis]) * along;
  }
}

/** What a batch adds to a feature's squared deviations: its own, plus δ² n₁n₂/(n₁ + n₂) (Chan, Golub and LeVeque). */
export function addedSquares(
  cells: Float64Array,
  at: number,
  seen: number,
  size: number,
  offset: number,
  squares: number,
): number {
  const delta = offset - cells[at + 2];
  return squares + delta * delta * seen * (size / (seen + size));
}

/** Merges a batch of weight `size` into a feature that holds `seen`. */
export function mergeCell(
  cells: Float64Array,
  at: number,
  seen: number,
  size: number,
  offset: number,
  squares: number,
): void {
  cells[at + 4] += addedSquares(cells, at, seen, size, offset, squares);
  cells[at + 2] += (offset - cells[at + 2]) * (size / (seen + size));
}

/** Half of an angle given in turns, in radians, after dropping whole turns. */
function halfAngle(turns: number): number {
  return Math.PI * (turns - Math.floor(turns + 0.5));
}

/** Projected points, measured from one of them, which lies `distance` from the anchor. */
interface Block extends Pick<Chunk, "count" | "weights" | "total"> {
  readonly projected: Float64Array;
  readonly distance: number;
}

function sumBlock(cells: Float64Array, cell: number, seen: number, rate: number, block: Block): void {
  const { projected, count, weights, total } = block;
  const half = halfAngle(rate * block.distance);
  const versine = 2 * Math.sin(half) ** 2;
  const cosShift = -versine * cells[cell] - Math.sin(2 * half) * cells[cell + 1];
  const sinShift = -versine * cells[cell + 1] + Math.sin(2 * half) * cells[cell];
  const cosine = cells[cell] + cosShift;
  const sine = cells[cell + 1] + sinShift;
  let cosSum = 0;
  let sinSum = 0;
  let cosSquares = 0;
  let sinSquares = 0;
  for (let i = 0; i < count; i++) {
    const angle = halfAngle(rate * projected[i]);
    const s = Math.sin(angle);
    const c = Math.cos(angle);
    const cosChange = -2 * s * (s * cosine + c * sine);
    const sinChange = 2 * s * (c * cosine - s * sine);
    const weight = weights ? weights[i] : 1;
    cosSum += weight * cosChange;
    sinSum += weight * sinChange;
    cosSquares += weight * cosChange * cosChange;
    sinSquares += weight * sinChange * sinChange;
  }
  mergeCell(cells, cell, seen, total, cosShift + cosSum / total, cosSquares - (cosSum * cosSum) / total);
  mergeCell(cells, cell + 1, seen, total, sinShift + sinSum / total, sinSquares - (sinSum * sinSum) / total);
}

export class JsDirect {
  private readonly projected = new Float64Array(BLOCK);

  /** Adds a chunk to every pending rate of a line. */
  accumulate(plan: KernelPlan, moments: Moments, line: number, chunk: Chunk, pending: Uint8Array): void {
    const { projected } = this;
    const { rates } = plan;
    for (let first = 0, seen = moments.count; first < chunk.count; first += BLOCK) {
      const count = Math.min(BLOCK, chunk.count - first);
      const weights = chunk.weights?.subarray(first, first + count);
      const total = weights?.reduce((sum, weight) => sum + weight) ?? count;
      // The squares of very light weights can underflow.
      if (total === 0) continue;
      const heaviest = first + (weights?.indexOf(Math.max(...weights)) ?? 0);
      projectBlock(plan, line, chunk.input, heaviest, 1, moments.anchor, 1, projected);
      const block = { projected, count, weights, total, distance: projected[0] };
      const origin = Array.from(
        { length: plan.axes },
        (_, axis) => chunk.input[axis * chunkLength(plan.axes) + heaviest],
      );
      projectBlock(plan, line, chunk.input, first, count, origin, 1, projected);
      for (let r = 0; r < rates.length; r++)
        if (pending[r]) sumBlock(moments.cells, (line * rates.length + r) * CELL, seen, rates[r], block);
      seen += total;
    }
  }

  /** Writes a row of features for each of `count` input points. */
  features(
    plan: KernelPlan,
    { anchor, cells }: Moments,
    input: Float64Array,
    count: number,
    rows: Float64Array,
  ): void {
    const { projected } = this;
    for (let first = 0; first < count; first += BLOCK) {
      const size = Math.min(BLOCK, count - first);
      for (let line = 0, cell = 0; line < plan.lineCount; line++) {
        projectBlock(plan, line, input, first, size, anchor, 1, projected);
        for (let r = 0; r < plan.rates.length; r++, cell += CELL) {
          const cosine = plan.amplitudes[r] * cells[cell];
          const sine = plan.amplitudes[r] * cells[cell + 1];
          for (let i = 0; i < size; i++) {
            const angle = 2 * halfAngle(plan.rates[r] * projected[i]);
            const s = Math.sin(angle);
            const c = Math.cos(angle);
            const at = (first + i) * plan.featureCount + plan.slots[r] + line;
            rows[at] = c * cosine - s * sine;
            rows[at + plan.sineOffset] = c * sine + s * cosine;
          }
        }
      }
    }
  }
}
