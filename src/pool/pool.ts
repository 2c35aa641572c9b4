import { prepareBatch } from "../batch/prepare.js";
import type { BatchInput, BatchOptions, BatchResult, Progress } from "../batch/types.js";
import { checkWidth, embed } from "../embedding/embedder.js";
import type { Embedder } from "../embedding/embedder.js";
import type { Embedding } from "../embedding/embedding.js";
import type { FeatureMap } from "../embedding/feature-map.js";
import { mergeEmbeddings } from "../embedding/merge.js";
import { openAll } from "../embedding/open.js";
import type { AmountLists } from "../embedding/open.js";
import { mapOf, withBackend } from "../embedding/resolve.js";
import { AkmeError, quote } from "../errors.js";
import { badOption, callback, checkKeys, integer } from "../options.js";
import { AMOUNT_OPTIONS, withAmounts } from "../points/amounts.js";
import type { AmountOptions } from "../points/amounts.js";
import { openPoints } from "../points/reader.js";
import type { Points } from "../points/reader.js";
import { runBatch } from "./batch-job.js";
import { Crew } from "./crew.js";
import { POINTS_A_TASK, embedSlices, whole } from "./embed-job.js";
import type { WorkerLike } from "./thread.js";

export interface PoolOptions {
  /** Default: one for each core. */
  workers?: number;
  /** Starts a worker that runs `akme/pool/worker`. Needed only where a bundler does not follow workers. */
  createWorker?: () => WorkerLike;
}

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Jobs run one after another. Points are read as the workers need them, so leave them unchanged until then. */
export interface Pool {
  readonly workers: number;
  /** As `compareBatch`, with the same result to the last bit. */
  compareBatch(patterns: BatchInput, options?: BatchOptions & JobOptions): Promise<BatchResult>;
  /** As `map.embed`, splitting one huge pattern among the workers. */
  embed(map: FeatureMap, points: Points, options?: JobOptions & AmountOptions): Promise<Embedding>;
  /** As `map.embedAll`. */
  embedAll(
    map: FeatureMap,
    patterns: readonly Points[],
    options?: JobOptions & AmountLists,
  ): Promise<Embedding[]>;
  /** Ends the workers, and rejects unfinished jobs. An idle pool does not keep a process alive. */
  close(): Promise<void>;
}

function signalOf({ signal }: JobOptions): AbortSignal | undefined {
  if (
    signal === undefined ||
    (typeof signal?.addEventListener === "function" && typeof signal.removeEventListener === "function")
  )
    return signal;
  throw badOption("signal", "an AbortSignal", signal);
}

function embedderOf(map: FeatureMap, options: JobOptions, owner: string): Embedder {
  checkKeys(options, ["signal", "onProgress", ...AMOUNT_OPTIONS], owner);
  callback("onProgress", options.onProgress);
  if (!map?.spec)
    throw new AkmeError("invalid-argument", `${owner} takes a feature map first, not ${quote(map)}.`);
  return withBackend(mapOf(map.spec, "The map"), map.backend);
}

/** A pool on one platform's cores and workers. */
export function openPool(options: PoolOptions, cores: number, platformWorker: () => WorkerLike): Pool {
  checkKeys(options, ["workers", "createWorker"], "createPool");
  const { workers = Math.min(cores, 256) } = options;
  const crew = new Crew(
    integer("workers", workers, 1, 256),
    callback("createWorker", options.createWorker) ?? platformWorker,
  );
  return {
    workers,

    async compareBatch(patterns, job = {}) {
      const batch = prepareBatch(patterns, job, ["signal"]);
      return crew.run(signalOf(job), (distribute) => runBatch(distribute, batch, workers, job.onProgress));
    },

    async embed(map, points, job = {}) {
      const embedder = embedderOf(map, job, "pool.embed");
      const reader = withAmounts(openPoints(points, embedder.plan.axes, "The pattern"), job, embedder.kernel);
      const total = reader.count;
      const slices = Array.from({ length: Math.ceil(total / POINTS_A_TASK) }, (_, i) => ({
        reader,
        first: i * POINTS_A_TASK,
        count: Math.min(POINTS_A_TASK, total - i * POINTS_A_TASK),
      }));
      const parts = await crew.run(signalOf(job), (distribute) =>
        embedSlices(distribute, embedder, slices, (_, done) =>
          job.onProgress?.({ phase: "embed", done, total }),
        ),
      );
      if (total === 0 || !parts.every((part) => part !== undefined)) return embed(embedder, reader);
      const merged = mergeEmbeddings(parts);
      checkWidth(embedder, merged.bounds, reader.label);
      return merged;
    },

    async embedAll(map, patterns, job = {}) {
      const embedder = embedderOf(map, job, "pool.embedAll");
      const slices = openAll(patterns, embedder, job, "pool.embedAll").map(whole);
      const embeddings = await crew.run(signalOf(job), (distribute) =>
        embedSlices(distribute, embedder, slices, (done) =>
          job.onProgress?.({ phase: "embed", done, total: slices.length }),
        ),
      );
      return embeddings.map((embedding, i) => embedding ?? embed(embedder, slices[i].reader));
    },

    close: () => crew.close(),
  };
}
