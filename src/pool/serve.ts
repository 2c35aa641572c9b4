// The worker's side of the pool.
import { allocateScores, createScorer } from "../batch/score.js";
import type { Scorer } from "../batch/score.js";
import { embed } from "../embedding/embedder.js";
import type { Embedder } from "../embedding/embedder.js";
import { mapOf, withBackend } from "../embedding/resolve.js";
import { AkmeError } from "../errors.js";
import type { Sample } from "../inference/sample.js";
import { openColumns } from "../points/reader.js";
import { buffersOf } from "./protocol.js";
import type { EmbedOutput, EmbedTask, Reply, Setup, Task } from "./protocol.js";

function embedEach(embedder: Embedder, { counts, coordinates }: EmbedTask): EmbedOutput {
  const { axes, featureCount } = embedder.plan;
  const width = 2 + 2 * axes + 2 * featureCount;
  const rows = new Float64Array(counts.length * width);
  let offset = 0;
  counts.forEach((count, i) => {
    const columns = Array.from({ length: axes }, () => coordinates.subarray(offset, (offset += count)));
    try {
      const { outside, bounds, mean, variance } = embed(embedder, openColumns(columns, "The pattern"));
      rows.set([count, outside, ...bounds], i * width);
      rows.set(mean, (i + 1) * width - 2 * featureCount);
      rows.set(variance, (i + 1) * width - featureCount);
    } catch (error) {
      // The row stays empty, and the calling thread words the error with the caller's own labels and indexes.
      if (!(error instanceof AkmeError)) throw error;
    }
  });
  return rows;
}

function unpackSamples(rows: Float64Array, featureCount: number): (Sample | undefined)[] {
  const width = 2 + 2 * featureCount;
  return Array.from({ length: rows.length / width }, (_, i) => {
    const [count, reach] = rows.subarray(i * width);
    const mean = rows.subarray(i * width + 2, i * width + 2 + featureCount);
    const variance = rows.subarray(i * width + 2 + featureCount, (i + 1) * width);
    return count > 0 ? { count, size: count, mean, variance, reach, points: 0, outside: 0 } : undefined;
  });
}

/** Returns the handler of a worker's messages. */
export function serve(
  send: (reply: Reply, transfer: ArrayBuffer[]) => void,
): (message: Setup | Task) => void {
  let setup: Setup;
  let embedder: Embedder | undefined;
  let scorer: Scorer | undefined;

  function perform(task: Task): Reply {
    embedder ??= withBackend(mapOf(setup.spec, "The job"), setup.backend);
    if (task.kind === "embed") return { output: embedEach(embedder, task) };
    if (!setup.scoring) return { failure: "it was asked to test pairs without samples" };
    const { settings, samples } = setup.scoring;
    scorer ??= createScorer(embedder.plan, unpackSamples(samples, embedder.plan.featureCount), settings);
    const scores = allocateScores(task.a.length, setup.spec.sigmas.length, settings);
    const found = { constant: 0, separated: 0 };
    scorer(task, scores, 0, task.a.length, found);
    return { output: { scores, found } };
  }

  return (message) => {
    if (message.kind === "setup") {
      setup = message;
      embedder = scorer = undefined;
      return;
    }
    try {
      const reply = perform(message);
      send(reply, buffersOf(reply));
    } catch (error) {
      send({ failure: String(error) }, []);
    }
  };
}
