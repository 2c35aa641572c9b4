import { AkmeError } from "../errors.js";
import { emptyBox, widenBox } from "../points/chunks.js";
import type { Embedding } from "./embedding.js";
import { checkBelongs, mapOfEmbedding } from "./resolve.js";

/**
 * The embedding of the union of patterns embedded with one map, by the update of Chan, Golub and LeVeque.
 * Takes a list, or the embeddings as separate arguments.
 *
 * @example mergeEmbeddings([map.embed(january), map.embed(february)])
 */
export function mergeEmbeddings(embeddings: readonly Embedding[]): Embedding;
export function mergeEmbeddings(...embeddings: Embedding[]): Embedding;
export function mergeEmbeddings(...args: unknown[]): Embedding {
  const parts = (args.length === 1 && Array.isArray(args[0]) ? args[0] : args) as Embedding[];
  if (parts.length === 0) throw new AkmeError("invalid-argument", "mergeEmbeddings was given no embeddings.");
  const { spec, plan } = mapOfEmbedding(parts[0], "Embedding 0");
  const mean = new Float64Array(plan.featureCount);
  const squares = new Float64Array(plan.featureCount);
  const bounds = emptyBox(plan.axes);
  let count = 0;
  let outside = 0;
  for (const [i, part] of parts.entries()) {
    checkBelongs(part, `Embedding ${i}`, spec, "Embedding 0");
    const share = part.count / (count + part.count);
    for (let k = 0; k < mean.length; k++) {
      const delta = part.mean[k] - mean[k];
      mean[k] += delta * share;
      squares[k] += part.variance[k] * (part.count - 1) + delta * delta * count * share;
    }
    count += part.count;
    outside += part.outside;
    widenBox(bounds, part.bounds);
  }
  return {
    count,
    mean,
    variance: squares.map((sum) => sum / Math.max(1, count - 1)),
    map: spec,
    bounds,
    outside,
  };
}
