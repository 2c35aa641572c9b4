// The moments of a map's features under a model density.
import { featureMatrix } from "../embedding/embedder.js";
import type { Embedder } from "../embedding/embedder.js";
import { AkmeError, quote } from "../errors.js";
import type { Warning } from "../errors.js";
import { openColumns } from "../points/reader.js";
import type { Domain } from "../points/window.js";
import type { Sample } from "./sample.js";
import { windowNodes } from "./window-rule.js";
import type { Nodes } from "./window-rule.js";

/** A density up to a constant factor. It takes one argument for each axis. */
export type Intensity = (...coordinates: number[]) => number;

type Moments = Pick<Sample, "mean" | "variance">;

/** A model is a sample so large that it adds nothing to a standard error. */
const MODEL_SIZE = 1e15;
/** Refinement stops once it moves no mean by more than this many of the test's standard errors. */
const TOLERANCE = 0.05;

function weigh({ columns, weights }: Nodes, intensity: Intensity): void {
  const point = columns.map(() => 0);
  for (let i = 0; i < weights.length; i++) {
    for (let axis = 0; axis < point.length; axis++) point[axis] = columns[axis][i];
    const value: unknown = intensity(...point);
    if (typeof value !== "number" || !(value >= 0 && value < Infinity)) {
      throw new AkmeError(
        "invalid-option",
        `intensity(${point.join(", ")}) is ${quote(value)}; it must be a finite number, 0 or more, all over the window.`,
      );
    }
    weights[i] *= value;
  }
}

/** Weighted moments, summed about the features of the heaviest node. There are none if all weights are 0. */
function integrate(embedder: Embedder, { columns, weights }: Nodes): Moments | undefined {
  const { featureCount } = embedder.plan;
  const features = (from: number, to: number) =>
    featureMatrix(
      embedder,
      openColumns(
        columns.map((column) => column.subarray(from, to)),
        "The window",
      ),
    );
  const heaviest = weights.reduce((best, weight, i) => (weight > weights[best] ? i : best), 0);
  if (!(weights[heaviest] > 0)) return undefined;
  const shift = features(heaviest, heaviest + 1);
  const sums = new Float64Array(featureCount);
  const squares = new Float64Array(featureCount);
  let total = 0;
  for (let first = 0; first < weights.length; first += 256) {
    const rows = features(first, first + 256);
    for (let i = first, at = 0; at < rows.length; i++) {
      const weight = weights[i] / weights[heaviest];
      total += weight;
      for (let k = 0; k < featureCount; k++) {
        const g = rows[at++] - shift[k];
        sums[k] += weight * g;
        squares[k] += weight * g * g;
      }
    }
  }
  return {
    mean: sums.map((sum, k) => shift[k] + sum / total),
    variance: squares.map((sum, k) => Math.max(0, sum / total - (sums[k] / total) ** 2)),
  };
}

/** The model as a sample, integrated finely enough for a test of `count` points. */
export function modelSample(
  embedder: Embedder,
  domain: Domain,
  intensity: Intensity | undefined,
  count: number,
  warnings: Warning[],
): Sample {
  let moments: Moments | undefined;
  let change = Infinity;
  for (let level = 0; change > TOLERANCE; level++) {
    const nodes = windowNodes(domain, embedder.plan, level);
    if (!nodes) break;
    if (intensity) weigh(nodes, intensity);
    const coarse = moments;
    const fine = (moments = integrate(embedder, nodes));
    if (!coarse || !fine) continue;
    change = fine.mean.reduce(
      (most, mean, k) =>
        Math.max(most, Math.abs(mean - coarse.mean[k]) / (Math.sqrt(fine.variance[k] / count) + 1e-15)),
      0,
    );
  }
  if (!moments)
    throw new AkmeError("invalid-option", "The model is 0 all over the window, or that has no area.");
  if (change > TOLERANCE) {
    warnings.push({
      code: "rough-model",
      message:
        `The model could not be integrated finely enough for ${count} points: a mean may be off by ` +
        `${change.toPrecision(2)} standard errors. Pass a large sample of the model instead.`,
    });
  }
  const reach = Math.max(...domain.box.map(Math.abs));
  return {
    count: MODEL_SIZE,
    size: MODEL_SIZE,
    df: MODEL_SIZE - 1,
    ...moments,
    reach,
    points: 0,
    outside: 0,
  };
}
