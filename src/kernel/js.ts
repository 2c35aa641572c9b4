import { resetMoments } from "./anchor.js";
import { BUFFER_LENGTH, MASK_SIDE, MAX_AXES, MAX_ROOTS, MAX_SIGMAS } from "./capacities.js";
import { JsDirect } from "./js-direct.js";
import { createJsGrid } from "./js-grid.js";
import { chunkLength } from "./kernel.js";
import type { ChunkAmounts, Kernel, KernelPlan, Mask, Moments, RowSummer, Survey } from "./kernel.js";
import { Scratch } from "./scratch.js";

/** The plain-JS backend. Without the moment grid it does only the plain sums, which are the tests' reference. */
export function createJsKernel({ useGrid = true } = {}): Kernel {
  const input = new Float64Array(BUFFER_LENGTH);
  const bounds = new Float64Array(2 * MAX_AXES);
  const masked = new Int32Array(chunkLength(2));
  const pending = new Uint8Array(MAX_SIGMAS * MAX_ROOTS);
  const direct = new JsDirect();
  const grid = useGrid ? createJsGrid() : undefined;

  function scan(axes: number, count: number): boolean {
    for (let axis = 0; axis < axes; axis++) {
      const start = axis * chunkLength(axes);
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < start + count; i++) {
        const value = input[i];
        if (value >= low && value <= high) continue;
        if (!Number.isFinite(value)) return false;
        if (value < low) low = value;
        if (value > high) high = value;
      }
      bounds[axis] = low;
      bounds[axes + axis] = high;
    }
    return true;
  }

  function findMasked({ left, bottom, perX, perY, cells }: Mask, count: number): Int32Array {
    const nearest = (position: number) => Math.max(0, Math.min(MASK_SIDE - 1, position + 0.5)) | 0;
    let found = 0;
    for (let i = 0; i < count; i++) {
      const row = nearest((input[masked.length + i] - bottom) * perY);
      if (cells[row * MASK_SIDE + nearest((input[i] - left) * perX)]) masked[found++] = i;
    }
    return masked.subarray(0, found);
  }

  function accumulate(plan: KernelPlan, moments: Moments, count: number, weights?: Float64Array): void {
    const chunk = { input, bounds, count, weights, total: weights ? survey(weights).sum : count };
    if (chunk.total === 0) return;
    const own = pending.subarray(0, plan.rates.length);
    for (let line = 0; line < plan.lineCount; line++) {
      own.fill(1);
      grid?.(plan, moments, line, chunk, own);
      if (own.includes(1)) direct.accumulate(plan, moments, line, chunk, own);
    }
    moments.count += chunk.total;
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

  return {
    name: "js",
    scratch: new Scratch(),
    input,
    bounds,
    scan,
    findMasked,
    reset: resetMoments,
    accumulate,
    accumulateWeighted,
    survey,
    features: (plan, moments, count, rows) => direct.features(plan, moments, input, count, rows),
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
