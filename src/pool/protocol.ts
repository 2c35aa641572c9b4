// What passes between the pool and its workers. Numbers travel packed, so that they can be transferred.
import type { PairColumns } from "../batch/pairs.js";
import type { Degeneracy } from "../batch/score.js";
import type { PairScores } from "../batch/types.js";
import type { MapSpec } from "../embedding/spec.js";
import type { Settings } from "../inference/options.js";
import type { Backend } from "../kernel/backend.js";

/** Sent once to each worker of a job, ahead of its tasks. */
export interface Setup {
  kind: "setup";
  spec: MapSpec;
  backend: Backend;
  /** For scoring. A sample's row is its count, its reach, its means and its variances; a count of 0 marks none. */
  scoring?: { settings: Settings; samples: Float64Array };
}

export interface EmbedTask {
  kind: "embed";
  counts: number[];
  /** Each pattern in turn, one axis after another. */
  coordinates: Float64Array;
}

/** For each pattern a row: its count (0 if it was refused), its points outside, its bounds, means and variances. */
export type EmbedOutput = Float64Array;

export interface ScoreTask extends PairColumns {
  kind: "score";
}

export interface ScoreOutput {
  scores: PairScores;
  found: Degeneracy;
}

export type Task = EmbedTask | ScoreTask;
export type Reply = { output: EmbedOutput | ScoreOutput } | { failure: string };

/** The buffers of the typed arrays within a task or reply. */
export function buffersOf(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === "object" && value !== null && !Array.isArray(value)
    ? Object.values(value).flatMap(buffersOf)
    : [];
}
