import { embed } from "../embedding/embedder.js";
import { isEmbedding } from "../embedding/embedding.js";
import type { Embedding } from "../embedding/embedding.js";
import { checkBelongs } from "../embedding/resolve.js";
import { AkmeError, plural } from "../errors.js";
import { checkArray } from "../options.js";
import { openPoints } from "../points/reader.js";
import type { ChosenMap, Labelled, Pattern } from "./choose-map.js";

/** One side of a test: the moments of a pattern's features, or of its replicates' mean features. */
export interface Sample {
  /** Points, or replicates. */
  readonly count: number;
  /** What stands for n in standard errors and degrees of freedom. */
  size: number;
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  /** The largest absolute coordinate, which sets the rounding noise in the features. */
  readonly reach: number;
  readonly points: number;
  /** Replicates only: the mean of 1 / their counts, to which their variance is about proportional. */
  readonly sparsity?: number;
  /** Points outside the window. */
  readonly outside: number;
}

/** Names the replicates of a group, which must have two or more. */
export function labelReplicates(group: readonly Pattern[], label: string): Labelled[] {
  checkArray(group, `${label} must be an array of patterns`);
  if (group.length < 2) {
    throw new AkmeError(
      "too-few-replicates",
      `${label} has ${plural(group.length, "replicate")}; a replicated test needs at least 2.`,
    );
  }
  return Array.from(group, (pattern, i) => ({ pattern, label: `${label}, replicate ${i}` }));
}

/** Refuses a single pattern of under 2 points, and an empty replicate. */
export function checkCount(count: number, label: string, replicate: boolean): void {
  if (replicate && count === 0)
    throw new AkmeError("empty-replicate", `${label} has no points. Leave it out.`);
  if (replicate || count >= 2) return;
  throw new AkmeError("too-few-points", `${label} has ${plural(count, "point")}; a test needs at least 2.`);
}

/** Embeds points, or checks that an embedding belongs to the map. */
export function embeddingOf({ pattern, label }: Labelled, map: ChosenMap, replicate: boolean): Embedding {
  const { embedder, source } = map;
  if (isEmbedding(pattern)) {
    checkBelongs(pattern, label, embedder.spec, source);
    checkCount(pattern.count, label, replicate);
    return pattern;
  }
  const reader = openPoints(pattern, embedder.plan.axes, label);
  checkCount(reader.count, label, replicate);
  return embed(embedder, reader);
}

export function applySizes(
  samples: readonly (Sample | undefined)[],
  effectiveSize: readonly number[] | undefined,
): void {
  effectiveSize?.forEach((size, i) => samples[i] && (samples[i].size = size));
}

function reachOf({ bounds }: Embedding): number {
  let reach = 0;
  for (const edge of bounds) reach = Math.max(reach, Math.abs(edge));
  return reach;
}

export function sampleOfPattern(embedding: Embedding): Sample {
  const { count, mean, variance, outside } = embedding;
  return { count, size: count, mean, variance, reach: reachOf(embedding), points: count, outside };
}

/** Each replicate's mean is one observation, whatever its number of points. */
export function sampleOfReplicates(embeddings: readonly Embedding[]): Sample {
  const count = embeddings.length;
  const mean = new Float64Array(embeddings[0].mean.length);
  const variance = new Float64Array(mean.length);
  let [reach, points, outside, sparsity] = [0, 0, 0, 0];
  embeddings.forEach((embedding, i) => {
    // Welford's update.
    for (let k = 0; k < mean.length; k++) {
      const delta = embedding.mean[k] - mean[k];
      mean[k] += delta / (i + 1);
      variance[k] += (delta * (embedding.mean[k] - mean[k])) / (count - 1);
    }
    reach = Math.max(reach, reachOf(embedding));
    points += embedding.count;
    sparsity += 1 / embedding.count / count;
    outside += embedding.outside;
  });
  return { count, size: count, mean, variance, reach, points, outside, sparsity };
}
