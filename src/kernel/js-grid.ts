// The moment grid in plain JS. Each projected point adds 1, δ, δ², … to its bin, δ being its offset from the bin's centre, and
//   exp(iωh(b + δ)) = exp(iωhb) Σₖ (iωhδ)ᵏ / k!.
// With x = ωh/2, a cut after P terms errs by at most x^P / P!. Variances come from cos²θ = (1 + cos 2θ)/2, which can cancel,
// so a rate is accepted only where that bound allows.
import { BLOCK, CELL } from "./capacities.js";
import { addedSquares, mergeCell, projectBlock } from "./js-direct.js";
import type { Chunk } from "./js-direct.js";
import type { KernelPlan, Moments } from "./kernel.js";

/** P, the x of the highest doubled frequency, and the bound there. */
const SIZES = [
  { terms: 8, x: 0.17, error: 1.8e-11 },
  { terms: 16, x: 1.4, error: 1.1e-11 },
];
/** The largest relative error bound at which a variance is accepted. */
const TOLERANCE = 5e-10;
const CAPACITY = 32768;
/** Further from the anchor than this many bins, rounding could misplace a point. */
const FARTHEST_BIN = 1e9;
/** A phase is stepped along this many bins, and then worked out afresh. */
const GROUP = 16;

interface Layout {
  readonly size: (typeof SIZES)[0];
  /** Of a bin. */
  readonly width: number;
  /** Bin 0 is centred on the anchor. */
  readonly first: number;
  readonly bins: number;
}

/** Adds a chunk to each rate of a line that the grid gets right, and clears those in `pending`. */
export type JsGrid = (
  plan: KernelPlan,
  moments: Moments,
  line: number,
  chunk: Chunk,
  pending: Uint8Array,
) => void;

/** The arrays are constants of a closure, which V8 reads a quarter faster than an instance's fields. */
export function createJsGrid(): JsGrid {
  const sums = new Float64Array(CAPACITY);
  const positions = new Float64Array(BLOCK);
  const coefficients = new Float64Array(16);

  /** Adds the first eight powers of each position's offset to its bin. */
  function scatterEight(size: number, firstBin: number): void {
    for (let i = 0; i < size; i++) {
      const bin = (positions[i] - firstBin + 0.5) | 0;
      const offset = positions[i] - (firstBin + bin);
      const square = offset * offset;
      const cube = square * offset;
      const fourth = square * square;
      const at = bin << 3;
      sums[at] += 1;
      sums[at | 1] += offset;
      sums[at | 2] += square;
      sums[at | 3] += cube;
      sums[at | 4] += fourth;
      sums[at | 5] += fourth * offset;
      sums[at | 6] += fourth * square;
      sums[at | 7] += fourth * cube;
    }
  }

  /** The same for any number of terms, and any weights. */
  function scatter(size: number, firstBin: number, terms: number, weights?: Float64Array): void {
    for (let i = 0; i < size; i++) {
      const bin = (positions[i] - firstBin + 0.5) | 0;
      const offset = positions[i] - (firstBin + bin);
      const square = offset * offset;
      let even = weights ? weights[i] : 1;
      for (let at = bin * terms, end = at + terms; at < end; at += 4, even *= square) {
        sums[at] += even;
        sums[at | 1] += even * offset;
        even *= square;
        sums[at | 2] += even;
        sums[at | 3] += even * offset;
      }
    }
  }

  function fill(plan: KernelPlan, anchor: Float64Array, line: number, chunk: Chunk, layout: Layout): void {
    const { terms } = layout.size;
    sums.fill(0, 0, layout.bins * terms);
    for (let first = 0; first < chunk.count; first += BLOCK) {
      const size = Math.min(BLOCK, chunk.count - first);
      projectBlock(plan, line, chunk.input, first, size, anchor, 1 / layout.width, positions);
      const weights = chunk.weights?.subarray(first);
      if (terms === 8 && !weights) scatterEight(size, layout.first);
      else scatter(size, layout.first, terms, weights);
    }
  }

  /** Σ exp(iε) over the binned points, at `step` radians a bin. */
  function sumSeries({ size: { terms }, first, bins }: Layout, step: number): number[] {
    for (let k = 0, term = 1; k < terms; term *= step / ++k) coefficients[k] = k & 2 ? -term : term;
    const stepCosine = Math.cos(step);
    const stepSine = Math.sin(step);
    let totalReal = 0;
    let totalImaginary = 0;
    for (let group = 0; group < bins; group += GROUP) {
      let cosine = Math.cos(step * (first + group));
      let sine = Math.sin(step * (first + group));
      for (let at = group * terms, end = Math.min(bins, group + GROUP) * terms; at < end; at += terms) {
        let real = 0;
        let imaginary = 0;
        for (let k = 0; k < terms; k += 4) {
          real += coefficients[k] * sums[at | k] + coefficients[k | 2] * sums[at | k | 2];
          imaginary += coefficients[k | 1] * sums[at | k | 1] + coefficients[k | 3] * sums[at | k | 3];
        }
        totalReal += real * cosine - imaginary * sine;
        totalImaginary += real * sine + imaginary * cosine;
        const next = cosine * stepCosine - sine * stepSine;
        sine = sine * stepCosine + cosine * stepSine;
        cosine = next;
      }
    }
    return [totalReal, totalImaginary];
  }

  return (plan, moments, line, chunk, pending) => {
    const layout = cheapestLayout(plan, moments.anchor, line, chunk);
    if (!layout) return;
    fill(plan, moments.anchor, line, chunk, layout);
    const { cells, count: seen } = moments;
    const { size, width } = layout;
    const n = chunk.total;
    let doubled = [0, 0];
    plan.rates.forEach((rate, r) => {
      const step = 2 * Math.PI * rate * width;
      const single = rate === 2 * plan.rates[r - 1] ? doubled : sumSeries(layout, step);
      doubled = sumSeries(layout, 2 * step);
      const cell = (line * plan.rates.length + r) * CELL;
      const [cosine, sine] = [cells[cell], cells[cell + 1]];
      const turned = [single[0] * cosine - single[1] * sine, single[0] * sine + single[1] * cosine];
      const cosines = doubled[0] * (cosine * cosine - sine * sine) - 2 * doubled[1] * cosine * sine;
      const offsets = turned.map((sum, part) => sum / n - cells[cell + part]);
      const squares = turned.map((sum, part) => (part ? n - cosines : n + cosines) / 2 - (sum * sum) / n);

      // Truncation; rounding in the series; rounding in a bin's sum of up to `count` offsets.
      const error =
        size.error * (step / size.x) ** size.terms + Number.EPSILON * (32 + (step * chunk.count) / 8);
      const isSound = (part: number) =>
        addedSquares(cells, cell + part, seen, n, offsets[part], squares[part]) >= (n * error) / TOLERANCE;
      if (!isSound(0) || !isSound(1)) return;
      for (const part of [0, 1]) mergeCell(cells, cell + part, seen, n, offsets[part], squares[part]);
      pending[r] = 0;
    });
  };
}

/** The quickest grid for a chunk, unless the plain sums are quicker. Costs are rough nanoseconds, and decide speed only. */
function cheapestLayout(
  plan: KernelPlan,
  anchor: Float64Array,
  line: number,
  { bounds, count }: Chunk,
): Layout | undefined {
  const { axes, lines, rates } = plan;
  let low = 0;
  let high = 0;
  for (let axis = 0; axis < axes; axis++) {
    const ends = [axis, axes + axis].map((at) => (bounds[at] - anchor[axis]) * lines[line * axes + axis]);
    low += Math.min(...ends);
    high += Math.max(...ends);
  }
  const topRate = rates.reduce((top, rate) => Math.max(top, rate));
  let best: Layout | undefined;
  let leastCost = 25 * count * rates.length;
  for (const size of SIZES) {
    const width = size.x / (2 * Math.PI * topRate);
    const first = Math.ceil(low / width - 0.501);
    const bins = Math.floor(high / width + 0.501) - first + 1;
    const cost = size.terms * (count + 2 * bins * rates.length) + 400 * rates.length;
    if (cost < leastCost && bins * size.terms <= CAPACITY && Math.abs(first) < FARTHEST_BIN) {
      best = { size, width, first, bins };
      leastCost = cost;
    }
  }
  return best;
}
