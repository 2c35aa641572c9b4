import type { Embedder } from "../embedding/embedder.js";
import type { Embedding } from "../embedding/embedding.js";
import { AkmeError } from "../errors.js";
import type { PointReader } from "../points/reader.js";
import type { Distribute, Step } from "./crew.js";
import type { EmbedOutput } from "./protocol.js";
import { embeddingLayout, unpackRows } from "./rows.js";

/** A run of a pattern's points. */
export interface Slice {
  readonly reader: PointReader;
  readonly first: number;
  readonly count: number;
}

export const POINTS_A_TASK = 2 ** 18;
const SLICES_A_TASK = 256;

export function whole(reader: PointReader): Slice {
  return { reader, first: 0, count: reader.count };
}

/** Copies slices into one array. One that cannot be read is sent empty, and so comes back refused. */
function pack(
  slices: readonly Slice[],
  points: number,
  axes: number,
): { counts: number[]; coordinates: Float64Array } {
  const coordinates = new Float64Array(points * axes);
  let offset = 0;
  const counts = slices.map(({ reader, first, count }) => {
    try {
      for (let axis = 0; axis < axes; axis++)
        reader.read(axis, first, count, coordinates, offset + axis * count);
    } catch (error) {
      if (error instanceof AkmeError) return 0;
      throw error;
    }
    offset += axes * count;
    return count;
  });
  return { counts, coordinates };
}

/** Embeds slices on the workers. A slice that is refused gives undefined: embed it here to learn why. */
export async function embedSlices(
  distribute: Distribute,
  embedder: Embedder,
  slices: readonly Slice[],
  report: (slicesDone: number, pointsDone: number) => void,
): Promise<(Embedding | undefined)[]> {
  const { spec, plan, kernel } = embedder;
  const embeddings = new Array<Embedding | undefined>(slices.length).fill(undefined);
  let [slicesDone, pointsDone] = [0, 0];

  function* steps(): Iterator<Step> {
    for (let end = 0; end < slices.length;) {
      const start = end;
      let points = 0;
      while (end < slices.length && end - start < SLICES_A_TASK && points < POINTS_A_TASK)
        points += slices[end++].count;
      const size = end - start;
      yield {
        task: { kind: "embed", ...pack(slices.slice(start, end), points, plan.axes) },
        finish(output) {
          unpackRows(embeddingLayout(embedder), output as EmbedOutput).forEach((row, i) => {
            embeddings[start + i] = row && { ...row, map: spec, bounds: Array.from(row.bounds) };
          });
          report((slicesDone += size), (pointsDone += points));
        },
      };
    }
  }

  await distribute({ kind: "setup", spec, backend: kernel.name }, steps());
  return embeddings;
}
