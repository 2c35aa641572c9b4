// Many small differences at once, such as along a road: whether near neighbours share a label more often than by chance.
// The statistic is Q = Σ eᵢ eⱼ Hᵢⱼ over pairs of different events. Here e is an event's mass times its label less the chance
// p, and H is the Gaussian kernel exp(−d²/2τ²), which makes Q an estimate of the squared MMD.
// With v = p(1 − p), and masses taken into H, its cumulants are
//   κ₂ = 2v² ΣHᵢⱼ²,   κ₃ = 8v³ ΣHᵢⱼHⱼₖHₖᵢ + 4v²(1 − 2p)² ΣHᵢⱼ³,
// and its tail is that of the χ² with the same three.
import { smoother } from "../grid/smooth.js";
import type { Kernel } from "../kernel/kernel.js";
import { fTail } from "../stats/beta.js";
import { toLogP } from "../stats/tail.js";
import type { Evidence } from "./evidence.js";
import type { Sheet } from "./sheet.js";

/** τ, in cells of each of these grids. */
const TAU = Math.SQRT2;
const LEVELS = [1, 2];

const atCentres = (cells: number) => ({ count: cells, first: 0, step: 1 });
const withMargin = (cells: number) => ({ count: cells + 2, first: -1, step: 1 });

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * ΣHᵢⱼHⱼₖHₖᵢ over all triples, from `loads`, each cell's squared masses. A triangle's three Gaussians multiply to a
 * constant times the integral over s of Π exp(−3|x − s|²/2τ²), so the sum is the integral of a smoothed grid's cube.
 */
function triangles(kernel: Kernel, sheet: Sheet, level: number, loads: Float64Array): number {
  const field = smoother(kernel, sheet.mass.grids[level], TAU / Math.sqrt(3), withMargin)(loads);
  let sum = 0;
  for (let i = 0; i < field.length; i++) sum += field[i] * field[i] * field[i];
  const ofOnePoint = (1 + 2 * Math.exp(-9 / (2 * TAU * TAU)) + 2 * Math.exp(-36 / (2 * TAU * TAU))) ** 2;
  return sum / ofOnePoint;
}

/** Nothing, if no two events are near each other. */
function spreadLogP(kernel: Kernel, sheet: Sheet, level: number): number | undefined {
  const { chance: p } = sheet;
  const [mass, squares, cubes, squaresA, squaresB] = [
    sheet.mass,
    sheet.squares,
    sheet.cubes,
    ...sheet.ownSquares,
  ].map(({ grids }) => grids[level].values);
  const [once, twice, thrice] = [1, 2, 3].map((power) =>
    smoother(kernel, sheet.mass.grids[level], TAU / Math.sqrt(power), atCentres),
  );
  const excess = sheet.excess[level].values;
  const fourths = new Float64Array(mass.length);
  // Each event's term with itself, in Q and in the sums of H, H² and H³.
  const self = { q: 0, first: 0, second: 0, third: 0 };
  for (let cell = 0; cell < mass.length; cell++) {
    if (!(cubes[cell] > 0)) continue;
    const typicalSquare = (cubes[cell] / squares[cell]) ** 2;
    fourths[cell] = squares[cell] * typicalSquare;
    self.q += (1 - p) * (1 - p) * squaresA[cell] + p * p * squaresB[cell];
    self.first += squares[cell];
    self.second += fourths[cell];
    self.third += fourths[cell] * typicalSquare;
  }

  const v = p * (1 - p);
  const nearSquares = twice(squares);
  const pairs = dot(squares, nearSquares) - self.second;
  if (!(pairs > 1e-3 * self.second)) return undefined;
  const triples = triangles(kernel, sheet, level, squares) - 3 * dot(fourths, nearSquares) + 2 * self.third;
  const variance = 2 * v * v * pairs;
  const third =
    8 * v ** 3 * Math.max(0, triples) + 4 * (v * (1 - 2 * p)) ** 2 * (dot(cubes, thrice(cubes)) - self.third);
  // The sides' totals are fixed, which makes any two labels a little unlike.
  const mean = (-v * (dot(mass, once(mass)) - self.first)) / (sheet.mass.total - 1);
  const z = (dot(excess, once(excess)) - self.q - mean) / Math.sqrt(variance);
  const df = Math.min(1e5, (8 * variance ** 3) / third ** 2);
  return toLogP(fTail(Math.max(0, 1 + z * Math.sqrt(2 / df)), df, 1e12));
}

export function addSpread(kernel: Kernel, sheet: Sheet, share: number, evidence: Evidence): void {
  for (const level of LEVELS) {
    const logP = spreadLogP(kernel, sheet, level);
    if (logP !== undefined) evidence.add(share / LEVELS.length, logP);
  }
}
