import { AkmeError, isList } from "../errors.js";
import { createMoments } from "../kernel/anchor.js";
import type { Backend } from "../kernel/backend.js";
import { checkArray, checkKeys } from "../options.js";
import { emptyBox } from "../points/chunks.js";
import { openPoints } from "../points/reader.js";
import type { Points } from "../points/reader.js";
import type { Window } from "../points/window.js";
import { absorb, copyTally, embed, featureMatrix, toEmbedding } from "./embedder.js";
import type { Embedder, Tally } from "./embedder.js";
import type { Embedding } from "./embedding.js";
import { createEmbedder, remember } from "./resolve.js";
import type { MapSpec } from "./spec.js";

export interface MapOptions {
  /** Sets the default bandwidths. It never drops a point. */
  window?: Window;
  /** Gaussian bandwidths in the points' units. Default: window diameter / √2 × (1/16, 1/8, 1/4). */
  sigmas?: ArrayLike<number>;
  /** The paper's m. Default 4. */
  directions?: number;
  /** The paper's ℓ. Default 4. */
  roots?: number;
  /** Names the coordinate system. Embeddings carry it, and are refused together if it differs. */
  crs?: string;
  backend?: Backend;
}

export interface RandomFourierOptions extends Omit<MapOptions, "roots" | "directions"> {
  /** Coordinates in a point. Default: as many as `window` has, or 3. */
  dimensions?: number;
  /** Random frequency vectors. Default 32. */
  directions?: number;
  /** A factor for each axis that brings them to one unit, such as kilometres per day for a time axis. */
  scales?: ArrayLike<number>;
  /** Default 1. */
  seed?: number;
}

/** Embeds points that arrive in parts. */
export interface Accumulator {
  readonly count: number;
  /** Adds all of the points or, if any is refused, none. */
  add(points: Points): Accumulator;
  /** The embedding of everything added so far. More may be added afterwards. */
  embedding(): Embedding;
}

export interface FeatureMap {
  readonly spec: MapSpec;
  readonly sigmas: readonly number[];
  /** The paper's D. */
  readonly featureCount: number;
  /** The backend in use. */
  readonly backend: "wasm" | "js";
  embed(points: Points): Embedding;
  embedAll(patterns: readonly Points[]): Embedding[];
  /** The n × D matrix, row by row: feature k of point i is at i × `featureCount` + k. */
  features(points: Points): Float64Array;
  accumulator(): Accumulator;
}

export const MAP_OPTIONS = ["window", "sigmas", "directions", "roots", "crs", "backend"];
const FOURIER_OPTIONS = ["window", "sigmas", "dimensions", "directions", "scales", "seed", "crs", "backend"];

/**
 * The paper's quadrature feature map for planar points.
 *
 * @example
 * const map = featureMap({ window: [0, 0, 1, 1] });
 * compare(map.embed(a), map.embed(b));
 */
export function featureMap(options: MapOptions = {}): FeatureMap {
  checkKeys(options, MAP_OPTIONS, "featureMap");
  return publicMap(createEmbedder(options, options.backend));
}

/**
 * Seeded random Fourier features (Rahimi and Recht 2007), for three or more dimensions.
 *
 * @example
 * const map = randomFourierMap({ window: [0, 0, 0, 500, 500, 40] });
 * compare(neurons, glia, { map });
 */
export function randomFourierMap(options: RandomFourierOptions = {}): FeatureMap {
  checkKeys(options, FOURIER_OPTIONS, "randomFourierMap");
  const { window } = options;
  const implied =
    isList(window) && typeof window[0] === "number" ? Math.max(2, Math.ceil(window.length / 2)) : 3;
  const { dimensions = implied } = options;
  return publicMap(createEmbedder({ ...options, kind: "fourier", dimensions }, options.backend));
}

function publicMap(embedder: Embedder): FeatureMap {
  const { spec, plan, kernel } = remember(embedder);
  const open = (points: Points, label = "The pattern") => openPoints(points, plan.axes, label);
  return Object.freeze({
    spec,
    sigmas: spec.sigmas,
    featureCount: plan.featureCount,
    backend: kernel.name,
    embed: (points: Points) => embed(embedder, open(points)),
    embedAll(patterns: readonly Points[]) {
      checkArray(patterns, "embedAll takes an array of patterns");
      return Array.from(patterns, (points, i) => embed(embedder, open(points, `Pattern ${i}`)));
    },
    features: (points: Points) => featureMatrix(embedder, open(points)),
    accumulator: () => createAccumulator(embedder),
  });
}

function createAccumulator(embedder: Embedder): Accumulator {
  const { plan, kernel } = embedder;
  const tally: Tally = { moments: createMoments(plan), bounds: emptyBox(plan.axes), outside: 0 };
  let adding = false;
  const accumulator: Accumulator = {
    get count() {
      return tally.moments.count;
    },
    add(points) {
      if (adding)
        throw new AkmeError("invalid-argument", "A getter on the points being added called add again.");
      adding = true;
      try {
        // Work on a copy, and keep it only once every point has been accepted.
        kernel.scratch.lend((allocator) => {
          const copy = copyTally(tally, { ...tally, moments: createMoments(plan, allocator) });
          absorb(embedder, copy, openPoints(points, plan.axes, "The added pattern"));
          copyTally(copy, tally);
        });
      } finally {
        adding = false;
      }
      return accumulator;
    },
    embedding: () => toEmbedding(embedder, tally, "The accumulator"),
  };
  return accumulator;
}
