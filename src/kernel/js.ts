import { BLOCK, BUFFER_LENGTH, CELL, MAX_AXES } from "./capacities.js";
import { chunkLength } from "./kernel.js";
import type { ChunkAmounts, Kernel, KernelPlan, Moments, RowSummer, Survey } from "./kernel.js";
import { jsTransform } from "./matrix.js";
import { Scratch } from "./scratch.js";
import { jsSphere } from "./sphere.js";

interface Block {
  readonly size: number;
  readonly weights?: Float64Array;
  /** The sum of the weights, or the size. */
  readonly total: number;
}

/** The plain-JS backend: the shifted sums of assembly/direct.ts on `Math.sin` and `Math.cos`. */
export function createJsKernel(): Kernel {
  const input = new Float64Array(BUFFER_LENGTH);
  const bounds = new Float64Array(2 * MAX_AXES);
  const projected = new Float64Array(BLOCK);

  function scan(axes: number, count: number): boolean {
    for (let axis = 0; axis < axes; axis++) {
      const start = axis * chunkLength(axes);
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < start + count; i++) {
        if (!Number.isFinite(input[i])) return false;
        if (input[i] < low) low = input[i];
        if (input[i] > high) high = input[i];
      }
      bounds[axis] = low;
      bounds[axes + axis] = high;
    }
    return true;
  }

  /** Projects a block from the input point `origin`, and returns that point's projection from the anchor. */
  function project(
    plan: KernelPlan,
    line: number,
    anchor: Float64Array,
    first: number,
    size: number,
    origin = first,
  ): number {
    let distance = 0;
    projected.fill(0, 0, size);
    for (let axis = 0; axis < plan.axes; axis++) {
      const start = axis * chunkLength(plan.axes) + first;
      const component = plan.lines[line * plan.axes + axis];
      const zero = input[start - first + origin];
      distance += (zero - anchor[axis]) * component;
      for (let i = 0; i < size; i++) projected[i] += (input[start + i] - zero) * component;
    }
    return distance;
  }

  function accumulate(plan: KernelPlan, moments: Moments, count: number, allWeights?: Float64Array): void {
    for (let first = 0; first < count; first += BLOCK) {
      const size = Math.min(BLOCK, count - first);
      const weights = allWeights?.subarray(first, first + size);
      const total = weights?.reduce((sum, weight) => sum + weight) ?? size;
      // The squares of very light weights can underflow.
      if (total === 0) continue;
      const heaviest = first + (weights?.indexOf(Math.max(...weights)) ?? 0);
      for (let line = 0, cell = 0; line < plan.lineCount; line++) {
        const distance = project(plan, line, moments.anchor, first, size, heaviest);
        for (const rate of plan.rates) {
          sumBlock(moments, cell, rate, distance, { size, weights, total });
          cell += CELL;
        }
      }
      moments.count += total;
    }
  }

  function accumulateWeighted(
    plan: KernelPlan,
    moments: readonly Moments[],
    count: number,
    amounts: ChunkAmounts,
  ): Float64Array {
    const powerSums = new Float64Array(5);
    const terms = amounts.multiplicity?.slice() ?? new Float64Array(count).fill(1);
    for (let power = 0; power < powerSums.length; power++) {
      if (power > 0 && power <= moments.length) accumulate(plan, moments[power - 1], count, terms);
      for (let i = 0; i < count; i++) {
        powerSums[power] += terms[i];
        terms[i] *= (amounts.weights?.[i] ?? 1) * amounts.scale;
      }
    }
    return powerSums;
  }

  function sumBlock(
    moments: Moments,
    cell: number,
    rate: number,
    distance: number,
    { size, weights, total }: Block,
  ): void {
    const { cells } = moments;
    const half = halfAngle(rate * distance);
    const versine = 2 * Math.sin(half) ** 2;
    const cosShift = -versine * cells[cell] - Math.sin(2 * half) * cells[cell + 1];
    const sinShift = -versine * cells[cell + 1] + Math.sin(2 * half) * cells[cell];
    const cosine = cells[cell] + cosShift;
    const sine = cells[cell + 1] + sinShift;
    let cosSum = 0;
    let sinSum = 0;
    let cosSquares = 0;
    let sinSquares = 0;
    for (let i = 0; i < size; i++) {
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
    merge(moments, cell, total, cosShift + cosSum / total, cosSquares - (cosSum * cosSum) / total);
    merge(moments, cell + 1, total, sinShift + sinSum / total, sinSquares - (sinSum * sinSum) / total);
  }

  function features(plan: KernelPlan, { anchor, cells }: Moments, count: number, rows: Float64Array): void {
    for (let first = 0; first < count; first += BLOCK) {
      const size = Math.min(BLOCK, count - first);
      for (let line = 0, cell = 0; line < plan.lineCount; line++) {
        const distance = project(plan, line, anchor, first, size);
        for (let r = 0; r < plan.rates.length; r++, cell += CELL) {
          const cosine = plan.amplitudes[r] * cells[cell];
          const sine = plan.amplitudes[r] * cells[cell + 1];
          for (let i = 0; i < size; i++) {
            const angle = 2 * halfAngle(plan.rates[r] * (distance + projected[i]));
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

  return {
    name: "js",
    scratch: new Scratch(),
    sphere: jsSphere(input),
    input,
    bounds,
    scan,
    accumulate,
    accumulateWeighted,
    survey,
    transform: jsTransform,
    features,
    rowSummer: jsRowSummer,
  };
}

function survey(values: Float64Array): Survey {
  const found = { least: Infinity, largest: -Infinity, sum: 0, whole: true };
  for (let i = 0; i < values.length; i++) {
    if (values[i] < found.least) found.least = values[i];
    if (values[i] > found.largest) found.largest = values[i];
    if (!Number.isInteger(values[i])) found.whole = false;
    found.sum += values[i];
  }
  return found;
}

/** Half of an angle given in turns, in radians, after dropping whole turns. */
function halfAngle(turns: number): number {
  return Math.PI * (turns - Math.floor(turns + 0.5));
}

/** The update of Chan, Golub and LeVeque. */
function merge({ cells, count }: Moments, at: number, size: number, offset: number, squares: number): void {
  const delta = offset - cells[at + 2];
  const share = size / (count + size);
  cells[at + 2] += delta * share;
  cells[at + 4] += squares + delta * delta * count * share;
}

export function jsRowSummer(table: Float64Array, width: number): RowSummer {
  const sums = new Float64Array(width);
  return (picks, count) => {
    sums.fill(0);
    for (let i = 0; i < count; i++) {
      const start = picks[i] * width;
      for (let k = 0; k < width; k++) sums[k] += table[start + k];
    }
    return sums;
  };
}
