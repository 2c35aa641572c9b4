// Trends and fine patterns: Hotelling's T² of the cosine and sine of each wave, in every direction.
import type { Kernel } from "../kernel/kernel.js";
import { transform, zeros } from "../kernel/matrix.js";
import type { Matrix } from "../kernel/matrix.js";
import type { Evidence } from "./evidence.js";
import { saddlepointDeviance } from "./saddlepoint.js";
import type { Pyramid, Sheet } from "./sheet.js";

/** Waves are summed on the grid of double cells, and make up to this many half-cycles across `SPAN` of those. */
const LEVEL = 1;
const MOST_CYCLES = 20;
const SPAN = 64;
/** Above this T², the χ² tail is trusted only for sides so even that no sum has a heavier tail than the normal. */
const CHECK_FROM = 8;
const EVEN_WITHIN = 0.05;

export interface Wave {
  readonly across: number;
  readonly up: number;
  /** They sum to 1, and go as 1 / frequency², so that each octave has the same. */
  readonly weight: number;
}

/** One of each pair of opposite frequencies. */
export function listWaves(): Wave[] {
  const waves: Wave[] = [];
  for (let up = 0; up <= MOST_CYCLES; up++) {
    for (let across = up === 0 ? 1 : -MOST_CYCLES; across <= MOST_CYCLES; across++) {
      const squared = across * across + up * up;
      if (squared <= MOST_CYCLES * MOST_CYCLES) waves.push({ across, up, weight: 1 / squared });
    }
  }
  const total = waves.reduce((sum, { weight }) => sum + weight, 0);
  return waves.map(({ across, up, weight }) => ({ across, up, weight: weight / total }));
}

/** The cosine of each multiple of π / `SPAN`. A sine is the cosine three quarters of a turn on. */
const COSINES = /* @__PURE__ */ Float64Array.from({ length: 2 * SPAN }, (_, i) =>
  Math.cos((Math.PI * i) / SPAN),
);
const cosine = (steps: number) => COSINES[steps & (2 * SPAN - 1)];
const sine = (steps: number) => cosine(steps + 1.5 * SPAN);

/** A row of cosines and a row of sines for each number of half-cycles, times `harmonic`. */
function waveMatrix(cells: number, harmonic: number): Matrix {
  const matrix = zeros(2 * (MOST_CYCLES + 1), cells);
  for (let cycles = 0; cycles <= MOST_CYCLES; cycles++) {
    for (let cell = 0; cell < cells; cell++) {
      matrix.values[2 * cycles * cells + cell] = cosine(harmonic * cycles * cell);
      matrix.values[(2 * cycles + 1) * cells + cell] = sine(harmonic * cycles * cell);
    }
  }
  return matrix;
}

/** A function that gives, for each wave in turn, a grid's sums of its cosine and of its sine. */
export function waveSummer(
  kernel: Kernel,
  { mass }: Sheet,
  waves: readonly Wave[],
  harmonic = 1,
): (grids: Pyramid) => Float64Array {
  const { rows, columns } = mass.grids[LEVEL];
  const [left, right] = [waveMatrix(rows, harmonic), waveMatrix(columns, harmonic)];
  return (grids) => {
    const { values, columns: width } = transform(kernel, left, grids[LEVEL], right);
    const sums = new Float64Array(2 * waves.length);
    for (let w = 0; w < waves.length; w++) {
      const { across, up } = waves[w];
      // The angle-addition formulas, on the four products of a cosine or sine in y with one in x.
      const at = 2 * up * width + 2 * Math.abs(across);
      const sign = across < 0 ? -1 : 1;
      sums[2 * w] = values[at] - sign * values[at + width + 1];
      sums[2 * w + 1] = values[at + width] + sign * values[at + 1];
    }
    return sums;
  };
}

/** The solution of a symmetric 2 × 2 system. A small ridge lets one of rank 1 be solved too. */
export function solvePair(cc: number, cs: number, ss: number, c: number, s: number): [number, number] {
  const ridge = 1e-7 * (cc + ss);
  const determinant = (cc + ridge) * (ss + ridge) - cs * cs;
  return [((ss + ridge) * c - cs * s) / determinant, ((cc + ridge) * s - cs * c) / determinant];
}

/** The occupied cells, each as `counts` events of mass `sizes`: that matches its sums of squares and of cubes. */
function occupiedCells({ squares, cubes, mass }: Sheet) {
  const { values, columns } = squares.grids[LEVEL];
  const cells: number[] = [];
  for (let cell = 0; cell < values.length; cell++) if (cubes.grids[LEVEL].values[cell] > 0) cells.push(cell);
  // Whatever lies off the grid is one more cell, where every wave is 0.
  const [sizes, counts] = [new Float64Array(cells.length + 1), new Float64Array(cells.length + 1)];
  let [offSquares, offCubes] = [squares.total, cubes.total];
  cells.forEach((cell, i) => {
    sizes[i] = cubes.grids[LEVEL].values[cell] / values[cell];
    counts[i] = values[cell] / sizes[i] ** 2;
    offSquares -= values[cell];
    offCubes -= values[cell] * sizes[i];
  });
  if (offSquares > 1e-9 * mass.total && offCubes > 0) {
    sizes[cells.length] = offCubes / offSquares;
    counts[cells.length] = offSquares / sizes[cells.length] ** 2;
  }
  const xs = new Int32Array(cells).map((cell) => cell % columns);
  return {
    xs,
    ys: new Int32Array(cells).map((cell) => Math.floor(cell / columns)),
    sizes,
    counts,
    terms: new Float64Array(sizes.length),
  };
}

export function addWaves(kernel: Kernel, sheet: Sheet, share: number, evidence: Evidence): void {
  const { mass, squares, chance, varianceFactor } = sheet;
  const waves = listWaves();
  const sum = waveSummer(kernel, sheet, waves);
  const [excess, ofMass] = [sum(sheet.excess), sum(mass.grids)];
  const ofSquares = squares === mass ? ofMass : sum(squares.grids);
  const doubled = waveSummer(kernel, sheet, waves, 2)(squares.grids);
  const onGrid = squares.grids[3].values.reduce((total, value) => total + value, 0);
  const cells = Math.abs(chance - 0.5) > EVEN_WITHIN ? occupiedCells(sheet) : undefined;

  waves.forEach(({ across, up, weight }, w) => {
    const [c, s] = [2 * w, 2 * w + 1];
    const meanC = ofMass[c] / mass.total;
    const meanS = ofMass[s] / mass.total;
    // cos² θ = (1 + cos 2θ)/2, sin² θ = (1 − cos 2θ)/2, and cos θ sin θ = (sin 2θ)/2.
    const cc = (onGrid + doubled[c]) / 2 - 2 * meanC * ofSquares[c] + meanC * meanC * squares.total;
    const ss = (onGrid - doubled[c]) / 2 - 2 * meanS * ofSquares[s] + meanS * meanS * squares.total;
    const cs = doubled[s] / 2 - meanC * ofSquares[s] - meanS * ofSquares[c] + meanC * meanS * squares.total;
    if (!(cc + ss > 1e-8 * squares.total)) return;
    const [byCosine, bySine] = solvePair(cc, cs, ss, excess[c], excess[s]);
    const observed = byCosine * excess[c] + bySine * excess[s];
    let squared = observed / varianceFactor;
    if (cells && squared > CHECK_FROM) {
      const { xs, ys, sizes, counts, terms } = cells;
      // The mix of cosine and sine that differs most is a sum of known terms, whose true tail can be found.
      const centre = byCosine * meanC + bySine * meanS;
      for (let i = 0; i < xs.length; i++) {
        const steps = across * xs[i] + up * ys[i];
        terms[i] = sizes[i] * (byCosine * cosine(steps) + bySine * sine(steps) - centre);
      }
      terms[xs.length] = -sizes[xs.length] * centre;
      squared = saddlepointDeviance(terms, counts, chance, observed);
    }
    evidence.add(share * weight, -squared / 2);
  });
}
