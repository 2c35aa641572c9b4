// The test at each cell of a difference map.
import { skewedScore } from "../grid/labelling.js";
import type { Kernel } from "../kernel/kernel.js";
import { eventCount } from "../points/amounts.js";
import type { PointReader } from "../points/reader.js";
import type { Raster } from "./raster.js";

export interface LocalTests {
  /** Binned counts of all points. */
  readonly counts: Float64Array;
  /** At each cell, the mean of the kernel over a's points less that over b's. */
  readonly witness: Float64Array;
  /** At each cell, the kernel summed over all points. */
  readonly mass: Float64Array;
  /** A cell's statistic, which under the null follows Student's t with these degrees of freedom. */
  test(cell: number): { t: number; df: number };
}

/** Degrees of freedom at which t is normal. */
export const NORMAL = 1e15;

/** The kernel's sum over a, against its moments under random labelling. */
export function singleTests(
  raster: Raster,
  [[a], [b]]: readonly PointReader[][],
  kernel: Kernel,
): (sigma: number) => LocalTests {
  const countsA = raster.bin(a, kernel);
  const counts = raster.bin(b, kernel).map((count, i) => count + countsA[i]);
  const total = eventCount(a) + eventCount(b);
  const chance = eventCount(a) / total;
  return (sigma) => {
    const massA = raster.smoother(kernel, sigma)(countsA);
    // A power of a Gaussian is a narrower Gaussian.
    const [mass, squares, cubes] = [1, 2, 3].map((power) =>
      raster.smoother(kernel, sigma / Math.sqrt(power))(counts),
    );
    return {
      counts,
      mass,
      witness: massA.map((sum, i) => sum / eventCount(a) - (mass[i] - sum) / eventCount(b)),
      test(i) {
        const mean = mass[i] / total;
        const second = squares[i] - mean * mass[i];
        const third = cubes[i] - 3 * mean * squares[i] + 2 * mean * mean * mass[i];
        if (!(second > 1e-9 * squares[i])) return { t: 0, df: NORMAL };
        const z =
          (massA[i] - chance * mass[i]) / Math.sqrt((chance * (1 - chance) * second * total) / (total - 1));
        return { t: skewedScore(z, second, third, chance), df: NORMAL };
      },
    };
  };
}

/**
 * A t-test on the replicates' smoothed densities. Where points are sparse, a group that happens to have none nearby would
 * look certain to Welch's test. So the standard error is at least that of independent points, and at least a pooled one
 * in which a replicate's variance goes as 1 / its count. The first floor is known rather than estimated, so the degrees of
 * freedom rise by Satterthwaite's rule as it takes over.
 */
export function replicatedTests(
  raster: Raster,
  groups: readonly PointReader[][],
  kernel: Kernel,
  sigma: number,
): LocalTests {
  const counts = raster.blank();
  const smooth = raster.smoother(kernel, sigma);
  let total = 0;
  const [a, b] = groups.map((readers) => {
    const mean = new Float64Array(raster.width * raster.height);
    const squares = mean.slice();
    readers.forEach((reader, seen) => {
      const own = raster.bin(reader, kernel);
      const field = smooth(own);
      for (let i = 0; i < own.length; i++) counts[i] += own[i];
      total += eventCount(reader);
      for (let i = 0; i < field.length; i++) {
        const delta = field[i] / eventCount(reader) - mean[i];
        mean[i] += delta / (seen + 1);
        squares[i] += (delta * delta * seen) / (seen + 1);
      }
    });
    const sparsity = readers.reduce((sum, reader) => sum + 1 / eventCount(reader), 0) / readers.length;
    return { size: readers.length, mean, squares, sparsity };
  });
  const [mass, squares] = [sigma, sigma / Math.SQRT2].map((width) => raster.smoother(kernel, width)(counts));
  const witness = a.mean.map((mean, i) => mean - b.mean[i]);
  return {
    counts,
    mass,
    witness,
    test(i) {
      const partA = a.squares[i] / (a.size * (a.size - 1));
      const partB = b.squares[i] / (b.size * (b.size - 1));
      const perPoint = a.sparsity / a.size + b.sparsity / b.size;
      const independent = Math.max(squares[i] / total - (mass[i] / total) ** 2, 1e-24) * perPoint;
      const pooled =
        ((a.squares[i] / a.sparsity + b.squares[i] / b.sparsity) / (a.size + b.size - 2)) * perPoint;
      const error = Math.max(partA + partB, independent);
      const df = error ** 2 / (partA ** 2 / (a.size - 1) + partB ** 2 / (b.size - 1));
      return { t: witness[i] / Math.sqrt(Math.max(error, pooled)), df: Math.min(df, NORMAL) };
    },
  };
}
