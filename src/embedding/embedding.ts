import { AkmeError, isList, quote } from "../errors.js";
import { featureCount } from "./spec.js";
import type { MapSpec } from "./spec.js";

/** What a weighted embedding needs for its standard errors. */
export interface Weighted {
  /** The sum of the weights. */
  readonly total: number;
  /** The sums of the squares, cubes and fourth powers of the points' shares of it. */
  readonly shares: readonly number[];
  /** The features' means and variances under the squared weights. */
  readonly mean: Float64Array;
  readonly variance: Float64Array;
}

/** A pattern's summary under one feature map. It is plain data, and survives `structuredClone`. */
export interface Embedding {
  readonly count: number;
  /** Ordered by bandwidth, then cosines before sines, then root, then direction. */
  readonly mean: Float64Array;
  /** With divisor `count` − 1, or with weights their sum; zeros for a single point. */
  readonly variance: Float64Array;
  readonly map: MapSpec;
  /** The points' bounding box: all minima, then all maxima. */
  readonly bounds: readonly number[];
  /** How many of the points lie outside the map's window. */
  readonly outside: number;
  /** Only if the points had weights. */
  readonly weighted?: Weighted;
}

/** Whether a value is meant as an embedding rather than as points. */
export function isEmbedding(value: unknown): value is Embedding {
  return typeof value === "object" && value !== null && "mean" in value && !("x" in value);
}

export function badEmbedding(label: string, cause: string): AkmeError {
  return new AkmeError("invalid-embedding", `${label} is not a valid embedding: ${cause}.`);
}

function checkNumbers(
  label: string,
  name: string,
  values: unknown,
  length: number,
  least: number,
  most: number,
): void {
  if (!isList(values) || values.length !== length) {
    throw badEmbedding(
      label,
      `${name} must hold ${length} numbers, not ${quote(values)} (store embeddings with serializeEmbedding)`,
    );
  }
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (typeof value !== "number" || !(value >= least && value <= most)) {
      throw badEmbedding(label, `${name}[${i}] is ${quote(value)}`);
    }
  }
}

/** Checks the numbers of an embedding whose map is known to be `spec`. */
export function checkEmbedding(embedding: Embedding, spec: MapSpec, label: string): void {
  const { count, outside } = embedding;
  if (!Number.isSafeInteger(count) || count < 1) throw badEmbedding(label, `count is ${quote(count)}`);
  if (!Number.isInteger(outside) || outside < 0 || outside > count) {
    throw badEmbedding(label, `outside is ${quote(outside)}`);
  }
  // Features lie in [−1, 1]; the slack allows for rounding.
  checkNumbers(label, "mean", embedding.mean, featureCount(spec), -1.001, 1.001);
  checkNumbers(label, "variance", embedding.variance, featureCount(spec), 0, 2.001);
  checkNumbers(label, "bounds", embedding.bounds, 2 * spec.dimensions, -1e100, 1e100);
  const { weighted } = embedding;
  if (weighted === undefined) return;
  checkNumbers(label, "weighted.total", [weighted?.total], 1, Number.MIN_VALUE, Number.MAX_VALUE);
  checkNumbers(label, "weighted.shares", weighted.shares, 3, Number.MIN_VALUE, 1.001);
  checkNumbers(label, "weighted.mean", weighted.mean, featureCount(spec), -1.001, 1.001);
  checkNumbers(label, "weighted.variance", weighted.variance, featureCount(spec), 0, 1.001);
}
